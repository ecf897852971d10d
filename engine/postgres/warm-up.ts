import { isInTransaction, query } from './connection.ts';
import type { Machine } from './wasm/machine.ts';

/** Half of the default shared_buffers. */
const MAX_PREWARMED_BLOCKS = 8192;
const MAX_PLANNED_TABLES = 100;

const STORED_RELATIONS = `
  SELECT c.oid, pg_relation_size(c.oid) / 8192
  FROM pg_class c
  WHERE c.relkind IN ('r', 'i', 'm', 't') AND c.relpersistence <> 't'
  ORDER BY 2`;

const TABLES = `
  SELECT oid::regclass::text FROM pg_class WHERE oid >= 16384 AND relkind IN ('r', 'p') AND relpersistence <> 't'
  ORDER BY relpages LIMIT ${MAX_PLANNED_TABLES}`;

/** Touches the common node types and operators, whose code is compiled and whose catalog rows are cached on first use. */
const EXERCISE = `
  EXPLAIN (ANALYZE, FORMAT JSON)
  SELECT a.g % 50, count(*), sum(b.g * 1.5), max(b.g::text), rank() OVER (ORDER BY count(*))
  FROM generate_series(1, 3000) a(g) JOIN generate_series(1, 3000) b(g) USING (g)
  JOIN pg_class c ON c.oid = b.g
  WHERE c.relname::text <> '' AND now() > '2000-01-01' AND EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid)
  GROUP BY 1 ORDER BY 2 DESC LIMIT 5`;

/** Reads tables and indexes into shared buffers, the smallest first. */
export async function prewarm(machine: Machine): Promise<void> {
  const wasOpen = await isInTransaction(machine);
  if (!wasOpen) await query(machine, 'BEGIN');
  let blocksLeft = MAX_PREWARMED_BLOCKS;
  for (const [oid, size] of await query(machine, STORED_RELATIONS)) {
    const blocks = Number(size);
    if (blocks > 0 && blocks <= blocksLeft) {
      machine.prewarm(Number(oid), blocks);
      blocksLeft -= blocks;
    }
  }
  if (!wasOpen) await query(machine, 'ROLLBACK');
}

/**
 * Every run starts from the checkpoint that follows this, so whatever is cold here would be cold in every run.
 * This makes it look like a server that has been up for a while.
 */
export async function warmUp(machine: Machine): Promise<void> {
  await query(machine, 'BEGIN; SET LOCAL ROLE NONE; SET LOCAL search_path = pg_catalog');
  await prewarm(machine);
  for (const [name] of await query(machine, TABLES)) await query(machine, `EXPLAIN SELECT * FROM ${name}`);
  await query(machine, EXERCISE);
  await query(machine, 'ROLLBACK');
}

const COMMON_TYPES = [
  'int',
  'bigint',
  'numeric',
  'float8',
  'text',
  'varchar',
  'date',
  'timestamp',
  'timestamptz',
];

/** Sorting and hashing look their functions up when they first run, and the first write opens logs. */
export async function warmUpFurther(machine: Machine): Promise<void> {
  await query(machine, 'BEGIN; SET LOCAL ROLE NONE; SET LOCAL search_path = pg_catalog');
  for (const type of COMMON_TYPES) {
    const value = `(${/^(?:date|time)/.test(type) ? "date '2000-01-01' + " : ''}g % 40)::${type}`;
    await query(
      machine,
      `EXPLAIN ANALYZE WITH RECURSIVE v AS MATERIALIZED (SELECT ${value} AS a, g FROM generate_series(1, 200) g),
         r AS (SELECT a FROM v WHERE g = 1 UNION SELECT v.a FROM v JOIN r USING (a))
       SELECT DISTINCT ON (a) a, min(b.a), max(b.a), count(*) FROM v JOIN v b USING (a) WHERE a >= (TABLE r) GROUP BY a, v.g ORDER BY a, v.g DESC`,
    );
  }
  await query(machine, "SELECT pg_logical_emit_message(true, 'planscope', ''); ROLLBACK");
}
