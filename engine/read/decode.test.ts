import { expect, test } from 'vitest';
import { decodeFile } from './decode.ts';

const TEXT = `SELECT 'Größe – €5'\n`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['CRLF', Buffer.from(TEXT.replace('\n', '\r\n'))],
  ['UTF-16LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16 without a mark', utf16(TEXT)],
])('%s reads like a clean file', (_, bytes) => {
  expect(decodeFile(bytes)).toEqual({ text: TEXT, warning: undefined });
});

test('Windows-1252 is read, and the guess is named', () => {
  const { text, warning } = decodeFile(Buffer.from(`SELECT 'Gr\xf6\xdfe \x96 \x805'\n`, 'latin1'));
  expect(text).toBe(TEXT);
  expect(warning).toContain('Windows-1252');
});

test('a line end counts once, wherever in a large file it falls', () => {
  for (const lead of ['', 'a', 'ab'])
    expect(decodeFile(Buffer.from(lead + 'x\r\n'.repeat(400_000))).text).toHaveLength(lead.length + 800_000);
});

test('what is not text is named', () => {
  expect(() => decodeFile(Buffer.from([0x1f, 0x8b, 8, 0]))).toThrow('gzip');
  expect(() => decodeFile(Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13]))).toThrow('not text');
});

test('one stray byte does not spoil the UTF-8 around it', () => {
  expect(decodeFile(Buffer.concat([Buffer.from(TEXT), Buffer.from([0xe9])])).text).toBe(`${TEXT}é`);
});
