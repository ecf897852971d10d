import { formatCount } from '../../analysis/quantities.ts';
import { loopsOf, type PlanNode } from '../../plan/plan.ts';
import { getNumber } from '../../plan/value.ts';
import type { Measures } from '../measures.ts';
import { eachNode, indexFor, type Rule } from '../rule.ts';

const MIN_SKIPPED = 2000;
const MIN_SHARE = 0.8;

/** Without a run, the offset shows in how much later than its input the Limit expects its first row. */
function skippedRows(limit: PlanNode, input: PlanNode, measures: Measures): number {
  if (measures.wasRun) return measures.rows(input) - measures.rows(limit);
  const [start = 0, end = 0] = ['Startup Cost', 'Total Cost'].map((name) =>
    getNumber(input.properties, name),
  );
  return end > start
    ? (((getNumber(limit.properties, 'Startup Cost') ?? 0) - start) / (end - start)) * measures.planned(input)
    : 0;
}

export const largeOffset: Rule = {
  title: 'OFFSET produces rows only to skip them',
  find: eachNode((node, measures) => {
    const [input] = node.inputs;
    if (node.type !== 'Limit' || !input) return undefined;
    const skipped = skippedRows(node, input, measures);
    const share = skipped / (skipped + measures.rows(node));
    if (skipped / (loopsOf(node) ?? 1) < MIN_SKIPPED || share < MIN_SHARE) return undefined;
    return {
      stake: measures.total(node) * share,
      evidence: `It skips ${measures.wasRun ? '' : 'about '}${formatCount(Number(measures.wasRun ? skipped : skipped.toPrecision(2)))} rows to return ${formatCount(measures.rows(node))}. Each later page takes longer.`,
      advice:
        'Page by key: remember the last row, and ask for WHERE (sort key) > (its values), with an index on the sort key.',
      remedies: [indexFor(node)],
    };
  }),
};
