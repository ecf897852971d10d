/** A range of UTF-16 offsets in a text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export type TokenKind = 'word' | 'quotedName' | 'string' | 'number' | 'parameter' | 'psql' | 'symbol';

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
}

const SPACE = /\s+/y;
const WORD = /[A-Za-z_\u00a1-\uffff][\w$\u00a1-\uffff]*/y;
const NUMBER = /\d[\w.]*/y;
const PARAMETER = /\$\d+/y;
const DOLLAR_TAG = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;

function matchEnd(pattern: RegExp, sql: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(sql) ? pattern.lastIndex : undefined;
}

export function lineEnd(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

function blockCommentEnd(sql: string, start: number): number | undefined {
  let depth = 0;
  for (let at = start; at < sql.length; at++) {
    if (sql.startsWith('/*', at)) depth++;
    else if (sql.startsWith('*/', at)) depth--;
    else continue;
    at++;
    if (depth === 0) return at + 1;
  }
  return undefined;
}

function quotedEnd(sql: string, openAt: number, backslashEscapes: boolean): number {
  const quote = sql[openAt];
  for (let at = openAt + 1; at < sql.length; at++) {
    if (backslashEscapes && sql[at] === '\\') at++;
    else if (sql[at] === quote && sql[++at] !== quote) return at;
  }
  return sql.length;
}

function classify(sql: string, at: number): [TokenKind, number] {
  const char = sql[at];
  if (char === "'") return ['string', quotedEnd(sql, at, false)];
  if (char === '"') return ['quotedName', quotedEnd(sql, at, false)];
  if ((char === 'E' || char === 'e') && sql[at + 1] === "'") return ['string', quotedEnd(sql, at + 1, true)];
  if (char === '\\') return ['psql', lineEnd(sql, at)];
  if (char === '$') {
    const parameterEnd = matchEnd(PARAMETER, sql, at);
    if (parameterEnd) return ['parameter', parameterEnd];
    const tagEnd = matchEnd(DOLLAR_TAG, sql, at);
    if (tagEnd) {
      const closeAt = sql.indexOf(sql.slice(at, tagEnd), tagEnd);
      return ['string', closeAt < 0 ? sql.length : closeAt + tagEnd - at];
    }
  }
  const wordEnd = matchEnd(WORD, sql, at);
  if (wordEnd) return ['word', wordEnd];
  const numberEnd = matchEnd(NUMBER, sql, at);
  return numberEnd ? ['number', numberEnd] : ['symbol', at + 1];
}

/**
 * The first token at or after `from`, skipping white space and comments. An unclosed quote or comment is a
 * token that runs to the end of the text, so that PostgreSQL gets to see it and words the error.
 */
export function nextToken(sql: string, from: number): Token | undefined {
  let at = from;
  for (;;) {
    at = matchEnd(SPACE, sql, at) ?? at;
    if (at >= sql.length) return undefined;
    if (sql.startsWith('--', at)) at = lineEnd(sql, at);
    else if (sql.startsWith('/*', at)) {
      const end = blockCommentEnd(sql, at);
      if (end === undefined) return { kind: 'string', start: at, end: sql.length, text: sql.slice(at) };
      at = end;
    } else break;
  }
  const [kind, end] = classify(sql, at);
  return { kind, start: at, end, text: sql.slice(at, end) };
}

export function* tokens(sql: string, from = 0): Generator<Token> {
  for (let token = nextToken(sql, from); token; token = nextToken(sql, token.end)) yield token;
}

/** A word in lower case or a symbol as it is; empty for literals and quoted names, which are never keywords. */
export function keyword(token: Token | undefined): string {
  return token?.kind === 'word' || token?.kind === 'symbol' ? token.text.toLowerCase() : '';
}

/** The name or value that a word, quoted name or plain string stands for. */
export function unquoted(token: Token): string {
  const quote = token.text[0];
  if (quote === '"' || quote === "'") return token.text.slice(1, -1).replaceAll(quote + quote, quote);
  return token.text.toLowerCase();
}

/** 1-based line and column of an offset. */
export function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

/** The span of a 1-based line, without its indentation. */
export function lineSpan(text: string, line: number): Span {
  let start = 0;
  for (let count = 1; count < line && start < text.length; count++) start = lineEnd(text, start) + 1;
  const end = lineEnd(text, start);
  return { start: end - text.slice(start, end).trimStart().length, end };
}
