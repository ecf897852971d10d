import { withText, type Line } from '../lines.ts';
import { withoutBreakMarks, withoutFrames } from './frames.ts';
import { rejoinAtWidth, type Unwrapped } from './hard-wraps.ts';
import { withoutLogFormat } from './logs.ts';
import { withoutDoubleSpacing, withoutPrefixes, withoutRowNumbers } from './prefixes.ts';
import { withoutEscapes, withoutQuotes, withoutTrailingSeparators, withoutTuples } from './quotes.ts';

type Step = (lines: readonly Line[]) => readonly Line[];

const TAB_COLUMNS = 8;

function expandIndentation(text: string): string {
  return text.replace(/^[ \t]*\t/, (indentation) => {
    let column = 0;
    for (const char of indentation) column += char === '\t' ? TAB_COLUMNS - (column % TAB_COLUMNS) : 1;
    return ' '.repeat(column);
  });
}

const withoutTabs: Step = (lines) =>
  lines.map((line) => (line.text.includes('\t') ? withText(line, expandIndentation(line.text)) : line));

/** What is added when a plan is passed along; a comment may be quoted in a mail, and that mail again. */
const OUTER: readonly Step[] = [
  withoutDoubleSpacing,
  withoutPrefixes,
  withoutPrefixes,
  withoutPrefixes,
  withoutDoubleSpacing,
];
/** What the program that showed the plan adds. */
const INNER: readonly Step[] = [
  withoutLogFormat,
  withoutRowNumbers,
  withoutEscapes,
  withoutTuples,
  withoutTrailingSeparators,
  withoutQuotes,
  withoutFrames,
  withoutBreakMarks,
  withoutTabs,
];

const apply = (steps: readonly Step[], lines: readonly Line[]): readonly Line[] =>
  steps.reduce((current, step) => step(current), lines);

/** Whether the input starts as PostgreSQL's own output does, so that it is worth reading as it is. */
export function looksBare(lines: readonly Line[]): boolean {
  const first = lines[0]?.text.trim() ?? '';
  const isStart =
    /^(?:\[|- Plan:|<explain [^>]*>)$/.test(first) || (/^[A-Z]/.test(first) && first.endsWith(')'));
  return (
    isStart &&
    lines[1]?.text !== '' &&
    !lines.some(({ text }) => text.includes('\t') || text.includes(' plan:'))
  );
}

/**
 * The ways to unwrap an input, plainest first: as it is, then with hard wraps undone that were made before it
 * was passed along, or after.
 */
export function* unwrappings(lines: readonly Line[]): Generator<Unwrapped> {
  const passedAlong = apply(OUTER, lines);
  yield { lines: apply(INNER, passedAlong), unsureJoins: [] };
  const wrappedBefore = rejoinAtWidth(passedAlong);
  if (wrappedBefore) yield { ...wrappedBefore, lines: apply(INNER, wrappedBefore.lines) };
  const wasChanged =
    passedAlong.length !== lines.length || passedAlong.some((line, index) => line !== lines[index]);
  const wrappedAfter = wasChanged && rejoinAtWidth(withoutDoubleSpacing(lines));
  if (wrappedAfter) yield { ...wrappedAfter, lines: apply([...OUTER, ...INNER], wrappedAfter.lines) };
}
