import { formatCount } from '../../analysis/quantities.ts';
import type { PlanNode } from '../../plan/plan.ts';
import { getList, inlineText } from '../../plan/value.ts';
import { isOfScan, isTableScan } from '../conditions.ts';
import { clipped } from '../measures.ts';
import { eachNode, indexFor, type Rule } from '../rule.ts';

const MIN_SORTED = 3000;
const MIN_FACTOR = 20;
const BETWEEN = new Set(['Gather Merge', 'Result', 'LockRows']);
const ROW_BY_ROW = new Set([
  'Nested Loop',
  'Hash Join',
  'Merge Join',
  'Hash',
  'Append',
  'Gather',
  'Result',
  'Materialize',
]);

/** The scans whose rows reach the sort as they are. No index has the order of an aggregate's results. */
function scansFeeding(node: PlanNode): PlanNode[] {
  return isTableScan(node) ? [node] : ROW_BY_ROW.has(node.type) ? node.inputs.flatMap(scansFeeding) : [];
}

export const sortBeforeLimit: Rule = {
  title: 'Everything is sorted to return a few rows',
  find: eachNode((node, measures) => {
    const [input] = node.inputs;
    if (node.type !== 'Sort' || !input) return undefined;
    let below = node;
    while (BETWEEN.has(below.parent?.type ?? '')) below = below.parent!;
    const limit = below.parent;
    if (limit?.type !== 'Limit') return undefined;
    const [sorted, wanted] = [measures.rows(input), measures.rows(measures.wasRun ? below : limit)];
    const keys = getList(node.properties, 'Sort Key').map(inlineText);
    const scan = scansFeeding(input).find(
      (each) => keys.length > 0 && keys.every((key) => isOfScan(key, each)),
    );
    if (!scan || sorted < Math.max(MIN_SORTED, MIN_FACTOR * wanted)) return undefined;
    return {
      stake: measures.total(node),
      evidence: `It ${measures.wasRun ? 'reads and sorts' : 'expects to sort'} ${measures.wasRun ? measures.about(input, sorted) : formatCount(sorted)} rows, of which LIMIT takes ${formatCount(wanted)}.`,
      advice: `An index in the order of ${clipped(keys.join(', '))} lets the scan stop after those.`,
      remedies: [indexFor(scan)],
    };
  }),
};
