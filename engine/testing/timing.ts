import { expect } from 'vitest';
import { analyze } from '../analysis/analysis.ts';
import { COUNTERS } from '../analysis/counters.ts';
import { executionMs } from '../plan/plan.ts';

export const selfTimes = (plan) => analyze(plan).timing.nodes.map((time) => time?.selfMs);
const sum = (values) => [...values].reduce((all, value) => all + (value ?? 0), 0);

/** What holds for every plan. Returns whether its times could be checked against its Execution Time. */
export function expectSoundNumbers(plan) {
  const { timing, structure, costs, counter } = analyze(plan);
  const counters = Object.keys(COUNTERS).flatMap((name) => counter(name) ?? []);
  const owns = [
    ...(timing?.nodes.map((time) => time?.selfMs) ?? []),
    ...costs.map((cost) => cost?.self),
    ...counters.flatMap(({ self }) => [...self]),
  ];
  expect(
    owns.filter((value) => value !== undefined && !(value >= 0)),
    plan.source.text,
  ).toEqual([]);
  for (const { self, sum: whole } of counters)
    expect(Math.abs(sum(self) - whole), plan.source.text).toBeLessThanOrEqual(structure.users.size + 0.001);

  const isSerial = structure.parallelism.every(({ participants }) => participants === 1);
  if (!timing || !isSerial || executionMs(plan) === undefined) return false;
  const { triggersMs, serializationMs, remainderMs } = timing.breakdown;
  expect(sum(selfTimes(plan)) + triggersMs + serializationMs + remainderMs, plan.source.text).toBeCloseTo(
    executionMs(plan),
    2,
  );
  return true;
}
