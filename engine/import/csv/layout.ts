import { plural } from '../../analysis/quantities.ts';
import { ReadError } from '../../read/errors.ts';
import { QUOTED_KEYWORDS } from '../../sql/identifiers.ts';
import type { DateOrder } from './dates.ts';
import { filledCount, Grid } from './grid.ts';
import { isTotalsRow, startsWithNames, titleRowCount } from './header.ts';
import type { DecimalMark } from './numbers.ts';
import { agreed, ColumnSurvey, DATE_TYPES, NUMBER_TYPES, SPELLINGS } from './survey.ts';
import type { ColumnType } from './types.ts';

const PREVIEW_ROWS = 6;
const MAX_COLUMNS = 1600;
const MAX_NAME_BYTES = 63;

export interface CsvColumn {
  /** Its place in a row. */
  readonly index: number;
  readonly name: string;
  readonly type: ColumnType;
  /** Set where the column's own values leave no doubt. It then wins over the file's. */
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** A value that shows why the order of day and month has to be asked for. */
  readonly ambiguousDate?: string;
}

/** What is decided before the columns are looked at. Whatever is absent is worked out. */
export interface CsvChoices {
  readonly hasTitle?: false;
  readonly hasHeader?: boolean;
  readonly decimalMark?: DecimalMark;
}

/** How a CSV file becomes a table. A person can change the names, the types and the date order. */
export interface CsvLayout {
  readonly hasHeader: boolean;
  readonly decimalMark: DecimalMark;
  /** A value that shows why the decimal mark has to be asked for. */
  readonly ambiguousNumber: string | undefined;
  /** The last row is a sum, and is left out. */
  readonly hasTotalsRow: boolean;
  readonly table: string;
  readonly delimiter: string;
  /** The rows above the header, such as a title. */
  readonly titleRows: readonly string[];
  /** Undefined when no value tells. */
  readonly dateOrder: DateOrder | undefined;
  readonly columns: readonly CsvColumn[];
  readonly rowCount: number;
  readonly preview: readonly (readonly string[])[];
}

/** A name that needs no quotes where that is possible, and is not yet in `taken`. */
export function plainName(text: string, fallback: string, taken: Set<string> = new Set()): string {
  const words = text
    .slice(0, 200)
    .normalize('NFC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1_$2')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const characters = [...(words?.join('_') ?? fallback).replace(/^\d/, '_$&')];
  while (new TextEncoder().encode(characters.join('')).length > MAX_NAME_BYTES - 5) characters.pop();
  const base = characters.join('');
  let name = base;
  for (let number = 2; taken.has(name); number++) name = `${base}_${number}`;
  taken.add(name);
  return name;
}

/** Every table has these already. */
const SYSTEM_COLUMNS = ['tableoid', 'xmin', 'cmin', 'xmax', 'cmax', 'ctid'];

/** Reads the whole file, so that the types hold for every row. Throws a ReadError. */
export function inspectCsv(text: string, fileName: string, choices: CsvChoices = {}): CsvLayout {
  const grid = new Grid(text);
  if (grid.head.length === 0)
    throw new ReadError('The file is empty.', 'Choose a file that holds SQL or CSV.');
  const titles = choices.hasTitle === false ? 0 : titleRowCount(grid);
  const head = grid.head.slice(titles);
  const hasHeader = choices.hasHeader ?? startsWithNames(head) ?? true;
  const header = hasHeader ? head[0]! : [];
  const width = hasHeader ? header.length : Math.max(...head.map(({ length }) => length));
  if (width > MAX_COLUMNS)
    throw new ReadError(
      `The file has ${width} columns, and a table can have ${MAX_COLUMNS}.`,
      'Leave some out.',
    );

  const surveys = Array.from({ length: width }, () => new ColumnSurvey());
  let rowCount = 0;
  const add = (cells: readonly string[]): void => {
    rowCount++;
    for (let at = 0; at < width; at++) surveys[at]!.add(cells[at] ?? '');
  };
  let totals = undefined as readonly string[] | undefined;
  grid.forEach((cells, index, line) => {
    if (index < titles + Number(hasHeader)) return;
    if (cells.length > width && filledCount(cells.slice(width)) > 0) {
      throw new ReadError(
        `This row has ${cells.length} values, and the first has ${width}.`,
        'A value that holds the delimiter must be in double quotes.',
        line,
      );
    }
    if (totals) add(totals);
    totals = isTotalsRow(cells) ? cells : undefined;
    if (!totals) add(cells);
  });
  // Among other words, and with all its cells filled, it may be a row like any.
  const hasTotalsRow =
    totals !== undefined &&
    rowCount > 0 &&
    (filledCount(totals) < surveys.filter(({ isEmpty }) => !isEmpty).length ||
      surveys[0]!.types.some((type) => type !== 'text'));
  if (totals && !hasTotalsRow) add(totals);

  // Spreadsheets use semicolons where the comma is the decimal mark.
  const toldMark =
    choices.decimalMark ??
    agreed(surveys, NUMBER_TYPES, 'decimalMark') ??
    (grid.delimiter === ',' ? '.' : undefined);
  const decimalMark = toldMark ?? (grid.delimiter === ';' ? ',' : '.');
  const doubtful = surveys.find(
    (survey) => survey.grouped !== undefined && survey.types.every((type) => NUMBER_TYPES.includes(type)),
  );
  const dateOrder = agreed(surveys, DATE_TYPES, 'dateOrder');
  const taken = new Set(SYSTEM_COLUMNS);
  const columns = surveys.flatMap((survey, index): CsvColumn[] => {
    const title = header[index]?.trim() ?? '';
    if (title === '' && survey.isEmpty) return [];
    const [numbers, dates] = [survey.only(NUMBER_TYPES), survey.only(DATE_TYPES)];
    const type =
      survey.types[
        SPELLINGS.findIndex((each) => each.decimalMark === ((numbers ?? dates)?.decimalMark ?? decimalMark))
      ]!;
    const name = plainName(title, `column_${index + 1}`, taken);
    const ambiguousDate = DATE_TYPES.includes(type) && !dates ? survey.swappable : undefined;
    return [
      { index, name, type, decimalMark: numbers?.decimalMark, dateOrder: dates?.dateOrder, ambiguousDate },
    ];
  });
  const table = plainName(
    fileName.replace(/^.*[\\/]|(?:\.(?:csv|tsv|tab|txt))?(?:\.gz)?$/gi, ''),
    'imported',
  );
  return {
    table: QUOTED_KEYWORDS.has(table) ? `${table}_table` : table,
    delimiter: grid.delimiter,
    titleRows: grid.head.slice(0, titles).map((cells) => cells.join(' ').trim()),
    hasHeader,
    hasTotalsRow,
    decimalMark,
    ambiguousNumber: toldMark ? undefined : doubtful?.grouped,
    dateOrder,
    columns,
    rowCount,
    preview: head
      .slice(Number(hasHeader))
      .slice(0, Math.min(rowCount, PREVIEW_ROWS))
      .map((cells) => cells.map((cell) => cell.slice(0, 200))),
  };
}

/** A date whose day and month cannot be told apart, in a column that is to hold dates. */
export function openDateQuestion({ columns, dateOrder }: CsvLayout): CsvColumn | undefined {
  return dateOrder
    ? undefined
    : columns.find(({ ambiguousDate, type }) => ambiguousDate && DATE_TYPES.includes(type));
}

/** What was made of a file, for someone who sees no preview. */
export function describeLayout({
  table,
  columns,
  rowCount,
  titleRows,
  hasHeader,
  hasTotalsRow,
}: CsvLayout): string {
  const remarks = [
    titleRows.length > 0 && `Taken for a title and left out: "${titleRows.join(' ').slice(0, 80)}".`,
    !hasHeader && 'The first row is taken for data.',
    hasTotalsRow && 'The last row is taken for totals and left out.',
  ];
  return [
    `${plural(rowCount, 'row')} for ${table} (${columns.map(({ name, type }) => `${name} ${type}`).join(', ')}).`,
    ...remarks.filter(Boolean),
  ].join(' ');
}
