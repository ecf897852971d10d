import { beforeAll, expect, test } from 'vitest';
import { analyze } from '../analysis/analysis.ts';
import { findingsOf } from '../findings/findings.ts';
import { importedSession, openSession, planOf, rowsOf, targetOf } from '../testing/session.ts';
import { canGoIntoSetup } from './keep.ts';
import { measure, trial } from './measure.ts';
import { isNoise, outcomeOf, planOf as planIn, ranked } from './outcome.ts';
import { proposalsFor } from './proposals.ts';
import { parameterSamples, plannerSettings } from './settings.ts';
import { readValues, shapeNumbers, writeValues } from './sweep.ts';

let session;
beforeAll(async () => void (session = await openSession()));

async function proposed(sql, remedy, on = session) {
  const { ofFindings } = await on.use((machine) =>
    proposalsFor(machine, targetOf(sql), [[{ nodeId: 0, ...remedy }]]),
  );
  return ofFindings[0].map((proposal) => proposal.sql);
}

test.each([
  [
    `SELECT * FROM order_items WHERE quantity = 5 AND unit_price > 300 AND product_id = 7`,
    'order_items (product_id, quantity, unit_price)',
  ],
  [`SELECT * FROM orders WHERE status = 'shipped' ORDER BY id LIMIT 10`, 'orders (status, id)'],
  [
    `SELECT * FROM orders WHERE status = 'returned' AND total > 900`,
    `orders (total) WHERE status = 'returned'::text`,
  ],
  [
    `SELECT sum(quantity) FROM order_items i JOIN orders o ON o.id = order_id WHERE product_id = 1200`,
    'order_items (product_id) INCLUDE (quantity, order_id)',
  ],
  [
    `SELECT * FROM events WHERE payload ->> 'device' = 'tv'`,
    `events ((payload ->> 'device'::text));\nANALYZE events`,
  ],
  [`SELECT * FROM orders WHERE id::text = '500'`, 'orders (((id)::text));\nANALYZE orders'],
  [
    'SELECT count(*) FROM products a JOIN products b ON a.price BETWEEN b.price - 1 AND b.price + 1 WHERE a.id < 100',
    'products (price)',
  ],
  [`SELECT max(total) FROM orders`, 'orders (total)'],
])('an index is proposed for %s', async (sql, index) => {
  expect(await proposed(sql, { kind: 'index' })).toContain(`CREATE INDEX ON ${index};`);
});

test('no index is proposed that is there already, or that PostgreSQL would refuse', async () => {
  expect(await proposed('SELECT * FROM orders WHERE customer_id < 9000', { kind: 'index' })).not.toContain(
    'CREATE INDEX ON orders (customer_id);',
  );
  expect(
    await proposed(`SELECT * FROM orders WHERE to_char(ordered_at, 'YY') = '25'`, { kind: 'index' }),
  ).toEqual([]);
});

test('a copy of the whole table is no index', async () => {
  expect(await proposed('SELECT * FROM orders WHERE id = 5', { kind: 'index' })).toEqual([]);
});

test.each([
  ['SELECT * FROM orders WHERE customer_id = ANY ($1)', /^\{"\d+"\}$/],
  ['SELECT * FROM customers WHERE email LIKE $1', /%$/],
])('a sweep of %s starts with values that it takes', async (sql, form) => {
  const values = await session.use((machine) => parameterSamples(machine, targetOf(sql), 1));
  expect(values.length).toBeGreaterThan(2);
  for (const value of values) expect(value).toMatch(form);
});

test('names that need quotes stay names', async () => {
  const odd = await importedSession(
    `CREATE SCHEMA "a b"; CREATE TABLE "a b"."T;""x" AS SELECT g AS "drop; --" FROM generate_series(1, 9000) g`,
  );
  const sql = `SELECT * FROM "a b"."T;""x" WHERE "drop; --" = 5`;
  const [index] = await proposed(sql, { kind: 'index' }, odd);
  expect((await measure(odd, targetOf(sql), { sql: index, runs: 0 })).newIndex.isUsed).toBe(true);
});

test('statistics, VACUUM and a foreign key’s index are proposed by name', async () => {
  expect(
    await proposed(`SELECT * FROM customers WHERE city = 'Porto' AND country = 'PT'`, { kind: 'statistics' }),
  ).toEqual(['CREATE STATISTICS ON city, country FROM customers;\nANALYZE customers;', 'ANALYZE customers;']);
  expect(await proposed('TABLE stock', { kind: 'vacuum' })).toEqual(['VACUUM stock;']);
  expect(
    await proposed('TABLE stock', { kind: 'foreignKeyIndex', constraint: 'reviews_customer_id_fkey' }),
  ).toEqual(['CREATE INDEX ON reviews (customer_id);']);
  expect(
    await proposed('TABLE stock', { kind: 'foreignKeyIndex', constraint: 'orders_customer_id_fkey' }),
  ).toEqual([]);
});

test('a trial runs a DELETE again and again from the same rows, and leaves nothing behind', async () => {
  const change = { sql: 'CREATE INDEX ON order_items (product_id)', runs: 3 };
  const { before, after } = await trial(
    session,
    targetOf(
      'DELETE FROM order_items WHERE product_id = 1200 RETURNING 1 / (SELECT count(*) FROM order_items WHERE product_id = 1200)',
    ),
    change,
  );
  expect([before.runsMs.length, after.runsMs.length]).toEqual([3, 3]);
  expect(after.newIndex).toEqual({ bytes: 61 * 8192, isEstimated: false, isUsed: true });
  expect(analyze(planIn(after)).counter('read').sum).toBe(0);
  expect(
    await rowsOf(
      session,
      `SELECT count(*), to_regclass('order_items_product_id_idx') FROM order_items WHERE product_id = 1200`,
    ),
  ).toEqual([['22', null]]);
});

test('a statement that loads a library is measured all the same', async () => {
  expect(
    (
      await measure(session, targetOf(`SELECT to_tsvector('english', name) FROM categories`), {
        sql: '',
        runs: 1,
      })
    ).runsMs,
  ).toHaveLength(1);
});

test('on statistics, an index is sized by estimate and judged by cost', async () => {
  const hollow = await importedSession(`CREATE TABLE t (a int, b int);
    SELECT pg_restore_relation_stats('schemaname', 'public', 'relname', 't', 'relpages', 442478, 'reltuples', 1e8::real);
    SELECT pg_restore_attribute_stats('schemaname', 'public', 'relname', 't', 'attname', 'a', 'inherited', false, 'n_distinct', -1::real, 'avg_width', 4)`);
  const sql = 'SELECT * FROM t WHERE a = 5';
  const [finding] = findingsOf(analyze((await planOf(hollow, sql, {})).plan));
  const [index] = await proposed(sql, finding.remedies[0], hollow);
  const { before, after } = await trial(hollow, targetOf(sql), { sql: index, runs: 0 });
  expect(outcomeOf(before, after)).toMatchObject({
    verdict: 'better',
    text: expect.stringContaining('lower estimated cost'),
  });
  // A server builds this index in 274,194 pages.
  expect(after.newIndex).toMatchObject({ isEstimated: true, bytes: expect.closeTo(274_194 * 8192, -8) });
});

test.each([
  [[10, 10, 10], [9, 9, 9], true],
  [[4, 10, 12], [5, 6, 7], true],
  [[0.1, 0.1, 0.1], [0.05, 0.05, 0.05], true],
  [[10, 11, 12], [5, 6, 7], false],
  [[10, 10, 11, 11, 12], [5, 5, 5, 6, 40], false],
])('%j against %j is noise: %s', (a, b, expected) => {
  expect(isNoise(a, b)).toBe(expected);
});

test('a gain that nothing but the clock shows is noise, and of two equal gains the smaller index wins', async () => {
  const sql = 'SELECT quantity FROM order_items WHERE product_id = 1200';
  const timed = async (change, ms) => ({
    ...(await measure(session, targetOf(sql), { sql: change, runs: 1 })),
    runsMs: [ms, ms, ms],
  });
  const before = await timed('', 10);
  expect(outcomeOf(before, await timed(`SET work_mem = '5MB'`, 6)).text).toBe(
    'No difference beyond the noise',
  );
  const tried = [];
  for (const [keys, ms] of [
    ['(line)', 9],
    ['(product_id) INCLUDE (quantity, line)', 1],
    ['(product_id)', 1.05],
  ])
    tried.push({ keys, after: await timed(`CREATE INDEX ON order_items ${keys}`, ms) });
  expect(ranked(before, tried).map(({ keys }) => keys)).toEqual([
    '(product_id)',
    '(product_id) INCLUDE (quantity, line)',
    '(line)',
  ]);
  expect(outcomeOf(before, tried[0].after).text).toBe('The planner does not use it');
});

test.each([
  ['CREATE INDEX ON t (a);', "SET work_mem = '1MB'; EXPLAIN SELECT 1;", true],
  ['CREATE INDEX ON t (a);', 'CREATE TABLE t (a int);', false],
  ["SET work_mem = '8MB';", "set WORK_MEM to '1MB';", false],
  ["SET work_mem = '8MB';", 'UPDATE t SET a = 1;', true],
])('%s after %s can be kept in the Setup: %s', (change, before, expected) => {
  expect(canGoIntoSetup(change, before)).toBe(expected);
});

test('a sweep starts from the script’s settings and the column’s statistics, and finds the flip', async () => {
  const settings = await session.use((machine) =>
    plannerSettings(machine, targetOf(`SET work_mem = '9MB'; SELECT 1`)),
  );
  expect(settings).toContainEqual(expect.objectContaining({ name: 'work_mem', value: '9MB' }));
  const sql = 'SELECT * FROM orders WHERE customer_id > $1';
  const values = await session.use((machine) => parameterSamples(machine, targetOf(sql), 1));
  const plans = [];
  for (const value of values)
    plans.push(planIn(await measure(session, targetOf(sql, { 1: value }), { sql: '', runs: 0 })));
  expect(shapeNumbers(plans).join('')).toMatch(/^0+1+2*$/);
  expect(readValues(writeValues(['a, "b"', '', ' c', 'd e']))).toEqual(['a, "b"', '', ' c', 'd e']);
});
