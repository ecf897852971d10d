import { formatCount } from '../../analysis/quantities.ts';
import { conditionsOf } from '../conditions.ts';
import { filteredScans } from '../discarding.ts';
import { indexFor, type Rule } from '../rule.ts';

/** When a function may hide the key, and when the query may simply be about something else. */
const MIN_PARTITIONS = { hidden: 3, any: 10 };
const MIN_EMPTY_SHARE = 0.6;

export const noPruning: Rule = {
  title: 'Partitions are read for nothing',
  find: (measures) =>
    filteredScans(measures).flatMap((scans) => {
      // Rows are printed as a rounded average, so with many loops a 0 proves nothing.
      const empty = scans.filter(
        (scan) => measures.wasRun && measures.rows(scan) === 0 && !measures.analysis.rows[scan.id]!.isRough,
      );
      if (scans.length < MIN_PARTITIONS.hidden || empty.length < MIN_EMPTY_SHARE * scans.length) return [];
      if (scans.length < MIN_PARTITIONS.any && conditionsOf(scans[0]!).every(({ isColumn }) => isColumn))
        return [];
      const node = scans[0]!.parent!;
      return {
        node,
        stake: empty.reduce((sum, scan) => sum + measures.total(scan), 0),
        evidence: `It reads ${formatCount(scans.length)} partitions, and ${formatCount(empty.length)} of them have no matching row. Only a test of the bare partition key lets any be skipped.`,
        advice: 'Add a condition on the partition key itself, without a function or a cast around it.',
        remedies: [indexFor(scans[0]!)],
      };
    }),
};
