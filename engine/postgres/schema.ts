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
  /** It was made here on a table with statistics only, so its size is worked out. */
  readonly isEstimated: boolean;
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
  /** It, or a partition of it, is planned at a stated size and has no rows. */
  readonly isStatisticsOnly: boolean;
  /** A table with neither rows nor statistics. */
  readonly isEmpty: boolean;
  readonly columns: readonly Column[];
  readonly indexes: readonly Index[];
}

/** A relation and its partitions, each as `part`. */
const partsOf = (oid: string): string => `
  (SELECT relid::oid FROM pg_partition_tree(${oid}) UNION SELECT ${oid}) tree JOIN pg_class part ON part.oid = tree.relid
  LEFT JOIN pg_index ON indexrelid = part.oid`;

const IS_ESTIMATED =
  'planscope_statistics_only(pg_index.indrelid) AND NOT (part.relpages > 0 AND part.reltuples > 0)';
const TABLE_BYTES =
  'CASE WHEN planscope_statistics_only(part.oid) THEN part.relpages * 8192.0 ELSE pg_table_size(part.oid) END';
const INDEX_BYTES = `
  CASE WHEN ${IS_ESTIMATED} THEN (planscope_index_size(part.oid)).pages * 8192
       WHEN planscope_statistics_only(pg_index.indrelid) THEN part.relpages * 8192.0 ELSE pg_table_size(part.oid) END`;

const bytesOf = (oid: string, bytes: string): string =>
  `(SELECT coalesce(sum(${bytes}), 0) FROM ${partsOf(oid)})`;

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
    'estimatedRows', coalesce(nullif(c.reltuples::float8, -1), (
      SELECT sum(reltuples::float8) FROM pg_partition_tree(c.oid) JOIN pg_class ON oid = relid WHERE isleaf AND reltuples >= 0)),
    'isStatisticsOnly', EXISTS (SELECT FROM planscope_statistics_only_parts(c.oid)),
    'isEmpty', c.relkind IN ('r', 'p') AND ${bytesOf('c.oid', 'pg_relation_size(part.oid) + planscope_statistics_only(part.oid)::int')} = 0,
    'bytes', ${bytesOf('c.oid', TABLE_BYTES)},
    'columns', (
      SELECT coalesce(json_agg(json_build_object(
        'name', a.attname, 'sqlName', quote_ident(a.attname), 'type', format_type(a.atttypid, a.atttypmod),
        'notNull', a.attnotnull, 'statistics', (${STATISTICS})) ORDER BY a.attnum), '[]')
      FROM pg_attribute a WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped),
    'indexes', (
      SELECT coalesce(json_agg(json_build_object(
        'name', x.relname, 'definition', pg_get_indexdef(x.oid), 'bytes', ${bytesOf('x.oid', INDEX_BYTES)},
        'isEstimated', EXISTS (SELECT FROM ${partsOf('x.oid')} WHERE ${IS_ESTIMATED})) ORDER BY x.oid), '[]')
      FROM pg_index i JOIN pg_class x ON x.oid = i.indexrelid WHERE i.indrelid = c.oid)
  ) ORDER BY n.nspname, c.relname), '[]')
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND n.nspname NOT IN ('pg_catalog', 'information_schema')`;

export function readSchema(machine: Machine): Promise<readonly Table[]> {
  return queryJson<Table[]>(machine, SCHEMA_SQL);
}
