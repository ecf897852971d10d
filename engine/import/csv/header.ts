import { filledCount, type Grid } from './grid.ts';
import { ColumnSurvey } from './survey.ts';
import type { ColumnType } from './types.ts';

type Rows = Grid['head'];

function typeOf(cells: readonly (string | undefined)[]): ColumnType {
  const survey = new ColumnSurvey();
  for (const cell of cells) survey.add(cell ?? '');
  return survey.types.find((type) => type !== 'text') ?? 'text';
}

/** Names are words above numbers or dates, or years in a row. Undefined when all columns are text, which tells nothing. */
export function startsWithNames([first = [], ...rest]: Rows): boolean | undefined {
  const years = first.map(Number).filter((year) => year >= 1900 && year <= 2100);
  if (years.length > 1 && years.every((year, index) => year === years[0]! + index)) return true;
  const typed = first
    .map((cell, index) => [cell, typeOf([cell]), typeOf(rest.map((cells) => cells[index]))] as const)
    .filter(([cell, , below]) => below !== 'text' && cell.trim() !== '');
  return typed.length === 0
    ? undefined
    : typed.some(([, top, below]) => top === 'text' || (top === 'boolean' && below !== top));
}

/** A title fills far fewer cells than the rows below it. So can a header, so it takes one more sign. */
export function titleRowCount({ head, startsAfterGap }: Grid): number {
  const usual = head.map(filledCount).toSorted((a, b) => b - a)[Math.floor(head.length / 4)] ?? 0;
  const count = head.findIndex((cells) => filledCount(cells) >= Math.min(usual, Math.max(2, usual / 2)));
  const last = head[count - 1];
  if (!last) return 0;
  const isSentence = filledCount(last) === 1 && last.some((cell) => /\S \S/.test(cell));
  const isTitle =
    startsAfterGap.has(count) ||
    last.length < head[count]!.length ||
    (startsWithNames(head.slice(count)) ?? isSentence);
  return isTitle ? count : count - 1;
}

/** The row that a spreadsheet's author put under the table. */
export const isTotalsRow = ([first = '']: readonly string[]): boolean =>
  /^(?:(?:grand )?total|sum|summe|gesamt|totaa?le?):?$/i.test(first.trim());
