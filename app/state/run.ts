import type { Remote } from 'comlink';
import { executionMs } from '../../engine/plan/plan.ts';
import { asRunError, type RunError } from '../../engine/postgres/errors.ts';
import { explainedPlans, FULL_DETAIL } from '../../engine/postgres/explained-plan.ts';
import type { RunRequest, RunResult } from '../../engine/postgres/run-script.ts';
import { isOn } from '../../engine/sql/options.ts';
import type { ParameterValues } from '../../engine/sql/rewrite.ts';
import type { Span } from '../../engine/sql/tokens.ts';
import { findDatabase } from '../databases/databases.ts';
import { recordShown } from '../history/record.ts';
import type { DatabaseChoice, Outcome, WorkerApi } from '../runner/protocol.ts';
import { Runner } from '../runner/runner.ts';
import { useDraft, type Draft } from './draft.ts';
import { medianPlans } from './median.ts';
import { currentPlan, overheadMs, showPlans, type Origin, type Question, type ShownPlan } from './plans.ts';
import { useWorkbench, type Mark, type Problem } from './workbench.ts';

const COST_DELAY_MS = 1500;

let schemaIsCurrent = false;

const runner = new Runner({
  onProgress: (progress) => useWorkbench.setState({ progress }),
  onSetupDone(notices) {
    schemaIsCurrent = false;
    useWorkbench.setState({ notices });
  },
  imageOf: async (...request) => (await import('../databases/building.ts')).imageOf(...request),
});

let current = new AbortController();
let jobs = 0;

export function cancel(): void {
  current.abort();
}

/** Stops what is running, and keeps its result or failure off the screen. */
export function abandonRun(): void {
  current.abort();
  [current, jobs] = [new AbortController(), 0];
  useWorkbench.setState({ isRunning: false });
}

type Work<Value> = (signal: AbortSignal) => Promise<Value>;

/** Waits for what is running, and is cancelled together with it. */
async function inTurn<Value>(work: Work<Value>): Promise<Value> {
  if (current.signal.aborted) abandonRun();
  const mine = current;
  jobs++;
  useWorkbench.setState({ isRunning: true });
  try {
    return await work(mine.signal);
  } finally {
    if (current === mine && --jobs === 0) useWorkbench.setState({ isRunning: false });
  }
}

/** Takes the place of what is running. */
function exclusively<Value>(work: Work<Value>): Promise<Value> {
  abandonRun();
  return inTurn(work);
}

function choiceOf({ database, ownDatabase, setup, isReceived }: Draft): DatabaseChoice {
  // A database that came in a link is someone else's SQL too, until Run has made it the person's own.
  const isKnown = !isReceived || findDatabase(ownDatabase) !== undefined;
  return { database, own: isKnown ? ownDatabase : undefined, setup: isReceived ? '' : setup };
}

/** Puts a question to the database as it is chosen now. */
export function askDatabase<Value>(
  question: (api: Remote<WorkerApi>) => Promise<Outcome<Value>>,
): Promise<Value> {
  return exclusively((signal) => runner.submit(choiceOf(useDraft.getState()), question, signal));
}

/** An empty field has no value, and the word NULL is SQL's. */
function parameterValues(typed: Draft['parameters']): ParameterValues {
  const given = Object.entries(typed).filter(([, text]) => text !== '');
  return Object.fromEntries(given.map(([number, text]) => [number, text === 'NULL' ? null : text]));
}

/** `offset` is where the text that ran starts in the Query editor. */
function queryMark(draft: Draft, span: Span, offset: number): Mark {
  return { editor: 'query', text: draft.query, span: { start: span.start + offset, end: span.end + offset } };
}

function report(
  { span, scriptIndex, ...error }: RunError,
  draft: Draft,
  offset: number,
  signal: AbortSignal,
): void {
  if (signal !== current.signal) return;
  const mark: Mark | undefined =
    span &&
    (scriptIndex === undefined
      ? queryMark(draft, span, offset)
      : { editor: 'setup', text: draft.setup, span });
  const problem: Problem = { ...error, mark, keptPlan: currentPlan()?.plan };
  useWorkbench.setState(({ tab }) => ({ problem, tab: mark?.editor ?? tab }));
}

async function refreshSchema(choice: DatabaseChoice): Promise<void> {
  if (schemaIsCurrent) return;
  const schema = await runner.submit(choice, (api) => api.schema(), new AbortController().signal);
  schemaIsCurrent = true;
  useWorkbench.setState({ schema });
}

let isMeasuringCost = false;

/** Waits until the page has loaded the rest of itself, since that would be measured too. */
async function measureTimingCost(plans: readonly ShownPlan[]): Promise<void> {
  const known = useWorkbench.getState().timingCost;
  // A cost that was measured while the machine was busy shows in an overhead that is longer than its run.
  const isDisproved = plans.some(
    ({ origin, plan }) => (overheadMs(origin!, known) ?? 0) > (executionMs(plan) ?? Infinity),
  );
  if (isMeasuringCost || (known && !isDisproved)) return;
  isMeasuringCost = true;
  await new Promise((resolve) => setTimeout(resolve, COST_DELAY_MS));
  // The next run tries again.
  const timingCost = await runner.whenOpen((api) => api.timingCost()).catch(() => undefined);
  useWorkbench.setState({ timingCost: timingCost ?? known });
  isMeasuringCost = false;
}

function runWith(change: Partial<Draft>): void {
  useDraft.setState(change);
  void runAndRecord();
}

let hasRun = false;

function shownPlans(result: RunResult, request: RunRequest, draft: Draft, offset: number): ShownPlan[] {
  return result.explained.flatMap((explained) => {
    const { options, missingParameters, oidNames, statisticsOnly, clockReads, span } = explained;
    const origin: Origin = {
      draft,
      options,
      missingParameters,
      oidNames,
      statisticsOnly,
      statement: queryMark(draft, span, offset),
      hadCoarseClock: !crossOriginIsolated,
      wasFirstRun: !hasRun,
      timingOverhead: options.analyze && isOn(options, 'timing') ? clockReads : undefined,
      executionsMs: undefined,
    };
    const query = request.sql.slice(span.start, span.end);
    return explainedPlans(explained).map(({ plan, internals }, planIndex): ShownPlan => {
      const target = { request, start: span.start, planIndex };
      const ask = <Value>(question: Question<Value>): Promise<Value> =>
        inTurn((signal) => runner.submit(choiceOf(draft), (api) => question(api, target), signal));
      return { plan, internals, query, origin, ask: Object.assign(ask, { cancel }), runWith };
    });
  });
}

const NOT_TIMED = {
  severity: 'NOTICE',
  message: 'There is no median, because the statement was not run with ANALYZE and its summary.',
};

const NO_PLAN: RunError = {
  kind: 'sql',
  message: 'PostgreSQL made no plan for this statement.',
  hint: 'That happens for a utility command, for a table that already exists, and when a rule does nothing instead.',
};

/** Runs the Query editor's text, or the given part of it. True when that put a new plan on screen. */
export function runQuery(part?: Span, times = 1): Promise<boolean> {
  const draft = useDraft.getState();
  const choice = choiceOf(draft);
  const offset = part?.start ?? 0;
  const request: RunRequest = {
    sql: draft.query.slice(offset, part?.end),
    options: draft.options,
    forced: FULL_DETAIL,
    limitsOutput: true,
    parameters: parameterValues(draft.parameters),
  };
  return exclusively(async (signal) => {
    useWorkbench.setState({ problem: undefined, notices: [] });
    try {
      const results = [await runner.submit(choice, (api) => api.explain(request), signal)];
      while (results.length < times && !results.at(-1)!.error)
        results.push(await runner.submit(choice, (api) => api.explainOnce(request), signal));
      const result = results.at(-1)!;
      hasRun ||= times > 1;
      const plans = medianPlans(
        (result.error ? [result] : results).map((each) => shownPlans(each, request, draft, offset)),
      );
      hasRun = true;
      useWorkbench.setState(({ notices }) => ({ notices: [...notices, ...result.notices] }));
      if (times > 1 && !result.error && plans.length > 0 && !plans.some(({ origin }) => origin?.executionsMs))
        useWorkbench.setState(({ notices }) => ({ notices: [...notices, NOT_TIMED] }));
      const error = result.error ?? (plans.length === 0 ? NO_PLAN : undefined);
      if (error) report(error, draft, offset, signal);
      if (plans.length > 0) showPlans(plans, plans.length - 1);
      // Completion can do without it, and the Schema tab asks again and reports what goes wrong.
      refreshSchema(choice).catch(() => {});
      if (plans.some(({ origin }) => origin?.timingOverhead)) void measureTimingCost(plans);
      return plans.length > 0;
    } catch (thrown) {
      report(asRunError(thrown), draft, offset, signal);
      return false;
    }
  });
}

export async function runAndRecord(part?: Span, times = 1): Promise<void> {
  if (await runQuery(part, times)) recordShown();
}

/** Starts PostgreSQL before it is needed. Whatever goes wrong is reported by the run that needs it. */
export function preload(): void {
  refreshSchema(choiceOf(useDraft.getState())).catch(() => {});
}

/** Brings up the chosen database with its setup, and reads its schema. */
export function openDatabase(): Promise<void> {
  const draft = useDraft.getState();
  return exclusively(async (signal) => {
    useWorkbench.setState({ problem: undefined });
    try {
      const schema = await runner.submit(choiceOf(draft), (api) => api.schema(), signal);
      schemaIsCurrent = true;
      useWorkbench.setState({ schema });
    } catch (thrown) {
      useWorkbench.setState({ schema: undefined });
      report(asRunError(thrown), draft, 0, signal);
    }
  });
}
