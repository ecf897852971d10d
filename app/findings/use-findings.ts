import { useDeferredValue } from 'react';
import { analyze } from '../../engine/analysis/analysis.ts';
import { ABOUT_THE_SERVER, findingsOf, grouped, type FindingGroup } from '../../engine/findings/findings.ts';
import type { ShownPlan } from '../state/plans.ts';

const cache = new WeakMap<ShownPlan, FindingGroup[]>();

export function findingsFor(shown: ShownPlan): FindingGroup[] {
  if (!cache.has(shown))
    cache.set(shown, grouped(findingsOf(analyze(shown.plan), shown.origin ? ABOUT_THE_SERVER : [])));
  return cache.get(shown)!;
}

/** None until the plan itself has been drawn. */
export function useFindings(shown: ShownPlan): readonly FindingGroup[] {
  return useDeferredValue<ShownPlan | null>(shown, null) === shown ? findingsFor(shown) : [];
}
