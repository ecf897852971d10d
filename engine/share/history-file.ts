import * as v from 'valibot';
import { parseJsonOf, readDocument, validated, type PlanDocument } from './document.ts';
import { newerVersion } from './errors.ts';

const HISTORY_VERSION = 1;
const WHAT = 'history file';

const ENTRY = v.object({
  id: v.string(),
  title: v.string(),
  /** Milliseconds since 1970. */
  savedAt: v.pipe(v.number(), v.minValue(0), v.maxValue(8.64e15)),
  isPinned: v.boolean(),
  executionMs: v.optional(v.number()),
  document: v.unknown(),
});

export interface HistoryItem extends Omit<v.InferOutput<typeof ENTRY>, 'document'> {
  readonly document: PlanDocument;
}

export function writeHistoryFile(entries: readonly HistoryItem[]): string {
  return `${JSON.stringify({ planscopeHistory: HISTORY_VERSION, entries }, null, 2)}\n`;
}

/** All entries or none: throws a ReadError at the first that is not sound. */
export function readHistoryFile(text: string): HistoryItem[] {
  const file = parseJsonOf(text, WHAT);
  const { planscopeHistory } = validated(v.object({ planscopeHistory: v.number() }), file, WHAT);
  if (planscopeHistory > HISTORY_VERSION) throw newerVersion(WHAT);
  const { entries } = validated(v.object({ entries: v.array(ENTRY) }), file, WHAT);
  return entries.map((entry) => ({ ...entry, document: readDocument(entry.document, WHAT) }));
}
