import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EXTENSION_BUNDLES } from '../postgres/extensions.ts';
import { Session } from '../postgres/session.ts';
import { importedSession, loadEngine, openSession, rowsOf } from '../testing/session.ts';

const dump = (body) => `--
-- PostgreSQL database dump
--
\\restrict abc123
SET statement_timeout = 0;
SET client_encoding = 'UTF8';
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET client_min_messages = warning;
SET row_security = off;
${body}
--
-- PostgreSQL database dump complete
--
\\unrestrict abc123
`;

test('a dump with its database, owners, grants, collations and tablespaces loads unedited', async () => {
  const session = await importedSession(
    dump(`DROP DATABASE IF EXISTS app;
ALTER TABLE ONLY public.t DROP CONSTRAINT t_pkey;
DROP TABLE public.t;
CREATE DATABASE app WITH TEMPLATE = template0 ENCODING = 'UTF8' LOCALE = 'en_US.UTF-8';
ALTER DATABASE app OWNER TO boss;
ALTER DATABASE app SET random_page_cost TO '1.1';
\\connect app
CREATE SCHEMA public;
SET default_tablespace = fast;
CREATE TABLE public.t (id int NOT NULL, name text COLLATE pg_catalog."de-DE-x-icu");
ALTER TABLE public.t OWNER TO "The Boss";
CREATE UNLOGGED TABLE public.scratch (n int) TABLESPACE fast;
COPY public.t (id, name) FROM stdin;
1	a;b\\tc
2	\\N
\\.
COPY public.scratch (n) FROM stdin;
7
\\.
CREATE POLICY mine ON public.t TO reader USING (id = 1);
GRANT SELECT ON TABLE public.t TO reader, writer;
GRANT CONNECT ON DATABASE app TO reader;
ALTER DEFAULT PRIVILEGES FOR ROLE boss IN SCHEMA public GRANT SELECT ON TABLES TO reader;`),
  );
  expect(session.reports[0].problems).toEqual([]);
  expect(session.reports[0].notes.join()).toContain('reader, writer, boss');
  const restarted = await Session.open((await loadEngine()).binaries, await session.save());
  for (const each of [session, restarted]) {
    expect(await rowsOf(each, 'TABLE t')).toEqual([
      ['1', 'a;b\tc'],
      ['2', null],
    ]);
    expect(await rowsOf(each, 'TABLE scratch')).toEqual([['7']]);
    const state = `SELECT current_setting('random_page_cost'), current_setting('row_security'), reltuples, relallvisible FROM pg_class WHERE relname = 't'`;
    expect(await rowsOf(each, state)).toEqual([['1.1', 'on', '2', '1']]);
  }
});

test('what cannot load is listed with line and cause, and the rest goes on, also inside a transaction', async () => {
  const session = await importedSession(`CREATE EXTENSION postgis;
CREATE TABLE places (at geometry);
BEGIN;
CREATE TABLE t (id int PRIMARY KEY);
INSERT INTO t VALUES (1);
INSERT INTO t VALUES (1);
INSERT INTO t VALUES (2);
COPY places (at) FROM stdin;
0101
\\.
COPY t (id) FROM stdin;
3
x
\\.
\\i other.sql
COMMIT;
INSERT INTO t VALUES (9);`);
  expect(session.reports[0].problems.map(({ line, cause }) => [line, cause.split('.')[0]])).toEqual([
    [1, 'extension "postgis" is not available'],
    [2, 'type "geometry" does not exist'],
    [6, 'duplicate key value violates unique constraint "t_pkey"'],
    [8, 'relation "places" does not exist'],
    [13, 'invalid input syntax for type integer: "x"'],
    [15, 'Only psql can run this command'],
  ]);
  expect((await rowsOf(session, 'TABLE t')).flat()).toEqual(['1', '2', '9']);
});

test('a bad row far into a large COPY is placed, and leaves none of the rows before it', async () => {
  const rows = Array.from({ length: 60_000 }, (_, id) => `${id}\t${'x'.repeat(80)}`).join('\n');
  const session = await importedSession(
    `CREATE TABLE t (id int, pad text);\nCOPY t FROM stdin;\n${rows}\nbad\tx\n\\.\nCREATE TABLE u (LIKE t);\nCOPY u FROM stdin;\n${rows}\n\\.\n`,
  );
  expect(session.reports[0].problems).toMatchObject([{ line: 60_003 }]);
  expect(await rowsOf(session, 'SELECT (SELECT count(*) FROM t), count(*) FROM u')).toEqual([['0', '60000']]);
});

test('a dump that is cut off is called that', async () => {
  const { reports } = await importedSession(
    dump('CREATE TABLE public.t (id int);').split('--\n-- PostgreSQL database dump complete')[0],
  );
  expect(reports[0].problems).toMatchObject([{ cause: expect.stringContaining('cut off') }]);
});

test('rows that are cut off, in a second table of one name or in a block that psql would skip are not loaded', async () => {
  const session = await importedSession(`-- PostgreSQL database cluster dump
CREATE TABLE public.t (a text);
INSERT INTO public.t VALUES ('first');
CREATE TABLE u (a text);
\\connect other
CREATE TABLE public.t (a text);
INSERT INTO public.t VALUES ('second');
\\if false
DELETE FROM t;
\\elif :unknown
DELETE FROM t;
\\else
DELETE FROM t;
\\endif
COPY u FROM stdin;
whole
ha`);
  expect(session.reports[0]).toMatchObject({
    isCutOff: true,
    problems: [{ line: 6 }, { line: 10 }, { line: 15 }],
  });
  expect(await rowsOf(session, 'SELECT * FROM t, u')).toEqual([['first', 'whole']]);
});

test('a hand-written Setup stops at its first error and is not analyzed, but copes with roles and a missing extension', async () => {
  await expect(openSession('empty', 'CREATE TABLE t (a int); INSERT INTO nope VALUES (1)')).rejects.toThrow(
    '"nope" does not exist',
  );
  const session = await openSession(
    'empty',
    'BEGIN; CREATE TABLE t AS SELECT 1; GRANT ALL ON t TO app; CREATE EXTENSION postgis; CREATE TABLE p (g geometry)',
  );
  expect(session.reports[0].problemCount).toBe(2);
  expect(await session.schema()).toMatchObject([{ name: 't', estimatedRows: null }]);
});

test('every extension that is offered can be made, and is there again after a restart', async () => {
  const libraries = ['auto_explain', 'pg_overexplain', 'pg_plan_advice', 'spi'];
  const names = [...EXTENSION_BUNDLES.filter((name) => !libraries.includes(name)), 'moddatetime'];
  const session = await importedSession(
    names.map((name) => `CREATE EXTENSION IF NOT EXISTS "${name}" WITH SCHEMA public;`).join('\n'),
  );
  expect(session.reports[0].problems).toEqual([]);
  const restarted = await Session.open((await loadEngine()).binaries, await session.save());
  expect(
    await rowsOf(
      restarted,
      `SELECT similarity('word', 'words') > 0.5, 'A'::citext = 'a', length(digest('a', 'sha1')), unaccent('é')`,
    ),
  ).toEqual([['t', 't', '20', 'e']]);
});

test('an extension that a run makes is gone afterwards, and can be made again', async () => {
  const session = await openSession('empty');
  for (let run = 0; run < 2; run++)
    expect(await rowsOf(session, `CREATE EXTENSION earthdistance CASCADE; SELECT earth() > 0`)).toEqual([
      ['t'],
    ]);
});

describe.skipIf(!process.env.PLANSCOPE_CORPUS)('real dumps load whole', () => {
  test.each([
    [['chinook/Chinook_PostgreSql.sql'], 'playlist_track', 8715],
    [['pagila/pagila-schema.sql', 'pagila/pagila-data.sql'], 'payment', 16_049],
    [['synapse/structure.sql'], 'appservice_stream_position', 1],
  ])('%s', async (files, name, estimatedRows) => {
    const session = await importedSession(
      ...files.map((file) => readFileSync(`${process.env.PLANSCOPE_CORPUS}/dumps/${file}`, 'utf8')),
    );
    expect(session.reports.flatMap(({ problems }) => problems)).toEqual([]);
    expect(await session.schema()).toContainEqual(expect.objectContaining({ sqlName: name, estimatedRows }));
  });
});
