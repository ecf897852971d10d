import { isExplainable, readExplainPrefix } from '../sql/explain-syntax.ts';
import { splitScript } from '../sql/split.ts';
import { tokens } from '../sql/tokens.ts';
import { NoPlanError } from './errors.ts';
import { readPlans, type Reading } from './read.ts';
import { hasPlanSign } from './signs.ts';

/**
 * Whether a text is a query to run, whatever its comments and one-line literals hold. People keep an earlier plan
 * in a comment beside the query that they are working on.
 */
export function isRunnableSql(text: string): boolean {
  const { statements } = splitScript(text);
  const hasPlan = (sql: string): boolean => isExplainable(sql.slice(readExplainPrefix(sql)?.bodyStart));
  if (!statements.some((statement) => hasPlan(statement.text))) return false;
  const code = statements.map((statement) => {
    const words = [...tokens(statement.text)].filter(
      (token) => token.kind !== 'string' || /^[^$][^\n]*\n[^]*\(cost=/.test(token.text),
    );
    return words
      .map((token, index) => (token.start > (words[index - 1]?.end ?? 0) ? ' ' : '') + token.text)
      .join('');
  });
  // `->` is also jsonb's operator.
  return !code.some((sql) => hasPlanSign(sql.replaceAll('->', '')));
}

/** The plans in a text, or undefined when it is not meant as one. Throws a ReadError for a plan that cannot be read. */
export function readIfPlan(text: string): Reading | undefined {
  try {
    return readPlans(text);
  } catch (error) {
    if (error instanceof NoPlanError || isRunnableSql(text)) return undefined;
    throw error;
  }
}
