import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { executionMs } from '../plan/plan.ts';
import { MAX_INPUT_BYTES } from '../read/limits.ts';
import { ReadError } from '../read/errors.ts';
import { EXAMPLES } from '../samples/examples.ts';
import { hasCorpus, pastedPlans, plain, readOne } from '../testing/plans.ts';
import { check } from '../testing/property.ts';
import { openSession, planOf } from '../testing/session.ts';
import { documentPlans, namedNode, nameOfNode, planFields } from './contents.ts';
import {
  isDocumentFile,
  isHistoryFile,
  newDocument,
  readDocumentFile,
  upgraded,
  writeDocumentFile,
} from './document.ts';
import { readHistoryFile, writeHistoryFile } from './history-file.ts';
import { decodeFragment, encodeFragment, linkTo } from './link.ts';

const frozen = (name) => readFileSync(new URL(`fixtures/version-1/${name}`, import.meta.url), 'utf8');
const LINK = frozen('link.txt').trim();

describe('what version 1 wrote', () => {
  test.each([
    ['link', () => decodeFragment(LINK)],
    ['file', () => readDocumentFile(frozen('plan.planscope.json'))],
  ])('a %s opens whole', (_, open) => {
    const document = open();
    expect(document).toMatchObject({
      setup: 'CREATE TABLE größe AS SELECT g AS id FROM generate_series(1, 500) g;\nANALYZE größe;',
      database: 'shop',
      options: 'ANALYZE',
      parameters: { 1: '100' },
      run: { relations: { 16_425: 'orders' } },
      view: 'table',
      metric: 'rows',
    });
    const [{ plan, internals, query }] = documentPlans(document);
    expect(query).toBe('SELECT count(*) FROM orders o JOIN größe g USING (id) WHERE o.total > $1');
    expect(executionMs(plan)).toBe(114.03);
    expect(namedNode(plan, document.node).properties.get('Relation Name')).toBe('größe');
    expect([plan, internals].map(({ properties }) => properties.has('Range Table'))).toEqual([false, true]);
  });

  test('a history export opens whole', () => {
    const items = readHistoryFile(frozen('history.json'));
    expect(items[0]).toMatchObject({
      title: 'Seq Scan on pasted',
      isPinned: true,
      savedAt: 1_797_732_827_514,
    });
    expect(items.map(({ document }) => executionMs(documentPlans(document)[0].plan))).toEqual([1.5, 114.03]);
    expect(readHistoryFile(writeHistoryFile(items))).toEqual(items);
  });
});

describe('links and files', () => {
  const text = fc.string({ unit: 'binary' });

  test('keep any text', () => {
    const fields = fc.record({ query: text, setup: text, plan: fc.option(text, { nil: undefined }) });
    check(
      fc.property(fields, (given) => {
        const document = newDocument(given);
        expect(encodeFragment(document)).toMatch(/^[\w.-]+[a-z\d]$/);
        expect(decodeFragment(encodeFragment(document))).toEqual(document);
        expect(readDocumentFile(writeDocumentFile(document))).toEqual(document);
      }),
    );
  });

  test('a link that is cut anywhere says so', () => {
    for (let length = 2; length < LINK.length; length++)
      expect(() => decodeFragment(LINK.slice(0, length))).toThrow('This link is cut off.');
  });

  test('a changed character never gives another document', () => {
    const [start, end] = [LINK.indexOf('.', 3) + 1, LINK.lastIndexOf('.')];
    for (let at = start; at < end; at++) {
      const changed = LINK.slice(0, at) + (LINK[at] === 'A' ? 'B' : 'A') + LINK.slice(at + 1);
      expect(() => decodeFragment(changed)).toThrow('This link is damaged.');
    }
  });

  test('line breaks from a mail program and the end of a sentence do no harm', () => {
    expect(decodeFragment(`${LINK.replace(/.{70}/g, '$&%0D%0A')}).`)).toEqual(decodeFragment(LINK));
  });

  test('what a newer version made says so', () => {
    const newer = 'made by a newer version';
    expect(() => decodeFragment('v2.anything')).toThrow(newer);
    expect(() => decodeFragment(encodeFragment({ planscope: 2 }))).toThrow(newer);
    expect(() => readDocumentFile('{"planscope": 2}')).toThrow(newer);
    expect(() => readHistoryFile('{"planscopeHistory": 2}')).toThrow(newer);
  });

  test('a link stops unpacking at the limit', () => {
    const fragment = encodeFragment(newDocument({ plan: ' '.repeat(MAX_INPUT_BYTES + 1) }));
    expect(() => decodeFragment(fragment)).toThrow('more than 64 MB');
  });

  test('a field of the wrong form is named, and anything at all gives a document or a ReadError', () => {
    expect(() => readDocumentFile('{"planscope": 1, "run": {"options": 3}}')).toThrow(
      '"run.options" has the wrong form',
    );
    expect(() => readDocumentFile(frozen('plan.planscope.json').slice(0, 500))).toThrow('cut off');
    const fields = fc.dictionary(
      fc.constantFrom('query', 'plan', 'run', 'node', 'planIndex'),
      fc.oneof(fc.jsonValue(), fc.constant({ options: '' })),
    );
    check(
      fc.property(fields, (given) => {
        try {
          documentPlans(readDocumentFile(JSON.stringify({ planscope: 1, ...given })));
          return true;
        } catch (error) {
          return error instanceof ReadError;
        }
      }),
      1000,
    );
  });

  test('files are told apart by their fields, in any order', () => {
    const files = [
      '{"query": "", "planscope": 1}',
      frozen('history.json'),
      '{"Plan": {"Filter": "\\"planscope\\": 1"}}',
    ];
    expect(isDocumentFile('// edited\n{"planscope": "1"}')).toBe(true);
    expect(readDocumentFile('```json\n{"planscope": 1, "query": "q"}\n```\n').query).toBe('q');
    expect(files.map(isDocumentFile)).toEqual([true, false, false]);
    expect(files.map(isHistoryFile)).toEqual([false, true, false]);
  });

  test('upgrades run one version at a time, from the version of the document', () => {
    const upgrades = ['a', 'b'].map((step) => (older) => ({
      steps: [...older.steps, `${step} on ${older.planscope}`],
    }));
    expect(upgraded({ planscope: 1, steps: [] }, 'file', upgrades)).toEqual({
      planscope: 3,
      steps: ['a on 1', 'b on 2'],
    });
    expect(upgraded({ planscope: 2, steps: [] }, 'file', upgrades)).toEqual({
      planscope: 3,
      steps: ['b on 2'],
    });
  });
});

test('each node has a name of its own, even among equals', () => {
  const plan = readOne('Append\n  ->  Result\n  ->  Result\n  ->  Seq Scan on t');
  expect(plan.nodes.map((node) => namedNode(plan, nameOfNode(plan, node)).id)).toEqual([0, 1, 2, 3]);
});

test('analyzed plans of up to 10 nodes fit in 2,000 characters with their queries', async () => {
  const session = await openSession();
  const joins =
    'SELECT p.name, sum(i.quantity) FROM orders o JOIN customers c ON c.id = o.customer_id JOIN order_items i ON i.order_id = o.id JOIN products p ON p.id = i.product_id WHERE o.total > 100 AND c.id < 900 GROUP BY 1 ORDER BY 2 DESC';
  let mostNodes = 0;
  for (const { sql, options } of [...EXAMPLES, { sql: joins }]) {
    const { internals, result } = await planOf(session, sql, { analyze: true, ...options });
    const document = newDocument({
      query: sql,
      ...planFields(internals),
      run: { options: 'ANALYZE', ...result.oidNames },
    });
    mostNodes = Math.max(mostNodes, internals.nodes.length);
    expect(linkTo(document, 'https://example.org/planscope/').length, sql).toBeLessThan(
      2000 * Math.max(1, internals.nodes.length / 10),
    );
  }
  expect(mostNodes).toBeGreaterThanOrEqual(10);
});

test.runIf(hasCorpus)('a pasted plan comes out of its link as it went in', () => {
  for (const [name, plan] of pastedPlans()) {
    const [received] = documentPlans(decodeFragment(encodeFragment(newDocument(planFields(plan)))));
    expect(plain(received.plan.properties), name).toEqual(plain(plan.properties));
    expect(executionMs(received.plan), name).toBe(executionMs(plan));
  }
});
