import { ideaSql, tableOf, type IndexIdea } from '../findings/index-ideas.ts';
import type { PlanNode } from '../plan/plan.ts';
import { getText } from '../plan/value.ts';
import { isInTransaction, query, queryJson } from '../postgres/connection.ts';
import { RunFailure } from '../postgres/errors.ts';
import type { Machine } from '../postgres/wasm/machine.ts';

export interface ScannedTable {
  /** As SQL must write it. For a partition, the table that it is part of. */
  readonly name: string;
  readonly isStatisticsOnly: boolean;
  /** It has grown or shrunk since it was analyzed, or never was. */
  readonly isStale: boolean;
  readonly distinct: readonly (readonly [column: string, values: number])[];
  readonly columns: readonly (readonly [name: string, isText: boolean])[];
  readonly indexKeys: readonly string[] | null;
  /** Each index's definition from USING on. */
  readonly indexes: readonly string[];
}

const fromUsing = (index: string): string => `substring(pg_get_indexdef(${index}) FROM ' (USING .*)')`;

const TABLE = `
  SELECT json_build_object(
    'name', root::regclass::text,
    'isStatisticsOnly', EXISTS (SELECT FROM planscope_statistics_only_parts(root)),
    'isStale', reltuples < 0 OR abs(pg_relation_size(c.oid) / 8192 - relpages) > relpages / 10,
    'distinct', (SELECT coalesce(json_agg(json_build_array(quote_ident(attname), CASE WHEN n_distinct < 0 THEN -n_distinct * reltuples ELSE n_distinct END)), '[]')
                 FROM pg_stats WHERE tableid = c.oid),
    'columns', ARRAY(SELECT json_build_array(quote_ident(attname), typcategory = 'S') FROM pg_attribute JOIN pg_type t ON t.oid = atttypid
                     WHERE attrelid = c.oid AND attnum > 0),
    'indexKeys', (SELECT json_agg(pg_get_indexdef(indexrelid, n, false) || CASE WHEN indoption[n - 1] & 1 = 1 THEN ' DESC' ELSE '' END ORDER BY n)
                  FROM pg_index JOIN pg_class i ON i.oid = indexrelid, generate_series(1, indnkeyatts) n WHERE indrelid = c.oid AND i.relname = $2),
    'indexes', ARRAY(SELECT ${fromUsing('indexrelid')} FROM pg_index WHERE indrelid = c.oid AND indisvalid))
  FROM pg_class c, coalesce(pg_partition_root(c.oid), c.oid::regclass) root WHERE c.oid = to_regclass($1) AND c.oid >= 16384`;

/** Null for a system catalog. */
export function tableBehind(machine: Machine, scan: PlanNode): Promise<ScannedTable | null> {
  return queryJson(machine, TABLE, [tableOf(scan), getText(scan.properties, 'Index Name') ?? '']);
}

/** Makes the index on an empty copy of the table, which shows whether it is allowed and how PostgreSQL spells it. */
export async function isNewIndex(machine: Machine, table: ScannedTable, idea: IndexIdea): Promise<boolean> {
  const [begin, undo] = (await isInTransaction(machine))
    ? ['SAVEPOINT planscope', 'ROLLBACK TO planscope']
    : ['BEGIN', 'ROLLBACK'];
  await query(machine, begin);
  try {
    const statements = [
      `CREATE TEMP TABLE planscope_copy (LIKE ${table.name})`,
      ...ideaSql(idea, 'planscope_copy'),
    ];
    const [[spelled] = []] = await query(
      machine,
      `${statements.join('; ')}; SELECT ${fromUsing('indexrelid')} FROM pg_index WHERE indrelid = 'planscope_copy'::regclass`,
    );
    // An index that starts with the same keys does the same work.
    const keys = spelled!.slice(0, -1);
    return !table.indexes.some(
      (other) =>
        other === spelled ||
        (!other.includes(' WHERE ') &&
          (other.startsWith(`${keys}, `) || other.startsWith(`${keys}) INCLUDE`))),
    );
  } catch (thrown) {
    if (thrown instanceof RunFailure && thrown.error.kind === 'sql') return false;
    throw thrown;
  } finally {
    await query(machine, undo);
  }
}
