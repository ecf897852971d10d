import { isGather, loopsOf, wasNeverExecuted, type PlanNode } from '../plan/plan.ts';
import { getNumber, getText } from '../plan/value.ts';
import type { Analysis } from './analysis.ts';
import { jitMs } from './overheads.ts';
import {
  formatBytes,
  formatCompact,
  formatCount,
  formatFactor,
  formatMs,
  formatShare,
  plural,
} from './quantities.ts';
import { estimateError, NOTABLE_ERROR } from './rows.ts';

type Observer = (node: PlanNode, analysis: Analysis) => string | undefined;

const MANY = 100;

function discards(property: string, subject: string, noun: string): Observer {
  return (node, { rows }) => {
    const removed = Math.round((getNumber(node.properties, property) ?? 0) * (loopsOf(node) ?? 1));
    const tested = removed + (rows[node.id]?.actual ?? 0);
    if (removed < MANY || removed < tested / 2) return undefined;
    const share = removed < tested && removed / tested > 0.99 ? 'over 99%' : formatShare(removed / tested);
    // The count is a rounded average of the loops.
    const amount =
      (loopsOf(node) ?? 1) > 1 ? `about ${formatCompact(tested)} ${noun}s` : plural(tested, noun);
    return `${subject} discards ${share} of ${amount}.`;
  };
}

const spill: Observer = ({ properties }) => {
  if (getText(properties, 'Sort Space Type') === 'Disk') {
    return `The sort did not fit in work_mem and used ${formatBytes((getNumber(properties, 'Sort Space Used') ?? 0) * 1024)} of disk.`;
  }
  const batches = getNumber(properties, 'Hash Batches') ?? getNumber(properties, 'HashAgg Batches') ?? 1;
  return batches > 1
    ? `The hash table did not fit in memory and took ${formatCount(batches)} batches.`
    : undefined;
};

const repeats: Observer = (node, { structure }) => {
  const loops = loopsOf(node) ?? 1;
  return loops > 3 * (structure.parallelism[node.id]?.participants ?? 1)
    ? `It ran ${formatCount(loops)} times.`
    : undefined;
};

const estimate: Observer = (node, analysis) => {
  const rows = analysis.rows[node.id];
  const error = rows && estimateError(rows);
  if (!error || error < NOTABLE_ERROR) return undefined;
  return `It returned ${formatFactor(error)} ${(rows.estimateRatio ?? 1) > 1 ? 'more' : 'fewer'} rows than the planner expected.`;
};

const workers: Observer = (node) => {
  const [planned = 0, launched] = ['Workers Planned', 'Workers Launched'].map((name) =>
    getNumber(node.properties, name),
  );
  if (!isGather(node) || launched === undefined || launched >= planned) return undefined;
  return `${formatCount(launched)} of ${plural(planned, 'planned worker')} started.`;
};

/** Code is compiled when it is first needed, which shows as a long wait for one node's first row. */
const compilation: Observer = (node, { plan, timing, structure }) => {
  const [time, allMs] = [timing?.nodes[node.id], jitMs(plan)];
  if (!time || !allMs || allMs < timing!.breakdown.totalMs / 10) return undefined;
  const perProcessMs = allMs / (structure.parallelism[node.id]?.participants ?? 1);
  const waitedMs = Math.min(time.selfMs, time.firstRowMs);
  return waitedMs > perProcessMs / 2 && perProcessMs > time.selfMs / 2
    ? `Much of its time is probably JIT compilation, which took ${formatMs(allMs)} in all.`
    : undefined;
};

const OBSERVERS: readonly Observer[] = [
  compilation,
  spill,
  discards('Rows Removed by Filter', 'Its filter', 'row'),
  discards('Rows Removed by Join Filter', 'Its join filter', 'pair'),
  discards('Rows Removed by Index Recheck', 'The recheck', 'row'),
  repeats,
  estimate,
  workers,
];

/** Facts in a node's own numbers that tell why it costs what it does, most telling first. */
export function observationsOn(node: PlanNode, analysis: Analysis): string[] {
  if (wasNeverExecuted(node)) return ['It never ran: nothing above it needed its rows.'];
  return OBSERVERS.flatMap((observe) => observe(node, analysis) ?? []);
}
