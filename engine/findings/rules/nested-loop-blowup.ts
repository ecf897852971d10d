import { formatCompact, formatCount, plural } from '../../analysis/quantities.ts';
import { NOTABLE_ERROR } from '../../analysis/rows.ts';
import { joinsOnEquality } from '../conditions.ts';
import { scansUnder } from '../index-ideas.ts';
import { eachNode, indexFor, joinIndexFor, setting, type Rule } from '../rule.ts';

/** Loops that were not expected, loops that each read a whole input, and loops that are too many in any case. */
const MIN_LOOPS = { unexpected: 100, whole: 10, any: 100_000 };
const MIN_ROWS_READ = 100_000;
const MAX_KEPT = 0.2;
const READS_ALL = new Set(['Seq Scan', 'Materialize', 'CTE Scan']);

export const nestedLoopBlowup: Rule = {
  title: 'A nested loop runs its inner side too often',
  isGeneral: true,
  find: eachNode((node, measures) => {
    const [outer, cached] = node.inputs;
    if (node.type !== 'Nested Loop' || !outer || !cached) return undefined;
    const inner = cached.type === 'Memoize' && measures.wasRun ? (cached.inputs[0] ?? cached) : cached;
    const loops = measures.loops(inner);
    const read = measures.wasRun
      ? measures.rows(inner) + measures.counted(inner, 'Rows Removed by Filter')
      : loops * measures.planned(inner);
    const { estimateRatio = 1, estimated = 0 } = measures.analysis.rows[outer.id]!;
    const isUnexpected = estimateRatio >= NOTABLE_ERROR && loops >= MIN_LOOPS.unexpected;
    // Where most pairs are wanted, no other way would be faster.
    const isSelective = measures.rows(node) < MAX_KEPT * read;
    const readsAll =
      READS_ALL.has(inner.type) && isSelective && loops >= MIN_LOOPS.whole && read >= MIN_ROWS_READ;
    if (
      !isUnexpected &&
      !readsAll &&
      !(measures.wasRun && loops >= MIN_LOOPS.any && !READS_ALL.has(inner.type))
    )
      return undefined;

    const runs = `Its inner side ${measures.wasRun ? 'runs' : 'is expected to run'} ${formatCount(loops)} times`;
    const canHash = joinsOnEquality(node, scansUnder(measures.plan, inner));
    const hashing =
      canHash && node.properties.get('Disabled') !== true ? [setting('enable_nestloop', 'off')] : [];
    return {
      stake: Math.min(
        measures.total(node),
        measures.total(cached) + (measures.isTimed ? measures.self(node) : 0),
      ),
      evidence: isUnexpected
        ? `${runs}, because the outer side has ${plural(measures.rows(outer), 'row')} where the planner expected ${formatCount(estimated)}.`
        : `${runs} and reads about ${formatCompact(read)} rows in all.`,
      advice: isUnexpected
        ? 'Mend that estimate, so that the planner can choose a hash or merge join.'
        : readsAll || !canHash
          ? `Index the inner side on the joined columns, or ${canHash ? 'see why no hash join was chosen' : 'give the join an equality that can be hashed'}.`
          : 'A hash or merge join reads that side once. See whether it is faster, and if so why the planner priced it higher.',
      remedies:
        readsAll && !isUnexpected
          ? [(node.properties.has('Join Filter') ? joinIndexFor : indexFor)(inner), ...hashing]
          : [...hashing, indexFor(inner)],
      explains: readsAll ? [inner] : [],
    };
  }),
};
