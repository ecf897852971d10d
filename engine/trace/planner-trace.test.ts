import * as fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { check } from '../testing/property.ts';
import { openSession, planOf, targetOf } from '../testing/session.ts';
import { parseNodeText } from './node-text.ts';
import { tracePlanner } from './planner-trace.ts';
import { race } from './race.ts';
import { verdictOn } from './verdict.ts';
import { whyNot } from './why-not.ts';

let session;
beforeAll(async () => {
  session = await openSession();
});

const trace = (sql) => tracePlanner(session, targetOf(sql));
const JOIN = 'SELECT * FROM orders o JOIN customers c ON c.id = o.customer_id';
const star = (
  tables,
) => `SELECT * FROM orders t0${Array.from({ length: tables - 1 }, (_, n) => `, orders t${n + 1}`).join('')}
  WHERE ${Array.from({ length: tables - 1 }, (_, n) => `t0.customer_id + ${n} = t${n + 1}.id`).join(' AND ')}`;

test('printed names come back whole, whatever is in them', () => {
  const escaped = (name) => name.replace(/^[<"\d]|[ \n\t(){}\\]/g, '\\$&');
  const names = fc.string({ minLength: 1, unit: fc.constantFrom(...'a1 \n\t(){}\\<>":[]é') });
  check(
    fc.property(names, (name) => {
      const node = parseNodeText(
        `{ALIAS :aliasname ${escaped(name)} :colnames ("${escaped(name)}") :plan.ids (i 1 2)}`,
        String,
      );
      expect([node.text('aliasname'), node.texts('colnames'), node.numbers('ids')]).toEqual([
        name,
        [name],
        [1, 2],
      ]);
    }),
  );
});

test('a trace has the plan of the run, and changes no later one', async () => {
  const before = (await planOf(session, JOIN, {})).internals;
  const { nodes } = await trace(JOIN);
  expect(nodes.map(({ planNodeId, totalCost }) => [planNodeId, totalCost.toFixed(2)])).toEqual(
    before.nodes.map(({ properties }) => [
      Number(properties.get('Plan Node ID')),
      String(properties.get('Total Cost')),
    ]),
  );
  expect((await planOf(session, JOIN, {})).internals.source.text).toBe(before.source.text);
});

test('the paths of a table, with the winner', async () => {
  const { tables, nodes } = await trace(
    `SET min_parallel_table_scan_size = 0; ${JOIN} WHERE o.total > 100 ORDER BY o.id DESC LIMIT 5`,
  );
  const [orders, customers] = tables;
  const winnerOf = ({ paths }) => paths.filter(({ planNodeId }) => planNodeId !== null);
  expect(orders.conditions).toEqual([
    { sql: "(o.total > '100'::numeric)", selectivity: expect.closeTo(orders.rows / 30_000, 3) },
  ]);
  expect(winnerOf(orders)).toMatchObject([
    { method: 'Index Scan', indexes: ['orders_pkey'], isBackward: true, order: ['o.id DESC'] },
  ]);
  expect(orders.paths).toContainEqual(expect.objectContaining({ method: 'Seq Scan', workers: 2 }));
  expect(winnerOf(customers)).toMatchObject([
    { parameterizedBy: ['o'], indexClauses: ['(c.id = o.customer_id)'], selectivity: 0.0001 },
  ]);
  expect(nodes.find(({ planNodeId }) => planNodeId === winnerOf(orders)[0].planNodeId).columns).toMatchObject(
    [{ name: 'orders.total', statistics: { nullFraction: 0 } }],
  );
});

test('the join search has every set and one winner for each join; under GEQO, the final order', async () => {
  for (const [tables, sizes] of [
    [11, [10, 45, 120, 210, 252, 210, 120, 45, 10, 1]],
    [12, Array.from({ length: 11 }, () => 1)],
  ]) {
    const {
      joinSearches: [{ levels }],
      geqoPairs,
    } = await trace(star(tables));
    expect(levels.map(({ sets, omittedSets }) => sets.length + omittedSets)).toEqual(sizes);
    expect(
      levels.flatMap(({ sets }) => sets.filter(({ candidates }) => candidates[0].planNodeId !== null)),
    ).toHaveLength(tables - 1);
    expect(geqoPairs > 0).toBe(tables === 12);
  }
});

test('the PlannedStmt has names for its OIDs and Vars', async () => {
  const { plannedStmt } = await trace(`${JOIN} WHERE o.id = 5`);
  const field = ({ fields }, name) => fields.find((known) => known.name === name);
  const [loop] = field(plannedStmt, 'planTree').structs;
  const [inner] = field(loop, 'righttree').structs;
  expect([loop.type, field(loop, 'jointype')]).toMatchObject([
    'NestLoop',
    { from: 'Join', value: '0', meaning: 'inner' },
  ]);
  expect(field(loop, 'nestParams').structs[0].text).toBe('param 0 = o.customer_id');
  expect(field(loop, 'targetlist').structs[6].text).toBe('c.name');
  expect([
    inner.text,
    field(inner, 'indexid').meaning,
    field(inner, 'indexqualorig').structs[0].text,
  ]).toEqual(['customers c', 'customers_pkey', '(c.id = param 0)']);
});

describe('why not', () => {
  async function ways(sql, struct) {
    const { planNodeId } = (await trace(sql)).nodes.findLast((node) => node.struct === struct);
    return new Map((await whyNot(session, targetOf(sql), planNodeId)).map((way) => [way.label, way]));
  }

  test('each index gives a plan or a reason', async () => {
    const found = await ways(`SELECT * FROM orders WHERE id::text = '5' AND customer_id < 9000`, 'SeqScan');
    expect([...found.keys()].slice(0, 3)).toEqual([
      'Seq Scan',
      'Bitmap scan using orders_customer_id_idx',
      'Index Scan using orders_customer_id_idx',
    ]);
    expect(found.get('Index Scan using orders_customer_id_idx').plan).toMatch(
      /^Index Scan using orders_customer_id_idx/,
    );
    expect(found.get('Index Scan using orders_pkey').reason).toContain('a cast of id');
    expect(found.get('Index Scan using orders_pending_idx').reason).toContain(
      `(orders.status = 'pending'::text), and the query’s conditions do not prove that`,
    );
    expect(found.get('Bitmap scan using orders_ordered_at_brin').reason).toBe(
      'No condition is on its columns: orders.ordered_at.',
    );
    expect(
      (await ways('SELECT * FROM orders WHERE abs(id) = 5', 'SeqScan')).get('Index Scan using orders_pkey')
        .reason,
    ).toContain('abs(orders.id): a function of id');
  });

  test('a table is found by a repeated, odd alias, in a subquery and as a partition', async () => {
    const found = await ways(
      `SELECT (SELECT count(*) FROM events "a b" WHERE customer_id > 1 AND kind <> '') FROM orders "a b" WHERE id = 1`,
      'SeqScan',
    );
    expect(found.get('Index Scan using events_q4_customer_id_idx').plan).toContain(
      'Index Scan using events_q4_customer_id_idx',
    );
  });

  test('a join by each method and in both orders', async () => {
    const found = await ways(JOIN, 'HashJoin');
    expect([...found.values()][0]).toMatchObject({ label: 'Hash Join', isChosen: true });
    expect(found.get('Merge Join').plan).toMatch(/^Merge Join/);
    expect(found.get('Hash Join, sides swapped').plan).toContain('Hash Cond: (c.id = o.customer_id)');
    expect(
      (await ways('SELECT * FROM categories a JOIN categories b ON a.id < b.id', 'NestLoop')).get('Hash Join')
        .reason,
    ).toContain('equality');
  });

  test.each([
    ['under GEQO', star(12), 'HashJoin', 'Merge Join'],
    [
      'for a prepared statement',
      'PREPARE q AS SELECT * FROM orders WHERE id = $1; EXECUTE q(4)',
      'IndexScan',
      'Seq Scan',
    ],
    ['for max()', 'SELECT max(id) FROM orders', 'IndexOnlyScan', 'Aggregate over all rows'],
  ])('other ways are found %s', async (_, sql, struct, label) => {
    expect((await ways(sql, struct)).get(label).totalCost).toBeGreaterThan(500);
  });

  test('a race runs both plans from the same state', async () => {
    const sql = 'DELETE FROM stock WHERE quantity / (SELECT count(*) FROM stock) = 0';
    const { chosenMs, forcedMs } = await race(session, targetOf(sql), { advice: 'SEQ_SCAN(stock)' });
    expect([chosenMs[0] > 0, forcedMs.length]).toEqual([true, chosenMs.length]);
  });

  test.each([
    [[10, 10, 11], [30, 31, 32], 'The planner was right. This is 3.1× slower'],
    [[30, 31, 32], [10, 10, 11], 'This is 3.1× faster'],
    [[10, 20, 30], [15, 28, 40], 'About as fast'],
  ])('%j against %j', (chosenMs, forcedMs, verdict) => {
    expect(verdictOn({ chosenMs, forcedMs })).toContain(verdict);
  });
});
