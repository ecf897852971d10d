import type { PlanNode } from '../plan/plan.ts';
import { getText } from '../plan/value.ts';
import { quoteIdentifier } from '../sql/identifiers.ts';
import { bare, comparison, operands, references, unqualified, type Reference } from './expressions.ts';

export type ConditionKind = 'equal' | 'list' | 'range' | 'prefix' | 'substring' | 'contains' | 'flag';

/** A test of one table's rows that some index could answer. */
export interface Condition {
  /** All of it, and the side that the index would hold, without the table's alias. */
  readonly sql: string;
  readonly subject: string;
  readonly value: string;
  readonly kind: ConditionKind;
  /** The subject is a column as it is stored. */
  readonly isColumn: boolean;
  /** The value is the same in every run. */
  readonly isConstant: boolean;
}

const TABLE_SCANS = new Set(['Seq Scan', 'Index Scan', 'Index Only Scan', 'Bitmap Heap Scan']);
export const isTableScan = (node: PlanNode): boolean =>
  TABLE_SCANS.has(node.type) && node.properties.has('Relation Name');

/** A partition goes by its parent's alias and a number, and the nodes above it use the parent's. */
export function isOwn({ qualifier }: Reference, scan: PlanNode): boolean {
  const alias = getText(scan.properties, 'Alias') ?? getText(scan.properties, 'Relation Name') ?? '';
  const isPartition = scan.parent?.type.endsWith('Append') === true;
  return (
    qualifier === undefined ||
    qualifier === quoteIdentifier(alias) ||
    (isPartition && qualifier === quoteIdentifier(alias.replace(/_\d+$/, '')))
  );
}

/** Whether it can be worked out from one row of the scan's table alone. */
export function isOfScan(sql: string, scan: PlanNode): boolean {
  const columns = references(sql);
  return (
    columns.length > 0 &&
    columns.every((column) => isOwn(column, scan)) &&
    !/\$\d|(?:Sub|Init)Plan |\brandom\(/.test(sql)
  );
}

/** A varchar is compared as text, which every index on it can do. */
export const withoutTextCast = (sql: string): string =>
  /^\(([^()]+)\)::(?:text|bpchar)$/.exec(bare(sql))?.[1] ?? bare(sql);

export const isColumn = (sql: string): boolean => references(sql)[0]?.column === sql;

export const isCastToText = ({ sql, subject, isColumn: isBare }: Condition): boolean =>
  isBare && sql.includes(`(${subject})::text`);

/** The plan shows the same cast on a varchar, where it does no harm. A number as an identifier is seldom one. */
export const looksLikeCastNumber = (condition: Condition): boolean =>
  isCastToText(condition) && /(?:^|_)id$/.test(condition.subject) && /^'\d+'/.test(condition.value);

/** Whether some test between a join's sides is an equality, which a hash or merge join needs. */
export function joinsOnEquality(join: PlanNode, innerScans: readonly PlanNode[]): boolean {
  const isEquality = (sql: string): boolean => {
    const [left = '', operator, right = ''] = comparison(sql) ?? [];
    return operator === '=' && references(left).length > 0 && references(right).length > 0;
  };
  return [...testsIn(join, ['Join Filter']), ...innerScans.flatMap((scan) => testsIn(scan, SCAN_TESTS))].some(
    isEquality,
  );
}

function kindOf(operator: string, value: string): ConditionKind | undefined {
  if (operator === '=') return 'equal';
  if (operator === '= ANY') return 'list';
  if (/^[<>]=?$/.test(operator)) return 'range';
  if (operator === '~~' && /^'[^%_']/.test(value)) return 'prefix';
  if (/^~~?\*?$/.test(operator)) return 'substring';
  if (/^(?:@>|<@|&&|@@|\?[|&]?)$/.test(operator)) return 'contains';
  return operator.startsWith('IS ') ? 'flag' : undefined;
}

export function conditionOf(sql: string, scan: PlanNode): Condition | undefined {
  const flagged = sql.replace(/^NOT /, '');
  const [left, operator, right] = comparison(sql) ?? [
    flagged,
    isColumn(unqualified(flagged)) ? 'IS TRUE' : '',
    '',
  ];
  const isSwapped = !isOfScan(left, scan);
  const [side, value] = isSwapped ? [right, left] : [left, right];
  const kind = kindOf(operator, value);
  const others = references(value);
  if (
    !kind ||
    !isOfScan(side, scan) ||
    others.some((column) => isOwn(column, scan)) ||
    /SubPlan /.test(value)
  )
    return undefined;
  if (isSwapped && !['equal', 'range', 'contains'].includes(kind)) return undefined;
  const subject = unqualified(withoutTextCast(side));
  const isConstant =
    others.length === 0 && !/\$\d|InitPlan |\w\(|CURRENT_|LOCAL/.test(value.replace(/'[^']*'/g, ''));
  return { sql: unqualified(sql), subject, value, kind, isColumn: isColumn(subject), isConstant };
}

export function testsIn(node: PlanNode, properties: readonly string[]): string[] {
  return properties.flatMap((name) => {
    const text = getText(node.properties, name);
    return text === undefined ? [] : operands(text, 'AND');
  });
}

/** Everything that a scan tests, in its index or on the rows. */
export const SCAN_TESTS = ['Index Cond', 'Recheck Cond', 'Filter'];

/** The same for the scans of a table's partitions, and different for any other two nodes. */
export function partitionKey(node: PlanNode): string {
  const tests = isTableScan(node) && node.parent?.type.endsWith('Append') ? testsIn(node, SCAN_TESTS) : [];
  return tests.length > 0 ? `${node.parent!.id} ${tests.map(unqualified).toSorted().join()}` : `${node.id}`;
}

export function conditionsOf(scan: PlanNode, properties = SCAN_TESTS): Condition[] {
  return testsIn(scan, properties).flatMap((sql) => conditionOf(sql, scan) ?? []);
}
