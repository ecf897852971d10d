import { formatDialect, postgresql } from 'sql-formatter';
import { splitScript } from './split.ts';
import { keyword, tokens } from './tokens.ts';

/** Two literals are one when a line break is between them, so that break is part of the meaning. */
function meaning(sql: string): string {
  const parts = [...tokens(sql)].map((token, index, all) => {
    const previous = all[index - 1];
    const continues =
      token.kind === 'string' &&
      previous?.kind === 'string' &&
      sql.slice(previous.end, token.start).includes('\n');
    return [keyword(token) || token.text, continues];
  });
  return JSON.stringify(parts);
}

/** A statement that the formatter does not understand, or whose tokens it would change, stays as it is. */
function formatStatement(sql: string): string {
  try {
    const formatted = formatDialect(sql, { dialect: postgresql, keywordCase: 'upper' });
    return meaning(formatted) === meaning(sql) ? formatted : sql;
  } catch {
    return sql;
  }
}

/** Formats each statement, and keeps what is between them: comments, COPY rows and psql commands. */
export function formatScript(sql: string): string {
  let result = '';
  let end = 0;
  for (const statement of splitScript(sql).statements) {
    const between = sql.slice(end, statement.start);
    result += (/^; *$/.test(between) ? ';\n\n' : between) + formatStatement(statement.text);
    end = statement.end;
  }
  return result + sql.slice(end);
}
