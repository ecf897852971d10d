import type { Table } from '../postgres/schema.ts';
import { splitScript } from './split.ts';
import { keyword, tokens, unquoted, type Token } from './tokens.ts';

export interface Completion {
  readonly kind: 'table' | 'column';
  /** As SQL must write it. */
  readonly text: string;
  readonly detail: string;
}

const BEFORE_TABLE = ['from', 'join', 'update', 'into', 'table', 'using', 'only'];

const isName = (token: Token | undefined): token is Token =>
  token?.kind === 'word' || token?.kind === 'quotedName';

/** The tables that a statement mentions, under their own names and under the word after each, its likely alias. */
function tablesInScope(words: readonly Token[], tables: readonly Table[]): Map<string, Table> {
  const byName = new Map(tables.map((table) => [table.name, table]));
  const scope = new Map<string, Table>();
  words.forEach((word, index) => {
    const table = isName(word) ? byName.get(unquoted(word)) : undefined;
    if (!table) return;
    scope.set(table.name, table);
    const alias = words[keyword(words[index + 1]) === 'as' ? index + 2 : index + 1];
    if (isName(alias)) scope.set(unquoted(alias), table);
  });
  return scope;
}

function columnsOf(table: Table): Completion[] {
  return table.columns.map(({ sqlName, type }) => ({
    kind: 'column',
    text: sqlName,
    detail: `${type}, ${table.name}`,
  }));
}

/** What may be typed at `offset`, likeliest first. `isQualified` tells that nothing else can follow. */
export function completionsAt(
  sql: string,
  offset: number,
  tables: readonly Table[],
): { completions: Completion[]; isQualified: boolean } {
  const statement = splitScript(sql).statements.findLast(({ start }) => start <= offset);
  const words = [...tokens(sql.slice(0, statement?.end ?? 0), statement?.start)];
  const before = words.filter((word) => word.end < offset || (word.end === offset && !isName(word)));
  const [qualifier, last] = [before.at(-2), before.at(-1)];
  const scope = tablesInScope(words, tables);

  if (last?.text === '.' && isName(qualifier)) {
    const table = scope.get(unquoted(qualifier));
    return { completions: table ? columnsOf(table) : [], isQualified: true };
  }
  const names = tables.map(({ sqlName, kind }): Completion => ({
    kind: 'table',
    text: sqlName,
    detail: kind,
  }));
  if (BEFORE_TABLE.includes(keyword(last))) return { completions: names, isQualified: false };
  const mentioned =
    scope.size > 0 ? [...new Set(scope.values())] : tables.filter((table) => !table.partitionOf);
  return { completions: [...mentioned.flatMap(columnsOf), ...names], isQualified: false };
}
