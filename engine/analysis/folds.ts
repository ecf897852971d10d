import { operationName } from '../plan/naming.ts';
import { wasNeverExecuted, type PlanNode } from '../plan/plan.ts';
import type { Analysis } from './analysis.ts';
import type { Metric } from './metrics.ts';
import { estimateError, NOTABLE_ERROR } from './rows.ts';
import { overSubtrees } from './subtrees.ts';

/** Siblings that do the same thing, as the scans of a table's partitions do. Never empty. */
export type Fold = readonly PlanNode[];

/** Fewer siblings than this fit on a screen. */
const MIN_SIBLINGS = 8;
const MAX_OUTLIERS = 4;
const OUTLIER_FACTOR = 3;

/** The operations in a subtree, and which of them ran. */
function likeness(node: PlanNode): string {
  return `${operationName(node)}${wasNeverExecuted(node) ? '!' : ''}(${node.children.map(likeness).join()})`;
}

function outliers(
  alike: Fold,
  weights: readonly number[],
  errors: readonly number[],
  heaviest: number,
): Set<PlanNode> {
  const standingOut = (values: readonly number[], least: number): PlanNode[] => {
    const sorted = alike.toSorted((a, b) => values[b.id]! - values[a.id]!);
    const median = values[sorted[sorted.length >> 1]!.id]!;
    return sorted
      .slice(0, MAX_OUTLIERS)
      .filter(({ id }) => values[id]! > OUTLIER_FACTOR * median && values[id]! >= least);
  };
  // A node that is heavier than its siblings but nothing beside the plan's heaviest is not worth a card.
  return new Set(
    [...standingOut(weights, heaviest / 100), ...standingOut(errors, NOTABLE_ERROR)].slice(0, MAX_OUTLIERS),
  );
}

/** The groups of like siblings, each without those that stand out by the metric or by a wrong estimate. */
export function foldsOf({ plan, rows }: Analysis, metric: Metric | undefined): Fold[] {
  const crowded = plan.nodes.filter((node) => node.children.length >= MIN_SIBLINGS);
  if (crowded.length === 0) return [];
  const values = metric?.values ?? plan.nodes.map(() => 0);
  const weights = overSubtrees(plan, values, metric?.shares ? undefined : Math.max);
  const errors = overSubtrees(plan, rows.map(estimateError), Math.max);
  const heaviest = values.reduce<number>((most, value) => Math.max(most, value ?? 0), 0);

  return crowded.flatMap((parent) => {
    const groups = new Map<string, PlanNode[]>();
    for (const child of parent.children) {
      if (child.role !== 'input') continue;
      const key = likeness(child);
      const group = groups.get(key);
      if (group) group.push(child);
      else groups.set(key, [child]);
    }
    return [...groups.values()]
      .filter((alike) => alike.length >= MIN_SIBLINGS)
      .map((alike) => {
        const shown = outliers(alike, weights, errors, heaviest);
        return alike.filter((node) => !shown.has(node));
      });
  });
}

export interface FoldTotals {
  readonly nodeCount: number;
  /** The metric over the members and all below them; the worst, for one that does not add up. */
  readonly value: number;
  readonly share: number | undefined;
  readonly actualRows: number | undefined;
  readonly estimatedRows: number | undefined;
}

export function foldTotals(fold: Fold, { rows }: Analysis, metric: Metric | undefined): FoldTotals {
  const subtree = (node: PlanNode): PlanNode[] => [node, ...node.children.flatMap(subtree)];
  const nodes = fold.flatMap(subtree);
  const sum = (of: Fold, value: (id: number) => number | undefined): number | undefined =>
    value(of[0]!.id) === undefined ? undefined : of.reduce((all, { id }) => all + (value(id) ?? 0), 0);
  const worst = nodes.reduce((most, { id }) => Math.max(most, metric?.values[id] ?? 0), 0);
  return {
    nodeCount: nodes.length,
    value:
      metric?.name === 'estimate'
        ? worst
        : (sum(metric?.name === 'rows' ? fold : nodes, (id) => metric?.values[id]) ?? 0),
    share: sum(nodes, (id) => metric?.shares?.[id]),
    actualRows: sum(fold, (id) => rows[id]?.actual),
    estimatedRows: sum(fold, (id) => rows[id]?.estimated),
  };
}
