import { formatCost, plural } from '../analysis/quantities.ts';
import { groupBy } from '../plan/group-by.ts';
import type { PlanNode } from '../plan/plan.ts';
import { getNumber, getText } from '../plan/value.ts';
import { isTableScan } from './conditions.ts';
import { unqualified } from './expressions.ts';
import { mostOf, type Measures } from './measures.ts';

const MIN_DISCARDED = 5000;
const MIN_SHARE = 0.9;
/** A unit of cost reads a page, or some 50 narrow rows. Under one row for two units, few can be kept. */
const MAX_ROWS_PER_COST = 0.5;

/** A scan whose filter throws away most of what it reads, or the same scan of each partition of a table. */
export interface Discarding {
  /** The one that costs most. */
  readonly node: PlanNode;
  readonly scans: readonly PlanNode[];
  readonly filter: string;
  readonly stake: number;
  readonly evidence: string;
}

/** The scans that have a filter, with those of one partitioned table together. */
export function filteredScans({ nodes }: Measures): PlanNode[][] {
  const groups = groupBy(nodes, (node) => {
    const filter = isTableScan(node)
      ? (getText(node.properties, 'Filter') ??
        getText(node.properties, 'Index Cond') ??
        getText(node.properties, 'Recheck Cond'))
      : undefined;
    if (filter === undefined) return undefined;
    return node.parent?.type.endsWith('Append') ? `${node.parent.id} ${unqualified(filter)}` : `${node.id}`;
  });
  return [...groups.values()];
}

export function discarding(scans: readonly PlanNode[], measures: Measures): Discarding | undefined {
  const sum = (of: (scan: PlanNode) => number): number => scans.reduce((all, scan) => all + of(scan), 0);
  const node = scans.reduce((a, b) => (measures.self(b) > measures.self(a) ? b : a));
  const [kept, weight, filter] = [
    sum((scan) => measures.rows(scan)),
    sum((scan) => measures.self(scan)),
    getText(node.properties, 'Filter'),
  ];
  const it =
    scans.length > 1 ? `Together with the scans of ${plural(scans.length - 1, 'other partition')}, it` : 'It';
  if (filter === undefined) return undefined;
  if (!measures.wasRun) {
    const cost = sum((scan) => getNumber(scan.properties, 'Total Cost') ?? 0);
    if (node.type !== 'Seq Scan' || kept > cost * MAX_ROWS_PER_COST || filter.includes('SubPlan'))
      return undefined;
    return {
      node,
      scans,
      filter,
      stake: weight,
      evidence: `${it} reads every row, at a cost of ${formatCost(weight)}, for an estimated ${plural(kept, 'row')}${node.properties.get('Parallel Aware') === true ? ' a process' : ''}.`,
    };
  }
  const removed = sum((scan) => measures.counted(scan, 'Rows Removed by Filter'));
  const share = removed / (removed + kept);
  if (removed < MIN_DISCARDED || share < MIN_SHARE) return undefined;
  const evidence = `${it} reads ${measures.about(node, removed + kept)} rows to keep ${measures.about(node, kept)}: the filter discards ${mostOf(share)}.`;
  return { node, scans, filter, stake: weight * share, evidence };
}

/** The Append over several partitions' scans, whose own finding only follows from theirs. */
export const appendOver = ({ scans }: Discarding): PlanNode[] =>
  scans.length > 1 ? [scans[0]!.parent!] : [];

const cache = new WeakMap<Measures, Discarding[]>();

export function discardingScans(measures: Measures): Discarding[] {
  if (!cache.has(measures))
    cache.set(
      measures,
      filteredScans(measures).flatMap((scans) => discarding(scans, measures) ?? []),
    );
  return cache.get(measures)!;
}
