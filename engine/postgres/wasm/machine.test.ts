import { beforeEach, expect, test } from 'vitest';
import { loadEngine } from '../../testing/session.ts';
import { query } from '../connection.ts';
import { Machine } from './machine.ts';

// Each of these fails when an upgrade of PGlite changes an internal that we rely on.

let machine;
beforeEach(async () => {
  const { binaries, read } = await loadEngine();
  machine = await Machine.start(binaries, await read('shop'));
});

const value = async (sql) => (await query(machine, sql))[0][0];
const FILES = `
  SELECT string_agg(f || md5(pg_read_binary_file(f)), ' ' ORDER BY f)
  FROM (SELECT d || '/' || pg_ls_dir(d) f FROM unnest('{base/5,global,pg_xact}'::text[]) d) files`;

test('restore brings back memory and every byte of every file, again and again', async () => {
  await value(FILES);
  machine.checkpoint();
  const files = await value(FILES);
  for (const change of [
    'UPDATE stock SET quantity = 0',
    'DROP TABLE reviews',
    'TRUNCATE stock',
    'CREATE TABLE t AS TABLE stock',
  ]) {
    await query(machine, `SET work_mem = '9MB'; ${change}`);
    await query(machine, 'CHECKPOINT');
    expect(await value(FILES)).not.toBe(files);
    machine.restore();
    expect(await value(FILES)).toBe(files);
    expect(await value('SHOW work_mem')).toBe('4MB');
  }
});

test('loading a library is noticed', async () => {
  machine.checkpoint();
  await query(machine, `LOAD 'file_fdw'`);
  expect(machine.canRestore).toBe(false);
});

test('a crash is reported until the machine is restored', async () => {
  await query(machine, 'CREATE FUNCTION f() RETURNS int LANGUAGE plpgsql AS $$ BEGIN RETURN f(); END $$');
  await query(machine, `SET max_stack_depth = '7MB'`);
  machine.checkpoint();
  await expect(query(machine, 'SELECT f() WHERE $1::bool', ['true'])).rejects.toThrow('stack depth');
  await expect(query(machine, 'SELECT 1')).rejects.toThrow('stack depth');
  machine.restore();
  expect(await value('SELECT 1')).toBe('1');
});

test('prewarm reads a relation into shared buffers', async () => {
  await query(machine, 'BEGIN');
  machine.prewarm(
    Number(await value(`SELECT 'stock'::regclass::oid`)),
    Number(await value(`SELECT pg_relation_size('stock') / 8192`)),
  );
  const [{ Plan }] = JSON.parse(await value('EXPLAIN (ANALYZE, FORMAT JSON) TABLE stock'));
  expect(Plan['Shared Read Blocks']).toBe(0);
});

test('no timer of PostgreSQL’s is left to fire in JavaScript', async () => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const before = timers();
  await query(machine, `SET idle_in_transaction_session_timeout = '1h'; BEGIN`);
  await query(machine, 'SELECT 1');
  expect(timers()).toBe(before);
});
