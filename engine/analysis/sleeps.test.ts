import { afterAll, beforeAll, expect, test } from 'vitest';
import { nodeTitle } from '../plan/naming.ts';
import { startNative } from '../testing/native.ts';
import { readOne } from '../testing/plans.ts';
import { expectSoundNumbers } from '../testing/timing.ts';
import { analyze } from './analysis.ts';

// Each call of slow() sleeps for one unit, so we know which node must have how many. A busy machine lengthens sleeps
// and delays other nodes, so a case may be run again; a wrong attribution is wrong every time.

const UNIT_MS = 60;

let server;
beforeAll(async () => {
  server = await startNative({ max_parallel_workers_per_gather: 0 });
  await server.run(`
    CREATE FUNCTION slow(n int DEFAULT 1) RETURNS int LANGUAGE plpgsql PARALLEL SAFE COST 1
      AS $$ BEGIN PERFORM pg_sleep(${UNIT_MS / 1000}); RETURN n; END $$;
    CREATE FUNCTION stable_slow(n int) RETURNS int LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$ BEGIN RETURN slow(n); END $$;
    CREATE FUNCTION slow_trigger() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM slow(); RETURN NEW; END $$;
    CREATE TABLE one AS SELECT 1 id;
    CREATE TABLE other AS SELECT 1 id;
    CREATE TABLE three AS SELECT generate_series(1, 3) id;
    CREATE TABLE many AS SELECT g id, g % 2 k FROM generate_series(1, 2000) g;
    CREATE INDEX ON many (id);
    CREATE TABLE watched (id int);
    CREATE TRIGGER first BEFORE INSERT ON watched FOR EACH ROW EXECUTE FUNCTION slow_trigger();
    CREATE TRIGGER last AFTER INSERT ON watched FOR EACH ROW EXECUTE FUNCTION slow_trigger();
    ANALYZE`);
});
afterAll(() => server?.stop());

const PARALLEL = `SET max_parallel_workers_per_gather = 2; SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0;
  SET min_parallel_table_scan_size = 0; SET debug_parallel_query = on`;

/** [what, settings, statement, the nodes that slept with their units] */
const CASES = [
  [
    'an InitPlan with two users',
    '',
    'SELECT * FROM one, three WHERE one.id = (SELECT slow()) AND three.id = one.id',
    ['Result 1'],
  ],
  [
    'an InitPlan used in a select list below its owner',
    '',
    'SELECT id + (SELECT slow()) FROM three ORDER BY 1',
    ['Result 1'],
  ],
  ['an InitPlan in an index condition', '', 'SELECT * FROM many WHERE id = (SELECT slow())', ['Result 1']],
  ['an InitPlan that uses another', '', 'SELECT (SELECT slow((SELECT slow())))', ['Result 1', 'Result 1']],
  [
    'an InitPlan whose user sleeps too',
    '',
    'SELECT * FROM three WHERE slow(id) > (SELECT slow())',
    ['Seq Scan on three 3', 'Result 1'],
  ],
  ['a SubPlan in loops', '', 'SELECT (SELECT slow(three.id) FROM one) FROM three', ['Seq Scan on one 3']],
  [
    'a hashed SubPlan',
    '',
    'SELECT * FROM three WHERE id NOT IN (SELECT slow() FROM one)',
    ['Seq Scan on one 1'],
  ],
  [
    'a SubPlan in an index condition',
    'SET enable_hashjoin = off; SET enable_mergejoin = off',
    'SELECT * FROM three JOIN many ON many.id = (SELECT slow(three.id))',
    ['Result 3'],
  ],
  [
    'a CTE with two scans',
    '',
    'WITH c AS (SELECT slow(id) FROM three) SELECT * FROM c UNION ALL SELECT * FROM c',
    ['Seq Scan on three 3'],
  ],
  [
    'a CTE whose second scan has a slow filter',
    '',
    'WITH c AS (SELECT slow(id) n FROM three) SELECT * FROM c UNION ALL SELECT * FROM c WHERE slow(n) > 0',
    ['Seq Scan on three 3', 'CTE Scan on c c_1 3'],
  ],
  [
    'a CTE that two scans advance in turn',
    '',
    'WITH c AS (SELECT slow(id) FROM three) (TABLE c LIMIT 1) UNION ALL TABLE c',
    ['Seq Scan on three 3'],
  ],
  [
    'a CTE whose scan sleeps too',
    '',
    'WITH c AS MATERIALIZED (SELECT slow() n FROM one) SELECT slow(n), slow(n) FROM c',
    ['CTE Scan on c 2', 'Seq Scan on one 1'],
  ],
  [
    'a CTE that reads a CTE',
    '',
    'WITH a AS (SELECT slow() n FROM one), b AS (SELECT slow(n) FROM a) TABLE b',
    ['Seq Scan on one 1', 'CTE Scan on a 1'],
  ],
  [
    'two CTEs of one name',
    '',
    'WITH c AS (SELECT slow() n FROM one) SELECT * FROM c, (WITH c AS (SELECT slow(id) FROM three) TABLE c) d',
    ['Seq Scan on one 1', 'Seq Scan on three 3'],
  ],
  [
    'a recursive CTE',
    '',
    'WITH RECURSIVE r AS (SELECT 1 n UNION ALL SELECT slow(n + 1) FROM r WHERE n < 3) TABLE r',
    ['WorkTable Scan on r r_1 2'],
  ],
  [
    'a data-modifying CTE that is never read',
    '',
    'WITH u AS (UPDATE one SET id = slow()) SELECT 1',
    ['Seq Scan on one 1'],
  ],
  [
    'one that is read in part',
    '',
    'WITH u AS (UPDATE three SET id = slow(id) RETURNING id) TABLE u LIMIT 1',
    ['Seq Scan on three 3'],
  ],
  [
    'Memoize',
    '',
    'SELECT * FROM many, LATERAL (SELECT stable_slow(k) FROM generate_series(k, k) OFFSET 0) s',
    ['Function Scan on generate_series 2'],
  ],
  ['triggers inside and outside the writing node', '', 'INSERT INTO watched VALUES (1)', []],
  ['a single worker', PARALLEL, 'SELECT slow()', ['Result 1']],
  [
    'each process under a Gather',
    PARALLEL,
    'SELECT * FROM many WHERE id NOT IN (SELECT stable_slow(id) FROM generate_series(1, 1) id)',
    ['Function Scan on generate_series id 1'],
  ],
  [
    'a Gather without its leader',
    `${PARALLEL}; SET parallel_leader_participation = off`,
    'SELECT * FROM many WHERE id NOT IN (SELECT stable_slow(id) FROM generate_series(1, 1) id)',
    ['Function Scan on generate_series id 1'],
  ],
  [
    'an InitPlan above a Gather',
    PARALLEL,
    'SELECT count(*) FROM many WHERE k = (SELECT slow())',
    ['Result 1'],
  ],
  [
    'members of a Parallel Append that one process runs',
    PARALLEL,
    'SELECT slow() UNION ALL SELECT slow(slow()) UNION ALL SELECT id FROM many',
    ['Result 1', 'Result 2'],
  ],
];

test.for(
  CASES.flatMap((entry) => ['TEXT', 'JSON, VERBOSE'].map((format) => [entry[0], format, ...entry.slice(1)])),
)('%s (%s)', { retry: 5 }, async ([, format, settings, sql, expected]) => {
  const plan = readOne(
    await server.run(`BEGIN; ${settings}; EXPLAIN (ANALYZE, WAL, FORMAT ${format}) ${sql}; ROLLBACK`),
  );
  const { timing } = analyze(plan);
  const slept = plan.nodes
    // A Gather's own time is that of starting its workers and waiting for the slowest.
    .filter((node) => !node.type.startsWith('Gather') || sql.includes('(SELECT slow())'))
    .map(
      (node) =>
        `${nodeTitle(node).replace(/(public|pg_catalog)\./, '')} ${Math.round(timing.nodes[node.id].selfMs / UNIT_MS)}`,
    );
  expect(slept.filter((entry) => !entry.endsWith(' 0')).toSorted(), plan.source.text).toEqual(
    expected.toSorted(),
  );
  expect(Math.round(timing.breakdown.remainderMs / UNIT_MS)).toBe(0);
  expectSoundNumbers(plan);
});
