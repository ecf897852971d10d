import { readdirSync, readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { deflateSync } from 'fflate';
import { expect, test } from 'vitest';
import { PROPERTIES } from '../plan/properties.ts';
import { EXAMPLES } from '../samples/examples.ts';
import { checksum } from '../share/link.ts';
import { exercise } from '../testing/exercise.ts';
import { readAll } from '../testing/plans.ts';
import { check } from '../testing/property.ts';
import { plansToString } from '../write/write.ts';

const RUNS = Number(process.env.PLANSCOPE_RUNS ?? 400);

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const filesIn = (folder) =>
  readdirSync(new URL(folder, import.meta.url))
    .filter((name) => !name.endsWith('.sql'))
    .map((name) => read(folder + name));

const PLANS = [...filesIn('../findings/fixtures/'), ...filesIn('fixtures/jit/')].filter(
  (text) => text.length < 20_000,
);
const STATISTICS = read('../import/statistics/fixtures/version-15/result.txt');
const CSV = 'Sales\n\nid;day;amount;note\n1;03.04.2024;"1.234,50";"a ""b"""\n2;13.04.2024;7,00;\n';
const PIECES =
  String.raw`" ' ( ) [ ] { } < > : = , ; . - -> | & * # $$ /* -- \ \. 0 -1 1e999 99999999999999999999 é`
    .split(' ')
    .concat('', '\n', '\r', '\t', '  ', '\0', '\ud800', '__proto__', 'constructor');

const pick = (items) => fc.nat(items.length - 1).map((index) => items[index]);
const place = fc.noBias(fc.nat(1e6));
const edits = (edit) => fc.array(edit, { minLength: 1, maxLength: 4 });

/** Pieces are cut out, put in, and copied from elsewhere in the text. */
const damaged = (texts) =>
  fc
    .tuple(pick(texts), edits(fc.tuple(place, fc.nat(20), fc.oneof(pick(PIECES), place))))
    .map(([text, damages]) =>
      damages.reduce((current, [at, length, piece]) => {
        const [start, from] = [at, piece].map((offset) => offset % (current.length + 1));
        const put = typeof piece === 'string' ? piece : current.slice(from, from + 60);
        return current.slice(0, start) + put + current.slice(start + length);
      }, text),
    );

const holdersIn = (value) =>
  value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(holdersIn)] : [];
const anyValue = pick([
  null,
  true,
  0,
  -1,
  0.5,
  1e18,
  '',
  'x',
  '(',
  'constructor',
  [],
  {},
  [{}],
  [[1]],
  ['x', 2],
]);

/** Well-formed JSON in which members are missing or of the wrong kind. */
const misshapen = (texts, names) =>
  fc
    .tuple(
      pick(texts),
      edits(fc.tuple(place, fc.oneof(place, pick(names)), fc.option(anyValue, { nil: undefined }))),
    )
    .map(([text, changes]) => {
      const value = JSON.parse(text);
      for (const [at, name, put] of changes) {
        const holders = holdersIn(value);
        const holder = holders[at % holders.length];
        const own = Object.keys(holder);
        holder[typeof name === 'string' ? name : (own[name % own.length] ?? 'x')] = structuredClone(put);
      }
      return JSON.stringify(value);
    });

function sealed(bytes) {
  const data = Buffer.from(bytes).toString('base64url');
  return `v1.${data.length.toString(36)}.${data}.${checksum(data)}`;
}
const packed = (text) => sealed(deflateSync(Buffer.from(text)));
const DOCUMENT = read('../share/fixtures/version-1/plan.planscope.json');
const JSON_PLANS = PLANS.map((text) => plansToString(readAll(text), 'json'));

test.each([
  ['a damaged plan', 'plan', damaged([...PLANS, ...filesIn('fixtures/forms/')])],
  ['a misshapen plan', 'plan', misshapen(JSON_PLANS, [...PROPERTIES.keys()])],
  ['a damaged script', 'script', damaged(EXAMPLES.map(({ sql }) => sql))],
  ['a damaged link', 'link', damaged([read('../share/fixtures/version-1/link.txt')])],
  ['a link with a good checksum on any bytes', 'link', fc.uint8Array({ maxLength: 60 }).map(sealed)],
  [
    'a link with a misshapen document',
    'link',
    misshapen([DOCUMENT], ['comparison', 'planIndex']).map(packed),
  ],
  ['a damaged table', 'import', damaged([CSV])],
  ['damaged statistics', 'import', damaged([STATISTICS])],
  ['misshapen statistics', 'import', misshapen([/\{.*\}/s.exec(STATISTICS)[0]], ['name'])],
])('%s gives a result without a false number, or a ReadError', (_, use, texts) => {
  check(
    fc.property(texts, (text) => {
      expect(
        /.{0,80}(?:NaN|Infinity|∞|undefined|\[object ).{0,40}/.exec(exercise(use, text))?.[0],
      ).toBeUndefined();
    }),
    RUNS,
  );
});
