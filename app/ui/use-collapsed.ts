import { useCallback, useState } from 'react';
import type { Plan, PlanNode } from '../../engine/plan/plan.ts';
import { selectNode, usePlans } from '../state/plans.ts';

/** The ids of the collapsed nodes. Selecting a node that is hidden, from anywhere, opens the way to it. */
export function useCollapsed(plan: Plan): [ReadonlySet<number>, (node: PlanNode) => void] {
  const [collapsed, setCollapsed] = useState<ReadonlySet<number>>(new Set());
  const selectedId = usePlans((state) => state.selectedId);

  let opened: Set<number> | undefined;
  for (let node = plan.nodes[selectedId]?.parent; node; node = node.parent) {
    if (collapsed.has(node.id)) (opened ??= new Set(collapsed)).delete(node.id);
  }
  if (opened) setCollapsed(opened);

  const toggle = useCallback((node: PlanNode) => {
    if (node.children.length === 0) return;
    selectNode(node.id);
    setCollapsed((before) => {
      const after = new Set(before);
      if (!after.delete(node.id)) after.add(node.id);
      return after;
    });
  }, []);
  return [opened ?? collapsed, toggle];
}
