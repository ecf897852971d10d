import { beforeAll, expect, test } from 'vitest';
import { nodeTitle } from '../plan/naming.ts';
import { anonymize } from '../share/anonymize/anonymize.ts';
import { comparisonField, documentPlans, documentSides, planFields } from '../share/contents.ts';
import { newDocument } from '../share/document.ts';
import { decodeFragment, encodeFragment } from '../share/link.ts';
import { hasCorpus, pastedPlans, readOne } from '../testing/plans.ts';
import { openSession, planOf } from '../testing/session.ts';
import { compare } from './compare.ts';
import { comparisonText } from './report.ts';
import { changesOf, sentenceOf } from './wording.ts';

let session;
beforeAll(async () => void (session = await openSession()));

const JOIN = `SELECT c.name, i.quantity FROM order_items i JOIN orders o ON o.id = i.order_id JOIN customers c ON c.id = o.customer_id WHERE i.product_id = 1200`;
const plan = async (sql, options = {}) => (await planOf(session, sql, options)).plan;
const statuses = ({ pairs }) =>
  pairs.map(({ status, before, after }) => `${status} ${nodeTitle(after ?? before)}`);

test('an index changes one scan, and the deltas are after less before', async () => {
  const comparison = compare(
    await plan(JOIN, { analyze: true }),
    await plan(`CREATE INDEX x ON order_items (product_id); ${JOIN}`, { analyze: true }),
  );
  expect(statuses(comparison).filter((status) => !status.startsWith('same'))).toEqual([
    'changed Bitmap Heap Scan on order_items i',
    'added Bitmap Index Scan on x',
  ]);
  expect(comparison.pairs.find(({ status }) => status === 'changed').delta).toMatchObject({
    rows: 0,
    buffers: 22 - 412,
  });
  expect(changesOf(comparison)).toBe(
    'order_items i is read by a Bitmap Heap Scan using x instead of a Seq Scan',
  );
});

test('scans and joins are matched when the join order changed', async () => {
  const comparison = compare(
    await plan(JOIN),
    await plan(`SET pg_plan_advice.advice = 'JOIN_ORDER(c o i) HASH_JOIN(o i)'; ${JOIN}`),
  );
  const scans = comparison.pairs.filter(({ after }) => after?.properties.has('Alias'));
  expect(
    scans.map(({ before, after }) => [before, after].map((node) => node.properties.get('Alias')).join()),
  ).toEqual(expect.arrayContaining(['c,c', 'o,o', 'i,i']));
  expect(comparison.pairs.find(({ before }) => before?.id === 0).after.id).toBe(0);
  expect(sentenceOf(comparison)).toMatch(/^[\d.]+× higher estimated cost .*joined in another order/);
});

test('two scans of one table are told apart by alias, and VERBOSE changes nothing', async () => {
  const sql = 'SELECT * FROM orders a JOIN orders b ON a.id = b.customer_id WHERE a.id < 9';
  expect(sentenceOf(compare(await plan(sql), await plan(sql, { verbose: true })))).toMatch(
    /^About the same estimated cost .*: the plan is the same\.$/,
  );
});

test.each([
  [
    'TABLE events',
    `SELECT * FROM events WHERE occurred_at < '2025-02-01'`,
    '1 partition of events is read instead of 4',
  ],
  [
    'SELECT * FROM events WHERE id = 5',
    'CREATE INDEX ON events (id); SELECT * FROM events WHERE id = 5',
    'partitions of events are read by an Index Scan instead of a Seq Scan',
  ],
  [
    'SELECT * FROM stock WHERE stock::text > $$1$$',
    'SELECT * FROM stock WHERE stock::text > $$2$$',
    'the plan has the same shape, but other conditions in Seq Scan on stock',
  ],
  [
    `SET work_mem = '64kB'; SELECT FROM stock WHERE product_id NOT IN (SELECT customer_id FROM events)`,
    'SELECT FROM stock WHERE product_id NOT IN (SELECT customer_id FROM events)',
    'the subquery is now hashed',
  ],
])('from %s to %s, %s', async (before, after, clause) => {
  expect(sentenceOf(compare(await plan(before), await plan(after)))).toContain(`: ${clause}`);
});

test('the sentence names what accounts for the time, and rows that differ', () => {
  const update = (scan, ms, rest) =>
    readOne(
      `Update on t  (actual time=${ms}..${ms} rows=0 loops=1)\n  ->  ${scan}  (actual time=0.1..0.5 rows=10 loops=1)\n${rest}`,
    );
  const after = update('Index Scan using i on t', 1, 'Execution Time: 1.1 ms');
  const sentence = (before) => sentenceOf(compare(before, after));
  expect(
    sentence(update('Seq Scan on t', 1, 'Trigger a: time=900 calls=10\nExecution Time: 901.1 ms')),
  ).toContain(': the triggers take 900 ms less, and t is read by');
  expect(sentence(update('Seq Scan on t', 51, 'Execution Time: 51.1 ms'))).toContain(
    'but the largest difference is 50.0 ms in Update on t.',
  );
  const rows = (count) => readOne(`Seq Scan on t  (actual time=0.1..0.5 rows=${count} loops=1)`);
  expect(sentenceOf(compare(rows(16), rows(2186)))).toContain('; it returns 2,186 rows instead of 16.');
});

test('what one plan does not say has no delta', () => {
  const timed = readOne(
    'Seq Scan on t  (cost=0.00..9.00 rows=1 width=4) (actual time=1.000..5.000 rows=1 loops=1)',
  );
  const comparison = compare(timed, readOne('Seq Scan on t  (cost=0.00..18.00 rows=1 width=4)'));
  expect(comparison.pairs[0].delta).toEqual({ cost: 9 });
  expect(sentenceOf(comparison)).toBe('2.0× higher estimated cost (9.00 → 18.00): the plan is the same.');
});

test('a comparison goes through a link, and is anonymized with the same names on both sides', async () => {
  const [own, other] = [
    await plan(JOIN),
    await plan(`CREATE INDEX secret ON order_items (product_id); ${JOIN}`),
  ];
  const comparison = comparisonField(
    { before: { title: 'As it is', plan: own }, after: { title: 'CREATE INDEX secret', plan: other } },
    own,
  );
  const sentenceIn = (document) => {
    const { before, after } = documentSides(document, documentPlans(document)[0].plan);
    return sentenceOf(compare(before.plan, after.plan));
  };
  const document = decodeFragment(encodeFragment(newDocument({ ...planFields(own), comparison })));
  expect(sentenceIn(document)).toBe(sentenceOf(compare(own, other)));
  expect(JSON.stringify(anonymize(document))).not.toMatch(/secret|order_items|1200/);
  expect(sentenceIn(anonymize(document))).toMatch(
    /: table_\d alias_\d is read by a Bitmap Heap Scan using index_\d instead of a Seq Scan\.$/,
  );
});

test.skipIf(!hasCorpus)(
  'any two plans line up with every node once and in order, and a plan is the same as itself',
  () => {
    const plans = pastedPlans();
    plans.forEach(([name, before], index) => {
      const after = plans[(index + 1) % plans.length][1];
      const comparison = compare(before, after);
      const shown = (side, other) =>
        comparison.lines.filter(({ shows }) => shows !== other).map(({ pair }) => pair[side]);
      expect(
        [shown('before', 'after'), shown('after', 'before')].map((nodes) => nodes.map(({ id }) => id)),
        name,
      ).toEqual([before, after].map(({ nodes }) => nodes.map(({ id }) => id)));
      expect(comparisonText(comparison), name).not.toMatch(/undefined|NaN|Infinity/);
      expect(
        compare(before, before).pairs.filter((pair) => pair.status !== 'same' || pair.before !== pair.after),
        name,
      ).toHaveLength(0);
    });
  },
);
