import { ReadError } from '../read/errors.ts';
import { hasFigures } from '../read/signs.ts';
import { keyword, nextToken } from '../sql/tokens.ts';
import { splitExport } from './export.ts';
import { filledCount, Grid } from './csv/grid.ts';
import { inspectCsv, type CsvChoices, type CsvLayout } from './csv/layout.ts';
import { csvSql } from './csv/to-sql.ts';
import { hasTableName, isStatisticsResult } from './file-signs.ts';
import { isDump, type Script } from './script.ts';
import type { SourceKind } from './source-kinds.ts';
import { readStatisticsResult } from './statistics/result.ts';
import { statisticsSql, statisticsWarnings } from './statistics/to-sql.ts';

const COMMANDS = new Set(
  `alter analyze begin call checkpoint cluster comment commit copy create deallocate declare delete discard do drop
  execute explain grant import insert load lock merge prepare refresh reindex repack reset revoke select set show start
  table truncate update vacuum values with (`.split(/\s+/),
);

function startsAsSql(text: string): boolean {
  const first = nextToken(text, 0);
  return (
    first === undefined ||
    first.kind === 'psql' ||
    (COMMANDS.has(keyword(first)) && !/^(?:[,|]|;\w)/.test(text.slice(first.end, first.end + 2)))
  );
}

function hasColumns(text: string): boolean {
  const { head } = new Grid(text.slice(0, 100_000));
  return head.filter((cells) => filledCount(cells) > 1).length > Math.max(1, head.length / 2);
}

export function kindOf(text: string, name: string): SourceKind {
  if (isStatisticsResult(text) && !isDump(text)) return 'statistics';
  const isSql = /\.(?:p?g?sql|ddl)(?:\.gz)?$/i.test(name) || startsAsSql(text);
  if (hasTableName(name) || (!isSql && hasColumns(text))) return 'table';
  return /^[ \t]*CREATE (?:UNLOGGED )?TABLE\b/im.test(text) ? 'schema' : 'script';
}

/** What a person is shown of a file before it is imported. */
export interface Inspection {
  readonly kind: SourceKind;
  readonly layout?: CsvLayout;
  /** It holds statistics, and so sample values. */
  readonly hasStatistics: boolean;
  readonly warnings: readonly string[];
}

/** Throws a ReadError. */
export function inspectSource(text: string, name: string, choices?: CsvChoices): Inspection {
  const kind = kindOf(text, name);
  if (kind === 'statistics')
    return { kind, hasStatistics: true, warnings: statisticsWarnings(readStatisticsResult(text)) };
  if (!startsAsSql(text) && hasFigures(text.slice(0, 100_000)))
    throw new ReadError(
      'This file holds plans, not tables.',
      'Unpack it if need be, and open it with Open file.',
    );
  if (kind !== 'table')
    return { kind, hasStatistics: text.includes('pg_restore_relation_stats'), warnings: [] };
  return { kind, layout: inspectCsv(text, name, choices), hasStatistics: false, warnings: [] };
}

/** The SQL for a file. A table needs its layout. Throws a ReadError. */
export function scriptsOf(text: string, name: string, layout: CsvLayout | undefined): Script[] {
  if (layout) return [{ name, text: csvSql(text, layout), isImport: true }];
  if (kindOf(text, name) === 'statistics')
    return [{ name, text: statisticsSql(readStatisticsResult(text)), isImport: true }];
  return splitExport(text, name);
}
