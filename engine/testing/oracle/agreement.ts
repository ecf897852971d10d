import { expect } from 'vitest';
import { FORMATS } from '../../sql/options.ts';
import { plansToString } from '../../write/write.ts';
import { plain, readAll, rewrittenText, warningsOf } from '../plans.ts';

/** Times differ between executions. Masking them keeps the number of decimals. */
export function maskTimes(text) {
  return text.replace(/\d+\.\d{3}\b/g, '0.000');
}

/** Nothing is lost or changed on the way from each format's output back to that format. */
export function expectRoundTrips(outputs) {
  for (const format of FORMATS) {
    expect(warningsOf(outputs[format]), outputs[format]).toEqual([]);
    expect(plansToString(readAll(outputs[format]), format)).toBe(outputs[format]);
  }
  expect(rewrittenText(readAll(outputs.text))).toBe(outputs.text);
}

const statements = (text) => readAll(text).map((plan) => plain(plan.properties));

/** Leaves out of JSON's lists the entries that the text format prints nothing for. */
function asInText(statement) {
  return JSON.parse(JSON.stringify(statement), (name, value) =>
    name === 'Workers'
      ? value.filter((worker) => Object.values(worker).slice(1).some(Boolean))
      : /^Average (Prefetch|I\/O)/.test(name)
        ? expect.closeTo(value, 1.9)
        : value,
  );
}

function expectSubset(part, whole, path) {
  // Without VERBOSE, `Function Scan on r` does not say whether r is a function or only the alias of a ROWS FROM.
  if (path.endsWith('/Function Name') && whole === undefined) return undefined;
  if (typeof part !== 'object' || part === null) return expect(part, path).toEqual(whole);
  if (Array.isArray(part)) expect(part.length, path).toBe(whole?.length);
  for (const [name, value] of Object.entries(part)) expectSubset(value, whole?.[name], `${path}/${name}`);
  return undefined;
}

/** Each structured output converts to all four of PostgreSQL's, and the text says nothing that JSON does not. */
export function expectAgreement(outputs, mask = maskTimes) {
  for (const from of ['json', 'yaml', 'xml']) {
    const plans = readAll(outputs[from]);
    for (const to of FORMATS) {
      // Text shows a count that rounds to 0 per loop and hides a true 0. The other formats print 0 for both.
      const expected =
        to === 'text' ? outputs.text.replace(/\n +Rows Removed by [\w ]+: 0$/gm, '') : outputs[to];
      expect(mask(plansToString(plans, to)), `${from} to ${to}`).toBe(mask(expected));
    }
  }
  // As after a trip through jsonb. The order of settings is lost for good.
  const sorted = JSON.parse(outputs.json, (name, value) =>
    value?.constructor === Object && name !== 'Settings'
      ? Object.fromEntries(Object.entries(value).toSorted())
      : value,
  );
  const names = (json) => json.match(/"[A-Za-z][^"\n]*": /g);
  expect(names(plansToString(readAll(JSON.stringify(sorted)), 'json'))).toEqual(names(outputs.json));

  const fromText = statements(mask(plansToString(readAll(outputs.text), 'json')));
  expectSubset(fromText, statements(mask(outputs.json)).map(asInText), '');
}
