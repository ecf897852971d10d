import { expect, test } from 'vitest';
import { MAX_LINES, MAX_NODES, MAX_PLANS, MAX_VALUES } from './limits.ts';
import { readPlans } from './read.ts';

const SCAN = 'Seq Scan on t  (cost=0.00..1.00 rows=1 width=4)\n';
const json = (value) => `[{"Plan": {"Node Type": "Result", "Plans": [${value}]}}]`;

test.each([
  ['2,000,000 lines', () => SCAN + '\n'.repeat(MAX_LINES)],
  ['2,000,000 lines', () => `"${SCAN}${'\\n'.repeat(MAX_LINES)}"`],
  ['150,000 nodes', () => SCAN + '  ->  Result\n'.repeat(MAX_NODES + 1)],
  ['150,000 nodes', () => json('{"Node Type": "Result"},'.repeat(MAX_NODES))],
  ['150,000 nodes', () => json('{},'.repeat(MAX_NODES))],
  ['50,000 plans', () => `${SCAN}\n`.repeat(MAX_PLANS + 1)],
  ['3,000,000 values', () => `${SCAN}\n${json('1,'.repeat(MAX_VALUES))}`],
  ['3,000,000 values', () => `- Plan:\n    Node Type: "Result"\n    Output: [${'1,'.repeat(MAX_VALUES)}]`],
  ['3,000,000 values', () => `<explain><Query><Plan>${'<a/>'.repeat(MAX_VALUES)}</Plan></Query></explain>`],
])('more than %s are refused by name (%#)', (limit, make) => {
  expect(() => readPlans(make())).toThrow(`The input has more than ${limit}.`);
});
