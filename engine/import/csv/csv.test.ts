import * as fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { ReadError } from '../../read/errors.ts';
import { check } from '../../testing/property.ts';
import { importedSession, rowsOf } from '../../testing/session.ts';
import { inspectCsv, openDateQuestion } from './layout.ts';
import { csvSql } from './to-sql.ts';

const copied = (text, changes = {}) =>
  csvSql(text, { ...inspectCsv(text, 't.csv'), ...changes })
    .split('\n')
    .slice(2, -2)
    .map((row) => row.split('\t'));
const columnsOf = (text) => inspectCsv(text, 't.csv').columns.map(({ name, type }) => `${name} ${type}`);

test('a sheet as a German spreadsheet saves it becomes a typed table', async () => {
  const text = `Umsatz 2024;;;;;\n;;;;;\nKunden-Nr.;Straße;Betrag (€);Datum;Bezahlt;\n007;"Ring 1; Hof\nhinten";1.234,50 €;31.01.2024;WAHR;\n;;;;;\n\n012;"Sagt ""hi"" \\";-0,5;01.02.24;FALSCH;\n013;;#NV;;;\n`;
  const layout = inspectCsv(text, 'Umsatz 2024.csv');
  expect(layout).toMatchObject({
    table: 'umsatz_2024',
    titleRows: ['Umsatz 2024'],
    delimiter: ';',
    rowCount: 3,
  });
  expect(columnsOf(text)).toEqual([
    'kunden_nr text',
    'straße text',
    'betrag numeric',
    'datum date',
    'bezahlt boolean',
  ]);
  expect(await rowsOf(await importedSession(csvSql(text, layout)), 'TABLE umsatz_2024')).toEqual([
    ['007', 'Ring 1; Hof\nhinten', '1234.50', '2024-01-31', 't'],
    ['012', 'Sagt "hi" \\', '-0.5', '2024-02-01', 'f'],
    ['013', null, null, null, null],
  ]);
});

test.each([
  ['integer', ['1', '-20', '"1,200"'], '1200'],
  ['bigint', ['1', '3000000000'], '3000000000'],
  ['numeric', ['1', '99999999999999999999'], '99999999999999999999'],
  ['numeric', ['$1.50', '"($1,200.00)"'], '-1200.00'],
  ['numeric', ['"1,5"', '"1.000,25"'], '1000.25'],
  ['numeric', ['1.5E+03', '.5'], '0.5'],
  ['text', ['12345', '01234'], '01234'],
  ['text', ['1', '+4915112345678'], '+4915112345678'],
  ['date', ['2024-01-31', '2024/2/1'], '2024-02-01'],
  ['date', ['1/31/2024', '2/1/2024'], '2024-02-01'],
  ['date', ['31/1/2024', '2/1/2024'], '2024-01-02'],
  ['date', ['3-Jan-24', '"Monday, March 4th, 1985"'], '1985-03-04'],
  ['date', ['3. März 2024', '5 déc. 99'], '1999-12-05'],
  ['text', ['2024-01-31', '2023-02-29'], '2023-02-29'],
  ['timestamp', ['1/31/2024', '1/2/2024 12:05 AM'], '2024-01-02 00:05:00'],
  ['timestamptz', ['2024-01-31 10:00', '2024-01-31T10:00:00.5+01:00'], '2024-01-31 10:00:00.5+01:00'],
  ['time', ['9:05', '1:00:30 pm'], '13:00:30'],
  ['uuid', ['NULL', 'C4CA4238-A0B9-2382-0DCC-509A6F75849B'], 'C4CA4238-A0B9-2382-0DCC-509A6F75849B'],
  ['jsonb', ['[]', '"{""a"": 1}"'], '{"a": 1}'],
])('%s is inferred for %j', (type, values, last) => {
  const text = `id,value\n${values.map((value) => `1,${value}`).join('\n')}`;
  expect(columnsOf(text)[1]).toBe(`value ${type}`);
  expect(copied(text).at(-1)[1]).toBe(last);
});

test('where day and month cannot be told apart, it asks', () => {
  const text = 'id,day\n1,01/01/2024\n2,03/04/2024';
  expect(openDateQuestion(inspectCsv(text, 't.csv')).ambiguousDate).toBe('03/04/2024');
  expect(() => copied(text)).toThrow('day or the month first');
  expect(copied(text, { dateOrder: 'dmy' })[1][1]).toBe('2024-04-03');
  expect(copied(text, { dateOrder: 'mdy' })[1][1]).toBe('2024-03-04');
  expect(copied('a,b\n03/04/2024,25/04/2024')[0][0]).toBe('2024-04-03');
});

test.each([
  ['sep=|\na|b\n1,5|x', ['a numeric', 'b text']],
  ['1\tx\n2\tz', ['column_1 integer', 'column_2 text']],
  [
    'name,2023,2024,Name,,ctid\nx,1,2,v,z,w',
    ['name text', '_2023 integer', '_2024 integer', 'name_2 text', 'column_5 text', 'ctid_2 text'],
  ],
  ['orderId\n1\n2', ['order_id integer']],
  ['price\n1,5\n2\n3\n4', ['price numeric']],
  ['a,b', ['a text', 'b text']],
])('the columns of %j', (text, expected) => {
  expect(columnsOf(text)).toEqual(expected);
});

test.each([
  ['a,b\n1,"x\ny"\n2,"open\n3,z', 4, 'not closed'],
  ['a,b\n1,2\n\n3,4\n5,6,7\n', 5, 'has 3 values'],
])('a broken file is refused at its line (%#)', (text, line, message) => {
  expect(() => inspectCsv(text, 't.csv')).toThrow(
    expect.objectContaining({ line, message: expect.stringContaining(message) }),
  );
});

test.each([
  ['name,\nbob,1\nal,3', 'name', 2],
  ['name,,\nal,x,v\ncy,z,w', 'name', 2],
  ['People,,\n,,\nal,x,v\ncy,z,w', 'al', 1],
  ['People,\nname,age\ncy,3', 'name', 1],
  ['id,sum\n1,5\n2,6\nTotal,11', 'id', 2],
  ['word,sum\nsome,5\nTotal,11', 'word', 2],
])('titles and totals are left out, and nothing else: %j', (text, name, rowCount) => {
  expect([inspectCsv(text, 't.csv').columns[0].name, copied(text).length]).toEqual([name, rowCount]);
});

test('where a number could be a thousand times more, it asks', () => {
  const text = 'item;weight\nx;1.250';
  expect(() => copied(text)).toThrow('a fraction or thousands');
  expect(csvSql(text, inspectCsv(text, 't.csv', { decimalMark: '.' }))).toContain('x\t1.250');
  expect(copied(`${text}\nv;0,5`)[0]).toEqual(['x', '1250']);
});

test('versions and mixed currencies stay text, and a space after each comma is no part of a value', () => {
  const text = 'version, price, name\n1.2.10, $5, a\n13.4.11, €7, b';
  expect(copied(text)[1]).toEqual(['13.4.11', '€7', 'b']);
  expect(copied('id, name\n1, a\n2,"b, c"')).toEqual([
    ['1', 'a'],
    ['2', 'b, c'],
  ]);
});

test('a value that does not fit a chosen type is named with its line', () => {
  const columns = [{ index: 1, name: 'b', type: 'integer' }];
  expect(() => copied('a,b\n1,2\n2,two', { columns })).toThrow(
    expect.objectContaining({ line: 3, message: 'In column b, "two" is no integer.' }),
  );
});

test('any text survives any delimiter', () => {
  const cell = fc
    .string({ unit: fc.constantFrom('a', 'é', '"', ',', ';', '\t', '\n', '\\', ' ', "'") })
    .map((text) => `x${text}`);
  const unescaped = (value) => value.replace(/\\(.)/g, (_all, char) => ({ n: '\n', t: '\t' })[char] ?? char);
  check(
    fc.property(
      fc.array(fc.tuple(cell, cell, cell), { minLength: 1 }),
      fc.constantFrom(',', ';', '\t'),
      (rows, delimiter) => {
        const text = Papa.unparse([['a', 'b', 'c'], ...rows], { delimiter, newline: '\n', quotes: true });
        expect(copied(text).map((row) => row.map(unescaped))).toEqual(rows);
      },
    ),
  );
});

test('any text gives a table whose values fit, or a ReadError', () => {
  const piece = fc.constantFrom(
    ',',
    ';',
    '\n',
    '"',
    '1',
    '0',
    '.',
    '/',
    '12',
    '2024',
    '-',
    ':',
    ' ',
    'a',
    'Jan',
    'e',
    '[',
    ']',
  );
  check(
    fc.property(fc.string({ unit: piece, maxLength: 60 }), (text) => {
      let layout;
      try {
        layout = inspectCsv(text, 't.csv');
      } catch (error) {
        if (error instanceof ReadError) return;
        throw error;
      }
      expect(csvSql(text, { ...layout, dateOrder: layout.dateOrder ?? 'mdy' })).toMatch(/^CREATE TABLE/);
    }),
  );
});
