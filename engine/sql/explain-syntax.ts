import { FORMATS, isOptionName, type ExplainOptions } from './options.ts';
import { keyword, nextToken, tokens, unquoted, type Span, type Token } from './tokens.ts';

export interface OptionList {
  readonly options: ExplainOptions;
  /** Items with an unknown name or value, as written. */
  readonly invalid: readonly string[];
}

export interface ExplainPrefix {
  readonly options: ExplainOptions;
  /** The text between the parentheses; absent in the old form, which has none. */
  readonly list?: Span;
  /** Where the explained statement starts. */
  readonly bodyStart: number;
}

const BOOLEANS = new Map([
  ...['', 'true', 'on', '1', '+1'].map((word) => [word, true] as const),
  ...['false', 'off', '0', '+0', '-0'].map((word) => [word, false] as const),
]);

function readItem([nameToken, ...valueTokens]: readonly Token[]): ExplainOptions | undefined {
  if (!nameToken) return undefined;
  const name = keyword(nameToken) === 'analyse' ? 'analyze' : unquoted(nameToken);
  const value = valueTokens.map(unquoted).join('');
  if (name === 'format') {
    const format = FORMATS.find((known) => known === value);
    return format && { format };
  }
  if (name === 'serialize') {
    if (value === 'off' || value === 'none') return { serialize: 'none' };
    if (value === '' || value === 'text') return { serialize: 'text' };
    return value === 'binary' ? { serialize: 'binary' } : undefined;
  }
  const on = BOOLEANS.get(value.toLowerCase());
  return isOptionName(name) && on !== undefined ? { [name]: on } : undefined;
}

/** Reads `analyze, costs off, format json`. Of two values for one option the later wins, as in PostgreSQL. */
export function readOptionList(text: string): OptionList {
  const items: Token[][] = [[]];
  for (const token of tokens(text)) {
    if (token.text === ',') items.push([]);
    else items.at(-1)?.push(token);
  }
  let options: ExplainOptions = {};
  const invalid: string[] = [];
  for (const item of items) {
    const option = readItem(item);
    if (option) options = { ...options, ...option };
    else if (item.length > 0) invalid.push(item.map((token) => token.text).join(' '));
  }
  return { options, invalid };
}

const QUERY_STARTS = ['select', 'values', 'table', 'with', '('];

/** The EXPLAIN and options that a statement starts with, if it does. */
export function readExplainPrefix(statement: string): ExplainPrefix | undefined {
  const explain = nextToken(statement, 0);
  if (!explain || keyword(explain) !== 'explain') return undefined;
  let next = nextToken(statement, explain.end);

  if (next?.text === '(' && !QUERY_STARTS.includes(keyword(nextToken(statement, next.end)))) {
    const start = next.end;
    let end = start;
    for (const token of tokens(statement, start)) {
      if (token.text === ')') {
        const { options } = readOptionList(statement.slice(start, end));
        return { options, list: { start, end }, bodyStart: token.end };
      }
      end = token.end;
    }
  }

  let options: ExplainOptions = {};
  let bodyStart = explain.end;
  if (next && ['analyze', 'analyse'].includes(keyword(next))) {
    options = { analyze: true };
    bodyStart = next.end;
    next = nextToken(statement, bodyStart);
  }
  if (next && keyword(next) === 'verbose') {
    options = { ...options, verbose: true };
    bodyStart = next.end;
  }
  return { options, bodyStart };
}

const PLANNED_COMMANDS = [
  ...QUERY_STARTS,
  'insert',
  'update',
  'delete',
  'merge',
  'execute',
  'declare',
  'refresh',
];
const TABLE_MODIFIERS = ['global', 'local', 'temp', 'temporary', 'unlogged'];

/** Whether EXPLAIN accepts a statement of this kind. */
export function isExplainable(statement: string): boolean {
  const words = tokens(statement);
  const command = keyword(words.next().value);
  if (command !== 'create') return PLANNED_COMMANDS.includes(command);

  let object = keyword(words.next().value);
  while (TABLE_MODIFIERS.includes(object)) object = keyword(words.next().value);
  if (object !== 'table' && object !== 'materialized') return false;
  let depth = 0;
  for (const token of words) {
    if (token.text === '(') depth++;
    else if (token.text === ')') depth--;
    else if (depth === 0 && keyword(token) === 'as') return true;
  }
  return false;
}

/** The most parameters that the wire protocol can carry. */
const MAX_PARAMETERS = 65_535;

/** The numbers of the `$n` in a statement, ascending. */
export function parameterNumbers(statement: string): number[] {
  const numbers = new Set<number>();
  for (const token of tokens(statement)) {
    if (token.kind === 'parameter') numbers.add(Number(token.text.slice(1)));
  }
  return [...numbers].filter((number) => number >= 1 && number <= MAX_PARAMETERS).toSorted((a, b) => a - b);
}
