import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../analysis/analysis.ts';
import { PROPERTIES } from '../../plan/properties.ts';
import { readOptionList } from '../../sql/explain-syntax.ts';
import { CASES, EVERYTHING, openOracle } from '../../testing/oracle/cases.ts';
import { hasCorpus, pastedPlans, readOne, shape } from '../../testing/plans.ts';
import { check } from '../../testing/property.ts';
import { openSession, planOf } from '../../testing/session.ts';
import { plansToString } from '../../write/write.ts';
import { documentPlans, planFields } from '../contents.ts';
import { newDocument } from '../document.ts';
import { anonymize } from './anonymize.ts';

const PLANTED = /secret|31337|größe|機密/i;
const anonymized = (fields) => anonymize(newDocument(fields));
const planIn = (document) => documentPlans(document)[0].internals;

/** The tree and all that is worked out from it, which needs subplans to keep their links to their users. */
function figures(plan) {
  const { timing, rows, costs } = analyze(plan);
  return { shape: shape(plan.root), times: timing?.nodes.map((time) => time?.selfMs), rows, costs };
}

const HIDING_PLACES = [
  'secret',
  'SECRET',
  'Secret Name',
  '"secret name"',
  "'secret'",
  "(a = 'it''s secret'::secret_type)",
  "E'\\' secret'",
  '$x$ secret $x$',
  "U&'secret'",
  '/* secret */',
  '-- secret',
  "'secret",
  '"secret',
  'secret.secret(31337)',
  '3.1337e4 + 31337',
  '0x31337',
  'größe',
  '機密',
  'CTE secret',
  'SubPlan secret',
  '(InitPlan secret).col1',
  'hashed SubPlan secret_1',
  'Scan on secret',
  'x COLLATE "secret"',
  "'{secret}'::text[]",
];

test('a name planted in any property, in any place and form, does not get through', () => {
  for (const name of [...PROPERTIES.keys(), 'Secret Property'].filter(
    (key) => !['Plan', 'Plans'].includes(key),
  )) {
    for (const value of [
      ...HIDING_PLACES,
      HIDING_PLACES,
      { secret: 1, [name]: 'secret' },
      [{ secret: 'secret' }],
    ]) {
      const planted = { [name]: value };
      const holders = {
        Settings: planted,
        'Range Table': [planted],
        Triggers: [planted],
        JIT: { Options: planted },
        Workers: [planted],
      };
      const node = {
        'Node Type': 'Result',
        ...holders,
        ...(name === 'Node Type' && typeof value !== 'string' ? {} : planted),
      };
      const plan = JSON.stringify([{ Plan: node, ...holders, ...planted }]);
      expect(JSON.stringify(anonymized({ plan, run: { options: 'DEBUG, RANGE_TABLE' } })), name).not.toMatch(
        PLANTED,
      );
    }
  }
});

test('nor does one in the query, however the SQL around it is broken', () => {
  const pieces = fc.constantFrom(
    ...HIDING_PLACES,
    'SELECT ',
    '::',
    '.',
    '\n',
    ' ',
    '(',
    '*/',
    '$',
    '\\',
    "'",
    '"',
  );
  check(
    fc.property(fc.array(pieces), (parts) => {
      expect(anonymized({ query: parts.join(' ') }).query).not.toMatch(PLANTED);
    }),
    2000,
  );
});

test('nor one in the other fields of a document, or in a line that was not understood', () => {
  const document = anonymized({
    query: 'SELECT 1',
    setup: 'secret',
    database: 'secret',
    options: 'ANALYZE, secret',
    parameters: { 1: 'secret' },
    view: 'secret',
    metric: 'secret',
    format: 'secret',
    warnings: ['secret'],
    node: { title: 'Seq Scan on secret', occurrence: 0 },
    plan: 'Secret Scan on secret  (cost=0.00..1.00 rows=1 width=4)\n  secret line\n  ->  Seq Scan on secret  (cost=0.00..1.00 rows=1 width=4)',
  });
  expect(JSON.stringify(document)).not.toMatch(PLANTED);
  expect(document.node.title).toBe('Seq Scan on table_1');
});

test('the plan, the query and the range table get the same stand-ins', async () => {
  const session = await openSession(
    'empty',
    'CREATE SCHEMA secret_s; CREATE TABLE secret_s."Secret t" (secret_c text); CREATE INDEX secret_i ON secret_s."Secret t" (secret_c);',
  );
  const query = `SELECT secret_c FROM secret_s."Secret t" AS secret_a WHERE SECRET_C = 'secret'`;
  const { internals, result } = await planOf(session, query, { verbose: true });
  const document = anonymized({
    query,
    ...planFields(internals),
    run: { options: 'VERBOSE', ...result.oidNames },
  });
  expect(document.query).toBe("SELECT column_1 FROM schema_1.table_1 AS alias_1 WHERE column_1 = 'value_1'");
  const text = plansToString([planIn(document)], 'text');
  for (const line of [
    'on schema_1.table_1 alias_1',
    'index_1',
    "(alias_1.column_1 = 'value_1'::text)",
    'Eref: alias_1 (column_1)',
    'Relation: schema_1.table_1',
  ])
    expect(text).toContain(line);
  expect(JSON.stringify(document)).not.toMatch(PLANTED);
});

test('no name from the catalog is left in any plan of the oracle, and every figure stays', async () => {
  const session = await openOracle();
  const names =
    /\b(?:a_id|a_k|a_v|a_pkey|filler|wide|part_\d\w*|audited|after_it|ruled|c_file|odd|public|Upper|größe|tmp|v3|generate_series)\b/;
  for (const query of CASES) {
    const { internals, result } = await planOf(session, query, readOptionList(EVERYTHING).options);
    const run = { options: EVERYTHING, statement: [result.span.start, result.span.end], ...result.oidNames };
    for (const [plan, fields] of [
      [internals, { run }],
      [readOne(plansToString([internals], 'text')), {}],
    ]) {
      const document = anonymized({ query, ...planFields(plan), ...fields });
      expect(JSON.stringify(document), query).not.toMatch(names);
      expect(figures(planIn(document)), query).toEqual(figures(plan));
    }
  }
});

test.runIf(hasCorpus)('the figures of pasted plans stay, and their tables go', () => {
  for (const [name, plan] of pastedPlans()) {
    const masked = planIn(anonymized(planFields(plan)));
    expect({ ...figures(masked), shape: masked.nodes.length }, name).toEqual({
      ...figures(plan),
      shape: plan.nodes.length,
    });
    for (const { properties } of masked.nodes)
      expect(properties.get('Relation Name') ?? 'table_1', name).toMatch(/^[a-z]+_\d+$/);
  }
});

test('places in the select list, types of literals and date fields are syntax', () => {
  const query =
    "SELECT extract(year FROM born), 2 FROM t WHERE born > date '2024-01-01' GROUP BY 1, 2 ORDER BY 1 DESC, 7 + 1 LIMIT 9";
  expect(anonymized({ query }).query).toBe(
    "SELECT extract(year FROM column_1), 'value_1' FROM column_2 WHERE column_1 > date 'value_2' GROUP BY 1, 2 ORDER BY 1 DESC, 'value_3' + 'value_4' LIMIT 'value_5'",
  );
});
