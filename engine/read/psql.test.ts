import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FORMATS } from '../sql/options.ts';
import { expectAgreement, expectRoundTrips } from '../testing/oracle/agreement.ts';
import { readAll, warningsOf } from '../testing/plans.ts';
import { plansToString } from '../write/write.ts';

// The fixtures are what psql 15 printed for one query under different \pset options.

const fixture = (path) => readFileSync(new URL(`fixtures/${path}`, import.meta.url), 'utf8');

test.each(readdirSync(new URL('fixtures/forms', import.meta.url)))('%s reads like the plain plan', (name) => {
  const text = fixture(`forms/${name}`);
  expect(`${plansToString(readAll(text), 'text')}\n`).toBe(fixture('forms/plain.text'));
  expect(warningsOf(text)).toEqual([]);
});

test('JIT, of the statement and of a worker, converts between all formats', () => {
  const outputs = Object.fromEntries(
    FORMATS.map((format) => [format, fixture(`jit/pg15.${format}`).replace(/\n$/, '')]),
  );
  expect(outputs.text.match(/JIT:/g)).toHaveLength(2);
  expectRoundTrips(outputs);
  expectAgreement(outputs);
});
