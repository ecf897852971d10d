import type { Remote } from 'comlink';
import { create } from 'zustand';
import { analyze } from '../../engine/analysis/analysis.ts';
import {
  defaultMetric,
  hottestNode,
  METRIC_NAMES,
  metricOf,
  whyMissing,
  type MetricName,
} from '../../engine/analysis/metrics.ts';
import type { Finding } from '../../engine/findings/findings.ts';
import type { Plan } from '../../engine/plan/plan.ts';
import type { ExplainResult } from '../../engine/postgres/run-script.ts';
import type { TimingCost } from '../../engine/postgres/timing-cost.ts';
import type { ClockReads } from '../../engine/postgres/wasm/clock.ts';
import type { ReadWarning } from '../../engine/read/errors.ts';
import type { Sides } from '../../engine/share/contents.ts';
import type { ViewName } from '../../engine/share/document.ts';
import type { Format } from '../../engine/sql/options.ts';
import type { TraceTarget } from '../../engine/trace/target.ts';
import type { Outcome, WorkerApi } from '../runner/protocol.ts';
import type { Draft } from './draft.ts';
import type { Mark } from './workbench.ts';

/** How a plan was made by Planscope, here or by whoever shared it. */
export interface Origin extends Pick<
  ExplainResult,
  'options' | 'missingParameters' | 'oidNames' | 'statisticsOnly'
> {
  readonly draft: Draft;
  readonly statement: Mark;
  readonly hadCoarseClock: boolean;
  /** The page's first, during which the browser is still optimizing PostgreSQL's code. */
  readonly wasFirstRun: boolean;
  /** The reads of the clock for a run in this tab, and what they came to for one from elsewhere. */
  readonly timingOverhead: ClockReads | number | undefined;
  /** In ascending order, when the plan is the median of several runs. */
  readonly executionsMs: readonly number[] | undefined;
}

/** How much of a run's time went into taking it. Undefined until that has been measured. */
export function overheadMs(
  { timingOverhead: reads }: Origin,
  cost: TimingCost | undefined,
): number | undefined {
  return typeof reads === 'object' ? cost && reads.real * cost.real + reads.ticked * cost.ticked : reads;
}

export type Question<Value> = (api: Remote<WorkerApi>, target: TraceTarget) => Promise<Outcome<Value>>;

/** Puts a further question about a plan to the database that made it. */
export interface Ask {
  <Value>(question: Question<Value>): Promise<Value>;
  /** Ends all that is running or waiting. */
  cancel(): void;
}

export interface ShownPlan {
  readonly plan: Plan;
  /** The same nodes with the DEBUG and RANGE_TABLE fields, as far as they are known. */
  readonly internals: Plan;
  readonly query: string | undefined;
  /** What was guessed or passed over in reading a pasted plan. */
  readonly warnings?: readonly ReadWarning[];
  /** Absent for a pasted plan. */
  readonly origin?: Origin;
  readonly isAnonymized?: boolean;
  /** All the runs of which this is the median, as far as they had the same plan. */
  readonly runs?: readonly Plan[];
  /** Only a plan that was run in this tab has it: other SQL waits for Run. */
  readonly ask?: Ask;
  /** Changes the editors and runs again. Whatever has `ask` has this. */
  readonly runWith?: (change: Partial<Draft>) => void;
}

interface Plans {
  readonly plans: readonly ShownPlan[];
  readonly index: number;
  readonly view: ViewName;
  readonly selectedId: number;
  readonly metric: MetricName | undefined;
  readonly format: Format;
  readonly search: string;
  /** The range table entry that a link asked for. */
  readonly wantedRti: number | undefined;
  /** The plan that was on screen before this one. */
  readonly previous: Plan | undefined;
  /** What was chosen to be compared. */
  readonly sides: Sides | undefined;
  /** The finding whose first proposal is to be tried as soon as it is known. */
  readonly wantedTrial: Finding | undefined;
}

export const usePlans = create<Plans>(() => ({
  plans: [],
  index: 0,
  view: 'graph',
  selectedId: 0,
  metric: undefined,
  format: 'text',
  search: '',
  wantedRti: undefined,
  previous: undefined,
  sides: undefined,
  wantedTrial: undefined,
}));

export function currentPlan(): ShownPlan | undefined {
  const { plans, index } = usePlans.getState();
  return plans[index];
}

/** Shows a plan with its hottest node selected, so that the answer is on screen without a click. */
export function showPlans(plans: readonly ShownPlan[], index: number): void {
  const shown = plans[index];
  const analysis = shown && analyze(shown.plan);
  const metric = analysis && defaultMetric(analysis);
  const hottest = analysis && metric && hottestNode(metricOf(analysis, metric));
  const format = shown?.origin?.options.format ?? usePlans.getState().format;
  const previous = currentPlan()?.plan;
  usePlans.setState({
    plans,
    index,
    metric,
    format,
    selectedId: hottest ?? 0,
    wantedRti: undefined,
    previous,
    sides: undefined,
    wantedTrial: undefined,
  });
}

export const THIS_PLAN = 'This plan';
export const PREVIOUS_PLAN = 'The previous plan';

/** Until something else is chosen, a plan is compared with the one before it. */
export function comparedSides({ plans, index, previous, sides }: Plans): Sides | undefined {
  const plan = plans[index]?.plan;
  return (
    sides ??
    (previous &&
      plan && { before: { title: PREVIOUS_PLAN, plan: previous }, after: { title: THIS_PLAN, plan } })
  );
}

export function showComparison(sides: Sides): void {
  usePlans.setState({ sides, view: 'compare' });
}

export function selectNode(selectedId: number): void {
  usePlans.setState({ selectedId, wantedRti: undefined });
}

export function showRangeTableEntry(wantedRti: number): void {
  usePlans.setState({ view: 'rangeTable', wantedRti });
}

export function selectHottest(): void {
  const [shown, { metric }] = [currentPlan(), usePlans.getState()];
  const hottest = shown && metric && hottestNode(metricOf(analyze(shown.plan), metric));
  if (hottest !== undefined) selectNode(hottest);
}

export function showNextMetric(): void {
  const shown = currentPlan();
  const available = METRIC_NAMES.filter((name) => shown && !whyMissing(analyze(shown.plan), name));
  usePlans.setState(({ metric }) => ({
    metric: available[(available.findIndex((name) => name === metric) + 1) % available.length],
  }));
}
