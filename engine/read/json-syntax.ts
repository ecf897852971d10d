import { Decimal, type Value } from '../plan/value.ts';
import { lineAndColumn } from '../sql/tokens.ts';
import { COPY_AGAIN, ReadError } from './errors.ts';
import { MAX_NESTING, tooDeep } from './limits.ts';
import { NUMBER_PATTERN } from '../text-lines/form.ts';
import { addMember } from './structured.ts';

const NUMBER = new RegExp(`${NUMBER_PATTERN}(?:[eE][+-]?\\d+)?`, 'y');
const LITERALS = [
  ['true', true],
  ['false', false],
  ['null', null],
] as const;

export interface ParsedJson {
  readonly value: Value | undefined;
  /** The offset after the value. */
  readonly end: number;
  /** The text ended inside the value; `value` holds what was complete by then. */
  readonly cutOff: boolean;
}

/**
 * JSON as PostgreSQL prints it, which JSON.parse cannot serve: numbers keep their digits, names keep their order,
 * a text that is cut off gives what it has, and two things that PostgreSQL gets wrong are mended (see `#array`
 * and `addMember`).
 */
class JsonParser {
  readonly #text: string;
  at: number;
  cutOff = false;
  /** Members that were found inside an array, on their way to the object around it. */
  #strays: [string, Value][] = [];

  constructor(text: string, start: number) {
    this.#text = text;
    this.at = start;
  }

  #fail(expected: string): never {
    const { line, column } = lineAndColumn(this.#text, this.at);
    const found = JSON.stringify(this.#text.slice(this.at, this.at + 20).split('\n')[0]);
    throw new ReadError(
      `The JSON is damaged at column ${column}: expected ${expected}, found ${found}.`,
      COPY_AGAIN,
      line,
    );
  }

  /** The next character that is not white space, or '' at the end. */
  #peek(): string {
    while (this.#text.charCodeAt(this.at) <= 32) this.at++;
    if (this.at >= this.#text.length) this.cutOff = true;
    return this.#text[this.at] ?? '';
  }

  #string(): string | undefined {
    const start = this.at;
    let escaped = false;
    for (let at = start + 1; at < this.#text.length; at++) {
      const code = this.#text.charCodeAt(at);
      if (code === 92) {
        escaped = true;
        at++;
      } else if (code === 10) {
        this.#fail('a closing quote on this line');
      } else if (code === 34) {
        const body = this.#text.slice(start + 1, at);
        const value = escaped ? this.#unescape(body) : body;
        this.at = at + 1;
        return value;
      }
    }
    this.at = this.#text.length;
    this.cutOff = true;
    return undefined;
  }

  #unescape(body: string): string {
    try {
      return JSON.parse(`"${body.replaceAll('\t', '\\t')}"`) as string;
    } catch {
      return this.#fail('a string with valid escapes');
    }
  }

  value(depth: number): Value | undefined {
    if (depth > MAX_NESTING) throw tooDeep(lineAndColumn(this.#text, this.at).line);
    const char = this.#peek();
    if (char === '"') return this.#string();
    if (char === '{') return this.#object(depth);
    if (char === '[') return this.#array(depth);
    NUMBER.lastIndex = this.at;
    const number = NUMBER.exec(this.#text)?.[0];
    const literal = number ? undefined : LITERALS.find(([word]) => this.#text.startsWith(word, this.at));
    const end = this.at + (number ?? literal?.[0] ?? '').length;
    // At the very end of the text, a number may have lost digits and a word its letters.
    if (/^[\w.+-]*\s*$/.test(this.#text.length - end < 40 ? this.#text.slice(end) : '!')) {
      this.at = this.#text.length;
      this.cutOff = true;
      return undefined;
    }
    if (end === this.at) this.#fail('a value');
    this.at = end;
    if (!number) return literal?.[1];
    return Number.isNaN(Number(number)) ? number : new Decimal(number);
  }

  /** Steps over a comma, and tells whether another member follows before `close`. */
  #hasMember(close: string, isFirst: boolean): boolean {
    let char = this.#peek();
    if (!isFirst && char === ',') {
      this.at++;
      char = this.#peek();
    } else if (!isFirst && char !== close && char !== '') this.#fail(`"," or "${close}"`);
    if (char === close) this.at++;
    return char !== close && char !== '';
  }

  #object(depth: number): Value {
    const members = new Map<string, Value>();
    this.at++;
    for (let isFirst = true; this.#hasMember('}', isFirst); isFirst = false) {
      if (this.#peek() !== '"') this.#fail('a name in double quotes');
      const name = this.#string();
      if (name === undefined || this.#peek() === '') break;
      if (this.#peek() !== ':') this.#fail('":"');
      this.at++;
      const value = this.value(depth + 1);
      if (value !== undefined) addMember(members, name, value);
      if (this.#strays.length > 0) for (const stray of this.#strays.splice(0)) members.set(...stray);
    }
    return members;
  }

  /**
   * PostgreSQL prints some properties before it closes the array above them: version 18.3 the two lists after
   * "Range Table", and every version the row counts of a MERGE that has "Target Tables".
   */
  #array(depth: number): Value {
    const items: Value[] = [];
    const strays: [string, Value][] = [];
    this.at++;
    for (let isFirst = true; this.#hasMember(']', isFirst); isFirst = false) {
      const item = this.value(depth + 1);
      if (typeof item === 'string' && this.#peek() === ':') {
        this.at++;
        strays.push([item, this.value(depth + 1) ?? null]);
      } else if (item !== undefined) items.push(item);
    }
    this.#strays = strays;
    return items;
  }
}

export function parseJson(text: string, start = 0): ParsedJson {
  const parser = new JsonParser(text, start);
  const value = parser.value(0);
  return { value, end: parser.at, cutOff: parser.cutOff };
}
