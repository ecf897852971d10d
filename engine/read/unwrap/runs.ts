import { isBlank, type Line } from '../lines.ts';
import { hasPlanSign } from '../signs.ts';

/**
 * Finds each run of lines that have a wrapping, and lets `unwrap` take it off if the run holds a plan. What merely
 * looks alike, such as a comment in the query above, is left alone. Blank lines do not end a run.
 */
export function unwrapRuns(
  lines: readonly Line[],
  isWrapped: (text: string) => boolean,
  unwrap: (run: readonly Line[]) => readonly Line[],
): readonly Line[] {
  const result: Line[] = [];
  let run: Line[] = [];
  const finish = (): void => {
    for (const line of run.some(({ text }) => hasPlanSign(text)) ? unwrap(run) : run) result.push(line);
    run = [];
  };
  for (const line of lines) {
    if (isWrapped(line.text) || (run.length > 0 && isBlank(line))) run.push(line);
    else {
      if (run.length > 0) finish();
      result.push(line);
    }
  }
  finish();
  return result;
}
