import { BLOCK_BYTES, formatBytes, formatCount } from '../../analysis/quantities.ts';
import { getNumber } from '../../plan/value.ts';
import { eachNode, type Rule } from '../rule.ts';

const MIN_PAGES = 100;
const ROW_OVERHEAD_BYTES = 28;
/** Longer rows are compressed or moved out of line, so a page with fewer than three is mostly empty. */
const LONGEST_ROW_BYTES = BLOCK_BYTES / 3;
const MIN_FACTOR = 5;

export const bloat: Rule = {
  title: 'The table is mostly empty space',
  find: eachNode((node, measures) => {
    if (node.type !== 'Seq Scan') return undefined;
    const { analysis } = measures;
    const loops = measures.loops(node);
    // Values that are stored out of line are read too, but the planner counts only the table's pages.
    const pages = Math.min(
      (analysis.counter('buffers')?.self[node.id] ?? 0) / loops,
      getNumber(node.properties, 'Total Cost') ?? Infinity,
    );
    const rows = (measures.rows(node) + measures.counted(node, 'Rows Removed by Filter')) / loops;
    const width = getNumber(node.properties, 'Plan Width') ?? 0;
    const bytesPerRow = (pages * BLOCK_BYTES) / Math.max(1, rows);
    if (pages < MIN_PAGES || bytesPerRow < MIN_FACTOR * (width + ROW_OVERHEAD_BYTES)) return undefined;
    // The width is that of the selected columns only, so rows that seem too long need a sign that some have died.
    const hasLostRows =
      !node.properties.has('Filter') && (analysis.rows[node.id]?.estimateRatio ?? 1) < 1 / 3;
    if (bytesPerRow < LONGEST_ROW_BYTES && !hasLostRows) return undefined;
    return {
      stake: measures.self(node),
      evidence: `It reads ${formatCount(pages)} pages (${formatBytes(Math.round(pages) * BLOCK_BYTES)}) and finds ${formatCount(rows)} live rows in them.`,
      advice:
        'VACUUM FULL or pg_repack gives the space back; the first locks the table meanwhile. Then look for what holds autovacuum up, such as a long transaction.',
      remedies: [{ kind: 'rewriteTable', nodeId: node.id }],
    };
  }),
};
