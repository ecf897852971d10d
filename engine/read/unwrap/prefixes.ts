import { isBlank, withText, type Line } from '../lines.ts';
import { unwrapRuns } from './runs.ts';

/** E-mail quoting, comments, what `docker compose logs`, `journalctl` and `kubectl logs` add, and RAISE NOTICE. */
const PREFIXES = [
  /^ {0,3}> ?/,
  /^\s{0,16}--(?![->[]) ?/,
  /^\s{0,16}(?:#|\/\/)(?: |$)/,
  /^ {0,16}\*(?: (?!Record \d)|$)/,
  /^[a-z][\w.-]{0,60} {1,40}\| /,
  /^\d{4}-\d\d-\d\dT[\d:.]{8,18}(?:Z|[+-][\d:]{4,5})(?: [\w.-]{1,64} [\w.@-]{1,64}\[\d+\]:)?(?: |$)/,
  /^[A-Z][a-z]{2} [ \d]\d [\d:.]{8,15} [\w.-]{1,64} [\w.@-]{1,64}\[\d+\]:(?: |$)/,
  /^(?:psql:\S{1,200} )?(?:NOTICE|INFO): {2}/,
];

export function withoutPrefixes(input: readonly Line[]): readonly Line[] {
  return PREFIXES.reduce(
    (lines, prefix) =>
      unwrapRuns(
        lines,
        (text) => prefix.test(text),
        (run) => run.map((line) => withText(line, line.text.replace(prefix, ''))),
      ),
    input,
  );
}

const ROW_NUMBER = /^ {0,8}(\d{1,7})(?:\t| ?\||[,;:.](?!\d)| |$)/;

/** A grid's row numbers. They must count up, which tells them from a number at the start of a wrapped line. */
export function withoutRowNumbers(lines: readonly Line[]): readonly Line[] {
  return unwrapRuns(
    lines,
    (text) => ROW_NUMBER.test(text),
    (run) => {
      const numbers = run
        .filter((line) => !isBlank(line))
        .map(({ text }) => Number(ROW_NUMBER.exec(text)?.[1]));
      const [first = 0] = numbers;
      const countsUp =
        numbers.every((number, index) => number === first + index) && (numbers.length > 1 || first <= 1);
      return countsUp ? run.map((line) => withText(line, line.text.replace(ROW_NUMBER, ''))) : run;
    },
  );
}

/** A blank line after every line, as pasting between programs with different line ends leaves. */
export function withoutDoubleSpacing(lines: readonly Line[]): readonly Line[] {
  let [single, double] = [0, 0];
  lines.forEach((line, index) => {
    const next = lines[index + 1];
    if (!next || isBlank(line)) return;
    if (next.text === '') double++;
    else single++;
  });
  if (double <= 4 * single) return lines;
  let dropsNext = false;
  return lines.filter((line) => {
    const isDropped = dropsNext && line.text === '';
    dropsNext = !isDropped;
    return !isDropped;
  });
}
