import { isExplainable, parameterNumbers, readExplainPrefix } from './explain-syntax.ts';
import { splitScript, type Statement } from './split.ts';

/**
 * The statements of a script that give a plan: those written with EXPLAIN, else the last one that can be
 * explained, so that a closing ROLLBACK does not count.
 */
export function explainTargets(statements: readonly Statement[]): Statement[] {
  const written = statements.filter((statement) => readExplainPrefix(statement.text));
  if (written.length > 0) return written;
  const last = statements.findLast((statement) => isExplainable(statement.text));
  return last ? [last] : [];
}

/** The `$n` that a script's explained statements need values for. */
export function scriptParameters(sql: string): number[] {
  const targets = explainTargets(splitScript(sql).statements);
  return parameterNumbers(targets.map((target) => target.text).join('\n'));
}
