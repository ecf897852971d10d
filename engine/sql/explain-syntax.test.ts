import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../testing/property.ts';
import { isExplainable, readExplainPrefix, readOptionList } from './explain-syntax.ts';
import { FORMATS, OPTION_NAMES, optionItems, remainingOptions, SERIALIZE_MODES } from './options.ts';
import { scriptParameters } from './targets.ts';

test.each([
  ['EXPLAIN SELECT 1', {}],
  ['explain analyse verbose SELECT 1', { analyze: true, verbose: true }],
  ['EXPLAIN VERBOSE SELECT 1', { verbose: true }],
  [
    'EXPLAIN(Analyze TRUE, costs 0, wal ON, "timing" \'Off\') SELECT 1',
    { analyze: true, costs: false, wal: true, timing: false },
  ],
  ['EXPLAIN (SERIALIZE, FORMAT JSON, FORMAT YAML) SELECT 1', { serialize: 'text', format: 'yaml' }],
  ['EXPLAIN /* c */ (debug -- c\n) SELECT 1', { debug: true }],
])('%s', (sql, options) => {
  const prefix = readExplainPrefix(sql);
  expect(prefix.options).toEqual(options);
  expect(sql.slice(prefix.bodyStart).trim()).toBe('SELECT 1');
});

test('a query in parentheses is no option list', () => {
  expect(readExplainPrefix('EXPLAIN (SELECT 1) UNION (SELECT 2)')).toEqual({ options: {}, bodyStart: 7 });
});

test('unknown names and values are reported', () => {
  expect(readOptionList('analyze, costs yes, speed, constructor').invalid).toEqual([
    'costs yes',
    'speed',
    'constructor',
  ]);
});

test('any options survive being written and read', () => {
  const options = fc.record(
    {
      ...Object.fromEntries(OPTION_NAMES.map((name) => [name, fc.boolean()])),
      serialize: fc.constantFrom(...SERIALIZE_MODES),
      format: fc.constantFrom(...FORMATS),
    },
    { requiredKeys: [] },
  );
  check(
    fc.property(
      options,
      (given) =>
        void expect(readOptionList(optionItems(given).join(', '))).toEqual({ options: given, invalid: [] }),
    ),
  );
});

test('the toolbar gives way to the SQL, also where they merely conflict', () => {
  const toolbar = { analyze: true, wal: true, verbose: true };
  expect(remainingOptions(toolbar, { analyze: false })).toEqual({ verbose: true });
  expect(remainingOptions(toolbar, { generic_plan: true })).toEqual({ verbose: true });
  expect(remainingOptions({ generic_plan: true, wal: true }, { analyze: true })).toEqual({ wal: true });
});

test('only a CREATE with a query has a plan', () => {
  expect(isExplainable('CREATE TEMP TABLE t AS SELECT 1')).toBe(true);
  expect(isExplainable('CREATE TABLE t (a int GENERATED ALWAYS AS IDENTITY)')).toBe(false);
  expect(isExplainable('CREATE VIEW v AS SELECT 1')).toBe(false);
});

test('only the explained statements ask for parameters', () => {
  expect(scriptParameters(`PREPARE p AS SELECT $5; SELECT $2, '$3', $$ $4 $$, $1, $2`)).toEqual([1, 2]);
});
