import type { Analysis } from '../analysis/analysis.ts';
import { formatCompact, formatCount, formatShare } from '../analysis/quantities.ts';
import { loopsOf, wasNeverExecuted, type Plan, type PlanNode } from '../plan/plan.ts';
import { getGroups, getNumber, type Group } from '../plan/value.ts';

/** Up to PostgreSQL 17, a node that a setting had switched off cost this much more. */
export const DISABLE_COST = 1e10;

/** What the rules ask of a plan. Weights are milliseconds, or the planner's cost when nodes were not timed. */
export class Measures {
  readonly analysis: Analysis;
  readonly plan: Plan;
  /** Without those that never ran. */
  readonly nodes: readonly PlanNode[];
  readonly wasRun: boolean;
  readonly isTimed: boolean;
  readonly whole: number;
  /** By node id, without timing: how often the planner expects it to run, and the most that a Limit lets it cost. */
  readonly #expected: { loops: number; cap: number }[] = [];

  constructor(analysis: Analysis) {
    const { plan, timing } = (this.analysis = analysis);
    this.plan = plan;
    this.nodes = plan.nodes.filter((node) => !wasNeverExecuted(node));
    this.wasRun = loopsOf(plan.root) !== undefined;
    this.isTimed = timing !== undefined;
    this.whole = timing?.breakdown.totalMs ?? this.#cost(plan.root);
    for (const node of timing ? [] : plan.nodes) {
      const { parent } = node;
      const above = (parent && this.#expected[parent.id]) ?? { loops: 1, cap: this.whole };
      const driver =
        parent?.type === 'Nested Loop' && node === parent.inputs[1]
          ? parent.inputs[0]
          : node.role === 'subPlan'
            ? parent
            : undefined;
      const isKept =
        node.role === 'initPlan' ||
        node.role === 'cte' ||
        ['Materialize', 'Memoize', 'Hash'].includes(parent?.type ?? '');
      const loops = isKept ? 1 : above.loops * (driver ? this.planned(driver) : 1);
      // Whatever a node costs in all its loops is part of what its parent costs.
      this.#expected.push({
        loops,
        cap: Math.min(above.cap, parent && node.role !== 'cte' ? this.#cost(parent) * above.loops : Infinity),
      });
    }
  }

  #cost(node: PlanNode): number {
    const cost = this.analysis.costs[node.id]?.total ?? 0;
    return (getNumber(node.properties, 'Startup Cost') ?? 0) >= DISABLE_COST && cost < 20 * DISABLE_COST
      ? cost % DISABLE_COST
      : cost;
  }

  #scaled(node: PlanNode, cost: number): number {
    return Math.min(this.#expected[node.id]!.cap, cost * this.loops(node));
  }

  self(node: PlanNode): number {
    if (this.isTimed) return this.analysis.timing!.nodes[node.id]?.selfMs ?? 0;
    return this.#scaled(node, Math.min(this.#cost(node), this.analysis.costs[node.id]?.self ?? 0));
  }

  total(node: PlanNode): number {
    return this.isTimed
      ? (this.analysis.timing!.nodes[node.id]?.totalMs ?? 0)
      : this.#scaled(node, this.#cost(node));
  }

  /** How often one process ran it, or is expected to. */
  loops(node: PlanNode): number {
    const loops = loopsOf(node);
    return loops === undefined
      ? (this.#expected[node.id]?.loops ?? 1)
      : loops / (this.analysis.structure.parallelism[node.id]?.processes ?? 1);
  }

  /** For one loop. */
  planned(node: PlanNode): number {
    return getNumber(node.properties, 'Plan Rows') ?? 0;
  }

  /** Returned in all loops, or else expected of one. */
  rows(node: PlanNode): number {
    const { actual, estimated } = this.analysis.rows[node.id]!;
    return actual ?? estimated ?? 0;
  }

  /** A count that is printed per loop, for all loops. */
  counted(node: PlanNode, property: string): number {
    return Math.round((getNumber(node.properties, property) ?? 0) * (loopsOf(node) ?? 1));
  }

  /** Marks a count that was multiplied up from a rounded average. */
  about(node: PlanNode, count: number): string {
    return (loopsOf(node) ?? 1) > 1 ? `about ${formatCompact(count)}` : formatCount(count);
  }
}

/** What the leader printed, and each worker. */
export const processGroups = ({ properties }: PlanNode): Group[] => [
  properties,
  ...getGroups(properties, 'Workers'),
];

export const sumOf = (groups: readonly Group[], name: string): number =>
  groups.reduce((sum, group) => sum + (getNumber(group, name) ?? 0), 0);

/** A share that is not rounded up to all. */
export const mostOf = (share: number): string =>
  share > 0.99 && share < 1 ? 'over 99%' : formatShare(share);

export const clipped = (sql: string): string => (sql.length > 120 ? `${sql.slice(0, 119)}…` : sql);
