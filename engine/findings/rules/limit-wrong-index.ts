import { plural } from '../../analysis/quantities.ts';
import type { PlanNode } from '../../plan/plan.ts';
import { getText } from '../../plan/value.ts';
import { discardingScans } from '../discarding.ts';
import { indexFor, type Rule } from '../rule.ts';

const PASSES_ROWS_ON = new Set([
  'Nested Loop',
  'Merge Append',
  'Append',
  'Result',
  'Gather Merge',
  'LockRows',
  'Incremental Sort',
]);

function limitOver(node: PlanNode): PlanNode | undefined {
  const { parent } = node;
  if (!parent || node.role !== 'input' || parent.type === 'Limit')
    return node.role === 'input' ? parent : undefined;
  const isInner = parent.type === 'Nested Loop' && parent.inputs[0] !== node;
  return PASSES_ROWS_ON.has(parent.type) && !isInner ? limitOver(parent) : undefined;
}

export const limitWrongIndex: Rule = {
  title: 'LIMIT walks an index that only gives the order',
  find: (measures) =>
    discardingScans(measures).flatMap(({ node, stake, evidence }) => {
      const [index, limit] = [getText(node.properties, 'Index Name'), limitOver(node)];
      if (index === undefined || !limit) return [];
      return {
        node,
        stake,
        evidence: `The planner follows ${index} in the hope of soon having the ${plural(measures.planned(limit), 'row')} that LIMIT wants. ${evidence}`,
        advice:
          'Index the filter’s columns first and the sort columns after them. The first entries are then the answer.',
        remedies: [indexFor(node)],
      };
    }),
};
