import { useDeferredValue, useMemo } from 'react';
import { searchNodes } from '../../engine/analysis/search.ts';
import type { Plan, PlanNode } from '../../engine/plan/plan.ts';
import { usePlans } from '../state/plans.ts';

/** The nodes that the search box finds, in printed order. */
export function useMatches(plan: Plan): ReadonlySet<PlanNode> {
  const search = useDeferredValue(usePlans((state) => state.search));
  return useMemo(() => new Set(searchNodes(plan, search)), [plan, search]);
}
