import { ReadError } from '../../read/errors.ts';
import { quoteIdentifier } from '../../sql/identifiers.ts';
import { cellValue } from './cells.ts';
import { Grid } from './grid.ts';
import { openDateQuestion, type CsvLayout } from './layout.ts';

const COPY_ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

/** A table of that name that is there already gets the rows. Throws a ReadError at a value that does not fit. */
export function csvSql(text: string, layout: CsvLayout): string {
  const { columns, titleRows, hasHeader } = layout;
  const open = openDateQuestion(layout);
  if (open) {
    throw new ReadError(
      `In column ${open.name}, "${open.ambiguousDate}" could have the day or the month first.`,
      'Say which with --date-order dmy or --date-order mdy.',
    );
  }
  if (layout.ambiguousNumber !== undefined) {
    throw new ReadError(
      `"${layout.ambiguousNumber}" could have a fraction or thousands.`,
      'Say which with --decimal-mark . or --decimal-mark ,',
    );
  }
  const rows: string[] = [];
  new Grid(text).forEach((cells, rowIndex, line) => {
    if (rowIndex < titleRows.length + Number(hasHeader) || rows.length === layout.rowCount) return;
    const values = columns.map((column) => {
      const cell = cells[column.index] ?? '';
      const value = cellValue(cell, column, layout);
      if (value === null) return '\\N';
      if (value !== undefined) return value.replace(/[\\\n\r\t]/g, (char) => COPY_ESCAPES[char]!);
      throw new ReadError(
        `In column ${column.name}, "${cell.slice(0, 60)}" is no ${column.type}.`,
        'Choose another type for the column.',
        line,
      );
    });
    rows.push(values.join('\t'));
  });
  const table = quoteIdentifier(layout.table);
  const names = columns.map(({ name }) => quoteIdentifier(name));
  return [
    `CREATE TABLE IF NOT EXISTS ${table} (${columns.map(({ type }, at) => `${names[at]} ${type}`).join(', ')});`,
    `COPY ${table} (${names.join(', ')}) FROM stdin;`,
    ...(rows.length > 0 ? [rows.join('\n')] : []),
    '\\.\n',
  ].join('\n');
}
