import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { importedSession, openSession, rowsOf } from '../../testing/session.ts';
import { fillWithTestData } from './fill.ts';

const SCHEMA = readFileSync('engine/testing/awkward-schema.sql', 'utf8');

/** PostgreSQL itself checks each key again when it is added anew. */
const REVALIDATE = `DO $$ DECLARE key record; BEGIN
  FOR key IN SELECT conrelid::regclass AS owner, pg_get_constraintdef(oid) AS definition FROM pg_constraint WHERE contype = 'f' LOOP
    EXECUTE format('ALTER TABLE %s ADD %s', key.owner, key.definition);
  END LOOP; END $$; SELECT 1`;

const fill = (session, rows) => session.use((machine) => fillWithTestData(machine, rows));

let made, filled;
beforeAll(async () => {
  made = await fill(await importedSession(SCHEMA), 500);
  filled = await openSession('empty', SCHEMA + made.sql);
});

test('every table gets its rows, unless its key has too few values', async () => {
  expect(made.warnings).toEqual(['public.switches got 2 rows: its keys and checks let no more through.']);
  expect(await rowsOf(filled, 'SELECT count(*), count(DISTINCT region) FROM visits')).toEqual([['500', '2']]);
});

test('foreign keys hold, through cycles, trees and shared columns', async () => {
  expect(await rowsOf(filled, REVALIDATE)).toEqual([['1']]);
  expect(
    await rowsOf(filled, `SELECT count(*) FILTER (WHERE parent >= id), count(parent) FROM "Odd one"."a'b"`),
  ).toEqual([['0', '499']]);
});

test('the same schema gives the same rows, and sequences go on after them', async () => {
  const digest = 'SELECT md5(string_agg(p::text, id::text ORDER BY id)) FROM people p';
  const again = await fill(await importedSession(SCHEMA), 500);
  expect(await rowsOf(await importedSession(SCHEMA, again.sql), digest)).toEqual(
    await rowsOf(filled, digest),
  );
  expect(await rowsOf(filled, `INSERT INTO tenants (code) VALUES ('ZZZ') RETURNING id`)).toEqual([['501']]);
});

test('a table with rows is left alone and referred to, and one that cannot be filled says why', async () => {
  const schema = `CREATE TABLE a (id text PRIMARY KEY); INSERT INTO a VALUES ('x'), ('y'); CREATE TABLE b (a text NOT NULL REFERENCES a);
    CREATE TABLE c (n txid_snapshot NOT NULL);`;
  const { sql, warnings } = await fill(await importedSession(schema), 100);
  expect(warnings).toEqual([expect.stringMatching(/^public.c got 0 rows: null value in column "n"/)]);
  expect(
    await rowsOf(
      await importedSession(schema, sql),
      'SELECT count(*), count(DISTINCT a), (SELECT count(*) FROM a) FROM b',
    ),
  ).toEqual([['100', '2', '2']]);
});

test('a child of a table with statistics only stays empty, with the reason', async () => {
  const session =
    await importedSession(`CREATE TABLE a (id int PRIMARY KEY); CREATE TABLE b (a int REFERENCES a);
    SELECT pg_restore_relation_stats('schemaname', 'public', 'relname', 'a', 'relpages', 9, 'reltuples', 99::real)`);
  expect((await fill(session, 10)).warnings).toEqual([
    expect.stringContaining('b got 0 rows: Table "a" has statistics only'),
  ]);
});

describe.skipIf(!process.env.PLANSCOPE_CORPUS)('real schemas', () => {
  test.each(['pagila/pagila-schema.sql', 'synapse/structure.sql'])('%s is filled whole', async (file) => {
    const schema = readFileSync(`${process.env.PLANSCOPE_CORPUS}/dumps/${file}`, 'utf8');
    const { sql, warnings } = await fill(await importedSession(schema), 200);
    expect(warnings).toEqual([]);
    expect(await rowsOf(await importedSession(schema, sql), REVALIDATE)).toEqual([['1']]);
  });
});
