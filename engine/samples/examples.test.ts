import { beforeAll, expect, test } from 'vitest';
import { NODE_TYPES } from '../plan/node-types.ts';
import { openSession, planOf, rowsOf } from '../testing/session.ts';
import { plansToString } from '../write/write.ts';
import { EXAMPLES } from './examples.ts';

/** What each lesson says is in its plan. */
const CLAIMS = {
  'A missing index': ['Seq Scan on order_items'],
  'Index Scan and Index Only Scan': ['Index Scan using', 'Index Only Scan using'],
  'Combining indexes with bitmaps': ['BitmapAnd', 'BitmapOr'],
  'GIN for jsonb': ['products_attributes_idx'],
  'BRIN: a tiny, lossy index': ['orders_ordered_at_brin', 'Rows Removed by Index Recheck'],
  'A partial index under LIMIT': ['orders_pending_idx'],
  'By address and by sample': ['Tid Scan', 'Tid Range Scan', 'Sample Scan'],
  'Rows that come from no table': [
    ' Function Scan on generate_series',
    'Values Scan',
    'Table Function Scan',
    'rows=100 ',
  ],
  'A foreign table': ['Foreign Scan'],
  'Hash Join': ['Hash Join'],
  'Merge Join': ['Merge Join', 'orders_pkey', 'order_items_pkey'],
  'Nested Loop with Memoize': ['Misses: 45 '],
  'A join without an equality': ['Nested Loop', 'Materialize'],
  'NOT EXISTS is an anti join': ['Anti Join'],
  'Correlated columns': ['rows=7 '],
  'A sort that spills to disk': ['external merge'],
  'Incremental Sort': ['Incremental Sort'],
  'Two ways to group': ['GroupAggregate', 'HashAggregate'],
  'Top three of each group': ['Run Condition'],
  'EXCEPT and DISTINCT': ['SetOp Except', 'Unique'],
  'InitPlan and SubPlan': ['InitPlan expr', 'SubPlan expr'],
  'A CTE that is read twice': ['CTE Scan on monthly this', 'CTE Scan on monthly last'],
  'A recursive CTE': ['Recursive Union', 'WorkTable Scan'],
  'Parameters and the generic plan': ['$1'],
  'Pruning while planning': ['events_q2 events_1', 'events_q3 events_2'],
  'Pruning while running': ['never executed'],
  'Merging sorted partitions': ['Merge Append'],
  'A parallel plan': ['Gather  ', 'Workers Launched: 0'],
  'A parallel plan that keeps order': ['Gather Merge', 'Finalize GroupAggregate'],
  'An UPDATE and its WAL': ['WAL: records'],
  'Time that hides in triggers': ['Trigger for constraint reviews_customer_id_fkey'],
  'Index or Seq Scan': ['Seq Scan on orders'],
  'The life of a statement': ['Trigger for constraint reviews_customer_id_fkey'],
  MERGE: ['Tuples: inserted=1 updated=2'],
};

let session;
const plans = new Map();
beforeAll(async () => {
  session = await openSession();
  for (const { title, sql, options } of EXAMPLES)
    plans.set(title, (await planOf(session, sql, { analyze: true, ...options })).plan);
});

test.each(EXAMPLES)('$title shows what its two sentences say', ({ title, lesson }) => {
  expect(lesson.split(/(?<=\.) (?=[A-Z])/)).toHaveLength(2);
  const text = plansToString([plans.get(title)], 'text');
  for (const claim of CLAIMS[title]) expect(text).toContain(claim);
});

test('together they show every scan and join that a query can be explained with', () => {
  const shown = new Set([...plans.values()].flatMap((plan) => plan.nodes.map((node) => node.type)));
  // The first appears only inside a trigger, and the second only with an extension.
  expect([...NODE_TYPES.keys()].filter((type) => !shown.has(type))).toEqual([
    'Named Tuplestore Scan',
    'Custom Scan',
    'Group',
  ]);
});

test.each([
  ['A missing index', /^-- /gm, '', 'order_items_product_id_idx'],
  ['Correlated columns', /^-- /gm, '', 'rows=263 '],
  ['A sort that spills to disk', '256kB', '16MB', 'quicksort'],
])('the change that "%s" suggests has its effect', async (title, from, to, claim) => {
  const { plan } = await planOf(
    session,
    EXAMPLES.find((example) => example.title === title).sql.replace(from, to),
  );
  expect(plansToString([plan], 'text')).toContain(claim);
});

test('shop has its eight tables, vacuumed and analyzed', async () => {
  const tables = (await session.schema()).filter((table) => !table.partitionOf);
  expect(tables).toHaveLength(8);
  expect(tables.reduce((sum, table) => sum + table.estimatedRows, 0)).toBe(154_594);
  const notVisible = `SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND relallvisible < relpages`;
  expect(await rowsOf(session, notVisible)).toEqual([]);
});
