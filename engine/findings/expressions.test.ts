import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readOne } from '../testing/plans.ts';
import { check } from '../testing/property.ts';
import { bare, comparison, operands, references, unqualified } from './expressions.ts';
import { indexIdeas } from './index-ideas.ts';

test.each([
  [`(o.at)::timestamp(3) without time zone > 'a.b'::date`, ['at']],
  [`EXTRACT(year FROM public.t."Born") = x`, ['"Born"', 'x']],
  [`(lower((name)::text) COLLATE "C") = (InitPlan expr_1).col1`, ['name']],
  [`(a = ANY ('{1}'::public.kind[])) IS NOT TRUE`, ['a']],
])('the columns of %s', (sql, columns) => {
  expect(references(sql).map(({ column }) => column)).toEqual(columns);
});

test('an expression comes apart at its outermost operators, never inside a literal', () => {
  expect(operands(`(((a = ') AND (') OR (b)) AND ((c + 1) >= 2))`, 'AND')).toEqual([
    `(a = ') AND (') OR (b)`,
    '(c + 1) >= 2',
  ]);
  expect(comparison(`(o.data ->> 'a = b'::text) ~~* 'x%'::text`)).toEqual([
    `(o.data ->> 'a = b'::text)`,
    '~~*',
    `'x%'::text`,
  ]);
  expect(unqualified(`lower(o."a.b") = 'o.c'`)).toBe(`lower("a.b") = 'o.c'`);
});

test.each([
  ['((at > now()) AND (kind = ANY ($1)) AND (owner = 5))', '(owner, kind, at)'],
  [`((email)::text ~~ 'a%'::text)`, '(email text_pattern_ops)'],
  ['((NOT done) AND (7 = owner))', '(done, owner)'],
  ['((a = 1) OR (lower(b) = $1))', '(a); ((lower(b)))'],
  ['(a <> b)', undefined],
])('the first index for %s', (filter, expected) => {
  expect(
    indexIdeas(
      readOne(`Seq Scan on t  (cost=0.00..9.00 rows=1 width=4)\n  Filter: ${filter}`).root,
    )[0]?.definitions.join('; '),
  ).toBe(expected);
});

test('any text can be taken apart', () => {
  const unit = fc.constantFrom('(', ')', ' AND ', ' = ', 'a', '.', "'", '"', '::', ' ', '[', 'IS NULL');
  check(
    fc.property(fc.string({ unit }), (sql) => {
      expect(sql).toContain(bare(sql));
      for (const part of [...operands(sql, 'AND'), ...(comparison(sql) ?? [])]) expect(sql).toContain(part);
      expect(unqualified(sql).length).toBeLessThanOrEqual(sql.length);
    }),
    1000,
  );
});
