import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Session } from '../../postgres/session.ts';
import { btreeHeight } from '../../postgres/wasm/statistics-only-sizes.ts';
import { startNative } from '../../testing/native.ts';
import { agreement, loadProduction, QUERIES, SCHEMA } from '../../testing/production/production.ts';
import { importedSession, loadEngine, planOf, rowsOf, targetOf } from '../../testing/session.ts';
import { tracePlanner } from '../../trace/planner-trace.ts';
import { inspectSource, scriptsOf } from '../sources.ts';
import { STATISTICS_QUERY } from './query.ts';
import { readStatisticsResult } from './result.ts';

const sqlOf = (result) => scriptsOf(result, 'statistics', undefined)[0].text;
const explain = async (session, sql, options = {}) => {
  const { explained, error } = await session.explain({ sql, options });
  return error ?? explained[0].output;
};

let native, result, session;
beforeAll(async () => {
  // Little memory, so that hash tables spill at this size as they do at a server's.
  native = await startNative({ work_mem: '128kB', random_page_cost: 1.5 });
  result = await loadProduction(native, 0.04);
  session = await importedSession(SCHEMA, sqlOf(result));
});
afterAll(() => native?.stop());

test('plans from statistics are those of the server that has the rows', async () => {
  expect(session.reports.flatMap(({ problems }) => problems)).toEqual([]);
  const results = [];
  for (const sql of QUERIES)
    results.push(
      agreement(
        await native.run(`EXPLAIN (FORMAT JSON) ${sql}`),
        await explain(session, sql, { format: 'json' }),
      ),
    );
  expect(results.filter(({ isSameShape }) => isSameShape).length / QUERIES.length).toBeGreaterThanOrEqual(
    0.96,
  );
  expect(results.filter(({ costError }) => costError <= 0.02).length / QUERIES.length).toBeGreaterThanOrEqual(
    0.92,
  );
});

test.each([
  'SET enable_mergejoin = off; SET enable_nestloop = off; SELECT * FROM purchases p JOIN accounts a ON a.id = p.account_id',
  'SELECT DISTINCT note, total FROM purchases',
  'SET enable_sort = off; SELECT quantity, amount, count(*) FROM lines GROUP BY 1, 2',
  `SELECT * FROM accounts WHERE city = 'City 7' AND country = 'Country 7'`,
  `SELECT * FROM purchases WHERE total % 10 = 3`,
  `SELECT * FROM accounts WHERE lower(email) = 'user5@example.com'`,
])('to the last digit: %s', async (sql) => {
  const expected = await native.run(`BEGIN; ${sql.replace('SELECT', 'EXPLAIN SELECT')}; ROLLBACK`);
  expect(await explain(session, sql)).toBe(expected);
});

test.each([
  'EXPLAIN ANALYZE SELECT * FROM accounts',
  'SELECT count(*) FROM clicks; SELECT 1',
  `INSERT INTO clicks VALUES (1, 1, 'view', '2025-01-01', 1); SELECT 1`,
  'COPY accounts TO stdout; SELECT 1',
  'COPY regions FROM stdin;\n999\ta\tb\n\\.\nSELECT 1',
  'DO $$ BEGIN DELETE FROM lines; END $$; SELECT 1',
  `CREATE FUNCTION f() RETURNS bigint IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN (SELECT count(*) FROM items); END'; SELECT f()`,
  'CREATE TABLE copy AS TABLE accounts; SELECT 1',
  'CREATE TABLE child (id bigint REFERENCES accounts); INSERT INTO child VALUES (1); SELECT 1',
  'DECLARE c CURSOR WITH HOLD FOR TABLE items; SELECT 1',
  'ANALYZE clicks; SELECT 1',
  'VACUUM FULL public.lines; SELECT 1',
  'TRUNCATE lines; SELECT 1',
  'CLUSTER lines USING lines_pkey; SELECT 1',
  'REFRESH MATERIALIZED VIEW spending; SELECT 1',
])('refused with the reason: %s', async (sql) => {
  expect(await explain(session, sql)).toMatchObject({
    code: 'PS001',
    message: expect.stringContaining('has statistics only'),
  });
});

test.each([
  'ANALYZE',
  'VACUUM FULL',
  'REINDEX SCHEMA public',
  'CREATE INDEX ON purchases (note); CREATE INDEX ON clicks (kind)',
  'ALTER TABLE purchases ADD COLUMN extra float8 DEFAULT random(); ALTER TABLE clicks ADD FOREIGN KEY (account_id) REFERENCES accounts',
])('sizes stay as they were after: %s', async (sql) => {
  const query = 'SELECT p.id FROM purchases p JOIN clicks USING (account_id) WHERE p.id < 5000';
  expect(await explain(session, `${sql}; ${query}`)).toBe(await explain(session, query));
});

test('a Setup cannot run on them either, and a restart keeps them', async () => {
  const { binaries } = await loadEngine();
  const image = await session.save();
  const scripts = [{ name: 'Setup', text: 'DELETE FROM lines', isImport: false }];
  await expect(Session.open(binaries, { ...image, scripts })).rejects.toThrow('has statistics only');
  expect(await explain(await Session.open(binaries, image), QUERIES[40])).toBe(
    await explain(session, QUERIES[40]),
  );
});

test('the plan, the schema and the planner trace know them', async () => {
  const { result: planned } = await planOf(
    session,
    `SELECT * FROM clicks, pg_am WHERE at < '2025-02-01'`,
    {},
  );
  expect(planned.statisticsOnly).toEqual(['clicks_1']);
  const bytes = Number(await native.run(`SELECT pg_relation_size('lines')`));
  expect(await session.schema()).toContainEqual(
    expect.objectContaining({ name: 'lines', isStatisticsOnly: true, estimatedRows: 120_000, bytes }),
  );
  expect(
    JSON.stringify(await tracePlanner(session, targetOf('SELECT * FROM lines WHERE item_id = 900'))),
  ).toContain('lines_item');
});

test('a row count can be changed, for partitions and indexes too, past a billion', async () => {
  expect(await explain(session, `SELECT planscope_set_rows('clicks', 4.8e9); TABLE clicks`)).toMatch(
    /^Append .* rows=4(?:80000|79999)\d{4} /,
  );
  const startup = async (sql) =>
    Number(/cost=(\d+\.\d+)/.exec(await explain(session, `${sql}; SELECT * FROM accounts WHERE id = 77`))[1]);
  expect([await startup(''), await startup(`SELECT planscope_set_rows('accounts', 1e9)`)]).toEqual([
    0.29, 0.57,
  ]);
  expect((await explain(session, `SELECT planscope_set_rows('lines', 1e14); SELECT 1`)).message).toContain(
    '16 TB',
  );
});

test('a foreign key gets no more values than its parent has rows', async () => {
  const perAccount = async (sql) =>
    Number(
      /rows=(\d+)/.exec(
        await explain(session, `${sql}; SELECT * FROM purchases WHERE account_id = 15000`),
      )[1],
    );
  const grown = `SELECT planscope_set_rows('purchases', 6e6)`;
  expect(await perAccount(grown)).toBeGreaterThan(300);
  expect(await perAccount(`${grown}; SELECT planscope_set_rows('accounts', 1.6e6)`)).toBeLessThan(6);
});

test.each([
  'purchases (token)',
  'purchases (status)',
  'lines (item_id, amount)',
  'accounts (lower(name))',
  `purchases (total) WHERE status = 'returned'`,
  'lines (quantity) INCLUDE (amount)',
])('a new index on %s is sized about as the server builds it', async (target) => {
  const create = `CREATE INDEX trial ON ${target}`;
  const real = Number(
    await native.run(`BEGIN; ${create}; SELECT pg_relation_size('trial') / 8192; ROLLBACK`),
  );
  const [[pages]] = await rowsOf(session, `${create}; SELECT pages FROM planscope_index_size('trial')`);
  expect(Math.abs(Math.log(pages / real))).toBeLessThan(Math.log(1.35));
});

test.each([
  [1, 0],
  [2, 0],
  [3, 1],
  [276, 1],
  [300, 2],
  [274_000, 3],
])('an index of %i pages on an integer has height %i', (pages, height) => {
  expect(btreeHeight(pages, 4)).toBe(height);
});

describe('the result of the query', () => {
  test.each([
    ['psql’s frame', (json) => ` statistics \n-----------\n ${json}\n(1 row)\n`],
    ['CSV', (json) => Papa.unparse([['statistics'], [json]])],
    ['a JSON export', (json) => JSON.stringify([{ statistics: json }])],
    ['COPY', (json) => json.replaceAll('\\', '\\\\')],
    ['the query above it', (json) => STATISTICS_QUERY + json],
  ])('reads the same in %s', (_form, wrap) => {
    expect(sqlOf(wrap(result))).toBe(sqlOf(result));
  });

  test('is refused when it is cut off', () => {
    expect(() => readStatisticsResult(result.slice(0, 5000))).toThrow('cut off');
  });

  test('says what a role without rights could not see', async () => {
    const limited = await native.run(
      `BEGIN READ ONLY; SET LOCAL ROLE pg_monitor; ${STATISTICS_QUERY} ROLLBACK`,
    );
    expect(inspectSource(limited, 'result').warnings).toEqual([
      expect.stringContaining('no column statistics for'),
      expect.stringContaining('2 extended'),
    ]);
  });
});

describe('from other versions, the plans are those that they printed', () => {
  const read = (path) => readFileSync(`engine/import/statistics/fixtures/${path}`, 'utf8');
  const replanned = async (old, path) => {
    const queries = read(path).match(/^SELECT.*/gm);
    const plans = [];
    for (const sql of queries) plans.push(`${sql}\n${await explain(old, sql)}\n\n`);
    return plans.join('');
  };

  test('15: the query’s result, with extended statistics, settings and a collation', async () => {
    const old = await importedSession(read('version-15/schema.sql'), sqlOf(read('version-15/result.txt')));
    expect(old.reports.flatMap(({ problems }) => problems)).toEqual([]);
    expect(await replanned(old, 'version-15/plans.txt')).toBe(read('version-15/plans.txt'));
    expect(await rowsOf(old, `SELECT 'a' < 'B', current_setting('enable_self_join_elimination')`)).toEqual([
      ['t', 'off'],
    ]);
  });

  test('18: pg_dump --no-data --statistics', async () => {
    const old = await importedSession(read('version-18/statistics.sql'));
    expect(old.reports[0].problems).toEqual([]);
    expect(await replanned(old, 'version-18/plans.txt')).toBe(read('version-18/plans.txt'));
  });
});
