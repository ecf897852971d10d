import { loopsOf, wasNeverExecuted, type Plan, type PlanNode } from '../plan/plan.ts';
import { hasFractionalRows } from '../plan/traits.ts';
import { getNumber, getText } from '../plan/value.ts';
import { plannedDivisors, splitNodes } from './parallel.ts';
import type { Structure } from './structure.ts';

export interface NodeRows {
  /** Returned in all loops and processes. */
  readonly actual: number | undefined;
  /** What the planner's estimate comes to for the same loops and processes; for one loop when nothing ran. */
  readonly estimated: number | undefined;
  /** How far per-loop rounding may have moved `actual`. */
  readonly uncertainty: number;
  /** Whether that is more than a fiftieth of it, and more than a row or two. */
  readonly isRough: boolean;
  /** Actual over estimated rows: 10 is ten times more than expected, 0.1 ten times fewer. */
  readonly estimateRatio: number | undefined;
  /** It returned fewer rows than estimated, but what is above it may not have asked for all. */
  readonly stoppedEarly: boolean;
}

/** Nodes that read all of an input before they return their first row. */
function drainsInput(node: PlanNode): boolean {
  const strategy = getText(node.properties, 'Strategy');
  if (node.type === 'Aggregate') return strategy !== 'Sorted' && strategy !== 'Mixed';
  if (node.type === 'SetOp') return strategy === 'Hashed';
  return ['Sort', 'Hash', 'ModifyTable', 'Bitmap Heap Scan'].includes(node.type);
}

/** A Limit's estimate is at most its count, unless that is not a constant: then it is a tenth of the input's. */
function ranOutOfRows(limit: PlanNode, input: PlanNode): boolean {
  const [planned = 0, offered = 0] = [limit, input].map((node) => getNumber(node.properties, 'Plan Rows'));
  const returned = getNumber(limit.properties, 'Actual Rows') ?? Infinity;
  return loopsOf(limit) === 1 && returned < planned && Math.abs(planned - offered / 10) > 1;
}

function stopsInput(parent: PlanNode, child: PlanNode): boolean {
  const { properties, type } = parent;
  if (type === 'Limit') return !ranOutOfRows(parent, child);
  if (type === 'Merge Join' || properties.has('Run Condition')) return true;
  const [outer, inner] = type === 'Nested Loop' || type === 'Hash Join' ? parent.inputs : [];
  // With an empty hash table there is nothing to match, and the outer side is dropped after its first row.
  if (type === 'Hash Join') return child === outer && getNumber(inner?.properties, 'Actual Rows') === 0;
  const joinType = getText(properties, 'Join Type');
  return (
    child === inner && (joinType === 'Semi' || joinType === 'Anti' || properties.get('Inner Unique') === true)
  );
}

/** EXISTS, ANY and ALL stop at the first row that settles them. Old versions do not say which kind a subplan is. */
function subplanMayStop(node: PlanNode): boolean {
  return !/ (expr|array|multiexpr|rowcompare)_\d+/.test(getText(node.properties, 'Subplan Name') ?? '');
}

function mayStopEarly({ bottomUp, users }: Structure): Set<PlanNode> {
  const stoppable = new Set<PlanNode>();
  for (const node of bottomUp.toReversed()) {
    const { parent } = node;
    const role = node.role;
    let stops = false;
    if (role === 'cte')
      stops = (users.get(node) ?? []).every((scan) => stoppable.has(scan) || wasNeverExecuted(scan));
    else if (role !== 'input') stops = subplanMayStop(node);
    else if (parent) stops = stopsInput(parent, node) || (stoppable.has(parent) && !drainsInput(parent));
    if (stops) stoppable.add(node);
  }
  return stoppable;
}

/** These pass a bitmap, not rows, and always report 0. */
const countsRows = (node: PlanNode): boolean => node.type !== 'BitmapAnd' && node.type !== 'BitmapOr';

function roundingPerLoop(plan: Plan): number {
  return hasFractionalRows(plan) ? 0.005 : 0.5;
}

export function rowsOf(structure: Structure): NodeRows[] {
  const { plan, parallelism } = structure;
  const stoppable = mayStopEarly(structure);
  const split = splitNodes(plan);
  const divisors = plannedDivisors(plan, split);
  const rounding = roundingPerLoop(plan);

  return plan.nodes.map((node) => {
    const loops = loopsOf(node);
    const perLoop = countsRows(node) ? getNumber(node.properties, 'Actual Rows') : undefined;
    let expected = getNumber(node.properties, 'Plan Rows');
    if (!loops || perLoop === undefined) {
      const actual = loops === 0 ? 0 : undefined;
      return {
        actual,
        estimated: expected,
        uncertainty: 0,
        isRough: false,
        estimateRatio: undefined,
        stoppedEarly: false,
      };
    }

    // The estimate for a split node is one planned process's share. With fewer processes, each has more to do.
    const { gather, processes = 1 } = parallelism[node.id] ?? {};
    if (expected !== undefined && gather && split.has(node)) expected *= divisors[node.id]! / processes;

    // The planner never estimates less than one row, so less than one is no error.
    // Before version 14, a write's estimate is of the rows that it changes, though it returns none.
    const isOfOtherRows = node.type === 'ModifyTable' && perLoop === 0 && expected !== 0;
    const ratio =
      expected === undefined || isOfOtherRows ? undefined : Math.max(1, perLoop) / Math.max(1, expected);
    const stoppedEarly = ratio !== undefined && ratio < 1 && stoppable.has(node);
    const uncertainty = rounding * loops > 0.5 ? rounding * loops : 0;
    return {
      actual: Math.round(perLoop * loops),
      estimated: expected === undefined ? undefined : Math.round(expected * loops),
      uncertainty,
      isRough: uncertainty > Math.max(2, (perLoop * loops) / 50),
      estimateRatio: stoppedEarly ? undefined : ratio,
      stoppedEarly,
    };
  });
}

/** How many times off an estimate is, whichever way. */
export function estimateError(rows: NodeRows): number | undefined {
  return rows.estimateRatio === undefined ? undefined : Math.max(rows.estimateRatio, 1 / rows.estimateRatio);
}

/** From this factor on, an estimate is wrong enough to have chosen the wrong plan. */
export const NOTABLE_ERROR = 10;
