import { pathScope, type Evidence } from './evidence.ts';
import { columnName, isCastCall, textOf } from './expressions.ts';
import type { ProbedRelation } from '../postgres/wasm/planner-probe.ts';
import { descendants, type PgNode } from './node-text.ts';

const COMPARISONS = new Set(['OPEXPR', 'SCALARARRAYOPEXPR', 'NULLTEST']);

/** The tests in a condition, through AND, OR and NOT. */
const testsIn = (condition: PgNode): PgNode[] =>
  condition.type === 'BOOLEXPR' ? condition.nodes('args').flatMap(testsIn) : [condition];

/** A change of type that takes no work does not hide a column from its index. */
const bare = (operand: PgNode): PgNode =>
  operand.type === 'RELABELTYPE' ? bare(operand.node('arg')!) : operand;

/** Why the planner made no path for an index. */
export function whyUnusable(evidence: Evidence, relation: ProbedRelation, index: PgNode): string {
  const { rel, entry, root } = relation;
  const scope = pathScope(evidence, root);
  const texts = (nodes: readonly PgNode[], separator: string): string =>
    nodes.map((node) => textOf(node, scope)).join(separator);
  if (index.nodes('indpred').length > 0 && !index.flag('predOK')) {
    return `It holds only rows where ${texts(index.nodes('indpred'), ' AND ')}, and the query’s conditions do not prove that.`;
  }
  const keys = index.numbers('indexkeys').slice(0, index.number('nkeycolumns'));
  const isKey = (node: PgNode): boolean =>
    node.type === 'VAR' && node.number('varno') === relation.index && keys.includes(node.number('varattno'));
  const conditions = [...rel.nodes('baserestrictinfo'), ...rel.nodes('joininfo')].flatMap((info) =>
    info.nodes('clause'),
  );
  for (const test of conditions.flatMap(testsIn)) {
    const operands = COMPARISONS.has(test.type)
      ? [...test.nodes('args'), ...test.nodes('arg')].map(bare)
      : [test];
    const wrapped = operands.find((operand) => !isKey(operand) && descendants([operand]).some(isKey));
    if (wrapped) {
      const isCast = wrapped.type === 'COERCEVIAIO' || isCastCall(wrapped);
      const column = columnName({ entry, number: descendants([wrapped]).find(isKey)!.number('varattno') });
      return `The condition is on ${textOf(wrapped, scope)}: ${isCast ? 'a cast of' : 'a function of'} ${column}, and not the column itself.`;
    }
    if (!operands.some(isKey)) continue;
    return conditions.includes(test)
      ? `It cannot search for ${textOf(test, scope)}: the operator, the value or the collation does not suit it.`
      : `${textOf(test, scope)} is only a part of an OR or a NOT, and this index cannot answer the whole.`;
  }
  return `No condition is on its ${keys.includes(0) ? 'expression' : 'columns'}: ${texts(index.nodes('indextlist').slice(0, keys.length), ', ')}.`;
}
