import { bloat } from './bloat.ts';
import { coldCache } from './cold-cache.ts';
import { disabledNode } from './disabled-node.ts';
import { diskSort } from './disk-sort.ts';
import { filterDiscards } from './filter-discards.ts';
import { hashSpill } from './hash-spill.ts';
import { heapFetches } from './heap-fetches.ts';
import { jitOverhead } from './jit-overhead.ts';
import { joinFilterDiscards } from './join-filter-discards.ts';
import { largeOffset } from './large-offset.ts';
import { limitWrongIndex } from './limit-wrong-index.ts';
import { lossyBitmap } from './lossy-bitmap.ts';
import { memoizeMisses } from './memoize-misses.ts';
import { misestimate } from './misestimate.ts';
import { nestedLoopBlowup } from './nested-loop-blowup.ts';
import { noPruning } from './no-pruning.ts';
import { nonSargable } from './non-sargable.ts';
import { notInSubplan } from './not-in-subplan.ts';
import { planningTime } from './planning-time.ts';
import { repeatedSubplan } from './repeated-subplan.ts';
import { slowTrigger } from './slow-trigger.ts';
import { sortBeforeLimit } from './sort-before-limit.ts';
import { workersMissing } from './workers-missing.ts';

/** By their stable ids. A general rule gives way to an earlier one on the same node. */
export const RULES = {
  'non-sargable': nonSargable,
  'limit-wrong-index': limitWrongIndex,
  'not-in-subplan': notInSubplan,
  'repeated-subplan': repeatedSubplan,
  'join-filter-discards': joinFilterDiscards,
  'nested-loop-blowup': nestedLoopBlowup,
  'large-offset': largeOffset,
  'sort-before-limit': sortBeforeLimit,
  'disk-sort': diskSort,
  'hash-spill': hashSpill,
  'lossy-bitmap': lossyBitmap,
  'heap-fetches': heapFetches,
  bloat,
  'no-pruning': noPruning,
  'memoize-misses': memoizeMisses,
  'workers-missing': workersMissing,
  'jit-overhead': jitOverhead,
  'slow-trigger': slowTrigger,
  'planning-time': planningTime,
  'filter-discards': filterDiscards,
  misestimate,
  'disabled-node': disabledNode,
  'cold-cache': coldCache,
};

export type RuleId = keyof typeof RULES;
