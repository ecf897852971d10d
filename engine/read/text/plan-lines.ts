import { dedent, indentOf, type Line } from '../lines.ts';
import { endsPlan, isRule } from '../signs.ts';
import { readHeadline } from './headline.ts';
import {
  ARROW,
  isKnownLabel,
  isPlanLine,
  readPacked,
  SUBPLAN_LABEL,
  TARGET_TABLE,
  TRIGGER,
  WORKER,
} from './line-kinds.ts';
import { scan, splitLabel, type Balance } from './syntax.ts';

/** A line as PostgreSQL printed it, put together again if it was wrapped. */
export interface PlanLine {
  readonly text: string;
  readonly indent: number;
  readonly number: number;
}

const LOOKAHEAD_LINES = 6;
const MAX_LITERAL_LINES = 200;
/** What may be stuck to the first line: the start of a comment or a string, or a code tag. */
export const OPENER = /^(\s*)(?:\/\* ?|\$\w*\$|(?:<pre>|<code>)+|`+(?=[A-Z]))/;
const CLOSER = /(?:\*\/|\$\w*\$[);\s]*|(?:<\/pre>|<\/code>)+|`+)$/;
const FIGURES = /^\((?:cost=|actual |never executed)/;
const HAS_FIGURES = /\((?:cost=|actual (?:time|rows)=|never executed)/;

function withoutCloser(text: string): string {
  const closer = CLOSER.exec(text.slice(-40))?.[0];
  const isOwn = closer === '*/' && text.includes('/*');
  return closer && !isOwn && scan(text).quote === '' ? text.slice(0, -closer.length).trimEnd() : text;
}

/** Whether a line is the top of a plan of its own. */
function isRoot(text: string, afterGap = false): boolean {
  if (!/^[A-Z]/.test(text) || isPlanLine(text)) return false;
  const { hasFigures, isKnownType } = readHeadline(text);
  // Without figures, `Update on t` may as well be one of the tables that the node above writes to.
  return hasFigures
    ? isKnownType || text.startsWith('XN ')
    : isKnownType && (afterGap || !TARGET_TABLE.test(text));
}

function planGoesOn(lines: readonly Line[], from: number): boolean {
  for (const line of lines.slice(from, from + LOOKAHEAD_LINES)) {
    const text = line.text.trim();
    if (endsPlan(line) || isRoot(text)) return false;
    if (isPlanLine(text) || text.startsWith('Trigger ')) return true;
  }
  return false;
}

/** A literal or a name may hold line breaks. Gives the index of the line on which an open quote closes. */
function literalEnd(lines: readonly Line[], from: number, open: Balance): number | undefined {
  let balance = open;
  for (let index = from; index < Math.min(lines.length, from + MAX_LITERAL_LINES); index++) {
    const { text } = lines[index]!;
    // More likely than a literal that holds a plan is a line that was cut short.
    if (/^\s*->\s.*width=\d+\)/.test(text)) return undefined;
    balance = scan(text, balance);
    if (balance.quote === '') return index;
  }
  return undefined;
}

class Collector {
  readonly planLines: { text: string; indent: number; number: number }[] = [];
  joins = 0;
  /** Of the last line. */
  balance: Balance = { quote: '', depth: 0 };
  lastIsHeadline = false;

  get last() {
    return this.planLines.at(-1)!;
  }

  add(text: string, indent: number, number: number): void {
    this.lastIsHeadline = this.planLines.length === 0 || ARROW.test(text);
    this.planLines.push({ text, indent, number });
    this.balance = scan(text);
  }

  append(text: string, separator: string): void {
    this.last.text += separator + text;
    this.balance = scan(text, this.balance);
    this.joins++;
  }

  /** Whether the quotes of the last line are SQL's, and not an apostrophe in a remark. */
  get quotesCount(): boolean {
    return (
      this.lastIsHeadline ||
      isKnownLabel(splitLabel(this.last.text)?.name ?? '') ||
      /^(?:CTE|\w+ on) /.test(this.last.text)
    );
  }

  /** Whether a line is certainly the rest of the last one. */
  isContinuedBy(text: string): boolean {
    const last = this.last.text;
    if (last === '->' || (this.lastIsHeadline && FIGURES.test(text))) return true;
    const joined = `${last.replace(WORKER, '')} ${text}`;
    if (readPacked(joined) && (!readPacked(last.replace(WORKER, '')) || !readPacked(text))) return true;
    if (
      /^(?:Full-sort|Pre-sorted) Groups:/.test(joined) &&
      /^(?:Sort Method|Method|Average|Peak|Memory:|Disk:)/.test(text)
    )
      return true;
    if (isPlanLine(text)) return false;
    if (this.balance.depth > 0 && this.quotesCount) return true;
    if (this.lastIsHeadline) {
      const lacksTarget = / (?:on|using|using \S+)$/.test(last.slice(-200));
      return !HAS_FIGURES.test(last) && (lacksTarget || HAS_FIGURES.test(text)) && !isRoot(text);
    }
    if (last.startsWith('Trigger ')) return !TRIGGER.test(last);
    return last.endsWith(',') || (/[\d:]$/.test(last) && /^(?:[\d.]+ ?)?(?:ms|kB)\b/.test(text));
  }
}

type Verdict = 'own line' | 'continuation' | 'end';

/** Judges a line by what it and its neighbours say, for when its indentation does not settle it. */
function judge(
  collector: Collector,
  lines: readonly Line[],
  index: number,
  text: string,
  afterGap: boolean,
): Verdict {
  const root = collector.planLines[0]!;
  const indent = indentOf(lines[index]!.text);
  const isIndented = indent > root.indent + 1;
  if (!afterGap && collector.isContinuedBy(text)) return 'continuation';

  const isNextRoot = !isIndented && isRoot(text, afterGap) && !SUBPLAN_LABEL.test(collector.last.text);
  const isRootsSibling =
    root.indent > 0 && indent <= root.indent && ARROW.test(root.text) && ARROW.test(text);
  if (isNextRoot || isRootsSibling || /^(?:Query Text:|explain\s)/i.test(text)) return 'end';
  if (isPlanLine(text)) return 'own line';

  const isLabelled = splitLabel(text) !== undefined || text === '->' || text.startsWith('Trigger ');
  if (!afterGap && (isLabelled ? indent >= root.indent : isIndented && /^[A-Z"(]/.test(text)))
    return 'own line';
  if ((afterGap || !isIndented) && !planGoesOn(lines, index + 1)) return 'end';
  return afterGap || /^(?:[A-Z][a-z]|\.\.\.|…|--)/.test(text) ? 'own line' : 'continuation';
}

/** Takes the rest of a literal that the last line left open, and gives the index of the line on which it ends. */
function takeLiteral(collector: Collector, lines: readonly Line[], index: number): number | undefined {
  const last = collector.quotesCount ? literalEnd(lines, index, collector.balance) : undefined;
  if (last === undefined) return undefined;
  // A space before the line break is the literal's; more are a frame's padding.
  const before = lines[index - 1]!.text;
  collector.last.text += before.slice(before.trimEnd().length).replace(/ {2,}$/, '');
  const parts = lines.slice(index, last + 1).map(({ text }) => dedent(text, collector.planLines[0]!.indent));
  collector.append(parts.join('\n').trimEnd(), '\n');
  return last;
}

/** The lines of the text plan whose first node is at `start`. */
export function collectPlanLines(
  lines: readonly Line[],
  start: number,
): { planLines: PlanLine[]; end: number; joins: number } {
  const collector = new Collector();
  const first = lines[start]!.text.replace(OPENER, '$1');
  const rootIndent = indentOf(first);
  collector.add(withoutCloser(first.trim()), rootIndent, lines[start]!.number);

  let end = start + 1;
  let inAdvice = false;
  for (let index = end; index < lines.length; index++) {
    const literalLast = collector.balance.quote ? takeLiteral(collector, lines, index) : undefined;
    if (literalLast !== undefined) {
      end = (index = literalLast) + 1;
      continue;
    }
    const line = lines[index]!;
    const trimmed = line.text.trim();
    const indent = indentOf(line.text);
    const isIndented = indent > rootIndent + 1;
    const isPlain = isIndented && isPlanLine(trimmed) && !trimmed.startsWith('Memory:');
    if (!isPlain && endsPlan(line)) break;
    if (!isPlain && (trimmed === '' || isRule(trimmed))) continue;

    const text = withoutCloser(trimmed);
    inAdvice =
      text.endsWith(' Plan Advice:') ||
      (inAdvice && !isPlanLine(text) && (isIndented || /^[A-Z_]+\(/.test(text)));
    const verdict = isPlain || inAdvice ? 'own line' : judge(collector, lines, index, text, index > end);
    if (verdict === 'end') break;
    if (verdict === 'own line') collector.add(text, indent, line.number);
    else collector.append(text, text.startsWith('(cost=') ? '  ' : ' ');
    end = index + 1;
    if (text !== trimmed) break;
  }
  return { planLines: collector.planLines, end, joins: collector.joins };
}
