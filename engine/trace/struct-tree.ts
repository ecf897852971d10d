import { KIND_OF_FIELD, oidsIn } from './catalog.ts';
import { planScope, type Evidence } from './evidence.ts';
import { sqlOf, textOf, type Scope } from './expressions.ts';
import type { PgNode, PgValue } from './node-text.ts';
import { aliasOf, idOf } from './planned.ts';
import { structName } from './struct-names.ts';

export interface StructField {
  readonly name: string;
  /** The struct that it is inherited from: Plan, Scan, Join or Sort. */
  readonly from?: string;
  readonly value?: string;
  /** The names behind the value's OIDs and numbers. */
  readonly meaning?: string;
  readonly structs?: readonly Struct[];
}

export interface Struct {
  readonly type: string;
  readonly planNodeId?: number;
  /** An expression as SQL, or a relation's name. */
  readonly text?: string;
  readonly fields: readonly StructField[];
}

const DIRECTIONS = { '-1': 'backward', 0: 'no movement', 1: 'forward' };
const COMMANDS = ['unknown', 'SELECT', 'UPDATE', 'INSERT', 'DELETE', 'MERGE', 'utility', 'nothing'];
const ENUMS: Readonly<Record<string, Readonly<Record<number, string>>>> = {
  commandType: COMMANDS,
  operation: COMMANDS,
  jointype: ['inner', 'left', 'full', 'right', 'semi', 'anti', 'right semi', 'right anti'],
  aggstrategy: ['plain', 'sorted', 'hashed', 'mixed'],
  rtekind: [
    'relation',
    'subquery',
    'join',
    'function',
    'table function',
    'values',
    'CTE',
    'named tuplestore',
    'result',
    'group',
  ],
  paramkind: ['given by the client', 'set by the executor', 'sublink', 'multiexpr'],
  limitOption: ['count', 'with ties'],
  indexorderdir: DIRECTIONS,
  varno: { [-1]: 'the inner input', [-2]: 'the outer input', [-3]: 'the index' },
};
const RANGE_TABLE_FIELDS = new Set([
  'scanrelid',
  'varno',
  'nominalRelation',
  'resultRelations',
  'apprelids',
  'rti',
]);
const KEY_FIELDS = new Set(['sortColIdx', 'grpColIdx', 'uniqColIdx', 'partColIdx', 'ordColIdx']);

const printed = (value: PgValue): string =>
  Array.isArray(value) ? `(${value.map(printed).join(' ')})` : typeof value === 'string' ? value : 'NULL';

function entryName(entry: PgNode | undefined, { catalog }: Scope): string {
  const table = catalog.relation[entry?.text('relid') ?? '']?.name;
  return table === undefined || table === aliasOf(entry) ? aliasOf(entry) : `${table} ${aliasOf(entry)}`;
}

function meaningsOf(node: PgNode, name: string, scope: Scope): (string | undefined)[] {
  const kind = KIND_OF_FIELD.get(name);
  const named = ENUMS[name]?.[node.number(name)];
  if (kind) return oidsIn(node, name).map((oid) => scope.catalog[kind][oid]?.name);
  if (named) return [named];
  if (RANGE_TABLE_FIELDS.has(name))
    return oidsIn(node, name).map((rti) => entryName(scope.entry(Number(rti)), scope));
  if (!KEY_FIELDS.has(name)) return [];
  const input = node.node('lefttree') ?? node;
  return node
    .numbers(name)
    .flatMap((number) => input.nodes('targetlist')[number - 1] ?? [])
    .map((key) => textOf(key, { ...scope, plan: input }));
}

/** The PlannedStmt, with every field that PostgreSQL prints. */
export function structTree({ planned, catalog }: Evidence): Struct {
  const plans = new Set(planned.plans);
  function convert(node: PgNode, around: Scope): Struct {
    const scope = plans.has(node) ? { ...around, plan: node } : around;
    const fields = [...node.fields]
      .filter(([name]) => name !== 'sql')
      .map(([name, value]): StructField => {
        const [owner, structs] = [node.declaredBy.get(name), node.nodes(name)];
        const from = owner && owner[0]!.toUpperCase() + owner.slice(1);
        if (structs.length > 0) return { name, from, structs: structs.map((child) => convert(child, scope)) };
        return {
          name,
          from,
          value: printed(value),
          meaning: meaningsOf(node, name, scope).filter(Boolean).join(', ') || undefined,
        };
      });
    const entry = node.type === 'RANGETBLENTRY' ? node : planned.entry(node.number('scanrelid'));
    return {
      type: structName(node.type),
      planNodeId: plans.has(node) ? idOf(node) : undefined,
      text: entry ? entryName(entry, scope) : sqlOf(node, scope),
      fields,
    };
  }
  return convert(planned.statement, planScope(planned, catalog, undefined));
}
