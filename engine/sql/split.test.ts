import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../testing/property.ts';
import { splitScript } from './split.ts';

const texts = (sql) => splitScript(sql).statements.map((statement) => statement.text);

const STATEMENTS = [
  `SELECT 'a;b', 'it''s; so'`,
  String.raw`SELECT E'a\';b', 'c\'`,
  `SELECT "a;""b" FROM t`,
  'SELECT $$a;b$$, $x$ $$; $y$ $x$',
  'SELECT a$b$c, $1 FROM t',
  'SELECT /* a; /* b; */ c; */ 1',
  'SELECT 1 -- a;b\n + 2',
  'CREATE RULE r AS ON INSERT TO t DO (SELECT 1; SELECT 2)',
  'CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; SELECT 2; END',
  'BEGIN',
  'SELECT begin atomic FROM t',
  'SELECT größe, "😀" FROM t',
];

test.each(STATEMENTS)('a semicolon inside %s does not end it', (statement) => {
  expect(texts(`${statement}; SELECT 2`)).toEqual([statement, 'SELECT 2']);
});

test('any statements with any separators come back as they were written', () => {
  const separator = fc.constantFrom(';', ';;\n', ' ; -- x; y\n', ';/* ; */', '\r\n;\r\n', ' \\g\n');
  check(
    fc.property(fc.array(fc.tuple(fc.constantFrom(...STATEMENTS), separator)), (pairs) => {
      expect(texts(pairs.flat().join(''))).toEqual(pairs.map(([statement]) => statement));
    }),
  );
});

test('any text splits into ordered parts of itself', () => {
  const piece = fc.constantFrom(
    ...`' " $$ $a$ /* */ -- ; ( ) \\ E x 1 \\. copy from stdin`.split(' '),
    ' ',
    '\n',
  );
  check(
    fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => {
      const sql = pieces.join('');
      let end = 0;
      for (const statement of splitScript(sql).statements) {
        expect(statement.start).toBeGreaterThanOrEqual(end);
        expect(statement.text).toBe(sql.slice(statement.start, statement.end));
        end = statement.end;
      }
    }),
    1000,
  );
});

test('an unclosed quote or comment reaches PostgreSQL', () => {
  expect(texts(`SELECT 1; SELECT 'a; b`)).toEqual(['SELECT 1', `SELECT 'a; b`]);
  expect(texts('SELECT 1 /* a; b')).toEqual(['SELECT 1 /* a; b']);
});

test('the rows of COPY FROM stdin belong to their statement', () => {
  const { statements } = splitScript(`COPY t FROM stdin;\n1\tit's; a\n\\.\nSELECT 1`);
  expect(statements.map(({ text, copyData }) => [text, copyData])).toEqual([
    ['COPY t FROM stdin', `1\tit's; a\n`],
    ['SELECT 1', undefined],
  ]);
});

test('psql commands are set apart', () => {
  const { statements, psqlCommands } = splitScript('\\timing on\nSELECT 1');
  expect(statements.map(({ text }) => text)).toEqual(['SELECT 1']);
  expect(psqlCommands.map(({ text }) => text)).toEqual(['\\timing on']);
});

test('non-breaking spaces are spaces, except in literals', () => {
  expect(texts(`\u00a0SELECT\u00a0'a\u00a0b'`)).toEqual([`SELECT 'a\u00a0b'`]);
});
