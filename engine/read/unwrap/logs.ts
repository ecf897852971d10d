import { splitLine, withText, type Line } from '../lines.ts';
import { readField, unescapeString } from './quotes.ts';

const ANNOUNCEMENT = /duration: (\d+(?:\.\d+)?) ms\s{1,4}plan:/;
/** syslog numbers the lines of a message, and writes a tab and a line break in octal. */
const SYSLOG_PREFIX = /^.{0,200}?\[\d+-\d+\] /;

function jsonStringEnd(text: string, from: number): number {
  for (let at = from; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '"') return at;
  }
  return text.length;
}

/**
 * Finds auto_explain's entries in stderr, syslog, csvlog and jsonlog output, whatever the line prefix. Each becomes
 * a line that carries its duration, followed by the plain lines of its message.
 */
export function withoutLogFormat(input: readonly Line[]): readonly Line[] {
  const first = input.find(({ text }) => ANNOUNCEMENT.test(text));
  if (!first) return input;
  const isSyslog =
    SYSLOG_PREFIX.test(first.text) &&
    input.some(({ text }) => text.includes('#011') || /\[\d+-2\] /.test(text));
  const lines = isSyslog
    ? input.flatMap((line) =>
        splitLine(
          line,
          line.text.replace(SYSLOG_PREFIX, '').replaceAll('#011', '\t').replaceAll('#012', '\n'),
        ),
      )
    : input;

  const result: Line[] = [];
  const add = (message: readonly Line[]): void => {
    for (const line of message) result.push(line);
  };
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    const match = ANNOUNCEMENT.exec(line.text);
    if (!match) {
      result.push(line);
      continue;
    }
    result.push({ text: '', number: line.number, loggedMs: Number(match[1]) });
    const end = match.index + match[0].length;
    const rest = line.text.slice(end);
    const closing = withText(line, 'LOG: ');
    if (rest.startsWith('\\n')) {
      add([...splitLine(line, unescapeString(rest.slice(0, jsonStringEnd(rest, 0)))), closing]);
      // A whole array of records may be on one line.
      const others = rest.slice(jsonStringEnd(rest, 0));
      if (ANNOUNCEMENT.test(others))
        add(
          withoutLogFormat(
            others
              .split(/(?=duration: [\d.]+ ms)/)
              .slice(1)
              .map((text) => withText(line, text)),
          ),
        );
    } else if (line.text[match.index - 1] === '"') {
      const field = readField(lines, index, end);
      add([...field.lines, closing]);
      index = field.last;
    } else result.push(withText(line, rest));
  }
  return result;
}
