import { beforeAll, expect, test } from 'vitest';
import { openSession } from '../testing/session.ts';
import { completionsAt } from './completion.ts';

let tables;
beforeAll(async () => {
  const session = await openSession('empty', 'CREATE TABLE a (x int, "Y z" int); CREATE TABLE "B" (w int)');
  tables = await session.schema();
});

const at = (sql) =>
  completionsAt(sql.replace('|', ''), sql.indexOf('|'), tables).completions.map(({ text }) => text);

test('after an alias come its table’s columns, quoted as needed', () => {
  expect(at('SELECT t.| FROM a AS t, "B" b')).toEqual(['x', '"Y z"']);
  expect(at('SELECT b.w| FROM a t, "B" b')).toEqual(['w']);
});

test('after FROM come tables', () => {
  expect(at('SELECT * FROM |')).toEqual(['"B"', 'a']);
});

test('elsewhere come the columns of this statement’s tables first', () => {
  expect(at('SELECT * FROM a; SELECT | FROM "B"')).toEqual(['w', '"B"', 'a']);
});
