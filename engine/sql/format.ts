import { formatDialect, postgresql } from 'sql-formatter';
import { splitScript } from './split.ts';
import { keyword, tokens } from './tokens.ts';

const meaning = (sql: string): string =>
  JSON.stringify([...tokens(sql)].map((token) => keyword(token) || token.text));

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
