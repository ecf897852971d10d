import { formatCount, formatFactor, plural } from '../../analysis/quantities.ts';
import { NOTABLE_ERROR } from '../../analysis/rows.ts';
import { nodeType } from '../../plan/node-types.ts';
import type { PlanNode } from '../../plan/plan.ts';
import { getText } from '../../plan/value.ts';
import { conditionsOf, isTableScan, SCAN_TESTS, testsIn } from '../conditions.ts';
import { clipped, type Measures } from '../measures.ts';
import { eachNode, type Rule } from '../rule.ts';

const MIN_ROWS = 100;
/** With no join to mislead, an estimate has to be further off before it can have changed the plan. */
const ERROR_WITHOUT_JOIN = 100;
/** An error that has shrunk to this is no longer being passed on. */
const FADED = 3;
/** These only pass on what they are given, or are guessed whatever is done. */
const NEVER_THE_SOURCE =
  /^(?:Bitmap(?:And|Or| Index Scan)|Hash|(?:Incremental )?Sort|Materialize|Memoize|Gather.*|.*Append|Limit|Result|LockRows|ModifyTable|Recursive Union|WorkTable Scan)$/;

const isJoin = (node: PlanNode): boolean => nodeType(node.type).family === 'join';
const ratioOf = (node: PlanNode, { analysis }: Measures): number =>
  analysis.rows[node.id]?.estimateRatio ?? 1;

function sourcesOf(node: PlanNode, { analysis }: Measures): readonly PlanNode[] {
  if (node.type !== 'CTE Scan') return isTableScan(node) ? [] : node.inputs;
  return [...analysis.structure.users].flatMap(([cte, users]) => (users.includes(node) ? cte : []));
}

/** The part of its error that its inputs do not account for, on a scale where more is worse. */
function ownError(node: PlanNode, measures: Measures): number {
  const ratio = ratioOf(node, measures);
  const sameWay = (value: number): number => (ratio > 1 ? value : 1 / value);
  return sourcesOf(node, measures).reduce(
    (error, input) => error / Math.max(1, sameWay(ratioOf(input, measures))),
    sameWay(ratio),
  );
}

/** The nodes above that were planned on the wrong number: as far as it is passed on, and one more. */
function misled(node: PlanNode, measures: Measures): PlanNode[] {
  const above: PlanNode[] = [];
  for (let at = node; at.parent && at.role === 'input'; at = at.parent) {
    above.push(at.parent);
    const ratio = ratioOf(at.parent, measures);
    if (Math.max(ratio, 1 / ratio) < FADED) break;
  }
  return above;
}

function adviceFor(node: PlanNode): string {
  if (node.type === 'Function Scan')
    return 'The planner cannot see into a function. Declare its ROWS, or store its result in a table and analyze that.';
  if (node.type === 'Aggregate')
    return 'CREATE STATISTICS on the grouping keys tells the planner how many groups there are.';
  if (isJoin(node))
    return 'Run ANALYZE on the joined tables. If the join’s conditions depend on each other, the planner cannot know: drop those that follow from the rest.';
  const conditions = isTableScan(node) ? conditionsOf(node) : [];
  if (testsIn(node, SCAN_TESTS).some((sql) => /\(\$\d+ (?:=|IS) /.test(sql)))
    return 'This is a generic plan, made without the values of its parameters. Set plan_cache_mode to force_custom_plan for it, or send only the conditions that apply.';
  if (conditions.some(({ isColumn }) => !isColumn))
    return 'The planner has no statistics for an expression. CREATE STATISTICS on it, then ANALYZE.';
  const columns = [...new Set(conditions.map(({ subject }) => subject))];
  return columns.length > 1
    ? `The planner takes columns to be unrelated. CREATE STATISTICS on ${clipped(columns.join(', '))} together, then ANALYZE.`
    : 'Run ANALYZE on the table. If that does not help, raise the column’s statistics target.';
}

export const misestimate: Rule = {
  title: 'The row estimate is far off',
  isGeneral: true,
  find: eachNode((node, measures) => {
    const { actual = 0, estimated = 0, estimateRatio } = measures.analysis.rows[node.id]!;
    if (
      !estimateRatio ||
      NEVER_THE_SOURCE.test(node.type) ||
      Math.max(actual, estimated) / measures.loops(node) < MIN_ROWS
    )
      return undefined;
    if (Math.max(estimateRatio, 1 / estimateRatio) < NOTABLE_ERROR) return undefined;
    const above = misled(node, measures);
    const lastJoin = above.findLast(isJoin);
    if (ownError(node, measures) < (lastJoin ? NOTABLE_ERROR : ERROR_WITHOUT_JOIN)) return undefined;
    const isTooLow = estimateRatio > 1;
    const sort =
      node.type === 'Aggregate' &&
      getText(node.properties, 'Strategy') === 'Sorted' &&
      node.inputs[0]?.type === 'Sort'
        ? node.inputs[0]
        : undefined;
    // Fewer rows than expected do harm only where they made the planner choose the heavier way.
    if (!isTooLow && !lastJoin && !sort) return undefined;
    const own = lastJoin ? measures.total(lastJoin) - measures.total(node) : measures.self(node);
    return {
      stake:
        Math.max(0, own) +
        (sort ? measures.self(sort) : 0) +
        (lastJoin && isJoin(node) ? measures.self(node) : 0),
      evidence: `The planner expected ${plural(estimated, 'row')} here and got ${formatCount(actual)}, ${formatFactor(isTooLow ? estimateRatio : 1 / estimateRatio)} ${isTooLow ? 'more' : 'fewer'}.${lastJoin ? ' The joins above were chosen on that figure.' : ''}`,
      advice: adviceFor(node),
      remedies: [{ kind: 'statistics', nodeId: node.id }],
      explains: isTooLow ? above.filter(({ type }) => type === 'Nested Loop') : [],
    };
  }),
};
