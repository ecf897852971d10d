import Papa from 'papaparse';
import { ReadError } from '../../read/errors.ts';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_CHARACTERS = 200_000;
const SAMPLE_ROWS = 60;

const isEmpty = (cells: readonly string[]): boolean => cells.every((cell) => cell.trim() === '');
export const filledCount = (cells: readonly string[]): number =>
  cells.filter((cell) => cell.trim() !== '').length;

/** The rows of a CSV file, without the empty ones. */
export class Grid {
  readonly delimiter: string;
  /** The first rows. */
  readonly head: readonly (readonly string[])[];
  /** The places in `head` of the rows that follow an empty one. */
  readonly startsAfterGap = new Set<number>();
  readonly #text: string;
  /** Typed by hand, with a space after each delimiter. */
  readonly #isSpaced: boolean;

  constructor(text: string) {
    // Excel names the delimiter in a line of its own.
    const [directive = '', named] = /^"?sep=(.)"?(?=\n)/.exec(text) ?? [];
    this.#text = text.slice(directive.length).replaceAll('\r\n', '\n');
    const sample = this.#text.slice(0, SAMPLE_CHARACTERS);
    const trials = (named ? [named] : DELIMITERS).map((delimiter) => {
      const { data, errors } = Papa.parse<string[]>(sample, { delimiter, newline: '\n' });
      const rows = data.filter((cells) => !isEmpty(cells)).slice(0, SAMPLE_ROWS);
      const misquoted = errors.filter(
        ({ code, row = 0 }) => code === 'InvalidQuotes' && row < SAMPLE_ROWS,
      ).length;
      return { delimiter, data, rows, score: regularity(rows) - misquoted };
    });
    const best = trials.reduce((a, b) => (b.score > a.score ? b : a));
    this.delimiter = best.delimiter;
    // A value's quotes have to follow the delimiter at once.
    this.#isSpaced = best.rows.every((cells) =>
      cells.slice(1).every((cell) => cell === '' || cell.startsWith(' ') || cell.includes(best.delimiter)),
    );
    this.head = best.rows.map((cells) => this.#trimmed(cells));
    let index = 0;
    for (const cells of best.data.slice(0, SAMPLE_ROWS)) {
      if (isEmpty(cells)) this.startsAfterGap.add(index);
      else index++;
    }
  }

  #trimmed(cells: readonly string[]): readonly string[] {
    return this.#isSpaced ? cells.map((cell, at) => (at > 0 ? cell.trimStart() : cell)) : cells;
  }

  /** `line` is where the row starts. Throws a ReadError at a quote that is never closed. */
  forEach(visit: (cells: readonly string[], index: number, line: number) => void): void {
    const text = this.#text;
    let [index, line, offset] = [0, 1, 0];
    Papa.parse<string[]>(text, {
      delimiter: this.delimiter,
      newline: '\n',
      // Its fast mode splits the whole text at once.
      fastMode: false,
      step: ({ data, errors, meta }) => {
        if (errors.some(({ type }) => type === 'Quotes')) {
          throw new ReadError(
            'A quoted value is not closed where it should be.',
            'A quote inside a value is written twice. If the file is cut off, save it again.',
            line,
          );
        }
        if (!isEmpty(data)) visit(this.#trimmed(data), index++, line);
        for (
          let at = text.indexOf('\n', offset);
          at >= 0 && at < meta.cursor;
          at = text.indexOf('\n', at + 1)
        )
          line++;
        offset = meta.cursor;
      },
    });
  }
}

/** How many rows agree on a width of more than one cell. A tie goes to the delimiter that is rarer in values. */
function regularity(rows: readonly (readonly string[])[]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1);
  const single = counts.get(1) ?? 0;
  counts.delete(1);
  // Where most rows do not have it, or the first has not and there is no room for a title, it is part of the values.
  if (single >= rows.length - single && rows.length > 3) return 0;
  return Math.max(0, ...counts.values());
}
