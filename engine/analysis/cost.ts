import type { Plan } from '../plan/plan.ts';
import { getNumber } from '../plan/value.ts';

export interface NodeCost {
  /** What the planner adds at this node. Running an inner side or a SubPlan again is charged to the node that does it. */
  readonly self: number;
  readonly total: number;
  /** `self` as a fraction of all nodes' together. */
  readonly share: number;
}

/** By node id. A node that stops its input early, like Limit, costs less than that input and adds nothing. */
export function costsOf(plan: Plan): (NodeCost | undefined)[] {
  const totals = plan.nodes.map((node) => getNumber(node.properties, 'Total Cost'));
  const selves = plan.nodes.map((node) => {
    const below = node.children.reduce((sum, child) => sum + (totals[child.id] ?? 0), 0);
    return Math.max(0, Math.round(((totals[node.id] ?? 0) - below) * 100) / 100);
  });
  const sum = selves.reduce((all, self) => all + self, 0);
  return totals.map((total, id) => {
    const self = selves[id] ?? 0;
    return total === undefined ? undefined : { self, total, share: sum > 0 ? self / sum : 0 };
  });
}
