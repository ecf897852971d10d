import { query } from '../../postgres/connection.ts';
import { RunFailure } from '../../postgres/errors.ts';
import type { Machine } from '../../postgres/wasm/machine.ts';
import type { FillColumn, FillTable } from './catalog.ts';
import { allPass, checksOf } from './checks.ts';
import { candidateValues, draw, ROW } from './values.ts';

const SAMPLE_ROWS = 200;
const GOOD_ENOUGH = 0.9;

/** The result of a statement, or the reason why PostgreSQL would not run it. */
export async function attempt(machine: Machine, sql: string): Promise<{ value?: number; error?: string }> {
  try {
    return { value: Number((await query(machine, sql)).at(-1)?.[0]) };
  } catch (thrown) {
    if (thrown instanceof RunFailure && thrown.error.kind === 'sql' && !machine.hasCrashed)
      return { error: thrown.message };
    throw thrown;
  }
}

/** A domain would raise an error for a value that fails, so that is left to the INSERT, after the checks. */
export const castTo = (sql: string, { type, bareType, domainChecks }: FillColumn): string =>
  `(${sql})::text::${domainChecks.length > 0 ? bareType : type}`;

/** Tries expressions for a column on a sample, and takes the first that its type and its own checks accept. */
export async function chooseValue(
  machine: Machine,
  table: FillTable,
  wanted: { column: FillColumn; seed: number; rows: number; isUnique: boolean },
): Promise<string> {
  const { column, seed, isUnique, rows } = wanted;
  const checks = checksOf(table).filter(({ columns }) => columns.includes(column.name));
  const own = checks.filter(({ columns }) => columns.length === 1);
  // Where a check spans columns, no sample of one column can tell, and a constant that it names is the best guess.
  const candidates = candidateValues(
    wanted,
    checks.map(({ sql }) => sql),
  );
  const isListed =
    own.length === 0 && column.category === 'S' && !isUnique && checks.some(({ sql }) => sql.includes("'"));
  let best = { sql: castTo('NULL', column), share: 0 };
  for (const sql of (isListed ? candidates.slice(1) : candidates).map((value) => castTo(value, column))) {
    const sample = `SELECT ${sql} AS ${column.name} FROM generate_series(1::bigint, ${rows}, ${Math.ceil(rows / SAMPLE_ROWS)}) ${ROW} OFFSET 0`;
    const { value: share = 0 } = await attempt(
      machine,
      `SELECT avg((${allPass(own)})::int), count(${column.name}) FROM (${sample}) sample`,
    );
    // Rows that fail are left out and made up for, so nulls are only for when next to nothing passes.
    if (sql.startsWith('(NULL)') ? best.share < 0.02 : share > best.share) best = { sql, share };
    if (best.share >= GOOD_ENOUGH) break;
  }
  const isOptional = !column.isNotNull && !isUnique && !column.sequence;
  return isOptional ? `CASE WHEN ${draw(seed + 3)} % 10 > 0 THEN ${best.sql} END` : best.sql;
}
