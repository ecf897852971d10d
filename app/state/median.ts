import { executionMs } from '../../engine/plan/plan.ts';
import type { ShownPlan } from './plans.ts';

const shapeOf = ({ plan }: ShownPlan): string => plan.nodes.map(({ type, depth }) => depth + type).join();

/** From several runs of one script, each statement's run with the median time. So every figure is of one real run. */
export function medianPlans(runs: readonly (readonly ShownPlan[])[]): ShownPlan[] {
  return (runs.at(-1) ?? []).map((last, index) => {
    const timed = runs
      .flatMap((plans) => plans[index] ?? [])
      .flatMap((shown) =>
        executionMs(shown.plan) === undefined ? [] : { shown, ms: executionMs(shown.plan)! },
      )
      .toSorted((a, b) => a.ms - b.ms);
    const median = timed[timed.length >> 1]?.shown;
    if (timed.length < 2 || !median?.origin) return last;
    const alike = timed.filter(({ shown }) => shapeOf(shown) === shapeOf(median));
    return {
      ...median,
      origin: { ...median.origin, executionsMs: timed.map(({ ms }) => ms) },
      runs: alike.map(({ shown }) => shown.plan),
    };
  });
}
