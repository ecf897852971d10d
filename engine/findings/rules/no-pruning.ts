import { formatCount } from '../../analysis/quantities.ts';
import { filteredScans } from '../discarding.ts';
import { indexFor, type Rule } from '../rule.ts';

const MIN_PARTITIONS = 3;
const MIN_EMPTY_SHARE = 0.6;

export const noPruning: Rule = {
  title: 'Partitions are read for nothing',
  find: (measures) =>
    filteredScans(measures).flatMap((scans) => {
      // Rows are printed as a rounded average, so with many loops a 0 proves nothing.
      const empty = scans.filter(
        (scan) => measures.wasRun && measures.rows(scan) === 0 && !measures.analysis.rows[scan.id]!.isRough,
      );
      if (scans.length < MIN_PARTITIONS || empty.length < MIN_EMPTY_SHARE * scans.length) return [];
      const node = scans[0]!.parent!;
      return {
        node,
        stake: empty.reduce((sum, scan) => sum + measures.total(scan), 0),
        evidence: `It reads ${formatCount(scans.length)} partitions, and ${formatCount(empty.length)} of them have no matching row.`,
        advice:
          'Partitions are skipped only when the partition key itself is compared, without a function or a cast around it. Add such a condition.',
        remedies: [indexFor(scans[0]!)],
      };
    }),
};
