import * as fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { EXAMPLES } from '../samples/examples.ts';
import { FORMATS } from '../sql/options.ts';
import { CARRIERS, hardWrap, SOURCES, wordWrap } from '../testing/paste-forms.ts';
import { plain, readAll, readOne, shape, warningsOf } from '../testing/plans.ts';
import { check } from '../testing/property.ts';
import { openSession, planOf } from '../testing/session.ts';
import { plansToString } from '../write/write.ts';
import { ReadError } from './errors.ts';

const RUNS = Number(process.env.PLANSCOPE_RUNS ?? 300);

/** Real plans, each in all formats and without its times, which would make the seeded cases differ from run to run. */
const samples = [];
beforeAll(async () => {
  const session = await openSession();
  for (const [index, { sql }] of EXAMPLES.entries()) {
    const options = [{ analyze: true }, { analyze: true, verbose: true }, {}, { costs: false }][index % 4];
    const { plan } = await planOf(session, sql, options);
    samples.push(
      Object.fromEntries(
        FORMATS.map((format) => [format, plansToString([plan], format).replace(/\d+\.\d{3}\b/g, '1.234')]),
      ),
    );
  }
});

const sample = fc.nat(EXAMPLES.length - 1);
const anyFormat = fc.constantFrom(...FORMATS);
const nameIn = (forms) => fc.constantFrom(...Object.keys(forms));
const contents = (text) => readAll(text).map((plan) => plain(plan.properties));

const isUnsureJoin = ({ message }) => message.includes('joined without a space');

function expectSame(lines, original) {
  const pasted = lines.join('\n');
  expect(contents(pasted), pasted).toEqual(contents(original));
  expect(
    warningsOf(pasted).filter((warning) => !isUnsureJoin(warning)),
    pasted,
  ).toEqual([]);
}

test('a plan from any source, passed along in any way, reads like the clean one', () => {
  check(
    fc.property(sample, anyFormat, nameIn(SOURCES), nameIn(CARRIERS), (index, format, source, carrier) => {
      const text = samples[index][format];
      expectSame(CARRIERS[carrier](SOURCES[source](text.split('\n'), format)), text);
    }),
    2 * RUNS,
  );
});

test('so does one that a terminal wrapped at any width', () => {
  const source = fc.constantFrom('plain', 'psql', 'pgAdmin');
  const carrier = fc.constantFrom('none', 'fence', 'quote', 'crlf');
  check(
    fc.property(
      sample,
      anyFormat,
      source,
      fc.integer({ min: 60, max: 130 }),
      carrier,
      (index, format, shown, width, carried) => {
        const text = samples[index][format];
        expectSame(CARRIERS[carried](hardWrap(SOURCES[shown](text.split('\n'), format), width)), text);
      },
    ),
    RUNS,
  );
});

test('so does one that a mail program wrapped between words', () => {
  const spaceless = (text) => JSON.stringify(contents(text)).replaceAll(' ', '');
  check(
    fc.property(
      sample,
      fc.integer({ min: 60, max: 100 }),
      fc.constantFrom('none', 'quote'),
      (index, width, carrier) => {
        const pasted = CARRIERS[carrier](wordWrap(samples[index].text.split('\n'), width)).join('\n');
        // One lone break could as well be a terminal's, which is then said.
        fc.pre(!warningsOf(pasted).some(isUnsureJoin));
        expect(spaceless(pasted), pasted).toBe(spaceless(samples[index].text));
      },
    ),
    RUNS,
  );
});

test('so does one whose first line lost its indentation, or whose spaces became tabs', () => {
  check(
    fc.property(
      sample,
      anyFormat,
      fc.integer({ min: 1, max: 12 }),
      fc.constantFrom(99, 8, 4, 2),
      (index, format, margin, tab) => {
        const text = samples[index][format];
        const indented = text.split('\n').map((line) => ' '.repeat(margin) + line);
        const tabs = (spaces) => spaces.replaceAll(' '.repeat(format === 'yaml' ? 99 : tab), '\t');
        expectSame(
          indented.map((line, at) => (at === 0 ? line.trimStart() : line.replace(/^ +/, tabs))),
          text,
        );
      },
    ),
    RUNS,
  );
});

test('without any indentation, the tree of every example is guessed right, and the guess is named', () => {
  for (const { text } of samples) {
    const flat = text.replace(/^ +/gm, '');
    const { root, nodes } = readOne(text);
    expect(shape(readOne(flat).root), flat).toBe(shape(root));
    const isTold = warningsOf(flat).map(({ message }) => message.includes('guessed'));
    expect(isTold, flat).toEqual(nodes.some((node) => node.depth > 1) ? [true] : []);
  }
});

test('a plan that is cut off anywhere keeps every node whose first line is whole', () => {
  const nodeStarts = {
    text: /^ *->  .*\n/gm,
    json: /"Node Type".*\n/g,
    yaml: /Node Type.*\n/g,
    xml: /<Node-Type>.*\n/g,
  };
  check(
    fc.property(
      sample,
      anyFormat,
      fc.double({ min: 0.3, max: 0.99, noNaN: true }),
      (index, format, fraction) => {
        const text = samples[index][format];
        const part = text.slice(0, Math.floor(text.length * fraction));
        const whole =
          (part.match(nodeStarts[format])?.length ?? 0) + Number(format === 'text' && part.includes('\n'));
        fc.pre(whole > 0);
        expect(readOne(part).nodes.length, part).toBeGreaterThanOrEqual(whole);
        // Text and YAML have no closing mark, so a cut between two lines may not show.
        const isTold = warningsOf(part).some(({ message }) => message.includes('cut off'));
        expect(isTold || format === 'text' || format === 'yaml', part).toBe(true);
      },
    ),
    RUNS,
  );
});

test('damaged input gives a plan that can be written, or a ReadError, and nothing else', () => {
  const damage = fc.tuple(
    fc.double({ min: 0, max: 1, noNaN: true }),
    fc.nat(30),
    fc.constantFrom('', '\n', '"', "'", '(', '->', '[', '}', '<', ':', '  ', '- ', '&', '*a'),
  );
  const outcome = (text) => {
    try {
      return FORMATS.every((format) => plansToString(readAll(text), format) !== undefined);
    } catch (error) {
      return error instanceof ReadError || error;
    }
  };
  check(
    fc.property(
      sample,
      anyFormat,
      fc.array(damage, { minLength: 1, maxLength: 5 }),
      (index, format, damages) => {
        const text = damages.reduce((current, [place, length, insert]) => {
          const at = Math.floor(current.length * place);
          return current.slice(0, at) + insert + current.slice(at + length);
        }, samples[index][format]);
        expect(outcome(text), text).toBe(true);
      },
    ),
    2 * RUNS,
  );
});
