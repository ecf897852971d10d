import { executionMs, loopsOf, wasNeverExecuted, type Plan, type PlanNode } from '../plan/plan.ts';
import { getGroup, getGroups, getNumber } from '../plan/value.ts';
import { attribute } from './attribution.ts';
import type { Charge } from './charges.ts';
import type { Structure } from './structure.ts';

export interface NodeTime {
  /** Wall time in the node itself: under a Gather, the average of the processes that ran it. */
  readonly selfMs: number;
  /** Wall time with everything that the node waited for. */
  readonly totalMs: number;
  /** The part of `totalMs` that came before the first row of each loop. */
  readonly firstRowMs: number;
  /** The node's own time, summed over processes. */
  readonly processMs: number;
  /** How far per-loop rounding, or the sharing of a CTE, may have moved `selfMs`. */
  readonly uncertaintyMs: number;
  /** `selfMs` as a fraction of the statement's time. */
  readonly share: number;
}

/** Where a statement's time went. On a serial plan the parts add up to `totalMs`. */
export interface TimeBreakdown {
  /** Execution Time, or the sum of the parts when the plan has none. */
  readonly totalMs: number;
  readonly nodesMs: number;
  readonly triggersMs: number;
  readonly serializationMs: number;
  /** Executor start-up and shutdown, and whatever else no node measures. */
  readonly remainderMs: number;
}

export interface Timing {
  /** By node id; undefined for a node whose time is not in the plan. */
  readonly nodes: readonly (NodeTime | undefined)[];
  readonly breakdown: TimeBreakdown;
  readonly charges: readonly Charge[];
}

/** Times are printed per loop, to a thousandth of a millisecond. */
const ROUNDING_MS = 0.0005;

function reportedMs(node: PlanNode): number | undefined {
  if (wasNeverExecuted(node)) return 0;
  const perLoop = getNumber(node.properties, 'Actual Total Time');
  return perLoop === undefined ? undefined : Math.max(0, perLoop * (loopsOf(node) ?? 1));
}

function startupFraction({ properties }: PlanNode): number {
  const totalMs = getNumber(properties, 'Actual Total Time');
  return totalMs ? Math.min(1, (getNumber(properties, 'Actual Startup Time') ?? 0) / totalMs) : 0;
}

/**
 * BEFORE triggers run inside the node that writes, AFTER triggers outside of all nodes, and the plan does not say
 * which a trigger is. What does not fit outside must have been inside. Returns how much was taken from the nodes.
 */
function takeOutTriggers(plan: Plan, self: Float64Array, insideMs: number): number {
  const writers = plan.nodes.filter((node) => node.type === 'ModifyTable');
  const available = writers.reduce((sum, node) => sum + self[node.id]!, 0);
  const taken = Math.min(Math.max(0, insideMs), available);
  if (taken > 0) for (const node of writers) self[node.id]! *= 1 - taken / available;
  return taken;
}

/** Undefined for a plan that was not run with timing. */
export function timingOf(structure: Structure): Timing | undefined {
  const { plan, parallelism } = structure;
  if (!plan.nodes.some((node) => getNumber(node.properties, 'Actual Total Time') !== undefined))
    return undefined;
  const { self, total, uncertainty, charges, outside } = attribute(structure, {
    amount: reportedMs,
    rounding: (node) => ROUNDING_MS * (loopsOf(node) ?? 0),
    isTime: true,
  });

  const triggers = getGroups(plan.properties, 'Triggers');
  const triggersMs = triggers.reduce((sum, trigger) => sum + (getNumber(trigger, 'Time') ?? 0), 0);
  const serializationMs = getNumber(getGroup(plan.properties, 'Serialization'), 'Time') ?? 0;
  let nodesMs = total[plan.root.id]! + outside;
  const measuredMs = nodesMs + triggersMs + serializationMs;
  const totalMs = executionMs(plan) ?? measuredMs;
  nodesMs -= takeOutTriggers(plan, self, Math.min(triggersMs, measuredMs - totalMs));
  const remainderMs = Math.max(0, totalMs - nodesMs - triggersMs - serializationMs);

  const processes = (node: PlanNode): number => parallelism[node.id]?.processes ?? 1;
  const nodes = plan.nodes.map((node): NodeTime | undefined => {
    if (reportedMs(node) === undefined) return undefined;
    const wallMs = total[node.id]! / processes(node);
    let selfMs = self[node.id]! / processes(node);
    if (node.type === 'Bitmap Heap Scan') {
      // One process builds the bitmap while the others wait for it, so all of that time is off the wall clock.
      for (const input of node.inputs) {
        selfMs = Math.max(0, selfMs - total[input.id]! * (1 / processes(input) - 1 / processes(node)));
      }
    }
    return {
      selfMs,
      totalMs: wallMs,
      firstRowMs: wallMs * startupFraction(node),
      processMs: self[node.id]!,
      uncertaintyMs: uncertainty[node.id]! / processes(node),
      share: totalMs > 0 ? Math.min(1, selfMs / totalMs) : 0,
    };
  });
  return { nodes, charges, breakdown: { totalMs, nodesMs, triggersMs, serializationMs, remainderMs } };
}

/** Rounding matters when it could move a time by a tenth, and by more than its last printed digits. */
export function isRough(time: NodeTime | undefined): boolean {
  return time !== undefined && time.uncertaintyMs >= 0.05 && time.uncertaintyMs >= time.selfMs / 10;
}

/** The parts of a statement's time by name, without those that are nothing. */
export function breakdownParts({
  nodesMs,
  triggersMs,
  serializationMs,
  remainderMs,
}: TimeBreakdown): [string, number][] {
  const parts = {
    Nodes: nodesMs,
    Triggers: triggersMs,
    Serialization: serializationMs,
    'Executor start and end': remainderMs,
  };
  return Object.entries(parts).filter(([name, ms]) => name === 'Nodes' || ms >= ROUNDING_MS);
}
