import { lastDescendantId, type Plan, type PlanNode } from '../plan/plan.ts';
import { getList, getText, inlineText } from '../plan/value.ts';
import { quoteIdentifier } from '../sql/identifiers.ts';
import {
  conditionOf,
  conditionsOf,
  isCastToText,
  isColumn,
  isOfScan,
  isOwn,
  isTableScan,
  looksLikeCastNumber,
  SCAN_TESTS,
  testsIn,
  withoutTextCast,
  type Condition,
} from './conditions.ts';
import { operands, references, unqualified } from './expressions.ts';

export interface IndexIdea {
  /** What follows the table in CREATE INDEX. An OR needs one for each of its sides. */
  readonly definitions: readonly string[];
  readonly hasExpression: boolean;
  /** It lets a join above look rows up. */
  readonly isForJoin: boolean;
}

/** What only the database knows. A pasted plan has to do without. */
export interface TableFacts {
  distinctValues(column: string): number | undefined;
  isText(column: string): boolean;
  readonly columnCount: number;
  /** The keys of the index that the scan reads, with their directions. */
  readonly indexKeys?: readonly string[];
}

const MAX_KEYS = 4;
const MAX_INCLUDED = 4;
/** A column with so few values is better off in a partial index's WHERE than among its keys. */
const FEW_VALUES = 20;
const KEEPS_ORDER = new Set([
  'Nested Loop',
  'Hash Join',
  'Merge Join',
  'Hash',
  'Append',
  'Merge Append',
  'Result',
  'Gather',
  'Gather Merge',
  'LockRows',
  'Materialize',
  'Memoize',
]);
const DIRECTION = / (?:DESC|NULLS (?:FIRST|LAST)|DESC NULLS LAST)$/;

const asKey = (subject: string): string => (isColumn(subject) ? subject : `(${subject})`);
const distinct = (items: readonly string[]): string[] => [...new Set(items)];

function ancestors(node: PlanNode): PlanNode[] {
  const found: PlanNode[] = [];
  for (let at = node; at.parent && at.role === 'input'; at = at.parent) found.push(at.parent);
  return found;
}

export const scansUnder = ({ nodes }: Plan, node: PlanNode): PlanNode[] =>
  nodes.slice(node.id, lastDescendantId(node) + 1).filter(isTableScan);

export function tableOf({ properties }: PlanNode): string {
  return [getText(properties, 'Schema'), getText(properties, 'Relation Name')]
    .flatMap((name) => (name ? quoteIdentifier(name) : []))
    .join('.');
}

/** The order in which something above wants the rows, if this table alone decides it. */
function wantedOrder(scan: PlanNode, facts: TableFacts | undefined): { keys: string[]; isLimited: boolean } {
  const above = ancestors(scan);
  const at = above.findIndex(({ type }) => !KEEPS_ORDER.has(type));
  const [user, next] = [above[at], above.slice(at + 1).find(({ type }) => !KEEPS_ORDER.has(type))];
  if (!user) return { keys: [], isLimited: false };
  if (user.type === 'Limit') return { keys: [...(facts?.indexKeys ?? [])], isLimited: true };
  const extreme = /\b(?:min|max)\(([\w."]+)\)/.exec(inlineText(getList(user.properties, 'Output')))?.[1];
  const listed = [...getList(user.properties, 'Sort Key'), ...getList(user.properties, 'Group Key')].map(
    inlineText,
  );
  const wanted = extreme && user.type === 'Aggregate' ? [...listed, extreme] : listed;
  const keys = wanted.map(
    (key) =>
      asKey(unqualified(withoutTextCast(key.replace(DIRECTION, '')))) + (DIRECTION.exec(key)?.[0] ?? ''),
  );
  return {
    keys: wanted.every((key) => isOfScan(key, scan)) ? keys : [],
    isLimited: next?.type === 'Limit' || extreme !== undefined,
  };
}

/** The columns that the nodes above need. Undefined where the plan does not list them. */
function neededColumns(scan: PlanNode): string[] | undefined {
  if (!scan.properties.has('Output')) return undefined;
  // A scan lists all the table's columns when that spares it a projection.
  const above = ancestors(scan).filter(({ properties }) => properties.has('Output'));
  const texts = (above.length > 0 ? above : [scan]).flatMap(({ properties }) =>
    [...properties].flatMap(([name, value]) =>
      /^Output$|(?:Cond|Key|Filter)$/.test(name) ? inlineText(value) : [],
    ),
  );
  // What it passes to a nested loop's other side shows only in the conditions there.
  const passed = ancestors(scan).flatMap(({ type, inputs }) =>
    type === 'Nested Loop' ? inputs.slice(1) : [],
  );
  for (const node of passed) passed.push(...node.children);
  const parameters = passed
    .flatMap((node) => testsIn(node, SCAN_TESTS))
    .flatMap(references)
    .filter(({ qualifier }) => qualifier);
  const own = [...[...texts, ...testsIn(scan, SCAN_TESTS)].flatMap(references), ...parameters].filter(
    (column) => isOwn(column, scan),
  );
  return distinct(own.map(({ column }) => column));
}

function specialIndex({ kind, subject }: Condition): string | undefined {
  const key = asKey(subject);
  if (kind === 'prefix') return `(${key} text_pattern_ops)`;
  if (kind === 'substring') return `USING gin (${key} gin_trgm_ops)`;
  return kind === 'contains' ? `USING gin (${key})` : undefined;
}

/** Equalities come first, the one with the most values in front. A range or an order can only follow them. */
function btrees(
  conditions: readonly Condition[],
  order: ReturnType<typeof wantedOrder>,
  facts: TableFacts | undefined,
): string[][] {
  const keysOf = (...kinds: Condition['kind'][]): string[] =>
    conditions
      .filter(({ kind, sql }) => kinds.includes(kind) && !sql.endsWith('IS NOT NULL'))
      .toSorted((a, b) => (facts?.distinctValues(b.subject) ?? 0) - (facts?.distinctValues(a.subject) ?? 0))
      .map(({ subject }) => asKey(subject));
  const [equal, lists, ranges] = [keysOf('equal', 'flag'), keysOf('list'), distinct(keysOf('range'))];
  const ordered =
    order.keys.length > 0
      ? [[...equal, ...order.keys.filter((key) => !equal.includes(key.replace(DIRECTION, '')))]]
      : [];
  const searched = (ranges.length > 0 ? ranges.slice(0, 2) : [undefined]).map((range) => [
    ...equal,
    ...lists,
    ...(range ? [range] : []),
  ]);
  return (order.isLimited ? [...ordered, ...searched] : [...searched, ...ordered])
    .map((keys) => distinct(keys).slice(0, MAX_KEYS))
    .filter((keys) => keys.length > 0);
}

/** Indexes that could spare a scan work, the likeliest first. */
export function indexIdeas(scan: PlanNode, facts?: TableFacts): IndexIdea[] {
  const own = conditionsOf(scan).map((each) =>
    (facts ? isCastToText(each) && !facts.isText(each.subject) : looksLikeCastNumber(each))
      ? { ...each, subject: `(${each.subject})::text`, isColumn: false }
      : each,
  );
  const order = wantedOrder(scan, facts);
  const noOrder = { keys: [], isLimited: false };
  const joins = ancestors(scan)
    .flatMap((node) => testsIn(node, ['Hash Cond', 'Merge Cond', 'Join Filter']))
    .flatMap((sql) => conditionOf(sql, scan) ?? [])
    .filter((each) => each.isColumn || each.kind === 'equal');
  const firstJoin = joins.filter(({ subject }) => subject === joins[0]?.subject);
  const special = own.flatMap((condition) => specialIndex(condition) ?? []);
  const [searching, joining] = [
    btrees(own, order, facts),
    firstJoin.length > 0
      ? btrees(
          [...firstJoin, ...own.filter(({ kind }) => kind !== 'range' || firstJoin[0]!.kind !== 'range')],
          noOrder,
          facts,
        ).slice(0, 1)
      : [],
  ];
  const list = (keys: readonly string[]): string => `(${keys.join(', ')})`;

  const fixed = own.filter(
    ({ kind, isConstant, subject }) =>
      isConstant &&
      (kind === 'flag' || (kind === 'equal' && (facts?.distinctValues(subject) ?? Infinity) <= FEW_VALUES)),
  );
  const [rest] =
    fixed.length > 0
      ? btrees([...own.filter((each) => !fixed.includes(each)), ...firstJoin], order, facts)
      : [];
  const partial = rest ? [`${list(rest)} WHERE ${fixed.map(({ sql }) => sql).join(' AND ')}`] : [];

  const [first] = [...searching, ...joining];
  const included =
    neededColumns(scan)?.filter((column) => !first?.some((key) => key.replace(DIRECTION, '') === column)) ??
    [];
  // With every column of a wide table it would be a second copy of it.
  const isCopy =
    included.length > 1 && included.length + (first?.length ?? 0) >= (facts?.columnCount ?? Infinity);
  const covering =
    first && !isCopy && included.length > 0 && included.length <= MAX_INCLUDED
      ? [`${list(first)} INCLUDE ${list(included)}`]
      : [];

  const alternatives = testsIn(scan, ['Filter']).flatMap((sql) => {
    const sides = operands(sql, 'OR').map((side) => conditionOf(side, scan));
    if (sides.length < 2 || sides.length > MAX_KEYS || sides.includes(undefined)) return [];
    return [distinct(sides.map((side) => specialIndex(side!) ?? list([asKey(side!.subject)])))];
  });

  const hasEquality = own.some(({ kind }) => kind === 'equal' || kind === 'list');
  const plain = searching.map(list);
  const singles = distinct([
    ...(hasEquality ? [...plain, ...special] : [...special, ...plain]),
    ...joining.map(list),
    ...partial,
    ...covering,
  ]).map((each) => [each]);
  return (own.length > 0 ? [...singles, ...alternatives] : [...alternatives, ...singles]).map(
    (definitions) => ({
      definitions,
      isForJoin: joining.some((keys) => list(keys) === definitions[0]),
      hasExpression: definitions.some((definition) => /^(?:USING \w+ )?\((?:[^()]*, )?\(/.test(definition)),
    }),
  );
}

export function ideaSql({ definitions }: IndexIdea, table: string): string[] {
  const extension = definitions.some((definition) => definition.includes('gin_trgm_ops'))
    ? ['CREATE EXTENSION IF NOT EXISTS pg_trgm']
    : [];
  return [...extension, ...definitions.map((definition) => `CREATE INDEX ON ${table} ${definition}`)];
}
