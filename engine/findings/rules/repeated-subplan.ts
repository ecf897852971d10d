import { formatCount, formatMs } from '../../analysis/quantities.ts';
import { getText, inlineText } from '../../plan/value.ts';
import { scansUnder } from '../index-ideas.ts';
import { eachNode, indexFor, type Rule } from '../rule.ts';

/** When each run reads a whole table, and when it is a quick lookup. */
const MIN_LOOPS = { scanning: 10, any: 1000 };

export const repeatedSubplan: Rule = {
  title: 'A subquery runs once for every row',
  isGeneral: true,
  find: eachNode((node, measures) => {
    if (node.role !== 'subPlan' || measures.loops(node) < MIN_LOOPS.scanning) return undefined;
    const name = getText(node.properties, 'Subplan Name') ?? 'The subplan';
    const isHashed = [...node.parent!.properties].some(
      ([key, value]) => key !== 'Plans' && inlineText(value).includes(`hashed ${name}`),
    );
    const scans = scansUnder(measures.plan, node);
    const isScanning = scans.some((scan) => scan.type === 'Seq Scan' && measures.loops(scan) > 1);
    const loops = measures.loops(node);
    if (
      (isHashed && !measures.wasRun) ||
      (!isScanning && loops < MIN_LOOPS.any && measures.total(node) / loops < 1)
    )
      return undefined;
    const each = measures.isTimed ? `, for ${formatMs(measures.total(node) / loops)} each` : '';
    return {
      stake: measures.total(node),
      evidence: `${name} ${measures.wasRun ? 'runs' : 'is expected to run at least'} ${formatCount(loops)} times${each}${isScanning ? ', and reads a whole table each time' : ''}.`,
      advice:
        scans.length === 0
          ? 'Write its expression without a subquery, or apply it to fewer rows.'
          : `${isScanning ? 'Index the columns that tie it to the outer row, or rewrite' : 'Rewrite'} it as a join to a grouped subquery, which runs once.`,
      remedies: [indexFor(node)],
      explains: scans,
    };
  }),
};
