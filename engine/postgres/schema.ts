import { queryJson } from './connection.ts';
import type { Machine } from './wasm/machine.ts';

export interface ColumnStatistics {
  readonly nullFraction: number;
  /** As in pg_stats: a negative value is minus the fraction of rows. */
  readonly distinct: number;
  readonly averageBytes: number;
  readonly correlation: number | null;
  readonly commonValues: readonly string[] | null;
  readonly commonFrequencies: readonly number[] | null;
  /** The first and last bound of the histogram. */
  readonly range: readonly [string, string] | null;
}

export interface Column {
  readonly name: string;
  /** The name as SQL must write it. */
  readonly sqlName: string;
  readonly type: string;
  readonly notNull: boolean;
  readonly statistics: ColumnStatistics | null;
}

export interface Index {
  readonly name: string;
  readonly definition: string;
  readonly bytes: number;
}

export interface Table {
  readonly name: string;
  /** The name as SQL must write it: quoted, and with its schema when that is not on the search path. */
  readonly sqlName: string;
  readonly kind: 'table' | 'partitioned table' | 'view' | 'materialized view' | 'foreign table';
  readonly partitionOf: string | null;
  /** The partition key of a partitioned table, or the bounds of a partition. */
  readonly partitioning: string | null;
  /** The planner's count; null before the first ANALYZE. */
  readonly estimatedRows: number | null;
  /** Without indexes; with partitions. */
  readonly bytes: number;
  readonly columns: readonly Column[];
  readonly indexes: readonly Index[];
}

const bytesOf = (oid: string): string => `
  coalesce((SELECT sum(pg_table_size(relid)) FROM pg_partition_tree(${oid})), pg_table_size(${oid}), 0)`;

const STATISTICS = `
  SELECT json_build_object(
    'nullFraction', null_frac, 'distinct', n_distinct, 'averageBytes', avg_width, 'correlation', correlation,
    'commonValues', (most_common_vals::text::text[])[1:5], 'commonFrequencies', most_common_freqs[1:5],
    'range', (SELECT ARRAY[b[1], b[cardinality(b)]] FROM CAST(histogram_bounds::text AS text[]) b WHERE b IS NOT NULL))
  FROM pg_stats s WHERE (s.schemaname, s.tablename, s.attname) = (n.nspname, c.relname, a.attname)
  ORDER BY inherited DESC LIMIT 1`;

const SCHEMA_SQL = `
  SELECT coalesce(json_agg(json_build_object(
    'name', c.relname,
    'sqlName', c.oid::regclass::text,
    'kind', CASE c.relkind WHEN 'r' THEN 'table' WHEN 'p' THEN 'partitioned table' WHEN 'v' THEN 'view'
                           WHEN 'm' THEN 'materialized view' ELSE 'foreign table' END,
    'partitionOf', (SELECT inhparent::regclass::text FROM pg_inherits WHERE inhrelid = c.oid AND c.relispartition),
    'partitioning', coalesce(pg_get_expr(c.relpartbound, c.oid), 'BY ' || pg_get_partkeydef(c.oid)),
    'estimatedRows', nullif(c.reltuples, -1),
    'bytes', ${bytesOf('c.oid')},
    'columns', (
      SELECT coalesce(json_agg(json_build_object(
        'name', a.attname, 'sqlName', quote_ident(a.attname), 'type', format_type(a.atttypid, a.atttypmod),
        'notNull', a.attnotnull, 'statistics', (${STATISTICS})) ORDER BY a.attnum), '[]')
      FROM pg_attribute a WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped),
    'indexes', (
      SELECT coalesce(json_agg(json_build_object(
        'name', x.relname, 'definition', pg_get_indexdef(x.oid), 'bytes', ${bytesOf('x.oid')}) ORDER BY x.oid), '[]')
      FROM pg_index i JOIN pg_class x ON x.oid = i.indexrelid WHERE i.indrelid = c.oid)
  ) ORDER BY n.nspname, c.relname), '[]')
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND n.nspname NOT IN ('pg_catalog', 'information_schema')`;

export function readSchema(machine: Machine): Promise<readonly Table[]> {
  return queryJson<Table[]>(machine, SCHEMA_SQL);
}
