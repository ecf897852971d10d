import type { Plan } from '../plan/plan.ts';
import { costsOf, type NodeCost } from './cost.ts';
import { counterOf, type Counter, type CounterName } from './counters.ts';
import { rowsOf, type NodeRows } from './rows.ts';
import { structureOf, type Structure } from './structure.ts';
import { timingOf, type Timing } from './timing.ts';

/** Everything that is derived from a plan. Arrays are by node id. */
export interface Analysis {
  readonly plan: Plan;
  readonly structure: Structure;
  readonly timing: Timing | undefined;
  readonly rows: readonly NodeRows[];
  readonly costs: readonly (NodeCost | undefined)[];
  counter(name: CounterName): Counter | undefined;
}

const cache = new WeakMap<Plan, Analysis>();

export function analyze(plan: Plan): Analysis {
  const cached = cache.get(plan);
  if (cached) return cached;

  const structure = structureOf(plan);
  const timing = timingOf(structure);
  const counters = new Map<CounterName, Counter | undefined>();
  const analysis: Analysis = {
    plan,
    structure,
    timing,
    rows: rowsOf(structure),
    costs: costsOf(plan),
    counter(name) {
      if (!counters.has(name)) counters.set(name, counterOf(structure, name, timing?.charges ?? []));
      return counters.get(name);
    },
  };
  cache.set(plan, analysis);
  return analysis;
}
