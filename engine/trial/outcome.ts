import { analyze } from '../analysis/analysis.ts';
import { formatFactor } from '../analysis/quantities.ts';
import type { Plan } from '../plan/plan.ts';
import { explainedPlans } from '../postgres/explained-plan.ts';
import type { Measurement } from './measure.ts';

/** Under these, a difference in time means nothing even when every run shows it. */
const NOISE = { factor: 1.15, ms: 0.1 };
/** Less would be shown as 1.0 times. */
const SAME_COST = 1.05;
/** A busy machine can make the same work take this many times as long, run after run. */
const DRIFT = 2;
const ALIKE = 0.1;

export const median = (sorted: readonly number[]): number =>
  ((sorted[(sorted.length - 1) >> 1] ?? 0) + (sorted[sorted.length >> 1] ?? 0)) / 2;

/** Both in ascending order. A difference counts when each side's median is clear of all the other's runs. */
export function isNoise(a: readonly number[], b: readonly number[]): boolean {
  const [fast, slow] = median(a) < median(b) ? [a, b] : [b, a];
  const [low, high] = [median(fast), median(slow)];
  // One stray slow run is a pause of the browser, and says nothing of the query.
  const slowestOfFast = fast.at(fast.length > 3 ? -2 : -1)!;
  return high < low * NOISE.factor || high - low < NOISE.ms || slow[0]! <= low || slowestOfFast >= high;
}

export const pooled = (first: Measurement, second: Measurement): Measurement => ({
  ...first,
  runsMs: [...first.runsMs, ...second.runsMs].toSorted((a, b) => a - b),
});

const plans = new WeakMap<Measurement, Plan>();

export function planOf(measurement: Measurement): Plan {
  if (!plans.has(measurement))
    plans.set(
      measurement,
      explainedPlans({ output: measurement.output, options: {} })[measurement.planIndex]!.plan,
    );
  return plans.get(measurement)!;
}

export const costOf = (measurement: Measurement): number => analyze(planOf(measurement)).costs[0]?.total ?? 0;

/** Whether both did the same work, as far as anything but a clock can tell. */
function areAlike(a: Measurement, b: Measurement): boolean {
  const buffers = (each: Measurement): number => analyze(planOf(each)).counter('buffers')?.sum ?? 0;
  return [costOf, buffers].every((figure) => Math.abs(figure(a) - figure(b)) <= ALIKE * figure(a));
}

export interface Outcome {
  readonly verdict: 'better' | 'worse' | 'same';
  /** Before over after, in time, or in cost when nothing ran. */
  readonly gain: number;
  readonly text: string;
}

export function outcomeOf(before: Measurement, after: Measurement): Outcome {
  const wasRun = before.runsMs.length > 0 && after.runsMs.length > 0;
  const gain = wasRun
    ? median(before.runsMs) / median(after.runsMs)
    : Math.max(0.01, costOf(before)) / Math.max(0.01, costOf(after));
  const factor = Math.max(gain, 1 / gain);
  const isSame = wasRun
    ? isNoise(before.runsMs, after.runsMs) || (factor < DRIFT && areAlike(before, after))
    : factor < SAME_COST;
  // An index that is in no plan can still help a foreign key's check.
  if (after.newIndex?.isUsed === false && isSame)
    return { verdict: 'same', gain: 1, text: 'The planner does not use it' };
  if (isSame)
    return {
      verdict: 'same',
      gain,
      text: wasRun
        ? 'No difference beyond the noise'
        : `${factor === 1 ? 'The' : 'About the'} same estimated cost`,
    };
  const word = wasRun ? (gain > 1 ? 'faster' : 'slower') : `${gain > 1 ? 'lower' : 'higher'} estimated cost`;
  return { verdict: gain > 1 ? 'better' : 'worse', gain, text: `${formatFactor(factor)} ${word}` };
}

/** The best first. Of two that are about as good, the smaller index wins. */
export function ranked<Tried extends { readonly after: Measurement }>(
  before: Measurement,
  tried: readonly Tried[],
): Tried[] {
  const gainOf = ({ after }: Tried): number => {
    const { verdict, gain } = outcomeOf(before, after);
    return verdict === 'same' ? 1 : gain;
  };
  const byGain = tried.toSorted((a, b) => gainOf(b) - gainOf(a));
  const equals = byGain.filter(
    (each) =>
      gainOf(each) > 1 &&
      outcomeOf(byGain[0]!.after, { ...each.after, newIndex: undefined }).verdict === 'same',
  );
  const bytes = ({ after }: Tried): number => after.newIndex?.bytes ?? 0;
  return [...new Set([...equals.toSorted((a, b) => bytes(a) - bytes(b)), ...byGain])];
}
