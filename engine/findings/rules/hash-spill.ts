import { formatBytes, formatCount } from '../../analysis/quantities.ts';
import { getNumber } from '../../plan/value.ts';
import { processGroups, sumOf } from '../measures.ts';
import { eachNode, setting, workMemFor, type Rule } from '../rule.ts';

/** A group's entry in memory, beyond its columns. */
const GROUP_OVERHEAD_BYTES = 200;

export const hashSpill: Rule = {
  title: 'The hash table spills to disk',
  find: eachNode((node, measures) => {
    const groups = processGroups(node);
    const most = (name: string): number => Math.max(...groups.map((group) => getNumber(group, name) ?? 0));
    const isJoin = node.type === 'Hash';
    const batches = most(isJoin ? 'Hash Batches' : 'HashAgg Batches');
    if (batches <= 1) return undefined;
    const ofGroups = most('Actual Rows') * (most('Plan Width') + GROUP_OVERHEAD_BYTES);
    const memory = workMemFor(
      isJoin
        ? most('Peak Memory Usage') * 1024 * batches
        : Math.max(ofGroups, 2048 * most('Peak Memory Usage')),
    );
    const planned = getNumber(node.properties, 'Original Hash Batches') ?? batches;
    const detail = isJoin
      ? `and both sides of the join are written out and read back${planned < batches ? `. The planner expected ${formatCount(planned)}` : ''}`
      : `with ${formatBytes(sumOf(groups, 'Disk Usage') * 1024)} on disk`;
    return {
      stake: measures.self(node) + (isJoin && node.parent ? measures.self(node.parent) : 0),
      evidence: `It does not fit in memory, so it takes ${formatCount(batches)} batches, ${detail}.`,
      advice: `Set work_mem to about ${memory} for this query, or hash fewer rows or columns.`,
      remedies: [setting('work_mem', memory)],
    };
  }),
};
