import { useEffect, useState } from 'react';
import { analyze } from '../../engine/analysis/analysis.ts';
import { ABOUT_THE_SERVER, findingsOf, grouped, type FindingGroup } from '../../engine/findings/findings.ts';
import type { ShownPlan } from '../state/plans.ts';

const QUICK_NODES = 100;
const PAINT_MS = 100;

const cache = new WeakMap<ShownPlan, FindingGroup[]>();

export function findingsFor(shown: ShownPlan): FindingGroup[] {
  if (!cache.has(shown))
    cache.set(shown, grouped(findingsOf(analyze(shown.plan), shown.origin ? ABOUT_THE_SERVER : [])));
  return cache.get(shown)!;
}

/** For a large plan, none until the plan itself has been painted. */
export function useFindings(shown: ShownPlan): readonly FindingGroup[] {
  const [painted, setPainted] = useState<ShownPlan>();
  const isAtOnce = shown.plan.nodes.length <= QUICK_NODES;
  useEffect(() => {
    const timer = isAtOnce ? undefined : setTimeout(() => setPainted(shown), PAINT_MS);
    return () => clearTimeout(timer);
  }, [shown, isAtOnce]);
  return isAtOnce || painted === shown ? findingsFor(shown) : [];
}
