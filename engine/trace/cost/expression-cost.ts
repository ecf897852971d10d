import type { Catalog } from '../catalog.ts';
import type { Evidence } from '../evidence.ts';
import type { PgNode } from '../node-text.ts';
import { figure, product, type CostTerm, type Factor } from './terms.ts';

export interface ExpressionCost {
  startup: number;
  perRow: number;
}

const UNKNOWN_ARRAY_LENGTH = 10;
const ONE_OPERATION = new Set([
  'MINMAXEXPR',
  'SQLVALUEFUNCTION',
  'XMLEXPR',
  'COERCETODOMAIN',
  'NEXTVALUEEXPR',
  'JSONEXPR',
  'GROUPINGFUNC',
]);
/** Their arguments are charged where they are computed. */
const OPAQUE = new Set(['AGGREF', 'WINDOWFUNC', 'GROUPINGFUNC', 'SUBPLAN', 'PLACEHOLDERVAR']);

/** A little-endian integer in a Const's value. */
export function integerAt(constant: PgNode, offset: number, size: number): number {
  return constant
    .numbers('constvalue')
    .slice(offset, offset + size)
    .reduceRight((value, byte) => value * 256 + (byte & 0xff), 0);
}

export function arrayLength(array: PgNode | undefined): number {
  if (array?.type === 'ARRAYEXPR') return array.nodes('elements').length;
  if (array?.type === 'CONST') return integerAt(array, 16, 4);
  return array?.fields.has('arg') ? arrayLength(array.node('arg')) : UNKNOWN_ARRAY_LENGTH;
}

/** In units of cpu_operator_cost: once, and for each row. */
function operations(node: PgNode, catalog: Catalog): [number, number] {
  const operator = catalog.operator[node.text('opno')]?.cost ?? 0;
  if (node.type === 'SCALARARRAYOPEXPR') {
    const [length, hash] = [
      arrayLength(node.nodes('args')[1]),
      catalog.function[node.text('hashfuncid')]?.cost,
    ];
    return hash === undefined ? [0, (operator * length) / 2] : [hash * length, hash + operator];
  }
  if (node.type === 'FUNCEXPR') return [0, catalog.function[node.text('funcid')]?.cost ?? 1];
  if (node.type === 'COERCEVIAIO') return [0, 2];
  if (node.type === 'ROWCOMPAREEXPR') return [0, node.numbers('opnos').length];
  return [0, ONE_OPERATION.has(node.type) ? 1 : operator];
}

export function expressionCost(expressions: readonly PgNode[], catalog: Catalog): ExpressionCost {
  const cost = { startup: 0, perRow: 0 };
  const add = (node: PgNode): void => {
    const [once, each] = operations(node, catalog);
    const isSubplan = node.type === 'SUBPLAN';
    cost.startup += isSubplan ? node.number('startup_cost') : once * catalog.settings.cpu_operator_cost;
    cost.perRow += isSubplan ? node.number('per_call_cost') : each * catalog.settings.cpu_operator_cost;
    if (!OPAQUE.has(node.type)) node.children.forEach(add);
  };
  expressions.forEach(add);
  return cost;
}

/** Evaluating expressions as often as `times` say. */
export function evaluation(
  name: string,
  expressions: readonly PgNode[],
  { catalog }: Evidence,
  ...times: readonly Factor[]
): CostTerm {
  const { startup, perRow } = expressionCost(expressions, catalog);
  const term = product(name, ...times, [perRow, 'each']);
  return startup === 0
    ? term
    : { name, cost: term.cost + startup, formula: `${term.formula} + ${figure(startup)} once` };
}
