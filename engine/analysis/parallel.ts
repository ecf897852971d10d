import { isGather, loopsOf, type Plan, type PlanNode } from '../plan/plan.ts';
import { getGroups, getNumber } from '../plan/value.ts';

export interface Parallelism {
  /** The Gather whose workers run this node. */
  readonly gather: PlanNode | undefined;
  /** The processes under that Gather, the leader included if it took part. */
  readonly participants: number;
  /** How many of them ran this node. */
  readonly processes: number;
}

const SERIAL: Parallelism = { gather: undefined, participants: 1, processes: 1 };

/** VERBOSE lists each worker's loops; what is left over was the leader's. */
function processesListed(node: PlanNode, loops: number): number | undefined {
  const workerLoops = getGroups(node.properties, 'Workers').flatMap(
    (worker) => getNumber(worker, 'Actual Loops') ?? [],
  );
  if (workerLoops.length === 0) return undefined;
  return workerLoops.length + (workerLoops.reduce((sum, count) => sum + count, 0) < loops ? 1 : 0);
}

/**
 * Every process under a Gather starts the Gather's input once, so that input's loops count the processes. This is
 * right whether or not the leader takes part, and when fewer workers start than were planned.
 */
export function parallelism(plan: Plan): Parallelism[] {
  const result: Parallelism[] = [];
  for (const node of plan.nodes) {
    const { parent } = node;
    const above = (parent && result[parent.id]) ?? SERIAL;
    const loops = loopsOf(node) ?? 1;
    if (parent && isGather(parent) && node.role === 'input') {
      const participants = Math.max(1, loops / (loopsOf(parent) || 1));
      result.push({ gather: parent, participants, processes: participants });
    } else if (above.gather) {
      const loopsPerGather = Math.max(1, loops / (loopsOf(above.gather) || 1));
      const processes = processesListed(node, loops) ?? loopsPerGather;
      result.push({ ...above, processes: Math.min(above.processes, processes) });
    } else result.push(SERIAL);
  }
  return result;
}

/** The nodes whose rows are split among the processes, as opposed to being produced whole by each. */
export function splitNodes(plan: Plan): Set<PlanNode> {
  const split = new Set<PlanNode>();
  for (const node of plan.nodes.toReversed()) {
    const startsOver =
      isGather(node) || node.type === 'Aggregate' || node.type === 'Unique' || node.type === 'Group';
    const outer = node.inputs[0];
    if (node.properties.get('Parallel Aware') === true || (!startsOver && outer && split.has(outer)))
      split.add(node);
  }
  return split;
}

/** The processes that the planner divides rows among: the leader helps less the more workers there are. */
export function plannedProcesses(workers: number, leaderTakesPart = true): number {
  return workers + (leaderTakesPart ? Math.max(0, 1 - 0.3 * workers) : 0);
}

const isParallelAppend = ({ type, properties }: PlanNode): boolean =>
  type === 'Append' && properties.get('Parallel Aware') === true;

/**
 * By node id, how many processes' shares make up the planner's whole estimate. Each member of a Parallel Append is
 * planned for workers of its own, which are not printed; their average follows from the Append's estimate.
 */
export function plannedDivisors(plan: Plan, split: ReadonlySet<PlanNode>): number[] {
  const planned = (nodes: readonly PlanNode[]): number =>
    nodes.reduce((sum, node) => sum + (getNumber(node.properties, 'Plan Rows') ?? 0), 0);
  const divisors = plan.nodes.map(() => 1);
  for (const node of plan.nodes) {
    let divisor = isGather(node)
      ? plannedProcesses(getNumber(node.properties, 'Workers Planned') ?? 0)
      : divisors[node.id]!;
    // With members pruned away, the rest no longer add up to the Append's estimate.
    if (isParallelAppend(node) && !getNumber(node.properties, 'Subplans Removed')) {
      const whole = planned([node]) * divisor - planned(node.inputs.filter((input) => !split.has(input)));
      const shares = planned(node.inputs.filter((input) => split.has(input)));
      if (shares > 0) divisor = Math.min(divisor, Math.max(plannedProcesses(1), whole / shares));
    }
    for (const child of node.children) divisors[child.id] = divisor;
  }
  return divisors;
}

/** Whether a node is in a member of a Parallel Append, where different processes do different things. */
export function isInParallelAppend({ parent }: PlanNode): boolean {
  for (let node = parent; node && !isGather(node); node = node.parent) {
    if (isParallelAppend(node)) return true;
  }
  return false;
}
