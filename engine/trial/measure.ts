import { executionMs } from '../plan/plan.ts';
import { getNumber } from '../plan/value.ts';
import { query } from '../postgres/connection.ts';
import { explainedPlans } from '../postgres/explained-plan.ts';
import { runnable, runUpTo } from '../postgres/run-script.ts';
import type { Session } from '../postgres/session.ts';
import { prewarm } from '../postgres/warm-up.ts';
import type { Machine } from '../postgres/wasm/machine.ts';
import type { ExplainOptions } from '../sql/options.ts';
import { splitScript } from '../sql/split.ts';
import { explainText, type TraceTarget } from '../trace/target.ts';
import { pooled } from './outcome.ts';

export interface Change {
  /** Run just before the statement. Empty for the statement as it is. */
  readonly sql: string;
  /** 0 only plans it. Fewer are made when they take long. */
  readonly runs: number;
}

export interface NewIndex {
  readonly bytes: number;
  /** It is on a table with statistics only. */
  readonly isEstimated: boolean;
  readonly isUsed: boolean;
}

export interface Measurement {
  /** EXPLAIN's JSON, of a run with node timing if there were runs. */
  readonly output: string;
  readonly planIndex: number;
  /** Planning and execution of each run, without node timing, in ascending order. */
  readonly runsMs: readonly number[];
  readonly newIndex: NewIndex | undefined;
}

/** No further run begins after this much. */
const BUDGET_MS = 2500;
/** A first run this short is mostly caches being filled, so its node times are taken again. */
const QUICK_MS = 250;

const NEW_INDEXES = `
  SELECT relname, planscope_statistics_only(indrelid),
    CASE WHEN planscope_statistics_only(indrelid) THEN (planscope_index_size(indexrelid)).pages * 8192 ELSE pg_relation_size(indexrelid) END
  FROM pg_index JOIN pg_class c ON c.oid = indexrelid WHERE indexrelid > $1::oid AND relkind = 'i'`;

async function apply(machine: Machine, sql: string): Promise<(output: string) => NewIndex | undefined> {
  const [[lastOid] = []] = await query(machine, 'SELECT max(oid) FROM pg_class');
  for (const { text } of splitScript(sql).statements) await query(machine, text);
  const made = await query(machine, NEW_INDEXES, [lastOid!]);
  return (output) =>
    made.length === 0
      ? undefined
      : {
          bytes: made.reduce((sum, row) => sum + Number(row[2]), 0),
          isEstimated: made.some((row) => row[1] === 't'),
          isUsed: made.some(([name]) => output.includes(`"Index Name": ${JSON.stringify(name)}`)),
        };
}

/** Runs the target after a change, each time from the same state. Nothing of it lasts. */
export async function measure(
  session: Session,
  target: TraceTarget,
  { sql, runs }: Change,
): Promise<Measurement> {
  const { planIndex } = target;
  const runsMs: number[] = [];
  let [spentMs, first] = [0, undefined as Omit<Measurement, 'runsMs'> | undefined];
  let isCold = false;
  const isDone = (): boolean =>
    first !== undefined && (runsMs.length >= runs || (runsMs.length > 0 && spentMs > BUDGET_MS));

  // A run that loads a library cannot be undone in place, so the change may have to be made more than once.
  while (!isDone()) {
    await session.use(async (machine) => {
      const statement = await runUpTo(machine, target.request, target.start);
      const explain = (options: ExplainOptions): Promise<string> =>
        explainText(machine, statement, target, { ...options, format: 'json' });
      const indexIn = await apply(machine, sql);
      const planned = await explain({});
      if (runs === 0) return void (first = { output: planned, planIndex, newIndex: indexIn(planned) });
      runnable(statement, target.request);
      // What was just built would otherwise be read from its file in every run.
      if (sql !== '') await prewarm(machine);
      await machine.repeatedly(async () => {
        const isTimed = first === undefined || isCold;
        const output = await explain({ analyze: true, timing: isTimed });
        const { plan } = explainedPlans({ output, options: {} })[planIndex]!;
        const ms = executionMs(plan)! + getNumber(plan.properties, 'Planning Time')!;
        spentMs += ms;
        isCold = first === undefined && ms < QUICK_MS;
        if (!isTimed) runsMs.push(ms);
        else first = { output, planIndex, newIndex: indexIn(output) };
        return !isDone();
      });
    });
  }
  return { ...first!, runsMs: runsMs.toSorted((a, b) => a - b) };
}

export interface Trial {
  readonly before: Measurement;
  readonly after: Measurement;
}

/** A machine's speed drifts, so the runs without the change are made on both sides of those with it. */
export async function trial(session: Session, target: TraceTarget, { sql, runs }: Change): Promise<Trial> {
  const early = await measure(session, target, { sql: '', runs: Math.ceil(runs / 2) });
  const after = await measure(session, target, { sql, runs });
  const isQuick = runs > 1 && early.runsMs.every((ms) => ms < BUDGET_MS / runs);
  return {
    before: isQuick
      ? pooled(early, await measure(session, target, { sql: '', runs: Math.floor(runs / 2) }))
      : early,
    after,
  };
}
