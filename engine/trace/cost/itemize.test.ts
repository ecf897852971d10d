import { expect, test } from 'vitest';
import { EXAMPLES } from '../../samples/examples.ts';
import { CASES, openOracle } from '../../testing/oracle/cases.ts';
import { openSession, targetOf } from '../../testing/session.ts';
import { tracePlanner } from '../planner-trace.ts';
import { COST_MODELS } from './itemize.ts';

const isExplained = ({ cost, totalCost }) => cost !== null && Math.abs(cost.remainder) <= totalCost / 100;
const share = (nodes) => nodes.filter(isExplained).length / nodes.length;

test('the terms explain the cost of nearly every node in the examples and the oracle statements', async () => {
  const nodes = [];
  for (const [session, scripts] of [
    [await openSession(), EXAMPLES.map(({ sql }) => sql)],
    [await openOracle(), CASES],
  ]) {
    for (const sql of scripts) nodes.push(...(await tracePlanner(session, targetOf(sql))).nodes);
  }
  const modelled = nodes.filter(({ struct }) => struct.toUpperCase() in COST_MODELS);
  expect(new Set(modelled.filter(isExplained).map(({ struct }) => struct)).size).toBe(
    Object.keys(COST_MODELS).length,
  );
  expect(share(modelled.filter(({ struct }) => struct.endsWith('Scan')))).toBeGreaterThanOrEqual(0.95);
  expect(share(modelled.filter(({ struct }) => !struct.endsWith('Scan')))).toBeGreaterThanOrEqual(0.9);
}, 180_000);

test('a primary-key lookup among 10,000 rows, under stock and other settings', async () => {
  const session = await openSession();
  const lookup = 'SELECT * FROM customers WHERE id = 7';
  const {
    nodes: [node],
    tables: [table],
  } = await tracePlanner(session, targetOf(lookup));
  expect(table.paths[0].selectivity).toBe(0.0001);
  expect([node.startupCost, node.totalCost, node.cost.remainder]).toEqual([
    expect.closeTo(0.285, 9),
    expect.closeTo(8.3025, 9),
    0,
  ]);
  expect(
    Object.fromEntries(node.cost.terms.map(({ name, cost }) => [name, Number(cost.toFixed(9))])),
  ).toEqual({
    'Comparisons on the way down': 0.035,
    'Pages on the way down': 0.25,
    'Index pages': 4,
    'Index entries': 0.005,
    'Index conditions': 0.0025,
    'Table pages, in order': 4,
    Rows: 0.01,
  });

  const {
    nodes: [other],
  } = await tracePlanner(
    session,
    targetOf(`SET random_page_cost = 1.1; SET cpu_operator_cost = 0.01; ${lookup}`),
  );
  expect(other.cost.remainder).toBe(0);
  expect(other.cost.terms.find(({ name }) => name === 'Index pages').formula).toBe(
    '1 of 30 pages × 1.1 random_page_cost',
  );
});

test('an inner side that was made unique, and a bitmap whose conditions are listed twice, leave no remainder', async () => {
  const session = await openSession();
  for (const sql of [
    'SELECT * FROM customers c WHERE EXISTS (SELECT FROM orders WHERE customer_id = c.id)',
    'SELECT * FROM orders WHERE id = 1 OR id = 2 OR customer_id = 7',
  ]) {
    expect((await tracePlanner(session, targetOf(sql))).nodes[0].cost.remainder, sql).toBe(0);
  }
});
