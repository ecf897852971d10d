import { keyword, lineEnd, nextToken, tokens, type Span, type Token } from './tokens.ts';

/** One statement of a script, from its first token to its last, without the semicolon. */
export interface Statement extends Span {
  readonly text: string;
  /** The rows that follow `COPY ... FROM stdin`. */
  readonly copyData?: string;
  /** The script ends before the line that ends those rows. */
  readonly isCutOff?: true;
}

export interface Script {
  readonly statements: readonly Statement[];
  /** Backslash commands, which only psql understands. */
  readonly psqlCommands: readonly Token[];
}

/** Follows the two things that hide a semicolon besides quotes: parentheses, and a BEGIN ATOMIC body. */
class StatementScan {
  readonly start: number;
  end: number;
  copiesFromStdin = false;
  readonly #command: string;
  #previous = '';
  #parentheses = 0;
  #blocks = 0;

  constructor(first: Token) {
    this.start = this.end = first.start;
    this.#command = keyword(first);
  }

  get isNested(): boolean {
    return this.#parentheses > 0 || this.#blocks > 0;
  }

  add(token: Token): void {
    const word = keyword(token);
    if (word === '(') this.#parentheses++;
    else if (word === ')' && this.#parentheses > 0) this.#parentheses--;
    else if (word === 'atomic' && this.#previous === 'begin' && this.#command === 'create') this.#blocks++;
    else if (word === 'case' && this.#blocks > 0) this.#blocks++;
    else if (word === 'end' && this.#blocks > 0) this.#blocks--;
    else if (word === 'stdin' && this.#previous === 'from' && this.#command === 'copy' && !this.isNested) {
      this.copiesFromStdin = true;
    }
    this.#previous = word;
    this.end = token.end;
  }
}

function readCopyData(sql: string, from: number): { data: string; end: number; isEnded: boolean } {
  const start = Math.min(lineEnd(sql, from) + 1, sql.length);
  const terminator = /^\\\.\r?$/gm;
  terminator.lastIndex = start;
  const found = terminator.exec(sql);
  return {
    data: sql.slice(start, found?.index),
    end: found ? terminator.lastIndex : sql.length,
    isEnded: found !== null,
  };
}

/** SQL copied from a web page has non-breaking spaces, which PostgreSQL takes for letters. Literals keep theirs. */
function withPlainSpaces(statement: string): string {
  if (!statement.includes('\u00a0')) return statement;
  let text = '';
  for (const token of tokens(statement)) {
    text += statement.slice(text.length, token.start).replaceAll('\u00a0', ' ') + token.text;
  }
  return text;
}

/** `\g` and its relatives send the statement, as a semicolon does. */
const SENDS_STATEMENT = /^\\(g|gx|gset|gexec)\b/;

/** A script's statements and psql commands in order, split where psql would. */
export function* scriptParts(sql: string): Generator<Statement | Token> {
  let scan: StatementScan | undefined;
  let at = 0;

  const finish = ({ start, end, copiesFromStdin }: StatementScan): Statement => {
    const statement = { start, end, text: withPlainSpaces(sql.slice(start, end)) };
    scan = undefined;
    if (!copiesFromStdin) return statement;
    const copied = readCopyData(sql, at);
    at = copied.end;
    return { ...statement, copyData: copied.data, ...(!copied.isEnded && { isCutOff: true }) };
  };

  for (let token = nextToken(sql, at); token; token = nextToken(sql, at)) {
    at = token.end;
    const isEnd =
      token.kind === 'psql' ? SENDS_STATEMENT.test(token.text) : token.text === ';' && !scan?.isNested;
    if (token.kind === 'psql' && !scan) yield token;
    else if (!isEnd) (scan ??= new StatementScan(token)).add(token);
    else if (scan) yield finish(scan);
  }
  if (scan) yield finish(scan);
}

export const isPsqlCommand = (part: Statement | Token): part is Token => 'kind' in part;

export function splitScript(sql: string): Script {
  const parts = [...scriptParts(sql)];
  return {
    statements: parts.filter((part) => !isPsqlCommand(part)),
    psqlCommands: parts.filter(isPsqlCommand),
  };
}
