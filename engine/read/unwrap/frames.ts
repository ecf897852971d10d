import { isBlank, splitLine, withText, type Line } from '../lines.ts';
import { isRule } from '../signs.ts';
import { unwrapRuns } from './runs.ts';

const LEFT_BAR = /^\s{0,16}[|│║]/;
const BARS = '|│║';
const RECORD = /^\s{0,16}(?:[+┌├╔╟╠]?[-─═]\[ RECORD (\d+) \]|\* Record (\d+)\s*$)/;
const COLUMN_NAME = /^\s{0,16}QUERY PLAN(?: *[|│║]| (?=.*\S))/;

function withoutRightBar(text: string): string {
  const trimmed = text.trimEnd();
  return trimmed !== '' && BARS.includes(trimmed.slice(-1)) ? trimmed.slice(0, -1) : text;
}

/** psql's border 2, DataGrip's box and Markdown's table. */
function withoutBox(lines: readonly Line[]): readonly Line[] {
  const isBoxed = (text: string): boolean => LEFT_BAR.test(text) && withoutRightBar(text) !== text;
  return unwrapRuns(
    lines,
    (text) => isBoxed(text) || isRule(text) || RECORD.test(text),
    (run) =>
      run.map((line) =>
        isBoxed(line.text) && !isRule(line.text)
          ? withText(line, withoutRightBar(line.text).replace(LEFT_BAR, ''))
          : line,
      ),
  );
}

/** psql's expanded mode, in which every line of the plan is a record. */
function withoutRecords(lines: readonly Line[]): readonly Line[] {
  let inRecord = false;
  return lines.flatMap((line) => {
    const record = RECORD.exec(line.text);
    if (record) {
      inRecord = true;
      return (record[1] ?? record[2]) === '1' ? withText(line, 'QUERY PLAN') : [];
    }
    const name = COLUMN_NAME.exec(line.text)?.[0];
    if (name && line.text.slice(name.length).trim() !== '') {
      inRecord = true;
      // Without a bar, the lines that continue a value are indented as far as its first.
      return withText(
        line,
        (name.endsWith(' ') ? ' '.repeat(name.length) : '') + line.text.slice(name.length),
      );
    }
    return inRecord ? withText(line, line.text.replace(LEFT_BAR, '')) : line;
  });
}

/** DBeaver ends each line with a bar, and shows a line break in a value as ¶. */
function withoutTrailingBars(lines: readonly Line[]): readonly Line[] {
  return unwrapRuns(
    lines,
    (text) => withoutRightBar(text) !== text || isRule(text),
    (run) =>
      run.flatMap((line) =>
        isRule(line.text) ? line : splitLine(line, withoutRightBar(line.text).replaceAll('¶', '\n')),
      ),
  );
}

/** psql's wrapped mode marks both ends of a break with `.` or `…`; with border 0, only the first. */
function rejoinWrapped(lines: readonly Line[]): readonly Line[] {
  const result: Line[] = [];
  let ruleWidth = 0;
  let isContinued = false;
  for (const line of lines) {
    const last = result.at(-1);
    const head = last?.text.trimEnd() ?? '';
    const mark = head.slice(-1);
    const isMarked = mark === '.' || mark === '…';
    if (last && isMarked && line.text.startsWith(mark)) {
      result[result.length - 1] = withText(last, head.slice(0, -1) + line.text.slice(1));
    } else if (last && isMarked && isContinued && !isBlank(line)) {
      result[result.length - 1] = withText(last, head.slice(0, -1) + line.text);
    } else result.push(line);
    if (isRule(line.text)) ruleWidth = line.text.trimEnd().length;
    isContinued = line.text.trimEnd().length === ruleWidth + 1;
  }
  return result;
}

export function withoutFrames(lines: readonly Line[]): readonly Line[] {
  return rejoinWrapped(withoutTrailingBars(withoutRecords(withoutBox(lines))));
}

const hasBreakMark = (text: string): boolean => /[+↵]/.test(text.trimEnd().slice(-1));

/** psql ends every line of a value but its last with `+` or `↵`. No plan's first line ends in one by itself. */
export function withoutBreakMarks(lines: readonly Line[]): readonly Line[] {
  return unwrapRuns(
    lines,
    (text) => hasBreakMark(text) && !isRule(text),
    (run) => {
      const marked = run.filter((line) => !isBlank(line));
      const isValue = marked.length > 1 || /(?:\)| {2}) ?[+↵]\s*$/.test(marked[0]?.text.slice(-40) ?? '');
      return isValue ? run.map((line) => withText(line, line.text.trimEnd().slice(0, -1).trimEnd())) : run;
    },
  );
}
