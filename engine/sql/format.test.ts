import { expect, test } from 'vitest';
import { formatScript } from './format.ts';

test('statements are laid out, and what is between them stays', () => {
  expect(formatScript('-- a\nselect a,b from t; copy t from stdin;\n1\tselect  x\n\\.\n')).toBe(
    '-- a\nSELECT\n  a,\n  b\nFROM\n  t;\n\nCOPY t\nFROM\n  stdin;\n1\tselect  x\n\\.\n',
  );
});

test('SQL that cannot be parsed is left alone', () => {
  expect(formatScript(`select (a, 'b`)).toBe(`select (a, 'b`);
});

test('keeps the line break that joins two literals', () => {
  expect(formatScript("select 'a'\n'b' as x")).toMatch(/'a'\s*\n\s*'b'/);
});
