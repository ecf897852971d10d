import { beforeAll, expect, test } from 'vitest';
import { loadEngine, openSession, planOf, rowsOf } from '../testing/session.ts';
import { Session } from './session.ts';

let session;
beforeAll(async () => {
  session = await openSession();
});

const STATE = `
  SELECT (SELECT sum(total) FROM orders), pg_relation_size('orders'), (SELECT count(*) FROM pg_class),
    current_setting('work_mem'), (SELECT count(*) FROM pg_prepared_statements), txid_current(), current_user`;

test('an analyzed UPDATE gives the same estimates and buffers five times', async () => {
  const results = new Set();
  for (let run = 0; run < 5; run++) {
    const { explained } = await session.explain({
      sql: 'UPDATE stock SET quantity = quantity + 1',
      options: { analyze: true, timing: false, summary: false },
    });
    results.add(explained[0].output);
  }
  expect([...results]).toEqual([expect.stringContaining('rows=4000 ')]);
});

test.each([
  'BEGIN; UPDATE orders SET total = 0; COMMIT; CHECKPOINT; SELECT 1',
  'BEGIN; DELETE FROM order_items',
  'BEGIN; SELECT 1 / 0',
  'DROP TABLE orders CASCADE; CHECKPOINT; SELECT 1',
  'UPDATE orders SET total = 1; VACUUM FULL orders; CHECKPOINT; SELECT 1',
  'TRUNCATE order_items; DELETE FROM orders WHERE id > 28000; VACUUM orders; SELECT 1',
  `SET work_mem = '1GB'; PREPARE p AS SELECT 1; CREATE TEMP TABLE t (a int); CREATE ROLE r; SET ROLE r; SELECT 1`,
  `ALTER SYSTEM SET work_mem = '1GB'; SELECT pg_reload_conf()`,
  'CREATE EXTENSION file_fdw; DELETE FROM orders WHERE id = 1',
])('the database is as it was after: %s', async (sql) => {
  const before = await rowsOf(session, STATE);
  await session.explain({ sql, options: { analyze: true } });
  expect(await rowsOf(session, STATE)).toEqual(before);
});

test.each([
  'CREATE FUNCTION f(n int) RETURNS int LANGUAGE plpgsql AS $$ BEGIN RETURN f(n + 1); END $$; SELECT f(1)',
  `CREATE FUNCTION f() RETURNS int LANGUAGE sql AS 'SELECT 1'; CREATE OR REPLACE FUNCTION f() RETURNS int LANGUAGE sql AS 'SELECT f()'; SELECT f()`,
])('endless recursion is an error, and the next run works', async (sql) => {
  const { error } = await session.explain({ sql, options: { analyze: true } });
  expect(error).toMatchObject({ code: '54001', message: 'stack depth limit exceeded' });
  expect(await rowsOf(session, 'SELECT count(*) FROM orders')).toEqual([['30000']]);
});

test('planner settings are a stock server’s', async () => {
  const changed = `SELECT name FROM pg_settings WHERE setting <> boot_val AND 'EXPLAIN' = ANY (pg_settings_get_flags(name))`;
  expect(await rowsOf(session, changed)).toEqual([]);
});

test('tables and indexes are in shared buffers from the first run on', async () => {
  const { plan } = await planOf(session, 'SELECT * FROM orders WHERE customer_id = 77');
  expect(plan.root.properties.get('Shared Read Blocks').value).toBe(0);
});

test.each(['SELECT count(*) FROM orders a, orders b, orders c', 'SELECT pg_sleep(3600)'])(
  '%s can be cancelled',
  async (sql) => {
    let polls = Infinity;
    const cancellable = await openSession('shop', '', () => --polls < 0);
    polls = 5000;
    expect((await cancellable.explain({ sql, options: { analyze: true } })).error.kind).toBe('cancelled');
    polls = Infinity;
    expect(await rowsOf(cancellable, 'SELECT count(*) FROM orders')).toEqual([['30000']]);
  },
);

test.each([
  'CREATE UNLOGGED TABLE t AS SELECT repeat(md5(n::text), 50) FROM generate_series(1, 1000000) n',
  'CREATE TABLE t AS SELECT repeat(md5(n::text), 50) FROM generate_series(1, 1000000) n',
  "WITH RECURSIVE r AS (SELECT repeat('x', 1000) UNION ALL TABLE r) SELECT count(*) FROM r",
])('files that outgrow their space end in a message and a working run: %s', async (sql) => {
  const own = await openSession();
  await own.use(async (machine) => (machine.maxFileBytes = 100 * 2 ** 20));
  const { error } = await own.explain({ sql, options: { analyze: true } });
  expect(error).toMatchObject({ code: '53100', hint: expect.stringContaining('held in memory') });
  expect(await rowsOf(own, 'SELECT count(*) FROM stock')).toEqual([['4000']]);
});

test('a saved setup starts again with the same random rows, settings and prepared statements', async () => {
  const first = await openSession(
    'empty',
    `CREATE TABLE t AS SELECT random() r; SET work_mem = '7MB'; SELECT set_config('search_path', 'public, x', false);
     PREPARE p AS SELECT r, current_setting('work_mem'), current_setting('search_path') FROM t;
     BEGIN; SET LOCAL work_mem = '9MB'`,
  );
  const rows = await rowsOf(first, 'EXECUTE p');
  expect(rows[0].slice(1)).toEqual(['7MB', 'public, x']);
  const second = await Session.open((await loadEngine()).binaries, await first.save());
  expect(await rowsOf(second, 'EXECUTE p')).toEqual(rows);
});

test('a saved setup keeps its temporary tables', async () => {
  const first = await openSession('empty', 'CREATE TEMP TABLE t AS SELECT 5');
  expect(
    await rowsOf(await Session.open((await loadEngine()).binaries, await first.save()), 'TABLE t'),
  ).toEqual([['5']]);
});

test('an error in the setup is placed in the setup', async () => {
  await expect(openSession('empty', 'SELECT 1; SELECT nope')).rejects.toMatchObject({
    error: { scriptIndex: 0, span: { start: 17, end: 21 } },
  });
});

test('the schema copes with any column type and name', async () => {
  const odd = await openSession(
    'empty',
    `CREATE SCHEMA "S"; CREATE TABLE "S"."a b" AS SELECT ARRAY[g % 2] a, point(g, g) p, int4range(g, g + 1) r, box(point(g, g)) b
     FROM generate_series(1, 50) g; CREATE VIEW v AS SELECT 1; CREATE TABLE none (); ANALYZE`,
  );
  const [table, ...others] = await odd.schema();
  expect(table).toMatchObject({ sqlName: '"S"."a b"', estimatedRows: 50 });
  expect(table.columns[0].statistics.commonValues).toEqual(['{0}', '{1}']);
  expect(others.map(({ kind }) => kind)).toEqual(['table', 'view']);
});
