import { conditionsOf, type Condition } from '../conditions.ts';
import { discardingScans } from '../discarding.ts';
import { references } from '../expressions.ts';
import { clipped } from '../measures.ts';
import { indexFor, type Rule } from '../rule.ts';

function obstacle({
  sql,
  subject,
  kind,
  isColumn,
  value,
}: Condition): [evidence: string, advice: string] | undefined {
  if (kind === 'substring')
    return [
      `No B-tree can answer ${clipped(sql)}, which is not a search for a fixed start.`,
      'A trigram index (pg_trgm) can.',
    ];
  const column = references(subject)[0]?.column;
  if (!isColumn && kind !== 'contains') {
    return [
      `It tests ${clipped(subject)}, which an index on ${column} cannot answer.`,
      `Compare ${column} itself, for example with a range, or index that very expression.`,
    ];
  }
  // The plan shows the same cast on a varchar, where it does no harm. A number as an identifier is seldom one.
  const isCastNumber =
    /(?:^|_)id$/.test(subject) && sql.includes(`(${subject})::text`) && /^'\d+'/.test(value);
  return isCastNumber
    ? [
        `It compares ${subject} as text, which an index on a number cannot answer.`,
        `Unless ${subject} is a varchar, pass a value of its own type.`,
      ]
    : undefined;
}

export const nonSargable: Rule = {
  title: 'The condition hides its column from indexes',
  find: (measures) =>
    discardingScans(measures).flatMap(({ node, stake, evidence }) => {
      const conditions = conditionsOf(node, ['Filter']);
      const [cause, advice] = conditions.map(obstacle).find(Boolean) ?? [];
      // The plan does not say which test discards the rows, and a plain equality is the likelier one.
      const hasPlainEquality = conditions.some((each) => each.kind === 'equal' && !obstacle(each));
      return advice && !hasPlainEquality
        ? [{ node, stake, evidence: `${evidence} ${cause}`, advice, remedies: [indexFor(node)] }]
        : [];
    }),
};
