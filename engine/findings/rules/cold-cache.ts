import { BLOCK_BYTES, formatBytes, formatMs } from '../../analysis/quantities.ts';
import type { PlanNode } from '../../plan/plan.ts';
import { mostOf } from '../measures.ts';
import type { Rule } from '../rule.ts';

const MIN_PAGES = 200;
/** Of the time, where I/O was timed; otherwise of the pages. */
const MIN_SHARE = { timed: 0.2, counted: 0.8 };

export const coldCache: Rule = {
  title: 'The data was not in the cache',
  isGeneral: true,
  find(measures) {
    const { analysis, nodes } = measures;
    const [read, hit, io] = [analysis.counter('read'), analysis.counter('hit'), analysis.counter('ioMs')];
    if (!read || !hit || !measures.isTimed || read.sum < MIN_PAGES) return [];
    const readBy = ({ id }: PlanNode): number => read.self[id]!;
    const readers = nodes.filter((node) => readBy(node) > 0);
    const isTimed = io !== undefined && io.sum > 0;
    const lost = (node: PlanNode): number =>
      isTimed
        ? Math.min(
            measures.self(node),
            io.self[node.id]! / (analysis.structure.parallelism[node.id]?.processes ?? 1),
          )
        : (measures.self(node) * readBy(node)) / (readBy(node) + hit.self[node.id]!);
    const stake = readers.reduce((sum, node) => sum + lost(node), 0);
    const share = read.sum / (read.sum + hit.sum);
    if (
      readers.length === 0 ||
      (isTimed ? stake < MIN_SHARE.timed * measures.whole : share < MIN_SHARE.counted)
    )
      return [];
    return [
      {
        node: readers.reduce((a, b) => (lost(b) > lost(a) ? b : a)),
        stake,
        evidence: `${formatBytes(read.sum * BLOCK_BYTES)}, ${mostOf(share)} of the plan’s pages, came from outside shared buffers${isTimed ? `, which took ${formatMs(stake)}` : ''}.`,
        advice: `Run it again: if it is then fast, this run found a cold cache. If not, read fewer pages or give the server more memory.${isTimed ? '' : ' With track_io_timing on, the plan shows what reading takes.'}`,
      },
    ];
  },
};
