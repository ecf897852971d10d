import { analyze } from '../../engine/analysis/analysis.ts';
import { readPlans } from '../../engine/read/read.ts';
import { layOut } from '../graph/layout.ts';

const FIGURES = '(cost=0.00..1.00 rows=1 width=4) (actual time=0.010..0.020 rows=1.00 loops=1)';
const DEPTH = 5;
const ROUNDS = 12;

function joinTree(depth: number): string {
  const margin = ' '.repeat(6 * depth + 2);
  const usage = `${margin}Filter: (a > 1)\n${margin}Rows Removed by Filter: 1\n${margin}Buffers: shared hit=1\n`;
  if (depth === DEPTH) return `Seq Scan on t  ${FIGURES}\n${usage}`;
  return `Nested Loop  ${FIGURES}\n${usage}${`${margin}->  ${joinTree(depth + 1)}`.repeat(2)}`;
}

/**
 * Half of the time that the first large paste takes goes into compiling the reader and the layout. Running them
 * on a small plan while the page is idle, a few milliseconds at a time, gets that done beforehand.
 */
export function rehearse(roundsLeft = ROUNDS): void {
  if (roundsLeft === 0 || !('requestIdleCallback' in globalThis)) return;
  requestIdleCallback(() => {
    for (const { plan } of readPlans(joinTree(0)).plans) {
      analyze(plan).counter('buffers');
      layOut(plan, new Set(), []);
    }
    rehearse(roundsLeft - 1);
  });
}
