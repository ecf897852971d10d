import type { Plan } from '../plan/plan.ts';

/** By node id, the values of each node and all below it, combined. */
export function overSubtrees(
  plan: Plan,
  values: readonly (number | undefined)[],
  combine = (a: number, b: number): number => a + b,
): number[] {
  const result = values.map((value) => value ?? 0);
  for (let id = plan.nodes.length - 1; id > 0; id--) {
    const parentId = plan.nodes[id]!.parent!.id;
    result[parentId] = combine(result[parentId]!, result[id]!);
  }
  return result;
}
