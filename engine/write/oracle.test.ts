import { beforeAll, expect, test } from 'vitest';
import { NODE_TYPES } from '../plan/node-types.ts';
import { PROPERTIES } from '../plan/properties.ts';
import { readOptionList } from '../sql/explain-syntax.ts';
import { FORMATS } from '../sql/options.ts';
import { expectAgreement, expectRoundTrips, maskTimes } from '../testing/oracle/agreement.ts';
import { CASES, EVERYTHING, openOracle } from '../testing/oracle/cases.ts';
import { readAll } from '../testing/plans.ts';
import { expectSoundNumbers } from '../testing/timing.ts';
import { plansToString } from './write.ts';

// Every run starts from one checkpoint, so four runs of a statement differ only in their times.

/** Each case gets EVERYTHING and one of these. PLANSCOPE_ALL_OPTIONS gives it all of them. */
const OPTION_SETS = [
  '',
  'analyze',
  'costs off',
  'analyze, timing off, buffers off, summary off',
  'verbose, debug, summary, buffers',
  'analyze, costs off, serialize binary, timing off, range_table',
  'generic_plan, settings, memory, plan_advice',
];

let session;
const seen = { types: new Set(), properties: new Set() };
beforeAll(async () => {
  session = await openOracle();
});

async function outputsOf(sql, optionList) {
  const outputs = {};
  for (const format of FORMATS) {
    const { explained, error } = await session.explain({
      sql,
      options: { ...readOptionList(optionList).options, format },
    });
    expect(error).toBeUndefined();
    outputs[format] = explained[0].output;
  }
  return outputs;
}

const runs = CASES.flatMap((sql, index) => {
  const others = process.env.PLANSCOPE_ALL_OPTIONS ? OPTION_SETS : [OPTION_SETS[index % OPTION_SETS.length]];
  return [EVERYTHING, ...others].map((options) => [sql, options]);
});

test.each(runs)('%s (%s)', async (sql, options) => {
  const outputs = await outputsOf(sql, options);
  expectRoundTrips(outputs);
  expectAgreement(outputs);
  readAll(outputs.json).forEach(expectSoundNumbers);
  for (const { type } of readAll(outputs.json).flatMap((plan) => plan.nodes)) seen.types.add(type);
  for (const [, name] of outputs.json.matchAll(/^ +"([A-Z][^"]*)":/gm)) seen.properties.add(name);
});

test('a MERGE on partitions, whose JSON and YAML PostgreSQL prints malformed, is read and written well-formed', async () => {
  const outputs = await outputsOf('MERGE INTO part USING c ON id = x WHEN MATCHED THEN DELETE', 'analyze');
  expect(() => JSON.parse(outputs.json)).toThrow(SyntaxError);
  for (const format of FORMATS) {
    const plans = readAll(outputs[format]);
    expect(maskTimes(plansToString(plans, 'text'))).toBe(maskTimes(outputs.text));
    expect(JSON.parse(plansToString(plans, 'json'))[0].Plan['Tuples Deleted']).toBe(10);
  }
});

test('the cases reach every node type, and print no property that we do not know', () => {
  expect(CASES.length).toBeGreaterThanOrEqual(150);
  // native.test.ts reaches the first through a trigger. No extension at hand provides the second.
  expect([...NODE_TYPES.keys()].filter((type) => !seen.types.has(type))).toEqual([
    'Named Tuplestore Scan',
    'Custom Scan',
  ]);
  expect([...seen.properties].filter((name) => !PROPERTIES.has(name))).toEqual([]);
});
