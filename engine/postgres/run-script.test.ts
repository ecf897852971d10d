import { beforeAll, describe, expect, test } from 'vitest';
import { nodeTitle } from '../plan/naming.ts';
import { OPTION_NAMES } from '../sql/options.ts';
import { openSession, planOf, rowsOf } from '../testing/session.ts';

let session;
beforeAll(async () => {
  session = await openSession();
});

const run = (sql, options = {}, parameters = undefined) => session.explain({ sql, options, parameters });
const output = async (...args) => {
  const { explained, error } = await run(...args);
  expect(error).toBeUndefined();
  return explained.map((result) => result.output).join('\n');
};

const EVIDENCE = {
  analyze: 'actual',
  timing: 'actual time=',
  buffers: 'Buffers:',
  io: 'Prefetch:',
  wal: 'WAL:',
  serialize: 'Serialization:',
  costs: 'cost=',
  verbose: 'Output:',
  settings: 'Settings:',
  summary: 'Planning Time',
  memory: 'Memory: used',
  debug: 'Plan Node ID',
  range_table: 'RTI 1',
  plan_advice: 'Generated Plan Advice',
};

describe.each(OPTION_NAMES.filter((name) => name !== 'generic_plan'))('%s', (name) => {
  const script = (prefix) =>
    `SET random_page_cost = 2; ${prefix} UPDATE stock SET quantity = 1 WHERE quantity = 2`;
  const [on, off] = name === 'serialize' ? ['binary', 'none'] : [true, false];

  test('works from the toolbar, and the SQL overrides it both ways', async () => {
    expect(await output(script(''), { analyze: true, [name]: on })).toContain(EVIDENCE[name]);
    expect(await output(script(`EXPLAIN (${name} OFF)`), { analyze: true, [name]: on })).not.toContain(
      EVIDENCE[name],
    );
    expect(await output(script(`EXPLAIN (${name})`), { analyze: true, [name]: off })).toContain(
      EVIDENCE[name],
    );
  });
});

test.each([
  ['VALUES (1), (2)', 'Values Scan on "*VALUES*"'],
  ['TABLE stock', 'Seq Scan on stock'],
  [`INSERT INTO stock VALUES (1, 'x', 1)`, 'Insert on stock'],
  ['DELETE FROM reviews WHERE id = 1', 'Delete on reviews'],
  ['MERGE INTO stock USING (SELECT 1 id) s ON product_id = id WHEN MATCHED THEN DELETE', 'Merge on stock'],
  ['PREPARE p(int) AS SELECT * FROM stock WHERE quantity = $1; EXECUTE p(1)', 'Seq Scan on stock'],
  ['DECLARE c CURSOR FOR TABLE stock', 'Seq Scan on stock'],
  ['CREATE TABLE t AS TABLE stock', 'Seq Scan on stock'],
  ['CREATE MATERIALIZED VIEW v AS TABLE stock', 'Seq Scan on stock'],
  ['BEGIN; DELETE FROM stock; ROLLBACK;', 'Delete on stock'],
  ['DO $$ BEGIN CREATE TABLE t (a int); END $$; /* ; */ TABLE t -- done', 'Seq Scan on t'],
])('%s is explained and analyzed, twice', async (sql, title) => {
  for (const _ of [1, 2]) {
    const { plan } = await planOf(session, sql);
    expect(nodeTitle(plan.root)).toBe(title);
    expect(plan.root.properties.has('Actual Loops')).toBe(true);
  }
});

test('each EXPLAIN gives a plan, and then no other statement does', async () => {
  const { explained } = await run('EXPLAIN SELECT 1; SELECT 2; EXPLAIN ANALYZE VERBOSE SELECT 3; SELECT 4');
  expect(explained.map(({ options, span }) => [span.start, options])).toEqual([
    [0, {}],
    [28, { analyze: true, verbose: true }],
  ]);
});

test('a script without a plan says so', async () => {
  expect((await run('CREATE TABLE t (a int)')).error.message).toBe('No statement here has a plan.');
  expect((await run(' -- nothing')).error.message).toBe('There is no SQL to run.');
});

describe('a statement with $1', () => {
  const sql = 'SELECT * FROM orders WHERE status = $1';

  test('gives the generic plan without a value', async () => {
    const text = await output(sql, { analyze: true, wal: true });
    expect(text).toContain('(status = $1)');
    expect(text).not.toContain('actual');
  });

  test('runs with a value, which stays a value', async () => {
    expect(await output(sql, { analyze: true }, { 1: 'pending' })).toContain('orders_pending_idx');
    expect(await output(sql, {}, { 1: `x'; DROP TABLE orders; --` })).toContain(
      `'x''; DROP TABLE orders; --'::text`,
    );
  });

  test('asks for a value when the SQL insists on ANALYZE', async () => {
    expect((await run(`EXPLAIN ANALYZE ${sql}`)).error.message).toContain('without a value for $1');
  });
});

test.each([
  [`SELECT 1;\nSELECT '😀é', totl FROM orders`, 'totl'],
  ['EXPLAIN (ANALYZE, speed) SELECT 1', 'speed'],
  ['EXPLAIN ANALYZE VERBOSE SELECT * FROM "no such"', '"no such"'],
  ['SELECT nope; SELECT 1', 'nope'],
  ['SELECT 1 +', '+'],
  ['SELECT 1; SELECT 1 / 0', 'SELECT 1 / 0'],
])('the error in %j is placed at %s', async (sql, token) => {
  const { span } = (await run(sql, { analyze: true, verbose: true })).error;
  expect(sql.slice(span.start, span.end)).toBe(token);
});

test('an error brings its detail and hint, and keeps the plans before it', async () => {
  const { explained, error } = await run(`EXPLAIN SELECT 1; INSERT INTO stock VALUES (1, 'east', 0)`);
  expect(explained).toHaveLength(1);
  expect(error).toMatchObject({
    code: '23505',
    detail: 'Key (product_id, warehouse)=(1, east) already exists.',
  });
  expect((await run('SELECT totl FROM orders')).error.hint).toContain('orders.total');
});

test('COPY FROM stdin loads its rows', async () => {
  expect(await rowsOf(session, 'CREATE TABLE t (a text); COPY t FROM stdin;\né\n\\N\n\\.\nTABLE t')).toEqual([
    ['é'],
    [null],
  ]);
});

test('the row preview stops after one row more than it shows', async () => {
  expect(await rowsOf(session, 'EXPLAIN ANALYZE SELECT generate_series(1, 1000000000)')).toHaveLength(101);
});

test('long values and messages are cut, and say so', async () => {
  const { rows } = await session.rows({ sql: "SELECT repeat('x', 1000000), 'short', NULL", options: {} }, 0);
  expect(rows).toEqual([[`${'x'.repeat(500)}…`, 'short', null]]);
  const { error } = await session.explain({ sql: "SELECT repeat('x', 1000000)::int", options: {} });
  expect(error.message).toMatch(/^invalid input syntax[^]{99980}…$/);
});

test('OIDs are resolved even when the script drops its table', async () => {
  const { result } = await planOf(
    session,
    'CREATE TABLE "T" (a int); EXPLAIN SELECT (SELECT now()) FROM "T"; DROP TABLE "T"',
  );
  expect(Object.values(result.oidNames.relations)).toEqual(['"T"']);
  expect(Object.values(result.oidNames.types)).toEqual(['timestamp with time zone']);
});

test('the plan as asked for is what PostgreSQL prints without the forced options', async () => {
  const sql = `SELECT * FROM (SELECT * FROM events WHERE occurred_at < '2025-02-01' OFFSET 0) e JOIN events USING (id)`;
  for (const options of [{}, { debug: true }, { range_table: true }]) {
    const { plan } = await planOf(session, sql, options);
    expect(plan.source.text).toBe(await output(sql, { ...options, format: 'json' }));
  }
});
