import { formatCount } from '../../analysis/quantities.ts';
import { getNumber } from '../../plan/value.ts';
import { eachNode, type Rule } from '../rule.ts';

const MIN_FETCHES = 1000;
const MIN_SHARE = 0.2;

export const heapFetches: Rule = {
  title: 'The index-only scan still visits the table',
  find: eachNode((node, measures) => {
    const fetches = getNumber(node.properties, 'Heap Fetches') ?? 0;
    const rows = measures.rows(node) + measures.counted(node, 'Rows Removed by Filter');
    if (fetches < Math.max(MIN_FETCHES, MIN_SHARE * rows)) return undefined;
    return {
      stake: measures.self(node) * Math.min(1, fetches / rows),
      evidence: `For ${measures.about(node, rows)} rows it goes to the table ${formatCount(fetches)} times, because their pages have changed since the last VACUUM.`,
      advice: 'VACUUM the table, and let autovacuum visit it more often.',
      remedies: [{ kind: 'vacuum', nodeId: node.id }],
    };
  }),
};
