import { query } from './connection.ts';
import type { Machine } from './wasm/machine.ts';

/** Half of the default shared_buffers. */
const MAX_PREWARMED_BLOCKS = 8192;
const MAX_PLANNED_TABLES = 100;

const STORED_RELATIONS = `
  SELECT c.oid, pg_relation_size(c.oid) / 8192, c.oid::regclass::text, c.relkind
  FROM pg_class c
  WHERE c.relkind IN ('r', 'i', 'm', 't', 'p') AND c.relpersistence <> 't'
  ORDER BY 2`;

const FIRST_USER_OID = 16_384;

/** Touches the common node types and operators, whose code is compiled and whose catalog rows are cached on first use. */
const EXERCISE = `
  EXPLAIN (ANALYZE, FORMAT JSON)
  SELECT a.g % 50, count(*), sum(b.g * 1.5), max(b.g::text), rank() OVER (ORDER BY count(*))
  FROM generate_series(1, 3000) a(g) JOIN generate_series(1, 3000) b(g) USING (g)
  JOIN pg_class c ON c.oid = b.g
  WHERE c.relname::text <> '' AND now() > '2000-01-01' AND EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid)
  GROUP BY 1 ORDER BY 2 DESC LIMIT 5`;

/**
 * Every run starts from the checkpoint that follows this, so whatever is cold here would be cold in every run.
 * This makes it look like a server that has been up for a while.
 */
export async function warmUp(machine: Machine): Promise<void> {
  await query(machine, 'BEGIN; SET LOCAL ROLE NONE; SET LOCAL search_path = pg_catalog');
  let blocksLeft = MAX_PREWARMED_BLOCKS;
  let tablesLeft = MAX_PLANNED_TABLES;
  for (const [oid, size, name, kind] of await query(machine, STORED_RELATIONS)) {
    const blocks = Number(size);
    if (blocks > 0 && blocks <= blocksLeft) {
      machine.prewarm(Number(oid), blocks);
      blocksLeft -= blocks;
    }
    if ((kind === 'r' || kind === 'p') && Number(oid) >= FIRST_USER_OID && tablesLeft-- > 0) {
      await query(machine, `EXPLAIN SELECT * FROM ${name}`);
    }
  }
  await query(machine, EXERCISE);
  await query(machine, 'ROLLBACK');
}
