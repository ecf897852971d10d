import * as fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { check } from '../testing/property.ts';
import { openSession, rowsOf, targetOf } from '../testing/session.ts';
import { traceExecutor } from './executor-trace.ts';
import { tracePlanner } from './planner-trace.ts';
import { WireLog } from './wire.ts';

let session;
beforeAll(async () => {
  session = await openSession(
    'empty',
    `
    CREATE TABLE t AS SELECT generate_series(1, 10) id;
    CREATE TABLE log (id int);
    CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN INSERT INTO log VALUES (NEW.id); RETURN NEW; END $$;
    CREATE TRIGGER noted AFTER UPDATE ON t FOR EACH ROW EXECUTE FUNCTION note();
    CREATE FUNCTION safely(n int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$
      BEGIN RETURN (SELECT max(1 / (id - n)) FROM t); EXCEPTION WHEN division_by_zero THEN RETURN 0; END $$`,
  );
});

const trace = (sql, mode = 'text') => traceExecutor(session, targetOf(sql), mode);

test('the phases follow each other, and an AFTER trigger’s statements are in ExecutorFinish', async () => {
  const {
    statements: [main],
    commandTag,
    totalMs,
  } = await trace('UPDATE t SET id = id + 1 WHERE id <= 4');
  expect(main.phases.map(({ name }) => name)).toEqual([
    'Planning',
    'ExecutorStart',
    'ExecutorRun',
    'ExecutorFinish',
    'ExecutorEnd',
  ]);
  main.phases.forEach(({ startMs, ms }, index) =>
    expect(startMs + ms).toBeLessThanOrEqual(main.phases[index + 1]?.startMs ?? totalMs),
  );
  expect([commandTag, main.rowsProcessed]).toEqual(['UPDATE 4', 4]);
  expect(main.phases[3].statements).toMatchObject([
    {
      sql: 'INSERT INTO log VALUES (NEW.id)',
      calls: 4,
      rowsProcessed: 4,
      plan: expect.stringMatching(/^Insert on log/),
    },
  ]);
  expect(await rowsOf(session, 'TABLE log')).toEqual([]);
});

test('the memory is that of the executor’s state', async () => {
  const memoryOf = async (rows) =>
    (await trace(`SELECT md5(g::text) FROM generate_series(1, ${rows}) g ORDER BY 1`)).statements[0]
      .memoryBytes;
  expect(await memoryOf(20_000)).toBeGreaterThan((await memoryOf(1)) + 20_000 * 32);
});

test.each([
  ['TABLE t', 'text', 'Remote'],
  ['TABLE t', 'analyze', 'None'],
  ['TABLE t', 'serialize', 'ExplainSerialize'],
  ['CREATE TABLE copy AS TABLE t', 'text', 'IntoRel'],
  ['DELETE FROM t RETURNING id', 'text', 'Tuplestore'],
])('%s as %s goes to Dest%s', async (sql, mode, destination) => {
  expect((await trace(sql, mode)).statements[0]).toMatchObject({ destination, rowsProcessed: 10 });
});

test('the wire messages, with their sizes', async () => {
  const { messages } = await trace('SELECT id, NULL::text AS nothing FROM t');
  expect(messages.map(({ name, bytes, count }) => [name, bytes, count])).toEqual([
    ['RowDescription', 54, undefined],
    ...[1, 2, 3].map(() => ['DataRow', 16, undefined]),
    ['DataRow', 7 * 16 + 1, 7],
    ['CommandComplete', 15, undefined],
    ['ReadyForQuery', 6, undefined],
  ]);
  expect(messages[1].fields).toEqual([
    { name: 'id', bytes: 5, value: '1', hex: '31' },
    { name: 'nothing', bytes: 4, value: null, hex: null },
  ]);
});

test('binary values decode to what PostgreSQL prints', async () => {
  const sql = `SET timezone = 'UTC'; SELECT -7::int2, 5, 9007199254740993, 'é'::text, 1.5::float8, 0.00012, -12345678.90, 100000000::numeric, 0::numeric,
    date '1999-12-31', timestamp '1999-12-31 23:59:59.25', timestamptz '2026-01-02 03:04:00', '{"a": 1}'::jsonb, NULL::int`;
  const values = async (mode) => (await trace(sql, mode)).messages.find(({ code }) => code === 'D').fields;
  const [text, binary] = [await values('text'), await values('binary')];
  expect(binary.map(({ value }) => value)).toEqual(text.map(({ value }) => value));
  expect(binary[1].hex).toBe('00 00 00 05');
});

test('messages read the same wherever the stream is split', () => {
  const stream = Uint8Array.from('1\0\0\0\x04C\0\0\0\x0dSELECT 0\0Z\0\0\0\x05I', (char) =>
    char.charCodeAt(0),
  );
  check(
    fc.property(fc.array(fc.nat(stream.length)), (cuts) => {
      const log = new WireLog();
      [...cuts.toSorted((a, b) => a - b), stream.length].forEach((end, index, ends) =>
        log.add(stream.subarray(ends[index - 1] ?? 0, end)),
      );
      expect(log.messages({}).map(({ fields }) => fields[0]?.value)).toEqual([
        undefined,
        'SELECT 0',
        'I: idle',
      ]);
    }),
  );
});

test('an error ends a trace, or is caught by a function, and the engine goes on', async () => {
  await expect(trace('SELECT 1 / (id - 5) FROM t')).rejects.toThrow('division by zero');
  await expect(tracePlanner(session, targetOf('SELECT 1 / 0 FROM t'))).rejects.toThrow('division by zero');
  const {
    statements: [main],
  } = await trace('SELECT safely(id + 5) FROM t');
  expect(main.phases[2].statements).toMatchObject([{ calls: 10, failures: 5, rowsProcessed: 5 }]);
  expect(
    (await tracePlanner(session, targetOf('SELECT safely(5) FROM log'))).tables.map(({ table }) => table),
  ).toEqual(['log']);
});
