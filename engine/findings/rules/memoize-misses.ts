import { formatCount } from '../../analysis/quantities.ts';
import { mostOf, processGroups, sumOf } from '../measures.ts';
import { eachNode, setting, workMemFor, type Rule } from '../rule.ts';

const MIN_MISSES = 1000;
/** When entries are pushed out before they are used again, and when keys just do not repeat. */
const MIN_SHARE = { evicting: 0.5, any: 0.9 };

export const memoizeMisses: Rule = {
  title: 'The Memoize cache seldom hits',
  find: eachNode((node, measures) => {
    if (node.type !== 'Memoize') return undefined;
    const groups = processGroups(node);
    const [hits = 0, misses = 0, evictions = 0, peak = 0] = [
      'Cache Hits',
      'Cache Misses',
      'Cache Evictions',
      'Peak Memory Usage',
    ].map((name) => sumOf(groups, name));
    const share = misses / (hits + misses);
    if (misses < MIN_MISSES || share < (evictions > 0 ? MIN_SHARE.evicting : MIN_SHARE.any)) return undefined;
    const memory = workMemFor((peak * 1024 * misses) / Math.max(1, misses - evictions));
    const without = setting('enable_memoize', 'off');
    return {
      stake: measures.total(node) * share,
      evidence: `${formatCount(misses)} lookups, ${mostOf(share)} of all, miss the cache${evictions > 0 ? `, and ${formatCount(evictions)} entries are pushed out for lack of room` : ''}.`,
      advice:
        evictions > 0
          ? `Set work_mem to about ${memory} for this query, so that all entries stay.`
          : 'The keys repeat less than the planner thinks. Run ANALYZE, or set n_distinct for the key’s column.',
      remedies: evictions > 0 ? [setting('work_mem', memory), without] : [without],
    };
  }),
};
