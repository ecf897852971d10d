import { tokens, type Token } from '../sql/tokens.ts';

/**
 * Reads expressions as EXPLAIN prints them. That is more regular than SQL: keywords are in capitals, names are in
 * lower case or quoted, and every operator has parentheses of its own, so no precedence is at play.
 */

/** Longer ones are lists of values, whose start says all that matters here. */
const MAX_CHARACTERS = 20_000;
const TYPE_WORDS = new Set(['with', 'without', 'time', 'zone', 'varying', 'precision']);
const NOT_NAMES = new Set(['true', 'false', 'hashed']);

const tokensOf = (sql: string): Token[] => [...tokens(sql.slice(0, MAX_CHARACTERS))];
const step = ({ text }: Token): number =>
  Number(text === '(' || text === '[') - Number(text === ')' || text === ']');

/** Without the parentheses around all of it. */
export function bare(sql: string): string {
  const all = tokensOf(sql);
  let [layers, depth] = [all.findIndex(({ text }) => text !== '('), 0];
  all.forEach((token, index) => {
    depth += step(token);
    if (index >= layers && index < all.length - layers) layers = Math.min(layers, depth);
  });
  return layers > 0 && depth === 0 ? sql.slice(all[layers]!.start, all.at(-layers - 1)!.end) : sql;
}

function outermost(sql: string): Token[] {
  let depth = 0;
  return tokensOf(sql).filter((token) => (depth += step(token)) === 0 && step(token) === 0);
}

/** The operands of an AND or an OR, or else the expression alone. */
export function operands(sql: string, word: 'AND' | 'OR'): string[] {
  const inner = bare(sql);
  const cuts = outermost(inner).filter(({ text }) => text === word);
  return [0, ...cuts.map(({ end }) => end)].map((start, index) =>
    bare(inner.slice(start, cuts[index]?.start).trim()),
  );
}

const OPERATOR =
  /^(?:(?:<>|[<>]=?|=|!?~~\*?|!?~\*?|@>|<@|&&|@@|\?[|&]?)(?: ANY| ALL)? |IS (?:NOT )?(?:NULL|TRUE|FALSE)$)/;

/** `a`, `= ANY` and `b`. The right side of IS NULL is empty. */
export function comparison(sql: string): [left: string, operator: string, right: string] | undefined {
  for (const { start } of outermost(sql)) {
    const operator = sql[start - 1] === ' ' ? OPERATOR.exec(sql.slice(start, start + 20))?.[0] : undefined;
    if (operator) return [sql.slice(0, start - 1), operator.trim(), sql.slice(start + operator.length)];
  }
  return undefined;
}

export interface Reference {
  /** As SQL must write them. */
  readonly qualifier: string | undefined;
  readonly column: string;
  readonly start: number;
  readonly end: number;
}

/** The columns that an expression names. */
export function references(sql: string): Reference[] {
  const all = tokensOf(sql);
  const isName = (token: Token | undefined): boolean =>
    token?.kind === 'quotedName' ||
    (token?.kind === 'word' && !/[A-Z]/.test(token.text) && !NOT_NAMES.has(token.text));
  const found: Reference[] = [];
  for (let at = 0, isInType = false; at < all.length; at++) {
    const token = all[at]!;
    if (!isName(token)) {
      isInType &&= token.kind === 'number' || token.text === '(' || token.text === ')';
      continue;
    }
    const before = all[at - 1]?.text ?? '';
    const isOther =
      ['.', 'COLLATE', 'SubPlan', 'InitPlan'].includes(before) || all[at - 2]?.text === 'EXTRACT';
    isInType = before === ':' || (isInType && TYPE_WORDS.has(token.text));
    const parts = [token];
    for (; all[at + 1]?.text === '.' && isName(all[at + 2]); at += 2) parts.push(all[at + 2]!);
    if (isOther || isInType || all[at + 1]?.text === '(') continue;
    found.push({
      qualifier: parts.at(-2)?.text,
      column: parts.at(-1)!.text,
      start: token.start,
      end: parts.at(-1)!.end,
    });
  }
  return found;
}

/** As an index or a statistics object has to write it. */
export function unqualified(sql: string): string {
  const all = references(sql);
  const parts = all.map(({ column, start }, index) => sql.slice(all[index - 1]?.end ?? 0, start) + column);
  return parts.join('') + sql.slice(all.at(-1)?.end ?? 0);
}
