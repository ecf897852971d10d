import { isExplainable, readExplainPrefix } from '../sql/explain-syntax.ts';
import { splitScript } from '../sql/split.ts';
import type { Line } from './lines.ts';
import { isRule } from './signs.ts';

const PROMPT = /^(?:[\w.@:/[\]-]{0,80}[=('"$-][*!]?[#>]|[#>])(?: |$)/;
/** Rails: `=> EXPLAIN for: SELECT …`, and from 7.1 on `EXPLAIN (ANALYZE) SELECT …`. */
const RAILS = /^(?:=> ?)?EXPLAIN for: /;
const QUERY_START = /^\s*(?:select|with|insert|update|delete|merge|values|table|execute|declare|create)\b/i;
const EXPLAIN_START = /^\s*explain\b/i;
const NOT_SQL = /^\s*(?:```|~~~|QUERY PLAN|\/\*\s*$|\*\/\s*$|\(\d+ \S+\)\s*$)/;
const SEARCHED_LINES = 2000;
const SEARCHED_CHARACTERS = 4_000_000;

/** The statement that the lines above or below a plan hold, without prompts. */
export function queryAmong(lines: readonly Line[]): string | undefined {
  const texts = lines.slice(-SEARCHED_LINES).map(({ text }) => {
    const bare = text.replace(RAILS, 'EXPLAIN ').replace(PROMPT, '');
    return NOT_SQL.test(bare) || isRule(bare) ? ';' : bare;
  });
  const explainAt = texts.findLastIndex((text) => EXPLAIN_START.test(text));
  const start = explainAt >= 0 ? explainAt : texts.findIndex((text) => QUERY_START.test(text));
  if (start < 0) return undefined;

  const script = texts.slice(start).join('\n');
  if (script.length > SEARCHED_CHARACTERS) return undefined;
  const statements = splitScript(script).statements.map(({ text }) => text);
  const body = (text: string): string => text.slice(readExplainPrefix(text)?.bodyStart).trim();
  const query = (explainAt >= 0 ? statements.slice(0, 1) : statements).map(body).findLast(isExplainable);
  // A call that takes the plan as its argument is not the plan's query.
  return query && !/\$\w*\$\s*$/.test(query) ? query : undefined;
}
