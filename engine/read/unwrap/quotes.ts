import { splitLine, withText, type Line } from '../lines.ts';
import { hasPlanSign } from '../signs.ts';
import { isPlanLine } from '../text/line-kinds.ts';
import { unwrapRuns } from './runs.ts';

export interface Field {
  readonly lines: readonly Line[];
  /** The index of the line that it closes on, and what follows the closing quote there. */
  readonly last: number;
  readonly rest: string;
}

/** The rest of a CSV field whose opening quote stands before `column`. One that never closes ends with the input. */
export function readField(lines: readonly Line[], first: number, column: number, quote = '"'): Field {
  const content: Line[] = [];
  for (let index = first; index < lines.length; index++) {
    const line = lines[index]!;
    const text = line.text.slice(index === first ? column : 0);
    let at = text.indexOf(quote);
    while (at >= 0 && text[at + 1] === quote) at = text.indexOf(quote, at + 2);
    content.push(withText(line, (at < 0 ? text : text.slice(0, at)).replaceAll(quote + quote, quote)));
    if (at >= 0) return { lines: content, last: index, rest: text.slice(at + 1) };
  }
  return { lines: content, last: lines.length - 1, rest: '' };
}

const FIELD_END = /^[,;]?\s*$/;

/** One line's quotes, where those inside were not doubled or the opening one was lost. */
function stripLoosely(text: string, quote: string): string {
  const trimmed = text.trimEnd();
  return trimmed.slice(trimmed.startsWith(quote) ? 1 : 0, trimmed.endsWith(quote) ? -1 : undefined);
}

function unquoteWith(lines: readonly Line[], quote: string): readonly Line[] {
  const result: Line[] = [];
  let holdsPlan = false;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    const column = /^ ?/.exec(line.text)![0].length;
    if (line.text[column] !== quote) {
      result.push(line);
      continue;
    }
    const field = readField(lines, index, column + 1, quote);
    if (
      FIELD_END.test(field.rest) &&
      (field.last === index || field.lines.some(({ text }) => hasPlanSign(text)))
    ) {
      for (const inner of field.lines) result.push(inner);
      holdsPlan ||= field.lines.some(({ text }) => hasPlanSign(text) || isPlanLine(text.trim()));
      index = field.last;
    } else if (line.text.trimEnd().endsWith(quote) && !/^"[^"]*": /.test(line.text.slice(column))) {
      result.push(withText(line, stripLoosely(line.text.slice(column), quote)));
      holdsPlan ||= hasPlanSign(line.text);
    } else result.push(line);
  }
  return holdsPlan ? result : lines;
}

/** A spreadsheet may end every row with its separator. */
export function withoutTrailingSeparators(lines: readonly Line[]): readonly Line[] {
  const separator = /^"?QUERY PLAN"?([,;])$/.exec(lines[0]?.text ?? '')?.[1];
  return separator
    ? lines.map((line) => (line.text.endsWith(separator) ? withText(line, line.text.slice(0, -1)) : line))
    : lines;
}

/** Cells as pgAdmin copies them and as CSV files have them, where only some lines may be quoted. */
export function withoutQuotes(input: readonly Line[]): readonly Line[] {
  const lines = unquoteWith(unquoteWith(input, '"'), "'");
  const lostOpeningQuotes = lines.some(
    ({ text }) => /(?:width|loops)=\d+\)"\s*$/.test(text.slice(-60)) && text.split('"').length % 2 === 0,
  );
  return lostOpeningQuotes ? lines.map((line) => withText(line, line.text.replace(/"$/, ''))) : lines;
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '' };

export function unescapeString(body: string): string {
  return body.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (_, code: string | undefined, char: string) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES[char] ?? char),
  );
}

/** A whole plan as one string, as a Python or Ruby console shows Django's and Rails's `explain`. */
export function withoutEscapes(lines: readonly Line[]): readonly Line[] {
  return lines.flatMap((line) => {
    const opening = /^(?:=> |Out\[\d+\]: )?(["'])/.exec(line.text);
    const text = line.text.trimEnd();
    if (!opening || !text.endsWith(opening[1]!) || !/\\n\s|\\n[A-Z]/.test(text) || !hasPlanSign(text))
      return line;
    // A row of a text plan can have a backslash and an n in a literal, but has only one node.
    if (!/\\n\s*(?:->|[A-Z][\w -]+: |\{|"|\\")/.test(text)) return line;
    return splitLine(line, unescapeString(text.slice(opening[0].length, -1)));
  });
}

const TUPLE = /\((?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"),\)(?:, )?/gy;

/** Rows as Python prints them: a tuple on each line, or all of them in a list. */
export function withoutTuples(lines: readonly Line[]): readonly Line[] {
  const isTuples = (text: string): boolean =>
    /^[[ ]?\(["']/.test(text) && /["'],\)[\],]?\s*$/.test(text.slice(-20));
  return unwrapRuns(lines, isTuples, (run) =>
    run.flatMap((line) => {
      const tuples = [...line.text.replace(/^[[ ]/, '').matchAll(TUPLE)];
      return tuples.length === 0
        ? line
        : tuples.flatMap((match) => splitLine(line, unescapeString(match[1] ?? match[2]!)));
    }),
  );
}
