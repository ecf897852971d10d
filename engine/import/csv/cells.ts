import type { CsvColumn, CsvLayout } from './layout.ts';
import { isBlank, READERS } from './types.ts';

/** What goes into the table for a cell: null for SQL's null, and undefined when it is not of the column's type. */
export function cellValue(cell: string, column: CsvColumn, layout: CsvLayout): string | null | undefined {
  if (column.type === 'text') return cell === '' || cell === '\\N' ? null : cell;
  const text = cell.trim();
  const spelling = {
    decimalMark: column.decimalMark ?? layout.decimalMark,
    dateOrder: column.dateOrder ?? layout.dateOrder ?? 'dmy',
  };
  return isBlank(text) ? null : READERS[column.type](text, spelling);
}
