import { formatCount, formatFactor, plural } from '../../analysis/quantities.ts';
import { NOTABLE_ERROR } from '../../analysis/rows.ts';
import { groupBy } from '../../plan/group-by.ts';
import { nodeType } from '../../plan/node-types.ts';
import type { PlanNode } from '../../plan/plan.ts';
import { getText } from '../../plan/value.ts';
import { conditionsOf, isTableScan, partitionKey, SCAN_TESTS, testsIn } from '../conditions.ts';
import { references } from '../expressions.ts';
import { clipped, type Measures } from '../measures.ts';
import type { Rule, Suspicion } from '../rule.ts';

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

/** The join that the planner would choose for few rows anyway: a loop whose inner side is read through an index. */
function isLookup({ type, inputs: [, inner] }: PlanNode): boolean {
  const isIndexed = (node: PlanNode): boolean =>
    isTableScan(node)
      ? testsIn(node, ['Index Cond', 'Recheck Cond']).length > 0
      : /^(?:Memoize|.*Append)$/.test(node.type) && node.inputs.every(isIndexed);
  return type === 'Nested Loop' && inner !== undefined && isIndexed(inner);
}

/** The sort that is there only because many groups were expected. */
const sortFor = ({ type, properties, inputs: [input] }: PlanNode): PlanNode | undefined =>
  type === 'Aggregate' && getText(properties, 'Strategy') === 'Sorted' && input?.type === 'Sort'
    ? input
    : undefined;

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

/** Such a range is taken to be a fixed part of the table, whatever the statistics say. */
const hasBoundsFromJoin = (node: PlanNode): boolean =>
  isTableScan(node) &&
  conditionsOf(node).some(({ kind, value }) => kind === 'range' && references(value).length > 0);

function adviceFor(node: PlanNode): string {
  if (hasBoundsFromJoin(node))
    return 'The planner has only a fixed guess for a range whose bounds come from another table. Join on an equality too, or give bounds that are constants.';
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

/** Whether an error starts here that can have changed the plan. */
function isHarmful(node: PlanNode, measures: Measures): boolean {
  const { actual = 0, estimated = 0, estimateRatio } = measures.analysis.rows[node.id]!;
  if (
    !estimateRatio ||
    NEVER_THE_SOURCE.test(node.type) ||
    Math.max(actual, estimated) / measures.loops(node) < MIN_ROWS ||
    Math.max(estimateRatio, 1 / estimateRatio) < NOTABLE_ERROR
  )
    return false;
  const joins = misled(node, measures).filter(isJoin);
  if (ownError(node, measures) < (joins.length > 0 ? NOTABLE_ERROR : ERROR_WITHOUT_JOIN)) return false;
  // Fewer rows than expected do harm only where they made the planner choose the heavier way.
  const isHarmless = estimateRatio < 1 && !sortFor(node) && joins.every(isLookup);
  return !isHarmless;
}

/** One node, or partitions of one table that are all off in the same direction. */
function suspicion(nodes: readonly PlanNode[], measures: Measures): Suspicion {
  const node = nodes.reduce((a, b) => (measures.total(b) > measures.total(a) ? b : a));
  const sum = (of: (each: PlanNode) => number): number => nodes.reduce((all, each) => all + of(each), 0);
  const { actual = 0, estimated = 0 } = measures.analysis.rows[node.id]!;
  const ratio = ratioOf(node, measures);
  const isTooLow = ratio > 1;
  const above = misled(node, measures);
  const [lastJoin, sort] = [above.findLast(isJoin), sortFor(node)];
  const own = lastJoin
    ? measures.total(lastJoin) - sum((each) => measures.total(each))
    : sum((each) => measures.self(each));
  const evidence = [
    `The planner expected ${plural(estimated, 'row')} here and got ${formatCount(actual)}, ${formatFactor(isTooLow ? ratio : 1 / ratio)} ${isTooLow ? 'more' : 'fewer'}.`,
    nodes.length > 1 && `It is off the same way for ${plural(nodes.length - 1, 'other partition')}.`,
    lastJoin && 'The joins above were chosen on that figure.',
  ];
  return {
    node,
    stake:
      Math.max(0, own) +
      (sort ? measures.self(sort) : 0) +
      (lastJoin && isJoin(node) ? measures.self(node) : 0),
    evidence: evidence.filter(Boolean).join(' '),
    advice: adviceFor(node),
    remedies: hasBoundsFromJoin(node) ? [] : [{ kind: 'statistics', nodeId: node.id }],
    explains: isTooLow ? above.filter(({ type }) => type === 'Nested Loop') : [],
  };
}

export const misestimate: Rule = {
  title: 'The row estimate is far off',
  isGeneral: true,
  find(measures) {
    const harmful = measures.nodes.filter((node) => isHarmful(node, measures));
    const groups = groupBy(harmful, (node) => `${partitionKey(node)} ${ratioOf(node, measures) > 1}`);
    return [...groups.values()].map((nodes) => suspicion(nodes, measures));
  },
};
