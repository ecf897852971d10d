import { expect, test } from '@playwright/test';
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { planscope, startServer } from './cli.js';

function file(name, content) {
  const path = test.info().outputPath(name);
  writeFileSync(path, content);
  return path;
}

test('explain prints a plan of shop, with no option on unless asked', () => {
  expect(planscope(['explain'], 'TABLE stock')).toEqual({
    status: 0,
    stdout: 'Seq Scan on stock  (cost=0.00..62.00 rows=4000 width=13)\n',
    stderr: '',
  });
  expect(planscope(['explain', '-', '--options', 'analyze, debug'], 'TABLE stock').stdout).toMatch(
    /actual time.*Plan Node ID/s,
  );
});

test('several plans are one document in every format', () => {
  const print = (format) =>
    planscope(
      ['explain', '--format', format, '--options', 'costs off'],
      'EXPLAIN SELECT 1; EXPLAIN TABLE stock',
    ).stdout;
  expect(print('text')).toBe('Result\n\nSeq Scan on stock\n');
  expect(JSON.parse(print('json')).map(({ Plan }) => Plan['Node Type'])).toEqual(['Result', 'Seq Scan']);
  expect(print('yaml').match(/^- Plan:/gm)).toHaveLength(2);
  expect(print('xml').match(/<\/?(explain|Query)/g)).toEqual([
    '<explain',
    '<Query',
    '</Query',
    '<Query',
    '</Query',
    '</explain',
  ]);
});

test('setup files run in order on the empty database', () => {
  const setup = [
    '--setup',
    file('a.sql', 'CREATE TABLE stock (a int) -- mine'),
    '--setup',
    file('b.sql', 'INSERT INTO stock VALUES (1); ANALYZE'),
  ];
  expect(planscope(['explain', file('q.sql', 'TABLE stock'), ...setup]).stdout).toContain('rows=1 ');
});

test('a SQL error names its file and place, and exits with 1', () => {
  const setup = file('b.sql', 'SELECT 1;\nSELECT nope');
  expect(planscope(['explain', '--setup', file('a.sql', 'SELECT 1'), '--setup', setup], 'SELECT 1')).toEqual({
    status: 1,
    stdout: '',
    stderr: `${setup}:2:8: ERROR:  column "nope" does not exist\n  SELECT nope\n         ^\n`,
  });
  expect(planscope(['explain', 'missing.sql'])).toMatchObject({
    status: 1,
    stderr: 'missing.sql: There is no such file.\n',
  });
});

for (const args of [
  ['frobnicate'],
  ['--port', 'x'],
  ['explain', '--format', 'csv'],
  ['explain', '--options', 'speed'],
  ['explain', 'a', 'b'],
]) {
  test(`planscope ${args.join(' ')} is bad usage`, () => {
    expect(planscope(args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('error:'),
    });
  });
}

test('serve isolates the page, and names a port that is taken', async ({ request }) => {
  const { url, stop } = await startServer();
  try {
    expect((await request.get(url)).headers()['cross-origin-embedder-policy']).toBe('require-corp');
    expect(planscope(['--port', new URL(url).port])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('in use'),
    });
  } finally {
    stop();
  }
});

test('--setup takes a gzipped dump, CSV and test data, and lists what does not load', () => {
  const dump = file(
    'dump.sql.gz',
    gzipSync('CREATE DATABASE a;\nCREATE EXTENSION postgis;\nCREATE TABLE t (id int PRIMARY KEY);\n'),
  );
  const csv = file('days.csv', 'day\n03/04/2024\n');
  const query = `SELECT * FROM t, days WHERE day = '2024-04-03'`;
  const flags = ['explain', '--setup', dump, '--setup', csv, '--test-data', '70', '--options', 'analyze'];
  expect(planscope(flags, query)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--date-order dmy'),
  });
  expect(planscope([...flags, '--date-order', 'dmy'], query)).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^Nested Loop .* rows=70 .* rows=70\.00 /),
    stderr: expect.stringContaining('dump.sql.gz:2: not loaded: extension "postgis" is not available'),
  });
});

test('--setup takes statistics, and ANALYZE is refused on them', () => {
  const setups = ['result.txt', 'schema.sql'].flatMap((name) => [
    '--setup',
    `engine/import/statistics/fixtures/version-15/${name}`,
  ]);
  expect(planscope(['explain', ...setups], 'TABLE people').stdout).toContain('rows=199953 ');
  expect(planscope(['explain', ...setups, '--options', 'analyze'], 'TABLE people')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('has statistics only'),
  });
  expect(planscope(['statistics-query']).stdout).toContain('FROM pg_stats s');
});
