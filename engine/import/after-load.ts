import { query } from '../postgres/connection.ts';
import type { Machine } from '../postgres/wasm/machine.ts';
import type { LoadProgress } from './script.ts';

const WITH_ROWS = `
  SELECT oid FROM pg_class WHERE oid >= 16384 AND relkind IN ('r', 'm') AND relpersistence <> 't' AND pg_relation_size(oid) > 0`;

// A table without rows is left alone, as autovacuum would leave it: the planner then expects that it will get some.
const TO_ANALYZE = `
  SELECT oid::regclass::text, relkind = 'p' FROM pg_class
  WHERE (oid IN (${WITH_ROWS}) OR oid IN (SELECT relid FROM (${WITH_ROWS}) parts, pg_partition_ancestors(parts.oid)))
    AND NOT EXISTS (SELECT FROM planscope_statistics_only_parts(oid))`;

/** What autovacuum would have done by the time that anyone looks at a plan. */
export async function vacuumAndAnalyze(
  machine: Machine,
  onProgress?: (progress: LoadProgress) => void,
): Promise<void> {
  for (const [name, isPartitioned] of await query(machine, TO_ANALYZE)) {
    onProgress?.({ step: 'analyze', name: name! });
    await query(machine, isPartitioned === 't' ? `ANALYZE ONLY ${name}` : `VACUUM (FREEZE, ANALYZE) ${name}`);
  }
}

export const HAS_STATISTICS_ONLY =
  'SELECT 1 FROM pg_class WHERE oid >= 16384 AND planscope_statistics_only(oid) LIMIT 1';

// Where the source's collation is not told, a histogram that is out of byte order gives it away.
const NEEDS_LINGUISTIC_ORDER = `
  SET LOCAL ROLE NONE;
  SELECT 1 FROM pg_database
  WHERE datlocprovider = 'c' AND EXISTS (${HAS_STATISTICS_ONLY}) AND NOT EXISTS (${WITH_ROWS})
    AND coalesce(nullif(current_setting('planscope.source_collation', true), '') !~* '^(C|POSIX|PG_UNICODE_FAST)($|\\.)', EXISTS (
      SELECT FROM pg_stats s JOIN pg_attribute a ON (a.attrelid, a.attnum) = (s.tableid, s.attnum),
        LATERAL CAST(histogram_bounds::text AS text[]) bounds
      WHERE attcollation = 100 AND atttypid IN ('text'::regtype, 'varchar'::regtype)
        AND bounds <> ARRAY(SELECT unnest(bounds) ORDER BY 1)))`;

/**
 * Under any collation but C, text sorts otherwise and `LIKE 'a%'` cannot use a plain index. A database without rows
 * has nothing stored in the old order, so it can be switched. True when it was; that takes effect at the next start.
 */
export async function adoptSourceCollation(machine: Machine): Promise<boolean> {
  if ((await query(machine, NEEDS_LINGUISTIC_ORDER)).length === 0) return false;
  await query(
    machine,
    "SET LOCAL ROLE NONE; UPDATE pg_database SET datlocprovider = 'i', datlocale = 'und', datcollversion = NULL",
  );
  return true;
}
