import type { PlanNode } from '../../plan/plan.ts';
import { getText } from '../../plan/value.ts';
import { joinsOnEquality } from '../conditions.ts';
import { clipped, mostOf } from '../measures.ts';
import { eachNode, joinIndexFor, type Rule } from '../rule.ts';

const MIN_DISCARDED = 10_000;
const MIN_SHARE = 0.9;

function loopAdvice(join: PlanNode): string {
  if (joinsOnEquality(join, []))
    return 'A hash join, or an index on the inner side, would find these pairs directly. The planner tests them all when it expects very few rows, so check the estimates below it.';
  const hasOr = getText(join.properties, 'Join Filter')?.includes(' OR ');
  return `Give the join an equality that can be hashed, or index the inner side on the joined columns.${hasOr ? ' An OR can often be split into a UNION.' : ''}`;
}

export const joinFilterDiscards: Rule = {
  title: 'The join builds pairs only to discard them',
  find: eachNode((node, measures) => {
    const removed = measures.counted(node, 'Rows Removed by Join Filter');
    const share = removed / (removed + measures.rows(node));
    const inner = node.inputs[1];
    if (removed < MIN_DISCARDED || share < MIN_SHARE || !inner) return undefined;
    const filter = clipped(getText(node.properties, 'Join Filter') ?? 'the filter');
    const isLoop = node.type === 'Nested Loop';
    return {
      stake: (measures.self(node) + (isLoop ? measures.total(inner) : 0)) * share,
      evidence: `It tests ${measures.about(node, removed + measures.rows(node))} pairs of rows, and ${filter} discards ${mostOf(share)}.`,
      advice: isLoop
        ? loopAdvice(node)
        : 'The join’s equality matches too many rows. Join on more columns, or filter or aggregate before the join.',
      explains: isLoop ? [inner] : [],
      remedies: [joinIndexFor(node)],
    };
  }),
};
