import { formatCount } from '../../analysis/quantities.ts';
import { getNumber } from '../../plan/value.ts';
import { processGroups, sumOf } from '../measures.ts';
import { eachNode, setting, workMemFor, type Rule } from '../rule.ts';

const MIN_RECHECKED = 1000;
const BYTES_PER_PAGE = 128;
/** A BRIN index knows only pages, whatever the memory, and reports ten rows for each. */
const BRIN_ROWS_PER_PAGE = 10;

export const lossyBitmap: Rule = {
  title: 'The bitmap is too large to know its rows',
  find: eachNode((node, measures) => {
    const removed = measures.counted(node, 'Rows Removed by Index Recheck');
    if (node.type !== 'Bitmap Heap Scan' || removed < MIN_RECHECKED) return undefined;
    const [lossy = 0, exact = 0] = ['Lossy Heap Blocks', 'Exact Heap Blocks'].map((name) =>
      sumOf(processGroups(node), name),
    );
    const indexRows = getNumber(node.inputs[0]?.properties, 'Actual Rows') ?? 0;
    if (lossy === 0 || (exact === 0 && indexRows % BRIN_ROWS_PER_PAGE === 0)) return undefined;
    const memory = workMemFor(((lossy + exact) / measures.loops(node)) * BYTES_PER_PAGE);
    return {
      stake:
        (measures.self(node) * removed) /
        (removed + measures.rows(node) + measures.counted(node, 'Rows Removed by Filter')),
      evidence: `For ${formatCount(lossy)} of ${formatCount(lossy + exact)} pages, work_mem had room only for the page, so all their rows were tested and ${measures.about(node, removed)} discarded.`,
      advice: `Set work_mem to about ${memory} for this query.`,
      remedies: [setting('work_mem', memory)],
    };
  }),
};
