import { quoteLiteral } from '../sql/identifiers.ts';
import { splitScript, type Statement } from '../sql/split.ts';

const opening = (table: string): string => `SELECT planscope_set_rows(${quoteLiteral(table)}, `;

function statementFor(setup: string, table: string): Statement | undefined {
  return splitScript(setup).statements.findLast(({ text }) => text.startsWith(opening(table)));
}

export const hasRowCount = (setup: string, table: string): boolean =>
  statementFor(setup, table) !== undefined;

/** The script with one more statement at its end. */
export function appended(script: string, sql: string): string {
  const last = splitScript(script).statements.at(-1);
  const isOpen = last !== undefined && last.copyData === undefined && !/^\s*;/.test(script.slice(last.end));
  const closed = isOpen ? `${script.slice(0, last.end)};${script.slice(last.end)}` : script;
  return `${closed.trim() === '' ? '' : `${closed.trimEnd()}\n`}${sql.trimEnd()}\n`;
}

/** A Setup that plans the table at this many rows, or for undefined at its own size again. */
export function withRowCount(setup: string, table: string, rows: number | undefined): string {
  const old = statementFor(setup, table);
  const rest = old ? setup.slice(0, old.start) + setup.slice(old.end).replace(/^\s*;[ \t]*\n?/, '') : setup;
  return rows === undefined ? rest : appended(rest, `${opening(table)}${Math.round(rows)});`);
}

const SUFFIXES: Readonly<Record<string, number>> = { '': 1, k: 1e3, m: 1e6, b: 1e9, t: 1e12 };

/** `2,500,000`, `2.5M` or `2.5e6`. Undefined for anything else, or for less than one row. */
export function readRowCount(text: string): number | undefined {
  const [, digits, suffix = ''] =
    /^(\d+(?:\.\d+)?(?:e\d\d?)?)([kmbt]?)$/.exec(text.toLowerCase().replace(/[\s,_]/g, '')) ?? [];
  const rows = Math.round(Number(digits) * SUFFIXES[suffix]!);
  return rows >= 1 && rows <= 1e15 ? rows : undefined;
}
