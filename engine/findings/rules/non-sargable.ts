import { conditionsOf, looksLikeCastNumber, type Condition } from '../conditions.ts';
import { appendOver, discardingScans } from '../discarding.ts';
import { references } from '../expressions.ts';
import { clipped } from '../measures.ts';
import { indexFor, type Rule } from '../rule.ts';

/** Those that keep the order of their argument, so that a range of it says the same. */
const IS_RANGE_OF_TIME = /^(?:date_trunc\(|date\(|EXTRACT\(year |date_part\('year'|\([^()]+\)::date$)/;

function cureFor(subject: string, column: string): string {
  if (IS_RANGE_OF_TIME.test(subject))
    return `Compare ${column} itself with a range, as in ${column} >= … AND ${column} < …. Unless it has a time zone, an index on that very expression works too.`;
  return /^\([^()]+\)::[\w ]+$/.test(subject)
    ? `Pass a value of ${column}’s own type, or index that very expression.`
    : 'Index that very expression, or store its value in a column.';
}

function obstacle(condition: Condition): [evidence: string, advice: string] | undefined {
  const { sql, subject, kind, isColumn } = condition;
  if (kind === 'substring')
    return [
      `No B-tree can answer ${clipped(sql)}, which is not a search for a fixed start.`,
      'A trigram index (pg_trgm) can.',
    ];
  const column = references(subject)[0]?.column ?? subject;
  if (!isColumn && kind !== 'contains') {
    return [
      `It tests ${clipped(subject)}, which an index on ${column} cannot answer.`,
      cureFor(subject, column),
    ];
  }
  return looksLikeCastNumber(condition)
    ? [
        `It compares ${subject} as text, which an index on a number cannot answer.`,
        `Unless ${subject} is a varchar, pass a value of its own type.`,
      ]
    : undefined;
}

export const nonSargable: Rule = {
  title: 'The condition hides its column from indexes',
  find: (measures) =>
    discardingScans(measures).flatMap((found) => {
      const { node, stake, evidence } = found;
      const conditions = conditionsOf(node, ['Filter']);
      const [cause, advice] = conditions.map(obstacle).find(Boolean) ?? [];
      // The plan does not say which test discards the rows, and a plain equality is the likelier one.
      const hasPlainEquality = conditions.some((each) => each.kind === 'equal' && !obstacle(each));
      return advice && !hasPlainEquality
        ? [
            {
              node,
              stake,
              evidence: `${evidence} ${cause}`,
              advice,
              remedies: [indexFor(node)],
              explains: appendOver(found),
            },
          ]
        : [];
    }),
};
