import { formatBytes } from '../../analysis/quantities.ts';
import { getGroup, getNumber, getText, type Group } from '../../plan/value.ts';
import { processGroups } from '../measures.ts';
import { eachNode, indexFor, setting, workMemFor, type Rule } from '../rule.ts';

/** In memory, each row also has a header and a slot in the array that is sorted. */
const ROW_OVERHEAD_BYTES = 64;

function diskKilobytes(group: Group): number {
  if (getText(group, 'Sort Space Type') === 'Disk') return getNumber(group, 'Sort Space Used') ?? 0;
  const peaks = ['Full-sort Groups', 'Pre-sorted Groups'].map(
    (name) => getNumber(getGroup(getGroup(group, name), 'Sort Space Disk'), 'Peak Sort Space Used') ?? 0,
  );
  return Math.max(...peaks);
}

export const diskSort: Rule = {
  title: 'The sort spills to disk',
  find: eachNode((node, measures) => {
    const sizes = node.type.endsWith('Sort')
      ? processGroups(node).map((group) => diskKilobytes(group) * 1024)
      : [];
    const largest = Math.max(0, ...sizes);
    if (largest === 0) return undefined;
    const rows = node.type === 'Sort' ? (getNumber(node.inputs[0]?.properties, 'Actual Rows') ?? 0) : 0;
    const memory = workMemFor(Math.max(2 * largest, 1.2 * largest + rows * ROW_OVERHEAD_BYTES));
    return {
      stake: measures.self(node),
      evidence: `The rows do not fit in work_mem, so ${formatBytes(sizes.reduce((a, b) => a + b))} are written to disk and merged.`,
      advice: `Set work_mem to about ${memory} for this query, sort fewer columns, or index the sort keys so that no sort is needed.`,
      remedies: [setting('work_mem', memory), indexFor(node)],
    };
  }),
};
