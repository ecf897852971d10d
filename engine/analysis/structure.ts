import type { Plan, PlanNode } from '../plan/plan.ts';
import { subplanUsers } from './citations.ts';
import { parallelism, type Parallelism } from './parallel.ts';

/** What every measure needs to know of a plan's shape. */
export interface Structure {
  readonly plan: Plan;
  /** By node id. */
  readonly parallelism: readonly Parallelism[];
  readonly users: ReadonlyMap<PlanNode, readonly PlanNode[]>;
  /** Every node after all that it can wait for: children first, and subplans before the inputs that use them. */
  readonly bottomUp: readonly PlanNode[];
  /** By node id, the node's place in `bottomUp`. */
  readonly rank: Int32Array;
}

export function structureOf(plan: Plan): Structure {
  const bottomUp: PlanNode[] = [];
  const rank = new Int32Array(plan.nodes.length);
  const visit = (node: PlanNode): void => {
    for (const child of node.children) if (child.role !== 'input') visit(child);
    for (const child of node.children) if (child.role === 'input') visit(child);
    rank[node.id] = bottomUp.push(node) - 1;
  };
  visit(plan.root);
  return { plan, parallelism: parallelism(plan), users: subplanUsers(plan), bottomUp, rank };
}
