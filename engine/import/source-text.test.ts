import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ReadError } from '../read/errors.ts';
import { check } from '../testing/property.ts';
import { exportPieces, splitExport } from './export.ts';
import { MAX_IMPORT_BYTES } from './script.ts';
import { readSourceText } from './source-text.ts';
import { kindOf } from './sources.ts';

const read = (content, name = 'dump.sql', encoding = undefined) =>
  readSourceText(new Blob([content]), name, encoding);
const SQL = "CREATE TABLE t (a text);\nINSERT INTO t VALUES ('é');\n";

test.each([
  ['gzip', gzipSync(SQL)],
  ['gzip in several members', Buffer.concat([gzipSync(SQL.slice(0, 9)), gzipSync(SQL.slice(9))])],
  ['UTF-16 with CRLF', Buffer.from(`\ufeff${SQL.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['Windows-1252', Buffer.from(SQL, 'latin1')],
])('a script saved as %s reads like a clean one', async (_form, bytes) => {
  expect((await read(bytes)).text).toBe(SQL);
});

test('a dump is read in the encoding that it declares, and other files in the one that is chosen', async () => {
  const cyrillic = Buffer.of(0xe4, 0xe0);
  expect(await read(Buffer.concat([Buffer.from("SET client_encoding = 'WIN1251';\n"), cyrillic]))).toEqual({
    text: expect.stringContaining('да'),
  });
  expect(await read(cyrillic, 'a.csv', 'windows-1251')).toEqual({ text: 'да' });
  expect((await read(cyrillic, 'a.csv')).warning).toContain('Windows-1252');
});

test('a carriage return inside a value stays', async () => {
  expect((await read("SELECT 1;\nSELECT 'a\r\nb'")).text).toContain('a\r\nb');
});

test.each([
  ['PGDMP\x01\x0e\0', 'my shop.dump', 'custom format', "pg_restore --file=dump.sql 'my shop.dump'"],
  [gzipSync('PGDMP\x01\x0e\0'), 'shop.dump.gz', 'custom format', 'dump.sql shop.dump'],
  ['PK\x03\x04....[Content_Types].xml', 'a.xlsx', 'a spreadsheet', 'as CSV'],
  [gzipSync(SQL.repeat(99)).subarray(0, 40), 'a.gz', 'cut off', 'again'],
])('a file that cannot be read is named, with what to do (%#)', async (content, name, message, remedy) => {
  await expect(read(content, name)).rejects.toMatchObject({
    message: expect.stringContaining(message),
    remedy: expect.stringContaining(remedy),
  });
});

test('past the limit, packed or not, the refusal points to statistics', async () => {
  const megabyte = new Uint8Array(2 ** 20).fill(32);
  const count = MAX_IMPORT_BYTES / megabyte.length + 1;
  for (const piece of [new Blob([megabyte]), gzipSync(megabyte)]) {
    const error = await read(new Blob(Array.from({ length: count }, () => piece))).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ReadError);
    expect(error.remedy).toContain('statistics');
  }
});

test.each([
  ['a,b\n1,2\n3,4', 'stdin', 'table'],
  ['comment,start\nx,2\ny,3', 'export.txt', 'table'],
  ['one\ncolumn', 'a.CSV', 'table'],
  ['-- a, b\nCREATE TABLE t (a int, b int);\n', 'stdin', 'schema'],
  ['SELEC 1;\nSELECT 2;\n', 'stdin', 'script'],
])('%j in %s is a %s', (text, name, kind) => {
  expect(kindOf(text, name)).toBe(kind);
});

test('an exported database comes apart into the scripts that it was made of', () => {
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constant('\n-- Planscope script of 3 characters: x\n'),
  );
  check(
    fc.property(
      fc.array(fc.record({ name: fc.stringMatching(/^[\w. ]*$/), text, isImport: fc.constant(true) }), {
        minLength: 1,
      }),
      (scripts) => {
        expect(splitExport(exportPieces(scripts).join(''), 'all')).toEqual(scripts);
      },
    ),
  );
});
