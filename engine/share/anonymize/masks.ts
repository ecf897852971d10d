import { QUOTED_KEYWORDS } from '../../sql/identifiers.ts';
import { nextToken, unquoted, type Token } from '../../sql/tokens.ts';
import { GIVEN_NAME, PLAIN_FUNCTIONS, SUBPLAN_ID, SYNTAX_WORDS, TYPE_WORDS } from './vocabulary.ts';

export type NameKind =
  'table' | 'index' | 'schema' | 'function' | 'cte' | 'alias' | 'trigger' | 'constraint' | 'name' | 'column';

const SUBPLAN_CITATION = new RegExp(
  String.raw`(?:(?:hashed |rescan )?(?:InitPlan|SubPlan) ${SUBPLAN_ID}(?:\)\.col\d+)?|alternatives:)(?![\w$])`,
  'y',
);
/** The words of "Replaces" and "Relations". */
const PLAN_WORDS = new Set([
  'Scan',
  'Join',
  'Aggregate',
  'MinMaxAggregate',
  'PARTIAL',
  'on',
  'true',
  'false',
]);

const ENDS_KEY = /^(?:[,;)]|[a-z]+|)$/i;
const DATE_FIELDS = new Set('year quarter month week day dow doy hour minute second epoch'.split(' '));

/** Gives each name and literal one stand-in, wherever it appears. */
export class Masks {
  readonly #names = new Map<string, string>();
  readonly #values = new Map<string, string>();
  readonly #counts = new Map<string, number>();

  #standIn(given: Map<string, string>, key: string, kind: string): string {
    let standIn = given.get(key);
    if (standIn === undefined) {
      const count = (this.#counts.get(kind) ?? 0) + 1;
      this.#counts.set(kind, count);
      given.set(key, (standIn = `${kind}_${count}`));
    }
    return standIn;
  }

  /** `kind` counts only the first time that a name is seen. */
  name(name: string, kind: NameKind): string {
    return GIVEN_NAME.test(name) ? name : this.#standIn(this.#names, name, kind);
  }

  #identifier(token: Token, next: Token | undefined): string {
    const name = unquoted(token);
    if (GIVEN_NAME.test(name)) return token.text;
    const isCall = next?.text === '(' && next.start === token.end;
    if (isCall && PLAIN_FUNCTIONS.has(name)) return token.text;
    return this.name(name, isCall ? 'function' : next?.text === '.' ? 'alias' : 'column');
  }

  /** Rewrites SQL token by token. Comments go, and a word stays only when `isSyntax` vouches for it. */
  #rewrite(sql: string, isSyntax: (token: Token) => boolean): string {
    let [result, end] = ['', 0];
    let previous: Token | undefined;
    let inType = false;
    // In GROUP BY 1, 2 the numbers are places in the select list.
    let inKeys = false;
    for (let token = nextToken(sql, 0); token; token = nextToken(sql, end)) {
      const gap = sql.slice(end, token.start);
      result += gap.trim() === '' ? gap : gap.includes('\n') ? '\n' : ' ';
      SUBPLAN_CITATION.lastIndex = token.start;
      const citation = SUBPLAN_CITATION.exec(sql)?.[0];
      end = citation ? token.start + citation.length : token.end;
      const word = token.kind === 'word' ? token.text.toLowerCase() : '';
      inType = TYPE_WORDS.has(word) && (inType || sql.startsWith('::', (previous?.end ?? 0) - 2));

      const next = nextToken(sql, end);
      const isPlace: boolean =
        inKeys &&
        /^[1-9]\d?$/.test(token.text) &&
        /^(?:by|,)$/i.test(previous?.text ?? '') &&
        ENDS_KEY.test(next?.text ?? '');
      inKeys = word === 'by' || (inKeys && (isPlace || /^(?:,|asc|desc)$/i.test(token.text)));
      const isLiteralsType = TYPE_WORDS.has(word) && next?.kind === 'string';
      const isField = DATE_FIELDS.has(word) && previous?.text === '(' && next?.text.toLowerCase() === 'from';

      if (citation) result += citation;
      else if (isPlace || isLiteralsType || isField) result += token.text;
      else if (token.kind === 'parameter' || (token.kind === 'symbol' && /^[!-~]$/.test(token.text)))
        result += token.text;
      else if (token.kind === 'string' || token.kind === 'number')
        result += `'${this.#standIn(this.#values, unquoted(token), 'value')}'`;
      else if (word && (inType || (previous?.text !== '.' && isSyntax(token)))) result += token.text;
      else if (word || token.kind === 'quotedName') result += this.#identifier(token, next);
      previous = token;
    }
    return result.trim();
  }

  /** SQL that PostgreSQL printed: its keywords are in capitals, and a name with capitals is in quotes. */
  expression(sql: string): string {
    return this.#rewrite(
      sql,
      ({ text }) =>
        PLAN_WORDS.has(text) || (text === text.toUpperCase() && SYNTAX_WORDS.has(text.toLowerCase())),
    );
  }

  /** SQL that a person wrote. A keyword that the plan has as a name is taken for that name. */
  query(sql: string): string {
    return this.#rewrite(sql, ({ text }) => {
      const word = text.toLowerCase();
      return QUOTED_KEYWORDS.has(word) || (SYNTAX_WORDS.has(word) && !this.#names.has(word));
    });
  }
}
