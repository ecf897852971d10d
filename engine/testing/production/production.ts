import { readFileSync } from 'node:fs';
import { STATISTICS_QUERY } from '../../import/statistics/query.ts';
import { splitScript } from '../../sql/split.ts';

const read = (name) => readFileSync(`engine/testing/production/${name}.sql`, 'utf8');

export const SCHEMA = read('schema');
export const QUERIES = splitScript(read('queries')).statements.map(({ text }) => text);

/** Loads the rows into a native server, changes some after the last VACUUM, and asks for statistics without superuser. */
export async function loadProduction(server, scale) {
  const [tables, indexes] = SCHEMA.split('-- Rows go here.');
  await server.run(
    'CREATE ROLE app; GRANT CREATE ON DATABASE postgres TO app; GRANT ALL ON SCHEMA public TO app; SET ROLE app',
  );
  await server.run(tables);
  // A dropped column gives the others numbers that a dump does not keep.
  await server.run('ALTER TABLE accounts DROP city, DROP country, DROP created_at, DROP deleted_at');
  await server.run(
    'ALTER TABLE accounts ADD city text NOT NULL, ADD country text NOT NULL, ADD created_at timestamptz NOT NULL, ADD deleted_at timestamptz',
  );
  await server.run(read('rows').replaceAll(':scale', `${scale}::float8`));
  await server.run(`${indexes}; REFRESH MATERIALIZED VIEW spending`);
  await server.run('VACUUM ANALYZE');
  await server.run('UPDATE purchases SET total = total + 1 WHERE id % 500 = 0; ANALYZE purchases');
  return server.run(STATISTICS_QUERY);
}

const SHAPE = [
  'Node Type',
  'Strategy',
  'Partial Mode',
  'Join Type',
  'Relation Name',
  'Index Name',
  'Scan Direction',
  'Workers Planned',
  'Parallel Aware',
];
const shapeOf = (node) => [SHAPE.map((key) => node[key]), (node.Plans ?? []).map(shapeOf)];

/** Two outputs of EXPLAIN (FORMAT JSON). */
export function agreement(native, here) {
  const [expected, got] = [native, here].map((output) => JSON.parse(output)[0].Plan);
  return {
    isSameShape: JSON.stringify(shapeOf(expected)) === JSON.stringify(shapeOf(got)),
    costError: Math.abs(got['Total Cost'] / expected['Total Cost'] - 1),
  };
}
