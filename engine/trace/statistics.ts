import { queryJson } from '../postgres/connection.ts';
import type { Machine } from '../postgres/wasm/machine.ts';

/** A column of a table, or of an index on an expression. */
export interface ColumnId {
  readonly relation: number;
  readonly number: number;
}

export interface Statistics {
  readonly nullFraction: number;
  /** As in pg_stats: a negative value is minus the fraction of rows. */
  readonly distinct: number;
  readonly correlation: number | null;
  readonly commonValues: readonly string[] | null;
  readonly commonFrequencies: readonly number[] | null;
  /** Between each two bounds lie equally many of the other rows. */
  readonly histogram: readonly string[] | null;
}

const shortened = (column: string): string =>
  `(SELECT array_agg(left(value, 60) ORDER BY place) FROM unnest(${column}::text::text[]) WITH ORDINALITY AS v (value, place))`;

const STATISTICS_SQL = `
  SELECT coalesce(json_object_agg(w.relation || '.' || w.number, json_build_object(
    'nullFraction', null_frac, 'distinct', n_distinct, 'correlation', correlation,
    'commonValues', ${shortened('most_common_vals')}, 'commonFrequencies', most_common_freqs,
    'histogram', ${shortened('histogram_bounds')})), '{}')
  FROM json_to_recordset($1) AS w (relation oid, number int)
  JOIN pg_class c ON c.oid = w.relation JOIN pg_namespace n ON n.oid = c.relnamespace
  JOIN pg_attribute a ON (a.attrelid, a.attnum) = (c.oid, w.number),
  LATERAL (SELECT * FROM pg_stats s WHERE (s.schemaname, s.tablename, s.attname) = (n.nspname, c.relname, a.attname) ORDER BY inherited LIMIT 1) s`;

export const columnKey = ({ relation, number }: ColumnId): string => `${relation}.${number}`;

/** A column that was never analyzed has none. */
export async function readStatistics(
  machine: Machine,
  columns: readonly ColumnId[],
): Promise<(column: ColumnId) => Statistics | undefined> {
  const distinct = [...new Map(columns.map((column) => [columnKey(column), column])).values()];
  const found = await queryJson<Record<string, Statistics>>(machine, STATISTICS_SQL, [
    JSON.stringify(distinct),
  ]);
  return (column) => found[columnKey(column)];
}
