import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { analyze } from '../analysis/analysis.ts';
import { newDocument } from '../share/document.ts';
import { readOne } from '../testing/plans.ts';
import { toCsv } from './csv.ts';
import { toMarkdown } from './markdown.ts';
import { DOCUMENT_ELEMENT, filledPage } from './page.ts';

function scanOf(fields) {
  const times = {
    'Actual Startup Time': 0.1,
    'Actual Total Time': 1234.567,
    'Actual Rows': 98_765,
    'Actual Loops': 1,
  };
  return analyze(
    readOne(JSON.stringify({ Plan: { 'Node Type': 'Seq Scan', 'Relation Name': 't', ...times, ...fields } })),
  );
}

const csvRow = (fields) => Papa.parse(toCsv(scanOf(fields)), { header: true }).data[0];

test('CSV has unrounded figures with their units in the header', () => {
  expect(csvRow({ Filter: '(a = \'x,"y"\n\')' })).toMatchObject({
    Id: '0',
    Operation: 'Seq Scan',
    Condition: '(a = \'x,"y"\n\')',
    'Self time (ms)': '1234.567',
    Rows: '98765',
  });
});

test.each(['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '\t=1', '=1\n2'])(
  'CSV keeps %j from being a formula',
  (Filter) => {
    expect(csvRow({ Filter }).Condition).toBe(`'${Filter}`);
  },
);

test('Markdown keeps names out of its own syntax', () => {
  const markdown = toMarkdown(
    scanOf({ 'Relation Name': '<b>|[x](y)' }),
    'SELECT 1 -- ```',
    'https://example.org/#v1',
  );
  expect(markdown).toContain(String.raw`| Seq Scan on "\<b\>\|\[x\](y)" | 100% |`);
  expect(markdown).toContain('````sql\nSELECT 1 -- ```\n````');
  expect(markdown).toContain('[Open in Planscope](<https://example.org/#v1>)');
});

test('Markdown lists the findings, with their SQL', () => {
  const fields = {
    Filter: "(tag = '<i>')",
    'Actual Rows': 2,
    'Plan Rows': 2,
    'Rows Removed by Filter': 5_000_000,
  };
  const markdown = toMarkdown(scanOf(fields));
  expect(markdown).toMatch(/^\*\*.*\*\*, up to 1\.23 s\. Seq Scan on t/m);
  expect(markdown).toMatch(/```sql\nCREATE INDEX .*\(tag\)/);
  expect(markdown.replace(/```[^]*?```/g, '')).not.toContain('<i>');
});

test('a document cannot end the element that holds it in a page', () => {
  const document = newDocument({ query: "</script><!-- $& $'" });
  const json = filledPage(DOCUMENT_ELEMENT, document).slice(DOCUMENT_ELEMENT.length);
  expect(json).not.toContain('<');
  expect(JSON.parse(json)).toEqual(document);
});
