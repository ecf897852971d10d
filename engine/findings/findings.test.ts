import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { analyze } from '../analysis/analysis.ts';
import { FORMATS } from '../sql/options.ts';
import { hasCorpus, pastedPlans, readOne } from '../testing/plans.ts';
import { openSession, planOf } from '../testing/session.ts';
import { plansToString } from '../write/write.ts';
import { findingsOf, grouped } from './findings.ts';
import { RULES } from './rules/index.ts';

const fixture = (name) => readOne(readFileSync(`engine/findings/fixtures/${name}.txt`, 'utf8'));
const findings = (plan) => findingsOf(analyze(plan));
const rules = (plan) => findings(plan).map(({ rule }) => rule);

// The plans are PostgreSQL's own output, frozen because findings depend on times. fixtures/cases.sql made them.
describe.each(Object.keys(RULES))('%s', (rule) => {
  test('is raised, in every format, with evidence and advice', () => {
    const plan = fixture(rule);
    const finding = findings(plan).find((each) => each.rule === rule);
    expect(finding).toMatchObject({
      evidence: expect.stringMatching(/\.$/),
      advice: expect.stringMatching(/\.$/),
    });
    expect(finding.evidence + finding.advice).not.toMatch(/undefined|NaN|Infinity/);
    for (const format of FORMATS)
      expect(findings(readOne(plansToString([plan], format)))).toEqual(findings(plan));
  });

  test('is not raised by its near miss, which is no faster than a trifle', () => {
    const plan = fixture(`${rule}.near`);
    expect(analyze(plan).timing.breakdown.totalMs).toBeGreaterThan(2);
    expect(rules(plan)).not.toContain(rule);
  });
});

test('a wrong estimate is reported where it starts, and explains the loop above it', () => {
  const plan = fixture('nested-loop-blowup');
  const [{ finding, symptoms }] = grouped(findings(plan));
  expect([finding.rule, plan.nodes[finding.nodeId].type]).toEqual(['misestimate', 'Seq Scan']);
  expect(rules(plan).filter((rule) => rule === 'misestimate')).toHaveLength(1);
  expect(symptoms.map(({ rule }) => rule)).toContain('nested-loop-blowup');
});

test('a pasted plan gets the SQL that the plan alone allows', () => {
  expect(findings(fixture('filter-discards'))[0].sql).toBe('CREATE INDEX ON order_items (product_id);');
  expect(findings(fixture('sort-before-limit'))[0].sql).toBe(
    'CREATE INDEX ON order_items (unit_price DESC);',
  );
});

test('the penalty of old versions is seen on the node that has it', () => {
  const plan = fixture('disabled-node.15');
  expect(
    findings(plan)
      .filter(({ rule }) => rule === 'disabled-node')
      .map(({ nodeId }) => plan.nodes[nodeId].type),
  ).toEqual(['Seq Scan']);
});

const variant = (name, edit) => readOne(edit(readFileSync(`engine/findings/fixtures/${name}.txt`, 'utf8')));

test('a few empty partitions are no fault by themselves, and follow from a hidden column', () => {
  expect(findings(fixture('no-pruning')).find(({ rule }) => rule === 'no-pruning').causedBy.rule).toBe(
    'non-sargable',
  );
  expect(
    rules(variant('no-pruning', (text) => text.replace(/Filter: \(date.*/g, 'Filter: (id = 5)'))),
  ).toEqual(['filter-discards']);
});

test.each([
  ["((payload ->> 'a'::text) = '1'::text)", /^Index that very expression/, "(payload ->> 'a'::text)"],
  ['((id)::numeric = 5.0)', /^Pass a value of id’s own type/, '((id)::numeric)'],
  ["((id)::text = '5'::text)", /^Unless id is a varchar/, '((id)::text)'],
  ["((sold_at)::date = '2025-01-01'::date)", /with a range/, '((sold_at)::date)'],
])('the advice for %s fits it', (filter, advice, key) => {
  const [finding] = findings(
    variant('filter-discards', (text) => text.replace(/ {2}Filter: .*/, `  Filter: ${filter}`)),
  );
  expect(finding).toMatchObject({
    advice: expect.stringMatching(advice),
    sql: `CREATE INDEX ON order_items (${key});`,
  });
});

test('a materialized CTE that is filtered afterwards is named', () => {
  const plan = readOne(`CTE Scan on x  (actual time=0.1..20.0 rows=16 loops=1)
  Filter: (product_id = 1500)
  Rows Removed by Filter: 64513
  CTE x
    ->  Seq Scan on order_items  (actual time=0.01..5.0 rows=64529 loops=1)`);
  expect(findings(plan)).toMatchObject([
    { rule: 'filter-discards', advice: expect.stringContaining('NOT MATERIALIZED') },
  ]);
});

const partitionScan = (name, estimated, actual) =>
  `        ->  Index Scan using ${name}_at on ${name} p_${name.at(-1)}  (cost=0.29..9.00 rows=${estimated} width=8) (actual time=0.010..0.020 rows=${actual} loops=100)
              Index Cond: ((at >= r.since) AND (at <= r.until))`;

const rangeJoin = (estimated, actual) =>
  readOne(`Nested Loop  (cost=0.29..9000.00 rows=${200 * estimated} width=8) (actual time=0.1..50.0 rows=${200 * actual} loops=1)
  ->  Seq Scan on r  (cost=0.00..9.00 rows=100 width=8) (actual time=0.01..0.1 rows=100 loops=1)
  ->  Append  (cost=0.29..19.00 rows=${2 * estimated} width=8) (actual time=0.010..0.050 rows=${2 * actual} loops=100)
${partitionScan('part1', estimated, actual)}
${partitionScan('part2', estimated, actual)}`);

test('partitions with one wrong estimate are one finding, and statistics are not offered for a joined range', () => {
  expect(findings(rangeJoin(5, 500)).filter(({ rule }) => rule === 'misestimate')).toMatchObject([
    {
      stakeMs: 46,
      evidence: expect.stringContaining('for 1 other partition.'),
      advice: expect.stringContaining('fixed guess'),
      remedies: [],
    },
  ]);
});

test('too high an estimate is harmless under a loop of index lookups', () => {
  expect(rules(rangeJoin(500, 1))).toEqual([]);
});

test('a write that returns no rows has no wrong estimate, as old versions print it', () => {
  const plan = readOne(
    'Delete on t  (cost=0.00..9.00 rows=796798 width=6) (actual time=9.0..9.0 rows=0 loops=1)',
  );
  expect(analyze(plan).rows[0].estimateRatio).toBeUndefined();
});

describe('without ANALYZE', () => {
  let session;
  beforeAll(async () => void (session = await openSession()));

  test('nested loops are not switched off for a join that has no other way', async () => {
    const sql =
      'SELECT count(*) FROM products a JOIN products b ON a.price BETWEEN b.price - 1 AND b.price + 1';
    const { remedies } = findings((await planOf(session, sql, {})).plan).find(
      ({ rule }) => rule === 'nested-loop-blowup',
    );
    expect(remedies.map(({ kind }) => kind)).toEqual(['joinIndex']);
  });

  test.each([
    ['SELECT * FROM order_items WHERE product_id = 1200', ['filter-discards']],
    ['SELECT * FROM order_items ORDER BY unit_price LIMIT 5', ['sort-before-limit']],
    ['SELECT * FROM orders ORDER BY id OFFSET 25000 LIMIT 5', ['large-offset']],
    [
      'SELECT (SELECT max(rating) FROM reviews WHERE customer_id = o.customer_id) FROM orders o',
      ['repeated-subplan', 'filter-discards'],
    ],
    ['SELECT * FROM order_items WHERE quantity = 1', []],
    ['SELECT * FROM order_items WHERE product_id = 3 LIMIT 1', []],
    ['SELECT * FROM orders JOIN customers c ON c.id = customer_id', []],
    ['SELECT * FROM orders WHERE id = 7', []],
  ])('%s is ranked by cost', async (sql, expected) => {
    const found = findings((await planOf(session, sql, {})).plan);
    expect(found.map(({ rule }) => rule)).toEqual(expected);
    expect(found.every(({ stakeMs, stakeCost }) => stakeMs === undefined && stakeCost > 0)).toBe(true);
  });
});

test.skipIf(!hasCorpus)(
  'on other people’s plans, findings are in order and never claim more time than there was',
  () => {
    for (const [name, plan] of pastedPlans()) {
      const found = findings(plan).filter(({ rule }) => rule !== 'planning-time');
      const stakes = found.map(({ stakeMs, stakeCost }) => stakeMs ?? stakeCost);
      expect(stakes, name).toEqual(stakes.toSorted((a, b) => b - a));
      expect(found[0]?.stakeMs ?? 0, name).toBeLessThanOrEqual(analyze(plan).timing?.breakdown.totalMs ?? 0);
      expect(JSON.stringify(found), name).not.toMatch(/undefined|NaN|Infinity/);
    }
  },
);
