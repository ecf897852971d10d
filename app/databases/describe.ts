import { formatCompact, plural } from '../../engine/analysis/quantities.ts';
import type { DatabaseSummary } from '../../engine/import/build.ts';

export function describeSummary({ tableCount, rowCount, statisticsOnlyCount }: DatabaseSummary): string {
  const rows =
    rowCount === 0
      ? 'no rows'
      : rowCount < 10_000
        ? plural(Math.round(rowCount), 'row')
        : `${formatCompact(rowCount)} rows`;
  return `${plural(tableCount, 'table')}, ${rows}${statisticsOnlyCount > 0 ? ', from statistics' : ''}`;
}
