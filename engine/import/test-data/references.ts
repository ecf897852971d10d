import type { FillTable, ForeignKey } from './catalog.ts';
import { ROW, skewed } from './values.ts';

export const isOptional = ({ columns }: ForeignKey, table: FillTable): boolean =>
  table.columns.some(({ name, isNotNull }) => columns.includes(name) && !isNotNull);

/** Parents before their children. In a cycle, the table with the fewest keys that cannot wait goes first. */
export function inFillOrder(tables: readonly FillTable[]): FillTable[] {
  const waiting = new Map(tables.map((table) => [table.name, table]));
  const open = (table: FillTable): ForeignKey[] =>
    table.foreignKeys.filter(({ parent }) => parent !== table.name && waiting.has(parent));
  const isInCycle = (table: FillTable): boolean => {
    const reached = new Set(open(table).map(({ parent }) => parent));
    for (const name of reached) for (const { parent } of open(waiting.get(name)!)) reached.add(parent);
    return reached.has(table.name);
  };
  const required = (table: FillTable): number => open(table).filter((key) => !isOptional(key, table)).length;
  const ordered: FillTable[] = [];
  while (waiting.size > 0) {
    const left = [...waiting.values()];
    const ready = left.filter((table) => open(table).length === 0);
    for (const table of ready.length > 0
      ? ready
      : left
          .filter(isInCycle)
          .toSorted((a, b) => required(a) - required(b))
          .slice(0, 1)) {
      ordered.push(table);
      waiting.delete(table.name);
    }
  }
  return ordered;
}

/** Whether the key's columns alone are unique, so that each parent row can be taken only once. */
export const isOneToOne = ({ columns }: ForeignKey, { keys }: FillTable): boolean =>
  keys.some((key) => key.length > 0 && key.every((name) => columns.includes(name)));

/**
 * The joins that give each row one row of the parent. `known` has the columns that are decided already, such as a
 * tenant that another key brought; the parent's row then has to agree with them.
 */
export function parentJoin(
  key: ForeignKey,
  alias: string,
  known: ReadonlyMap<string, string>,
  pick: { seed: number; isInTurn: boolean; isEarlier?: boolean },
): { joins: string; values: [column: string, sql: string][] } {
  const pairs = key.columns.map((column, at) => ({ column, source: key.parentColumns[at]!, as: `k${at}` }));
  const shared = pairs.filter(({ column }) => known.has(column));
  const list = (some: typeof pairs): string => some.map(({ source }) => source).join(', ');
  const selected = (some: typeof pairs): string =>
    some.map(({ source, as }) => `${source} AS ${as}, `).join('');
  const agrees = (name: string): string[] =>
    shared.map(({ column, as }) => `${name}.${as} = ${known.get(column)}`);
  const from = `FROM ${key.parent} WHERE (${list(pairs)}) IS NOT NULL`;
  const total = shared.length > 0 ? `${alias}_count.total` : `(SELECT nullif(count(*), 0) ${from})`;
  const place = pick.isInTurn
    ? `(${ROW} - 1) % ${total}`
    : `floor(${skewed(pick.seed)} * ${pick.isEarlier ? `least(${total}, ${ROW} - 1)` : total})::bigint`;
  const partition = shared.length > 0 ? `PARTITION BY ${list(shared)} ` : '';
  const counts = `
  LEFT JOIN (SELECT ${selected(shared)}count(*) AS total ${from} GROUP BY ${list(shared)}) ${alias}_count ON ${agrees(`${alias}_count`).join(' AND ')}`;
  return {
    joins: `${shared.length > 0 ? counts : ''}
  LEFT JOIN (SELECT ${selected(pairs)}row_number() OVER (${partition}ORDER BY ${list(pairs)}) - 1 AS place ${from}) ${alias}
    ON ${[...agrees(alias), `${alias}.place = ${place}`].join(' AND ')}`,
    values: pairs
      .filter(({ column }) => !known.has(column))
      .map(({ column, as }) => [column, `${alias}.${as}`]),
  };
}

/** Whether a row of `table` breaks the key. */
export function isOrphan({ columns, parent, parentColumns }: ForeignKey): string {
  const own = columns.map((name) => `child.${name}`).join(', ');
  return `(${own}) IS NOT NULL AND NOT EXISTS (SELECT FROM ${parent} parent WHERE (${parentColumns.map((name) => `parent.${name}`).join(', ')}) = (${own}))`;
}
