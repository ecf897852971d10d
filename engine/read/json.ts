import { isGroup, isList, type Value } from '../plan/value.ts';
import type { Found } from './found.ts';
import { parseJson } from './json-syntax.ts';
import { indentOf, splitLine, withText, type Line } from './lines.ts';
import { endsPlan, hasPlanSign } from './signs.ts';
import { parseLines, structuredPlans } from './structured.ts';
import { unescapeString } from './unwrap/quotes.ts';

/** Leading text may be a console's arrow, or the label that some clients print. */
const OPENING = /^\s*(?:=> |\/\* ?|\$\w*\$)?(?=[[{(][\s[{(]{0,200}(?:["']|$))/;

/** The lines up to the bracket that closes the first. A line that ends inside a string was wrapped at a space. */
function bracketedLines(
  lines: readonly Line[],
  start: number,
  column: number,
): { value: Line[]; end: number; joins: number } {
  const value: Line[] = [];
  let [depth, joins, quote] = [0, 0, ''];
  for (let index = start; index < lines.length; index++) {
    const line = lines[index]!;
    if (index > start && !line.text.endsWith(',') && endsPlan(line)) return { value, end: index, joins };
    const text = index === start ? line.text.slice(column) : line.text;
    const last = value.at(-1);
    if (quote && last) {
      value[value.length - 1] = withText(last, `${last.text} ${text.trimStart()}`);
      joins++;
    } else value.push(index === start ? withText(line, text) : line);

    for (let at = indentOf(text); at < text.length; at++) {
      const char = text[at]!;
      if (quote) {
        if (char === '\\') at++;
        else if (char === quote) quote = '';
      } else if (char === '"' || char === "'") quote = char;
      else if (char === '[' || char === '{' || char === '(') depth++;
      else if (char === ']' || char === '}' || char === ')') depth--;
    }
    if (depth <= 0) return { value, end: index + 1, joins };
  }
  return { value, end: lines.length, joins };
}

const FOREIGN_TOKEN = /"(?:[^"\\]|\\.)*"|'((?:[^'\\]|\\.)*)'|\b(?:True|False|None|nil)\b|=>|[()]/g;
const JSON_TOKENS: Readonly<Record<string, string>> = {
  True: 'true',
  False: 'false',
  None: 'null',
  nil: 'null',
  '=>': ':',
  '(': '[',
  ')': ']',
};

/** What Python and Ruby print for the same value. */
function asJson(text: string): string {
  if (!/^[\s[{]*(?:['(]|"[^"]*" ?=>)/.test(text.slice(0, 400))) return text;
  return text.replace(FOREIGN_TOKEN, (token, single: string | undefined) =>
    single === undefined ? (JSON_TOKENS[token] ?? token) : JSON.stringify(unescapeString(single)),
  );
}

/** The strings in a value. A driver gives a text plan as rows of one string each. */
function stringsIn(value: Value | undefined): string[] {
  if (isList(value)) return value.flatMap(stringsIn);
  if (isGroup(value)) return stringsIn(value.get('QUERY PLAN') ?? value.get('rows') ?? [...value.values()]);
  return typeof value === 'string' ? [value] : [];
}

/** `readInner` reads a plan that a program has put into strings. */
export function readJsonAt(
  lines: readonly Line[],
  start: number,
  readInner: (lines: readonly Line[]) => Found,
): Found | undefined {
  const opening = OPENING.exec(lines[start]?.text.trimEnd() ?? '');
  if (!opening) return undefined;
  const { value: own, end, joins } = bracketedLines(lines, start, opening[0].length);
  const isPlanLike = own.some(
    ({ text }) => hasPlanSign(text) || /^[\s[{]*"Plan"\s*:/.test(text.slice(0, 200)),
  );
  // A lone parenthesis opens SQL far more often than a Python tuple.
  if (!isPlanLike || own[0]?.text.trim() === '(')
    return end > start + 1 && isPlanLike ? undefined : { plans: [], end, joins: 0 };

  return parseLines(own, (text) => {
    const { value, cutOff } = parseJson(asJson(text));
    const inner = /Node Type["']\s*(?::|=>)/.test(text) || !hasPlanSign(text) ? [] : stringsIn(value);
    if (inner.length > 0) return { ...readInner(splitLine(own[0]!, inner.join('\n'))), end };
    return { plans: structuredPlans(value, { format: 'json', text }, own, cutOff), end, joins };
  });
}
