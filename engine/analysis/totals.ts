import { operationName } from '../plan/naming.ts';
import { isGather, loopsOf, type Plan, type PlanNode } from '../plan/plan.ts';
import { getGroup, getGroups, getNumber, getText, type Group } from '../plan/value.ts';
import { analyze } from './analysis.ts';
import type { Metric } from './metrics.ts';
import { isInParallelAppend } from './parallel.ts';

export interface Total {
  readonly name: string;
  readonly count: number;
  /** The metric summed, or at its worst for the estimate error. */
  readonly value: number;
  readonly share: number | undefined;
  readonly hottest: PlanNode;
}

/** A Bitmap Index Scan names no table; the Bitmap Heap Scan above it does. */
function tableOf(node: PlanNode): string | undefined {
  if (node.type.startsWith('Bitmap') && node.type !== 'Bitmap Heap Scan')
    return node.parent && tableOf(node.parent);
  const name = getText(node.properties, 'Relation Name');
  const schema = getText(node.properties, 'Schema');
  return name !== undefined && schema !== undefined ? `${schema}.${name}` : name;
}

export const GROUPINGS = {
  'Node type': operationName,
  Table: tableOf,
  Index: (node: PlanNode) => getText(node.properties, 'Index Name'),
};

/** Highest first. */
export function totalsBy(
  plan: Plan,
  metric: Metric | undefined,
  nameOf: (node: PlanNode) => string | undefined,
): Total[] {
  const totals = new Map<string, Total>();
  const { parallelism } = analyze(plan).structure;
  // Members of a Parallel Append run side by side, so each counts by its part of the processes.
  const weightOf = (node: PlanNode): number => {
    const { processes, participants } = parallelism[node.id]!;
    return metric?.name === 'time' && processes < participants && isInParallelAppend(node)
      ? processes / participants
      : 1;
  };
  const valueOf = (node: PlanNode): number => (metric?.values[node.id] ?? 0) * weightOf(node);
  for (const node of plan.nodes) {
    const name = nameOf(node);
    if (name === undefined) continue;
    const { count = 0, value = 0, share = 0, hottest = node } = totals.get(name) ?? {};
    totals.set(name, {
      name,
      count: count + 1,
      value: metric?.name === 'estimate' ? Math.max(value, valueOf(node)) : value + valueOf(node),
      share: metric?.shares && share + (metric.shares[node.id] ?? 0) * weightOf(node),
      hottest: valueOf(node) > valueOf(hottest) ? node : hottest,
    });
  }
  return [...totals.values()].toSorted((a, b) => b.value - a.value);
}

export interface ProcessWork {
  readonly gather: PlanNode;
  readonly name: string;
  readonly ms: number | undefined;
  readonly rows: number;
}

function workOf(group: Group): { ms: number | undefined; rows: number; loops: number } {
  const loops = getNumber(group, 'Actual Loops') ?? 0;
  const perLoopMs = getNumber(group, 'Actual Total Time');
  return {
    ms: perLoopMs === undefined ? undefined : perLoopMs * loops,
    rows: (getNumber(group, 'Actual Rows') ?? 0) * loops,
    loops,
  };
}

/** What each process under a Gather did, which VERBOSE tells. The leader's part is what the workers leave over. */
export function processWork(plan: Plan): ProcessWork[] {
  return plan.nodes.filter(isGather).flatMap((gather) => {
    const [input] = gather.inputs;
    const workers = getGroups(input?.properties, 'Workers').filter((worker) => worker.has('Actual Loops'));
    if (!input || workers.length === 0) return [];
    const works = workers.map((worker) => ({
      gather,
      name: `Worker ${getNumber(worker, 'Worker Number')}`,
      ...workOf(worker),
    }));
    const all = workOf(input.properties);
    const rest = (key: 'ms' | 'rows' | 'loops'): number =>
      Math.max(
        0,
        works.reduce((left, work) => left - (work[key] ?? 0), all[key] ?? 0),
      );
    const leader = {
      gather,
      name: 'Leader (the rest)',
      ms: all.ms === undefined ? undefined : rest('ms'),
      rows: Math.round(rest('rows')),
    };
    return rest('loops') > 0 && loopsOf(input) ? [...works, leader] : works;
  });
}

export interface SpaceUse {
  readonly node: PlanNode;
  /** The most that one process used. */
  readonly memoryKb: number;
  readonly diskKb: number;
}

function spaceIn(group: Group): [memoryKb: number, diskKb: number] {
  const kb = (name: string): number => getNumber(group, name) ?? 0;
  const stored = kb('Sort Space Used') + kb('Maximum Storage');
  const isOnDisk = (getText(group, 'Sort Space Type') ?? getText(group, 'Storage')) === 'Disk';
  const peak = (place: string): number =>
    Math.max(
      ...['Full-sort', 'Pre-sorted'].map(
        (kind) =>
          getNumber(
            getGroup(getGroup(group, `${kind} Groups`), `Sort Space ${place}`),
            'Peak Sort Space Used',
          ) ?? 0,
      ),
    );
  return [
    kb('Peak Memory Usage') + peak('Memory') + (isOnDisk ? 0 : stored),
    kb('Disk Usage') + peak('Disk') + (isOnDisk ? stored : 0),
  ];
}

/** The nodes that held rows in memory or on disk, largest first. */
export function spaceUse(plan: Plan): SpaceUse[] {
  return plan.nodes
    .map((node) => {
      const spaces = [node.properties, ...getGroups(node.properties, 'Workers')].map(spaceIn);
      return {
        node,
        memoryKb: Math.max(...spaces.map(([kb]) => kb)),
        diskKb: Math.max(...spaces.map(([, kb]) => kb)),
      };
    })
    .filter(({ memoryKb, diskKb }) => memoryKb + diskKb > 0)
    .toSorted((a, b) => b.memoryKb + b.diskKb - a.memoryKb - a.diskKb);
}
