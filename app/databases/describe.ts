import { compactRows, plural } from '../../engine/analysis/quantities.ts';
import type { DatabaseSummary } from '../../engine/import/build.ts';

export function describeSummary({ tableCount, rowCount, statisticsOnlyCount }: DatabaseSummary): string {
  const rows = rowCount === 0 ? 'no rows' : compactRows(rowCount);
  return `${plural(tableCount, 'table')}, ${rows}${statisticsOnlyCount > 0 ? ', from statistics' : ''}`;
}
