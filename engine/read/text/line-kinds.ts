import { PROPERTIES } from '../../plan/properties.ts';
import type { Entries, LineForm } from '../../text-lines/form.ts';
import { LINE_FORMS } from '../../text-lines/forms.ts';
import { splitLabel } from './syntax.ts';

/** Editors turn the arrow into a dash and an angle, or one character. */
export const ARROW = /^(?:[-–—]>|→)\s*/;
export const SUBPLAN_LABEL =
  /^(?:(?:InitPlan|SubPlan)(?: [^\s:]+)?(?: \(returns [^)]*\))?(?: +\(slice\d+\))?$|CTE (?!Scan\b|Name:|Levels Up:|Self-Reference:)\S)/;
export const WORKER = /^Worker (\d+|N):\s*/;
export const TARGET_TABLE = /^(Foreign )?(?:Insert|Update|Delete|Merge) on (.+)$/s;
export const TRIGGER = /^Trigger\b(.*): (?:time=(\S+) )?calls=(\S+)$/s;
export const RANGE_TABLE_ENTRY = /^RTI (\d+) \((\w+)(, inherited)?(, in-from-clause)?\):$/;

/** Labels that only the statement has, by their name in the structured formats. */
const STATEMENT_LABELS = new Map(
  [
    'Planning Time',
    'Execution Time',
    'Total Runtime',
    'Planning',
    'Settings',
    'Query Identifier',
    'Serialization',
    'PlannedStmt',
    'Unprunable RTIs',
    'Result RTIs',
    'Supplied Plan Advice',
    'Generated Plan Advice',
  ].map((name) => [name.toLowerCase(), name]),
);

/** Old versions write "Planning time" and "Total runtime". */
export const statementLabel = (name: string): string | undefined => STATEMENT_LABELS.get(name.toLowerCase());

export function isStatementLine(text: string): boolean {
  return (
    TRIGGER.test(text) ||
    RANGE_TABLE_ENTRY.test(text) ||
    statementLabel(splitLabel(text)?.name ?? '') !== undefined
  );
}

const FORMS_BY_START = new Map<string, LineForm[]>();
for (const form of LINE_FORMS) {
  for (const word of form.firstWords) FORMS_BY_START.set(word, [...(FORMS_BY_START.get(word) ?? []), form]);
}

/** The properties on a line that packs several. */
export function readPacked(text: string): Entries | undefined {
  // All of them have numbers, and none is long.
  if (text.length > 400) return undefined;
  for (const form of FORMS_BY_START.get(text.slice(0, text.indexOf(' '))) ?? []) {
    const entries = form.read(text);
    if (entries) return entries;
  }
  return undefined;
}

const TEXT_ONLY_LABELS = new Set([
  'Buffers',
  'I/O Timings',
  'WAL',
  'Heap Blocks',
  'Tuples',
  'Buckets',
  'Batches',
  'Hits',
  'Estimates',
  'Prefetch',
  'I/O',
  'Memory',
  'Sampling',
  'Hash Key',
]);

export const isKnownLabel = (name: string): boolean => PROPERTIES.has(name) || TEXT_ONLY_LABELS.has(name);

/** Whether a line starts in a way that only a line of a plan does. */
export function isPlanLine(text: string): boolean {
  if (ARROW.test(text)) return /^\S+\s*[A-Z]/.test(text);
  return (
    isKnownLabel(splitLabel(text)?.name ?? '') ||
    WORKER.test(text) ||
    SUBPLAN_LABEL.test(text) ||
    isStatementLine(text)
  );
}
