import { beforeAll, describe, expect, test } from 'vitest';
import { readOne } from '../testing/plans.ts';
import { openSession, planOf } from '../testing/session.ts';
import { expectSoundNumbers, selfTimes } from '../testing/timing.ts';
import { analyze } from './analysis.ts';
import { cellText } from './columns.ts';
import { foldsOf, foldTotals } from './folds.ts';
import { metricOf, whyMissing } from './metrics.ts';
import { observationsOn } from './observations.ts';
import { notableOverheads } from './overheads.ts';
import { searchNodes } from './search.ts';
import { GROUPINGS, processWork, spaceUse, totalsBy } from './totals.ts';

const ran = (ms, rows = 1, loops = 1) =>
  `(cost=0.00..1.00 rows=1 width=4) (actual time=0.000..${ms.toFixed(3)} rows=${rows} loops=${loops})`;
const closeTo = (values) => values.map((value) => expect.closeTo(value, 2));

describe('rounding per loop', () => {
  const plan = readOne(`Nested Loop  ${ran(300, 0)}
  ->  Seq Scan on a  ${ran(40, 400_000)}
  ->  Index Scan using i on b  ${ran(0.001, 0, 400_000)}
Execution Time: 301.000 ms`);
  const analysis = analyze(plan);

  test('a child that rounds to more than its parent has is given what fits', () => {
    expect(selfTimes(plan)).toEqual(closeTo([0, 40, 260]));
    expectSoundNumbers(plan);
  });

  test('its figures are marked, and the others are not', () => {
    expect(plan.nodes.map((node) => cellText('time', node, analysis))).toEqual([
      '≈0.000 ms',
      '40.0 ms',
      '≈260 ms',
    ]);
    expect(plan.nodes.map((node) => cellText('rows', node, analysis))).toEqual(['0', '400k', '≈0']);
    expect(analysis.rows[2].uncertainty).toBe(200_000);
  });

  test('a parent that rounds to nothing still holds its child', () => {
    const memoized = readOne(
      `Nested Loop  ${ran(200)}\n  ->  Seq Scan on a  ${ran(40)}\n  ->  Memoize  ${ran(0, 1, 400_000)}\n        ->  Seq Scan on b  ${ran(50)}`,
    );
    expect(selfTimes(memoized)).toEqual(closeTo([110, 40, 0, 50]));
  });
});

test.each([
  ['InitPlan 1 (returns $1)', '$1', '$10'],
  ['InitPlan 1', '(InitPlan 1).col1', '(InitPlan 10).col1'],
  ['InitPlan expr_1', '(InitPlan expr_1).col1', `'(InitPlan expr_1).col1'::text`],
])(
  '%s is taken from the node that cites it, not from one that only seems to',
  (name, citation, lookalike) => {
    const plan = readOne(`Append  ${ran(250)}
  ${name}
    ->  Result  ${ran(100)}
  ->  Seq Scan on a  ${ran(140)}
        Filter: (x = ${lookalike})
  ->  Seq Scan on b  ${ran(105)}
        Filter: (x = ${citation})`);
    expect(selfTimes(plan)).toEqual(closeTo([5, 100, 140, 5]));
    expect(analyze(plan).timing.charges.map(({ isGuess }) => isGuess)).toEqual([false]);
  },
);

test('when two users could have waited for an InitPlan, the choice is marked as a guess', () => {
  const scan = (table) => `  ->  Seq Scan on ${table}  ${ran(110)}\n        Filter: (x = $0)`;
  const plan = readOne(
    `Append  ${ran(221)}\n  InitPlan 1 (returns $0)\n    ->  Result  ${ran(100)}\n${scan('a')}\n${scan('b')}`,
  );
  expect(selfTimes(plan)).toEqual(closeTo([1, 100, 10, 110]));
  expect(analyze(plan).timing.charges[0].isGuess).toBe(true);
});

test('wall time and process time are kept apart, and the leader’s work is what the workers leave', () => {
  const plan = readOne(`Gather  ${ran(110, 30)}
  Workers Planned: 2
  Workers Launched: 2
  ->  Parallel Seq Scan on t  ${ran(100, 10, 3)}
        Worker 0:  actual time=0.000..95.000 rows=8 loops=1
        Worker 1:  actual time=0.000..96.000 rows=9 loops=1`);
  expect(analyze(plan).timing.nodes[1]).toMatchObject({ selfMs: 100, processMs: 300 });
  expect(processWork(plan).map(({ ms, rows }) => [ms, rows])).toEqual([
    [95, 8],
    [96, 9],
    [109, 13],
  ]);
});

describe('on shop', () => {
  let session;
  beforeAll(async () => {
    session = await openSession();
  });
  const analysisOf = async (sql, options) => analyze((await planOf(session, sql, options)).plan);
  const rowsAt = ({ plan, rows }, table) =>
    rows[plan.nodes.find((node) => node.properties.get('Relation Name') === table).id];

  test.each([
    'SELECT * FROM orders LIMIT 1',
    'SELECT EXISTS (SELECT FROM orders WHERE total > 1)',
    'SELECT * FROM categories c WHERE EXISTS (SELECT FROM orders WHERE total > c.id) AND id = 1',
    'WITH o AS MATERIALIZED (TABLE orders) TABLE o LIMIT 1',
  ])('a scan that is stopped early is no misestimate: %s', async (sql) => {
    expect(rowsAt(await analysisOf(sql), 'orders')).toMatchObject({
      stoppedEarly: true,
      estimateRatio: undefined,
    });
  });

  test('one that a Sort drains is, even under a LIMIT', async () => {
    const analysis = await analysisOf('SELECT * FROM orders WHERE id + 0 < 10 ORDER BY total LIMIT 1');
    expect(rowsAt(analysis, 'orders')).toMatchObject({ stoppedEarly: false, estimateRatio: 9 / 10_000 });
  });

  test('a parallel scan that one process ran is no misestimate', async () => {
    const analysis = await analysisOf(
      'SET min_parallel_table_scan_size = 0; SET parallel_setup_cost = 0; SELECT avg(quantity) FROM order_items',
    );
    expect(analysis.plan.nodes[1].type).toBe('Gather');
    expect(rowsAt(analysis, 'order_items').estimateRatio).toBeCloseTo(1, 3);
  });

  test('an InitPlan’s buffers are counted once', async () => {
    const { plan, counter } = await analysisOf(
      'SELECT * FROM stock WHERE quantity = (SELECT count(*) FROM reviews WHERE rating = 0) LIMIT 5000',
    );
    const tables = plan.nodes.map((node) => [
      node.properties.get('Relation Name'),
      counter('buffers').self[node.id],
    ]);
    expect(tables.filter(([, buffers]) => buffers > 0)).toEqual([
      ['reviews', 58],
      ['stock', 22],
    ]);
  });

  test('a metric that the plan lacks says why', async () => {
    expect(whyMissing(await analysisOf('TABLE stock', {}), 'time')).toContain('without ANALYZE');
    expect(whyMissing(await analysisOf('TABLE stock', { analyze: true, timing: false }), 'time')).toContain(
      'TIMING OFF',
    );
    expect(
      whyMissing(await analysisOf('TABLE stock', { analyze: true, costs: false }), 'estimate'),
    ).toContain('COSTS OFF');
  });

  test('a table’s total has its bitmap scans, and search finds names and conditions', async () => {
    const analysis = await analysisOf(
      'SET work_mem = 64; SELECT * FROM orders WHERE customer_id < 900 AND customer_id > 20 ORDER BY total',
    );
    const { plan } = analysis;
    expect(totalsBy(plan, metricOf(analysis, 'time'), GROUPINGS.Table)).toMatchObject([
      { name: 'orders', count: 2 },
    ]);
    expect(spaceUse(plan)).toMatchObject([
      { node: plan.root, memoryKb: 0, diskKb: expect.toSatisfy((kb) => kb > 64) },
    ]);
    expect(
      ['TOTAL', 'id < 900', '_idx', 'nothing'].map((text) => searchNodes(plan, text).map(({ id }) => id)),
    ).toEqual([[0], [1, 2], [2], []]);
  });
});

test('like siblings fold, without the slow one, the misestimated one and those that never ran', () => {
  const figures = (index) =>
    index >= 20 ? '(never executed)' : ran(index === 7 ? 50 : 1, index === 3 ? 500 : 1);
  const scans = Array.from({ length: 30 }, (_, index) => `  ->  Seq Scan on p${index}  ${figures(index)}`);
  const analysis = analyze(readOne([`Append  ${ran(70)}`, ...scans, `  ->  Result  ${ran(0.1)}`].join('\n')));
  const metric = metricOf(analysis, 'time');
  const folds = foldsOf(analysis, metric);
  expect(folds.map((fold) => fold.length)).toEqual([18, 10]);
  expect(
    analysis.plan.root.children.filter((node) => !folds.flat().includes(node)).map(({ id }) => id),
  ).toEqual([4, 8, 31]);
  expect(foldTotals(folds[0], analysis, metric)).toMatchObject({ value: expect.closeTo(18), actualRows: 18 });
});

test('scans that may each have run a CTE have their own times marked', () => {
  const plan = readOne(`Merge Join  ${ran(801)}
  CTE c
    ->  Seq Scan on t  ${ran(300)}
  ->  CTE Scan on c a  ${ran(300)}
  ->  CTE Scan on c b  ${ran(500)}`);
  const analysis = analyze(plan);
  expect(plan.nodes.slice(1).map((node) => cellText('time', node, analysis))).toEqual([
    '300 ms',
    '≈250 ms',
    '≈250 ms',
  ]);
  expect(analysis.timing.nodes[3].uncertaintyMs).toBeCloseTo(250, 1);
});

test('members of a Parallel Append are estimated by their own workers, and share the wall time', () => {
  const member = '(cost=0.00..1.00 rows=588 width=4) (actual time=0.000..300.000 rows=1000 loops=1)';
  const plan = readOne(`Gather  ${ran(300, 3000)}
  Workers Planned: 2
  Workers Launched: 2
  ->  Parallel Append  (cost=0.00..1.00 rows=1250 width=4) (actual time=0.000..300.000 rows=1000 loops=3)
${[1, 2, 3].map((number) => `        ->  Parallel Seq Scan on p${number}  ${member}`).join('\n')}`);
  const analysis = analyze(plan);
  expect(analysis.rows.slice(1).map(({ estimated }) => estimated)).toEqual([3000, 1000, 1000, 1000]);
  expect(totalsBy(plan, metricOf(analysis, 'time'), GROUPINGS['Node type'])[0]).toMatchObject({
    value: 300,
    share: 1,
  });
});

test('a Limit that was not reached stopped nothing, unless its count is unknown', async () => {
  const session = await openSession();
  const scanUnder = async (sql) => analyze((await planOf(session, sql)).plan).rows.at(-1);
  expect(await scanUnder('SELECT * FROM orders WHERE id + 0 = 5 LIMIT 100')).toMatchObject({
    stoppedEarly: false,
    estimateRatio: 1 / 150,
  });
  expect(await scanUnder('SELECT * FROM orders LIMIT (SELECT 5)')).toMatchObject({ stoppedEarly: true });
});

test('planning and JIT are named when they outweigh the nodes', () => {
  const plan =
    readOne(`Seq Scan on t  (cost=0.00..1.00 rows=1 width=4) (actual time=900.000..901.000 rows=1 loops=1)
Planning Time: 2000.000 ms
JIT:
  Functions: 2
  Timing: Generation 1.000 ms, Inlining 99.000 ms, Optimization 500.000 ms, Emission 300.000 ms, Total 900.000 ms
Execution Time: 903.000 ms`);
  expect(notableOverheads(analyze(plan)).map(({ name, ms }) => [name, ms])).toEqual([
    ['Planning', 2000],
    ['JIT compilation', 900],
  ]);
  expect(observationsOn(plan.root, analyze(plan))[0]).toContain('probably JIT');
});
