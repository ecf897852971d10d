import { isGather, type PlanNode } from '../plan/plan.ts';
import { chargeSubplans, type Charge } from './charges.ts';
import type { Structure } from './structure.ts';

/** Something that EXPLAIN reports for a node together with all below it. */
export interface Measure {
  /** Over all loops and processes; undefined where the plan does not say. */
  amount(node: PlanNode): number | undefined;
  /** How far rounding may have moved the amount. */
  rounding(node: PlanNode): number;
  /** Time runs side by side under a Gather, so the Gather holds only one process's share of it. */
  readonly isTime: boolean;
}

/** Arrays by node id. */
export interface Attribution {
  readonly self: Float64Array;
  /** The reported amount, moved where that was needed for a node to contain what is below it. */
  readonly total: Float64Array;
  /** How far rounding, or the sharing of a CTE, may have moved `self`. */
  readonly uncertainty: Float64Array;
  readonly charges: readonly Charge[];
  /** The amount of data-modifying CTEs that no node contains. */
  readonly outside: number;
}

/** `weight` of the node's total is contained in its container's. */
interface Part {
  readonly node: PlanNode;
  readonly weight: number;
}

const sumOf = (parts: readonly Part[], values: Float64Array): number =>
  parts.reduce((sum, { node, weight }) => sum + values[node.id]! * weight, 0);

/**
 * Splits an inclusive measure into each node's own part. The parts are never negative and add up to the whole:
 * where rounding makes children exceed their parent, they are moved within their rounding first.
 */
export function attribute(
  structure: Structure,
  measure: Measure,
  hints: readonly Charge[] = [],
): Attribution {
  const { plan, bottomUp, parallelism } = structure;
  const array = (): Float64Array => new Float64Array(plan.nodes.length);
  const [amount, rounding, room, tolerance, least] = [array(), array(), array(), array(), array()];
  const overlaps = (node: PlanNode): boolean => measure.isTime && isGather(node);

  const parts: Part[][] = plan.nodes.map((node) =>
    node.inputs.map((input) => ({
      node: input,
      weight: overlaps(node) ? 1 / (parallelism[input.id]?.participants ?? 1) : 1,
    })),
  );
  for (const node of bottomUp) {
    const inputs = parts[node.id]!;
    amount[node.id] = measure.amount(node) ?? sumOf(inputs, amount);
    rounding[node.id] = measure.rounding(node);
    room[node.id] = amount[node.id]! - sumOf(inputs, amount);
    tolerance[node.id] = rounding[node.id]! + sumOf(inputs, rounding);
  }

  const doubt = array();
  const charges = chargeSubplans(structure, { amount, room, tolerance, doubt }, hints);
  const charged = array();
  for (const { subplan, payer, fraction } of charges) {
    parts[payer.id]!.push({ node: subplan, weight: fraction });
    charged[subplan.id]! += fraction;
  }

  for (const node of bottomUp) {
    const needed = overlaps(node) ? 0 : sumOf(parts[node.id]!, least);
    const [reported, slack] = [amount[node.id]!, rounding[node.id]!];
    least[node.id] = Math.max(reported - slack, Math.min(needed, reported + slack), 0);
    amount[node.id] = Math.max(reported, least[node.id]!);
  }

  const [self, total, uncertainty] = [array(), array(), array()];
  let outside = 0;
  total[plan.root.id] = amount[plan.root.id]!;
  for (const node of bottomUp.toReversed()) {
    if (node.role !== 'input') {
      const uncharged = Math.max(0, 1 - charged[node.id]!) * amount[node.id]!;
      total[node.id]! += uncharged;
      outside += uncharged;
    }
    const own = parts[node.id]!;
    const [available, wanted, needed] = [total[node.id]!, sumOf(own, amount), sumOf(own, least)];
    for (const { node: part, weight } of own) {
      let granted = amount[part.id]!;
      const isConcurrent = overlaps(node) && part.role === 'input';
      if (wanted > available && !overlaps(node)) {
        const spare = granted - least[part.id]!;
        if (needed > available) granted = (least[part.id]! * available) / needed;
        else granted -= (spare * (wanted - available)) / (wanted - needed);
      }
      total[part.id]! += isConcurrent ? granted : granted * weight;
    }
    self[node.id] = Math.max(0, available - wanted);
    // However rough its parts are, a node's own amount lies between nothing and its total.
    const widest = Math.max(self[node.id]!, available + rounding[node.id]! - self[node.id]!);
    uncertainty[node.id] = Math.min(widest, rounding[node.id]! + sumOf(own, rounding) + doubt[node.id]!);
  }
  return { self, total, uncertainty, charges, outside };
}
