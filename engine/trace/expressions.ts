import { quoteIdentifier } from '../sql/identifiers.ts';
import type { Catalog } from './catalog.ts';
import { descendants, type PgNode } from './node-text.ts';
import { aliasOf, inputsOf } from './planned.ts';

const [INNER_VAR, OUTER_VAR, INDEX_VAR] = [-1, -2, -3];
const SYSTEM_COLUMNS = ['*', 'ctid', 'xmin', 'cmin', 'xmax', 'cmax', 'tableoid'];
const [EXPLICIT_CAST, IMPLICIT_CAST] = [1, 2];
const PARAM_EXTERN = 0;

export const isCastCall = (node: PgNode): boolean =>
  [EXPLICIT_CAST, IMPLICIT_CAST].includes(node.number('funcformat'));

/** Where an expression stands, which decides what its Vars mean. */
export interface Scope {
  readonly catalog: Catalog;
  entry(varno: number): PgNode | undefined;
  /** In a finished plan, a Var can name a column of this node's inputs. */
  readonly plan?: PgNode;
}

/** The expression that an input computes for a Var, if it refers to an input. */
function followVar(variable: PgNode, scope: Scope): [PgNode, Scope] | undefined {
  const { plan } = scope;
  const varno = variable.number('varno');
  const source =
    plan && { [INNER_VAR]: plan.node('righttree'), [OUTER_VAR]: inputsOf(plan)[0], [INDEX_VAR]: plan }[varno];
  const targets = source?.nodes(varno === INDEX_VAR ? 'indextlist' : 'targetlist');
  const expression = targets?.[variable.number('varattno') - 1]?.node('expr');
  return expression && [expression, { ...scope, plan: source }];
}

export interface ColumnUse {
  readonly entry: PgNode;
  readonly number: number;
}

function columnOf(variable: PgNode, scope: Scope): ColumnUse | undefined {
  const [varno, number] = variable.number('varno') > 0 ? ['varno', 'varattno'] : ['varnosyn', 'varattnosyn'];
  const entry = scope.entry(variable.number(varno));
  return entry && { entry, number: variable.number(number) };
}

export function columnName({ entry, number }: ColumnUse): string {
  if (number <= 0) return SYSTEM_COLUMNS[-number] ?? '?';
  return quoteIdentifier(entry.node('eref')?.texts('colnames')[number - 1] ?? `column ${number}`);
}

/** The range table's columns that expressions come down to. */
export function columnsIn(expressions: readonly PgNode[], scope: Scope): ColumnUse[] {
  return descendants(expressions)
    .filter(({ type }) => type === 'VAR')
    .flatMap((variable) => {
      const followed = followVar(variable, scope);
      return followed ? columnsIn([followed[0]], followed[1]) : (columnOf(variable, scope) ?? []);
    });
}

/** An expression as SQL, for reading. Rarer kinds are only named. Undefined for a node that is no expression. */
export function sqlOf(node: PgNode, scope: Scope): string | undefined {
  const { catalog } = scope;
  const parts = (field: string): string[] => node.nodes(field).map((part) => textOf(part, scope));
  const operator = (): string => catalog.operator[node.text('opno')]?.name ?? '?';
  const call = (field: string): string =>
    `${catalog.function[node.text(field)]?.name ?? '?'}(${node.flag('aggstar') ? '*' : parts('args').join(', ')})`;
  const cast = (field: string, type: string): string =>
    `${parts(field)[0]}::${catalog.type[node.text(type)]?.name ?? '?'}`;
  switch (node.type) {
    case 'VAR': {
      const [followed, column] = [followVar(node, scope), columnOf(node, scope)];
      if (followed) return textOf(...followed);
      return column ? `${aliasOf(column.entry)}.${columnName(column)}` : undefined;
    }
    case 'CONST':
      return node.text('sql');
    case 'PARAM':
      return `${node.number('paramkind') === PARAM_EXTERN ? '$' : 'param '}${node.text('paramid')}`;
    case 'OPEXPR':
      return `(${node.nodes('args').length === 1 ? `${operator()} ` : ''}${parts('args').join(` ${operator()} `)})`;
    case 'SCALARARRAYOPEXPR':
      return `(${parts('args').join(` ${operator()} ${node.flag('useOr') ? 'ANY' : 'ALL'} (`)}))`;
    case 'BOOLEXPR':
      return `(${node.text('boolop') === 'not' ? 'NOT ' : ''}${parts('args').join(` ${node.text('boolop').toUpperCase()} `)})`;
    case 'NULLTEST':
      return `(${parts('arg')[0]} IS ${node.number('nulltesttype') === 0 ? '' : 'NOT '}NULL)`;
    case 'FUNCEXPR':
      return isCastCall(node) ? cast('args', 'funcresulttype') : call('funcid');
    case 'AGGREF':
      return call('aggfnoid');
    case 'WINDOWFUNC':
      return `${call('winfnoid')} OVER …`;
    case 'RELABELTYPE':
    case 'COERCEVIAIO':
      return cast('arg', 'resulttype');
    case 'ARRAYEXPR':
      return `ARRAY[${parts('elements').join(', ')}]`;
    case 'SUBPLAN':
      return `(SubPlan ${node.text('plan_name')})`;
    case 'NESTLOOPPARAM':
      return `param ${node.text('paramno')} = ${parts('paramval')[0]}`;
    case 'TARGETENTRY':
      return parts('expr')[0];
    case 'RESTRICTINFO':
      return parts('clause')[0];
    case 'PLACEHOLDERVAR':
      return parts('phexpr')[0];
    default:
      return undefined;
  }
}

export const textOf = (node: PgNode, scope: Scope): string =>
  sqlOf(node, scope) ?? `${node.type.replace(/EXPR$/, '')}(…)`;
