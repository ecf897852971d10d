import { analyze, type Analysis } from '../analysis/analysis.ts';
import { nodeTitle } from '../plan/naming.ts';
import { executionMs, type Plan, type PlanNode } from '../plan/plan.ts';
import { isJoin, Matching, testsOf } from './match.ts';

export type Status = 'same' | 'changed' | 'added' | 'removed';

/** A node's own time and buffers, and the rows that it returned. Undefined where the plan does not say. */
export interface Figures {
  readonly ms: number | undefined;
  readonly rows: number | undefined;
  readonly buffers: number | undefined;
  readonly cost: number | undefined;
}
export const FIGURE_NAMES = ['ms', 'rows', 'buffers', 'cost'] as const;

export interface Pair {
  readonly before: PlanNode | undefined;
  readonly after: PlanNode | undefined;
  readonly status: Status;
  /** After less before. A node that one side lacks counts as nothing there, except for rows. */
  readonly delta: Figures;
}

/** One line of the two trees beside each other. A pair whose nodes are not in the same order takes two. */
export interface Line {
  readonly pair: Pair;
  readonly shows: 'both' | 'before' | 'after';
}

export interface Comparison {
  readonly before: Analysis;
  readonly after: Analysis;
  readonly pairs: readonly Pair[];
  readonly lines: readonly Line[];
  readonly hasOtherJoinOrder: boolean;
}

export function figuresOf({ timing, rows, costs, counter }: Analysis, { id }: PlanNode): Figures {
  return {
    ms: timing?.nodes[id]?.selfMs,
    rows: rows[id]?.actual,
    buffers: counter('buffers')?.self[id],
    cost: costs[id]?.self,
  };
}

export function totalsOf({ plan, timing, rows, costs, counter }: Analysis): Figures {
  return {
    ms: executionMs(plan) ?? timing?.breakdown.totalMs,
    rows: rows[0]?.actual,
    buffers: counter('buffers')?.sum,
    cost: costs[0]?.total,
  };
}

/** The longest run of pairs that are in the same order in both plans. They are given in the order of `after`. */
function inSameOrder(pairs: readonly Pair[]): Set<Pair> {
  const ends: Pair[] = [];
  const previous = new Map<Pair, Pair | undefined>();
  for (const pair of pairs) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle]!.before!.id < pair.before!.id) low = middle + 1;
      else high = middle;
    }
    previous.set((ends[low] = pair), ends[low - 1]);
  }
  const run = new Set<Pair>();
  for (let pair = ends.at(-1); pair; pair = previous.get(pair)) run.add(pair);
  return run;
}

function linesOf(ofBefore: readonly Pair[], ofAfter: readonly Pair[]): Line[] {
  const aligned = inSameOrder(ofAfter.filter(({ before }) => before));
  const lines: Line[] = [];
  let [left, right] = [0, 0];
  while (left < ofBefore.length || right < ofAfter.length) {
    const [a, b] = [ofBefore[left], ofAfter[right]];
    const shows = a && !aligned.has(a) ? 'before' : a === b ? 'both' : 'after';
    lines.push({ pair: shows === 'before' ? a! : b!, shows });
    if (shows !== 'after') left++;
    if (shows !== 'before') right++;
  }
  return lines;
}

export function compare(beforePlan: Plan, afterPlan: Plan): Comparison {
  const [before, after] = [analyze(beforePlan), analyze(afterPlan)];
  const matching = new Matching(beforePlan, afterPlan);
  const sides = (node: PlanNode): string => node.inputs.map((input) => matching.feeding(input)).join();

  const pairOf = (old: PlanNode | undefined, now: PlanNode | undefined): Pair => {
    const [a, b] = [figuresOf(before, old ?? beforePlan.root), figuresOf(after, now ?? afterPlan.root)];
    const change = (name: keyof Figures): number | undefined => {
      const [from, to] = [a[name], b[name]];
      if (from === undefined || to === undefined || (name === 'rows' && !(old && now))) return undefined;
      return (now ? to : 0) - (old ? from : 0);
    };
    const title = (node: PlanNode): string =>
      `${nodeTitle({ ...node, properties: new Map([...node.properties].filter(([name]) => name !== 'Schema' && name !== 'Alias')) })} ${isJoin(node) ? sides(node) : ''}`;
    const status = !old
      ? 'added'
      : !now
        ? 'removed'
        : title(old) === title(now) && testsOf(old) === testsOf(now)
          ? 'same'
          : 'changed';
    return {
      before: old,
      after: now,
      status,
      delta: { ms: change('ms'), rows: change('rows'), buffers: change('buffers'), cost: change('cost') },
    };
  };

  const ofAfter = afterPlan.nodes.map((node) => pairOf(matching.inBefore[node.id], node));
  const ofBefore = beforePlan.nodes.map(
    (node) => ofAfter[matching.inAfter[node.id]?.id ?? -1] ?? pairOf(node, undefined),
  );
  const lines = linesOf(ofBefore, ofAfter);
  const [oldJoins, newJoins] = [beforePlan, afterPlan].map(({ nodes }) =>
    nodes
      .filter(isJoin)
      .map((node) => matching.feeding(node))
      .toSorted((a, b) => a - b)
      .join(),
  );
  return {
    before,
    after,
    lines,
    pairs: [...new Set(lines.map(({ pair }) => pair))],
    hasOtherJoinOrder:
      oldJoins !== newJoins && matching.feeding(beforePlan.root) === matching.feeding(afterPlan.root),
  };
}
