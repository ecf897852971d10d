import { tokens } from '../../sql/tokens.ts';
import type { FillTable } from './catalog.ts';

export interface Check {
  readonly sql: string;
  readonly columns: readonly string[];
}

function onColumn(domainCheck: string, name: string): string {
  let [sql, at] = ['', 0];
  for (const token of tokens(domainCheck)) {
    if (token.text === 'VALUE') [sql, at] = [sql + domainCheck.slice(at, token.start) + name, token.end];
  }
  return sql + domainCheck.slice(at);
}

/** The parts of `((a) AND (b))`. PostgreSQL prints every operator in parentheses, so no precedence is at play. */
function conjuncts(sql: string): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 1];
  for (const token of tokens(sql)) {
    depth += Number(token.text === '(') - Number(token.text === ')');
    if (token.text === 'AND' && depth === 1 && sql.startsWith('(')) {
      parts.push(sql.slice(start, token.start).trim());
      start = token.end;
    }
  }
  return parts.length > 0 ? [...parts, sql.slice(start, -1).trim()] : [sql];
}

/** Everything that a row has to pass, in parts that name as few columns as possible. */
export function checksOf({ checks, columns, partitionBounds }: FillTable): Check[] {
  const check = (sql: string): Check => {
    const words = new Set([...tokens(sql)].map(({ text }) => text));
    return { sql, columns: columns.map(({ name }) => name).filter((name) => words.has(name)) };
  };
  const own = [
    ...checks.flatMap(conjuncts).map(check),
    ...columns.flatMap(({ name, domainChecks }) =>
      domainChecks.map((sql) => ({ sql: onColumn(sql, name), columns: [name] })),
    ),
  ];
  if (!partitionBounds) return own;

  const anyOf = (bounds: readonly string[]): Check =>
    check([...new Set(bounds)].map((sql) => `(${sql}) IS TRUE`).join(' OR ') || 'false');
  const whole = anyOf(partitionBounds);
  const parts = partitionBounds.map((bound) => conjuncts(bound).map(check));
  const ofColumn = (name: string): Check =>
    anyOf(
      parts.map(
        (all) =>
          all.flatMap(({ sql, columns: named }) => (named.join() === name ? sql : [])).join(' AND ') ||
          'true',
      ),
    );
  return [...own, whole, ...(whole.columns.length > 1 ? whole.columns.map(ofColumn) : [])];
}

export const allPass = (checks: readonly Check[]): string =>
  checks.map(({ sql }) => `(${sql}) IS NOT FALSE`).join(' AND ') || 'true';
