import { withText, type Line } from '../lines.ts';
import { isRule } from '../signs.ts';

/** No terminal or mail program wraps narrower. */
const MIN_WIDTH = 30;

const USUAL_WIDTHS = new Set([64, 72, 76, 78, 79, 80, 100, 120, 132, 160, 200]);

export interface Unwrapped {
  readonly lines: readonly Line[];
  /** Lines that were joined to the one before at a width that no terminal usually has. */
  readonly unsureJoins: readonly number[];
}

/** What only the start of a line looks like: a node, an indented label or tag, a closing line of the plan. */
const LINE_START =
  /^[|│"']? {2,}(?:->  |(?:- )?"?[A-Za-z][\w /-]{1,40}"?:(?: |$)|(?:InitPlan|SubPlan|CTE) |Worker \d)|^[|│"']? ?(?:Planning|Execution|Total runtime|Trigger |Settings:|JIT:|\(\d+ \S+\)$)/;

/** Whether a line is no continuation, though the one before it happens to fill the width. */
function startsAnew(text: string, before: string): boolean {
  if (text === '' || text.startsWith('```') || /LOG: +duration:/.test(text)) return true;
  if (isRule(before) || isRule(text)) return !isRule(before) || !/^[-─+]+$/.test(text);
  // Indentation alone may fill a row.
  return before.trim() !== '' && (LINE_START.test(text) || /^-> +[A-Z]/.test(text));
}

/**
 * Joins the lines that a terminal broke at its width, in the middle of a word or number too. Undefined when no
 * line fills the width. Whether the result is right is for the reader to judge.
 */
export function rejoinAtWidth(lines: readonly Line[]): Unwrapped | undefined {
  const width = lines.reduce((widest, { text }) => Math.max(widest, text.length), 0);
  if (width < MIN_WIDTH) return undefined;

  const result: Line[] = [];
  const joined: number[] = [];
  let previous = '';
  for (const line of lines) {
    const last = result.at(-1);
    // A terminal drops the spaces at the end of a row, so a row that was broken there comes out short.
    const missing = width - previous.length;
    const isOpen = previous.split('(').length > previous.split(')').length;
    const wasFull = missing === 0 || (missing <= 2 && (isOpen || /^\((?:cost|actual|never)/.test(line.text)));
    if (last && wasFull && !startsAnew(line.text, last.text)) {
      result[result.length - 1] = withText(last, last.text + ' '.repeat(missing) + line.text);
      joined.push(line.number);
    } else result.push(line);
    previous = line.text;
  }
  const isChance = !USUAL_WIDTHS.has(width);
  return joined.length > 0 ? { lines: result, unsureJoins: isChance ? joined : [] } : undefined;
}
