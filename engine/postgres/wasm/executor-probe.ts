import type { Hook, Internals } from './internals.ts';

const QUERY = { sourceText: 8, destination: 20, state: 44 };
const RECEIVER_KIND = 16;
const STATE_PROCESSED = 112;

/** PostgreSQL's CommandDest, in order. */
const DESTINATIONS = [
  'None',
  'Debug',
  'Remote',
  'RemoteExecute',
  'RemoteSimple',
  'SPI',
  'Tuplestore',
  'IntoRel',
  'CopyOut',
  'SQLFunction',
  'TransientRel',
  'TupleQueue',
  'ExplainSerialize',
] as const;
export type Destination = (typeof DESTINATIONS)[number];

export type PhaseName = 'Planning' | 'ExecutorStart' | 'ExecutorRun' | 'ExecutorFinish' | 'ExecutorEnd';

export interface Phase {
  readonly name: PhaseName;
  /** When it first began, from the moment that the statement was sent. */
  readonly startMs: number;
  /** Over all calls, with what is nested in it. */
  ms: number;
  calls: number;
  /** What functions and triggers ran during it. */
  readonly statements: ExecutedStatement[];
}

/** All calls of one SQL text from one phase. */
export interface ExecutedStatement {
  readonly sql: string;
  readonly phases: Phase[];
  calls: number;
  /** Calls that ended in an error, which a function then caught. */
  failures: number;
  rowsProcessed: number;
  /** The most that its ExecutorState context held at the end of a phase. */
  memoryBytes: number;
  destination: Destination | null;
  /** As text. The outermost statement's is on screen already. */
  plan: string | null;
}

/** A function that builds its SQL can make any number of texts; later ones count as one. */
const MAX_TEXTS = 50;
const OTHER_TEXTS = '(other statements)';

function planText(pg: Internals, query: number): string {
  const explain = pg.call('NewExplainState');
  pg.call('ExplainBeginOutput', explain);
  pg.call('ExplainPrintPlan', explain, query);
  pg.call('ExplainEndOutput', explain);
  return pg.text(pg.word(pg.word(explain))).trimEnd();
}

/** PL/pgSQL has a simple expression planned, and then evaluates it without the executor. */
function withoutExpressions(statement: ExecutedStatement): ExecutedStatement {
  const phases = statement.phases.map((phase) => ({
    ...phase,
    statements: phase.statements.filter(({ calls }) => calls > 0).map(withoutExpressions),
  }));
  return { ...statement, phases };
}

/** Times the planner and the executor's four steps for all that `work` sends. The probe's own time is taken out. */
export async function probeExecutor(
  pg: Internals,
  work: () => Promise<unknown>,
): Promise<{ statements: ExecutedStatement[]; totalMs: number }> {
  const outermost: ExecutedStatement[] = [];
  const stack = [outermost];
  let zero = performance.now();
  const now = (): number => performance.now() - zero;
  const offTheClock = <Value>(bookkeeping: () => Value): Value => {
    const before = performance.now();
    const value = bookkeeping();
    zero += performance.now() - before;
    return value;
  };

  function statementFor(textPointer: number): ExecutedStatement {
    const siblings = stack.at(-1)!;
    const text = pg.text(textPointer);
    const sql =
      siblings.length < MAX_TEXTS || siblings.some((known) => known.sql === text) ? text : OTHER_TEXTS;
    const known = siblings.find((statement) => statement.sql === sql);
    return (
      known ??
      siblings[
        siblings.push({
          sql,
          phases: [],
          calls: 0,
          failures: 0,
          rowsProcessed: 0,
          memoryBytes: 0,
          destination: null,
          plan: null,
        }) - 1
      ]!
    );
  }

  function timed(name: PhaseName, statement: ExecutedStatement, proceed: () => number): number {
    const { phases } = statement;
    const startMs = now();
    const phase =
      phases.find((known) => known.name === name) ??
      phases[phases.push({ name, startMs, ms: 0, calls: 0, statements: [] }) - 1]!;
    stack.push(phase.statements);
    try {
      return proceed();
    } catch (error) {
      statement.failures++;
      // Other calls are counted when they start to execute.
      if (name === 'Planning') statement.calls++;
      throw error;
    } finally {
      stack.pop();
      phase.ms += now() - startMs;
      phase.calls++;
    }
  }

  const step =
    (name: PhaseName): Hook =>
    (proceed, query) => {
      const statement = offTheClock(() => {
        const found = statementFor(pg.word(query + QUERY.sourceText));
        if (name === 'ExecutorStart') found.calls++;
        if (name === 'ExecutorRun')
          found.destination =
            DESTINATIONS[pg.word(pg.word(query + QUERY.destination) + RECEIVER_KIND)] ?? null;
        if (name === 'ExecutorEnd' && stack.length > 1 && found.sql !== OTHER_TEXTS)
          found.plan ??= planText(pg, query);
        return found;
      });
      timed(name, statement, proceed);
      if (name === 'ExecutorEnd') return;
      offTheClock(() => {
        const state = pg.word(query + QUERY.state);
        statement.memoryBytes = Math.max(
          statement.memoryBytes,
          pg.call('MemoryContextMemAllocated', pg.call('GetMemoryChunkContext', state), 1),
        );
        if (name === 'ExecutorRun') statement.rowsProcessed += pg.word(state + STATE_PROCESSED);
      });
    };

  await pg.withHooks(
    {
      planner_hook: (proceed, _query, text) =>
        timed(
          'Planning',
          offTheClock(() => statementFor(text)),
          proceed,
        ),
      ExecutorStart_hook: step('ExecutorStart'),
      ExecutorRun_hook: step('ExecutorRun'),
      ExecutorFinish_hook: step('ExecutorFinish'),
      ExecutorEnd_hook: step('ExecutorEnd'),
    },
    () => {
      zero = performance.now();
      return work();
    },
  );
  return { statements: outermost.map(withoutExpressions), totalMs: now() };
}
