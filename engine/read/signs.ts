import type { Line } from './lines.ts';

const SIGN =
  /\(cost=[\d.N]+\.\.|\(actual (?:time|rows)=|\(never executed\)|->\s{1,8}[A-Z]|Node[ -]Type|QUERY PLAN|\b[A-Z][a-z]+ Scan (?:on|using) |duration: [\d.]+ ms +plan:/;

/** Whether a text has something in it that hardly anything but a plan has. */
export const hasPlanSign = (text: string): boolean => SIGN.test(text);

/** A stricter sign, which SQL has only in a comment or a literal. */
export const hasFigures = (text: string): boolean =>
  /\(cost=\d|\(actual (?:time|rows)=|Node[ -]Type/.test(text);

/** A table's horizontal rule in any of psql's line styles, or Markdown's. */
export function isRule(text: string): boolean {
  return /^[\s+|:=─-╿-]+$/.test(text) && /---|===|[─═━]{3}/.test(text);
}

/** `(12 rows)`, in any language. */
const ROW_COUNT = /^\([^\d()=]{0,16}\d+[^\d()=]{1,20}\)$/;
const ENDINGS =
  /^(?:```|~~~|\*\/|\$\w*\$|<\/(?:pre|code)>|QUERY PLAN$|Time: [\d.,]+ ms|[\w.@:/[\] -]{0,80}[=-][*!]?[#>](?: |$))/;
const LOG_ENTRY =
  /^\S.{0,300}?\b(?:LOG|ERROR|FATAL|PANIC|WARNING|NOTICE|INFO|DEBUG\d?|DETAIL|HINT|CONTEXT|STATEMENT): |^(?:LOG|ERROR|NOTICE|WARNING|CONTEXT): /;

/** Whether a line cannot be part of a plan, and so ends one: a footer, a prompt, a fence, the next log entry. */
export function endsPlan(line: Line): boolean {
  if (line.loggedMs !== undefined) return true;
  const text = line.text.trim();
  return ROW_COUNT.test(text) || (ENDINGS.test(text) && !text.startsWith('->')) || LOG_ENTRY.test(line.text);
}
