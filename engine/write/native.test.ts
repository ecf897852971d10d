import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { executionMs } from '../plan/plan.ts';
import { readPlans } from '../read/read.ts';
import { FORMATS } from '../sql/options.ts';
import { startNative } from '../testing/native.ts';
import { expectAgreement, expectRoundTrips, maskTimes } from '../testing/oracle/agreement.ts';
import { readOne, shape } from '../testing/plans.ts';
import { plansToString } from './write.ts';

let server;
beforeAll(async () => {
  server = await startNative({
    logging_collector: 'on',
    log_destination: 'stderr,csvlog,jsonlog',
    log_line_prefix: '%m [%p] %q%u@%d app=%a ',
    parallel_setup_cost: 0,
    parallel_tuple_cost: 0,
    min_parallel_table_scan_size: 0,
    min_parallel_index_scan_size: 0,
  });
  await server.run(`
    LOAD 'pg_overexplain';
    CREATE TABLE big AS SELECT g id, g % 100 k, g / 50 batch, md5(g::text) v FROM generate_series(1, 20000) g;
    CREATE INDEX ON big (k); CREATE INDEX ON big (batch);
    CREATE TABLE small AS SELECT g id FROM generate_series(1, 100) g;
    CREATE INDEX ON small (id);
    CREATE EXTENSION postgres_fdw;
    CREATE SERVER self FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '${server.folder}', port '5432', async_capable 'true');
    CREATE USER MAPPING FOR postgres SERVER self OPTIONS (user 'postgres');
    CREATE TABLE spread (id int) PARTITION BY RANGE (id);
    CREATE TABLE near PARTITION OF spread FOR VALUES FROM (1000) TO (2000);
    CREATE FOREIGN TABLE far PARTITION OF spread FOR VALUES FROM (0) TO (1000) SERVER self OPTIONS (table_name 'small')`);
  await server.run('VACUUM ANALYZE');
});
afterAll(() => server?.stop());

async function outputsOf(settings, options, sql) {
  const outputs = {};
  // The first run fills the caches.
  for (const format of ['text', ...FORMATS]) {
    outputs[format] = await server.run(
      `BEGIN; ${settings}; EXPLAIN (${options}, FORMAT ${format}) ${sql}; ROLLBACK`,
    );
  }
  return outputs;
}

const PARALLEL = [
  ['', 'SELECT count(*) FROM big'],
  ['', 'SELECT * FROM big ORDER BY v'],
  [`SET work_mem = '64kB'`, 'SELECT * FROM big ORDER BY v'],
  ['SET enable_sort = off', 'SELECT k, count(*) FROM big GROUP BY k'],
  ['SET enable_nestloop = off; SET enable_mergejoin = off', 'SELECT count(*) FROM big JOIN big b USING (v)'],
  ['SET enable_seqscan = off; SET enable_indexscan = off', 'SELECT count(v) FROM big WHERE k < 50'],
  ['SET enable_seqscan = off; SET enable_sort = off', 'SELECT * FROM big ORDER BY batch, v'],
  [
    'SET enable_hashjoin = off; SET enable_mergejoin = off',
    'SELECT count(*) FROM big JOIN small ON small.id = big.k',
  ],
  ['', 'SELECT id FROM big WHERE k = (SELECT 1) UNION ALL SELECT id FROM small'],
];

describe.each(['ANALYZE', 'ANALYZE, VERBOSE, WAL, DEBUG', 'ANALYZE, VERBOSE, TIMING OFF, BUFFERS OFF'])(
  'with real workers and %s',
  (options) => {
    // One worker and no leader do the same on every run.
    test.each(PARALLEL)('the formats agree: %s %s', async (settings, sql) => {
      const alone = `SET max_parallel_workers_per_gather = 1; SET parallel_leader_participation = off; SET debug_parallel_query = on; ${settings}`;
      const outputs = await outputsOf(alone, options, sql);
      expect(outputs.text).toContain('Workers Launched: 1');
      expectRoundTrips(outputs);
      expectAgreement(outputs, (text) => maskTimes(text).replace(/(hit=|Hit.Blocks\W+)[1-9]\d*/g, '$11'));
    });

    test.each(PARALLEL)('each format survives a round trip: %s %s', async (settings, sql) => {
      const outputs = await outputsOf(
        `SET max_parallel_workers_per_gather = 3; ${settings}`,
        `${options}, IO`,
        sql,
      );
      expect(outputs.text).toMatch(/Workers Launched: [1-3]/);
      expectRoundTrips(outputs);
    });
  },
);

test.each([
  'SELECT count(*) FROM far',
  'SELECT * FROM far JOIN far f USING (id)',
  'TABLE spread',
  'INSERT INTO far VALUES (1)',
  'UPDATE far SET id = 1 WHERE id = 1',
  'DELETE FROM far WHERE id = 1',
  'UPDATE spread SET id = id + random(0, 0)',
])('the formats agree on postgres_fdw: %s', async (sql) => {
  const outputs = await outputsOf('SET max_parallel_workers_per_gather = 0', 'VERBOSE', sql);
  expect(outputs.text).toContain('Remote SQL');
  expectRoundTrips(outputs);
  expectAgreement(outputs);
});

test('auto_explain’s entries are read from all three kinds of log, in all four formats', async () => {
  const query = `INSERT INTO watched\n  SELECT id /* "a", 'b' */ FROM small WHERE id < 3`;
  await server.run(`
    CREATE TABLE watched (id int);
    CREATE FUNCTION watch() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM count(*) FROM added; RETURN NULL; END $$;
    CREATE TRIGGER watch AFTER INSERT ON watched REFERENCING NEW TABLE AS added EXECUTE FUNCTION watch();
    LOAD 'auto_explain'; SET max_parallel_workers_per_gather = 0; SET enable_indexscan = off; SET enable_bitmapscan = off;
    SET auto_explain.log_analyze = on; SET auto_explain.log_nested_statements = on; SET auto_explain.log_triggers = on;
    SET auto_explain.log_min_duration = 0`);
  for (const format of FORMATS) {
    await server.run(`SET auto_explain.log_format = ${format}`);
    await server.run(query);
    await server.run(`DO $$ BEGIN RAISE LOG 'after ${format}'; END $$`);
  }
  await server.run('RESET ALL');

  const folder = join(server.folder, 'data/log');
  const logs = () => readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
  await expect
    .poll(() => logs().filter((log) => log.includes('after xml')).length, { timeout: 30_000 })
    .toBe(3);
  for (const log of logs()) {
    const { plans, warnings } = readPlans(log);
    expect([...warnings, ...plans.flatMap((read) => read.warnings)]).toEqual([]);
    expect(plans.map(({ plan, query: text }) => [plan.source.format, shape(plan.root), text])).toEqual(
      FORMATS.flatMap((format) => [
        [format, 'Aggregate(Named Tuplestore Scan)', 'SELECT count(*) FROM added'],
        [format, 'ModifyTable(Seq Scan)', query],
      ]),
    );
    const durations = [...log.matchAll(/duration: ([\d.]+) ms/g)].map(([, ms]) => Number(ms));
    expect(plans.map(({ plan }) => executionMs(plan))).toEqual(durations);
    const texts = plans.map(({ plan }) =>
      maskTimes(plansToString([plan], 'text')).replace(/\(cost=.*?\)/g, ''),
    );
    expect(new Set(texts).size).toBe(2);
    expect(readOne(texts[1]).properties.get('Triggers')).toHaveLength(1);
  }
});
