import { quoteIdentifier } from '../sql/identifiers.ts';
import { nodeType } from './node-types.ts';
import type { PlanNode } from './plan.ts';
import { getGroups, getList, getText, inlineText, type Group } from './value.ts';

export const AGGREGATE_NAMES: ReadonlyMap<string, string> = new Map([
  ['Plain', 'Aggregate'],
  ['Sorted', 'GroupAggregate'],
  ['Hashed', 'HashAggregate'],
  ['Mixed', 'MixedAggregate'],
]);

function baseName(type: string, text: (name: string) => string | undefined): string {
  const joinType = text('Join Type') ?? 'Inner';
  const operation = text('Operation');
  switch (type) {
    case 'Nested Loop':
      return joinType === 'Inner' ? type : `${type} ${joinType} Join`;
    case 'Hash Join':
    case 'Merge Join':
      return joinType === 'Inner' ? type : type.replace(' ', ` ${joinType} `);
    case 'Aggregate': {
      const mode = text('Partial Mode') ?? 'Simple';
      const name = AGGREGATE_NAMES.get(text('Strategy') ?? '') ?? type;
      return mode === 'Simple' ? name : `${mode} ${name}`;
    }
    case 'SetOp':
      return `${text('Strategy') === 'Hashed' ? 'Hash' : ''}SetOp ${text('Command') ?? ''}`.trimEnd();
    case 'ModifyTable':
      return operation ?? type;
    case 'Foreign Scan':
      return operation && operation !== 'Select' ? `Foreign ${operation}` : type;
    case 'Custom Scan':
      return text('Custom Plan Provider') ? `${type} (${text('Custom Plan Provider')})` : type;
    default:
      return text('Scan Direction') === 'Backward' ? `${type} Backward` : type;
  }
}

/** The operation as the text format names it: `Parallel Hash Left Join`, `Finalize GroupAggregate`. */
export function operationName({ type, properties }: PlanNode): string {
  const parallel = properties.get('Parallel Aware') === true ? 'Parallel ' : '';
  const async = properties.get('Async Capable') === true ? 'Async ' : '';
  return parallel + async + baseName(type, (name) => getText(properties, name));
}

export const TARGET_PROPERTIES = [
  'Relation Name',
  'Function Name',
  'Table Function Name',
  'CTE Name',
  'Tuplestore Name',
] as const;

/** What is scanned or written, with its alias: `public.orders o`. */
export function targetName(properties: Group): string | undefined {
  const name = getText(properties, TARGET_PROPERTIES.find((property) => properties.has(property)) ?? '');
  const schema = getText(properties, 'Schema');
  const alias = getText(properties, 'Alias');
  const parts: string[] = [];
  if (name !== undefined)
    parts.push((schema === undefined ? '' : `${quoteIdentifier(schema)}.`) + quoteIdentifier(name));
  if (alias !== undefined && alias !== name) parts.push(quoteIdentifier(alias));
  return parts.length > 0 ? parts.join(' ') : undefined;
}

/** What follows the operation on a node's first line: `using orders_pkey on orders o`. */
export function targetPhrase({ properties }: PlanNode): string {
  const index = getText(properties, 'Index Name');
  const target = targetName(properties);
  if (index === undefined) return target === undefined ? '' : `on ${target}`;
  return target === undefined
    ? `on ${quoteIdentifier(index)}`
    : `using ${quoteIdentifier(index)} on ${target}`;
}

export const hasTarget = ({ properties }: PlanNode): boolean =>
  properties.has('Alias') ||
  properties.has('Index Name') ||
  TARGET_PROPERTIES.some((name) => properties.has(name));

export function nodeTitle(node: PlanNode): string {
  return `${operationName(node)} ${targetPhrase(node)}`.trimEnd();
}

export function describeNode(node: PlanNode): string {
  const { sentence, strategies = {} } = nodeType(node.type);
  const strategy = getText(node.properties, 'Strategy') ?? '';
  return Object.hasOwn(strategies, strategy) ? (strategies[strategy] ?? sentence) : sentence;
}

/** Most telling first. */
const KEY_PROPERTIES = [
  'Hash Cond',
  'Merge Cond',
  'Index Cond',
  'TID Cond',
  'Join Filter',
  'Group Key',
  'Sort Key',
  'Window',
  'Cache Key',
  'One-Time Filter',
  'Filter',
  'Recheck Cond',
  'Order By',
  'Remote SQL',
];

export const hasKeyCondition = ({ properties }: PlanNode): boolean =>
  properties.has('Grouping Sets') || KEY_PROPERTIES.some((name) => properties.has(name));

/** The one condition or key that says most about what a node does. */
export function keyCondition({ properties }: PlanNode): { name: string; text: string } | undefined {
  for (const name of KEY_PROPERTIES) {
    const value = properties.get(name);
    if (value !== undefined) return { name, text: inlineText(value) };
  }
  const sets = getGroups(properties, 'Grouping Sets');
  const keys = sets.flatMap((set) => [...getList(set, 'Group Keys'), ...getList(set, 'Hash Keys')]);
  return keys.length > 0 ? { name: 'Grouping Sets', text: inlineText(keys) } : undefined;
}
