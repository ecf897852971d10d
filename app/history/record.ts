import { nodeTitle } from '../../engine/plan/naming.ts';
import { executionMs } from '../../engine/plan/plan.ts';
import { exampleOf } from '../../engine/samples/examples.ts';
import { newDocument, type PlanDocument } from '../../engine/share/document.ts';
import { currentDocument } from '../state/documents.ts';
import { draftFields, type Draft } from '../state/draft.ts';
import { currentPlan } from '../state/plans.ts';
import { newId } from '../state/storage.ts';
import { getItem, holdsTextOf, putItems } from './database.ts';
import { write } from './history.ts';

const TITLE_CHARACTERS = 100;
/** Long enough for the plan to be drawn first. */
const RECORD_DELAY_MS = 100;

function titleOf(text: string): string {
  const line = text
    .slice(0, 10 * TITLE_CHARACTERS)
    .replace(/\s+/g, ' ')
    .trim();
  return [...line].slice(0, TITLE_CHARACTERS).join('');
}

function recordPlan(document: PlanDocument): void {
  const shown = currentPlan();
  if (!shown) return;
  const { plan, query, origin } = shown;
  const title = exampleOf(origin?.draft.query)?.title ?? titleOf(query || nodeTitle(plan.root));
  const item = {
    id: newId(),
    title,
    savedAt: Date.now(),
    isPinned: false,
    executionMs: executionMs(plan),
    document,
  };
  setTimeout(() => void write(() => putItems([item])), RECORD_DELAY_MS);
}

export const recordShown = (): void => recordPlan(currentDocument());

/** The whole text, with all its plans. */
export const recordPaste = (text: string): void => recordPlan(newDocument({ plan: text }));

/** Keeps text that is about to be replaced, unless the history has it. A tab's later draft takes its earlier one's place. */
export function recordDraft(draft: Draft, writer = newId()): void {
  const { query, setup, isReceived } = draft;
  const isExample = query.trim() === '' || exampleOf(query) !== undefined;
  if (isExample && (isReceived || setup.trim() === '')) return;
  const document = newDocument(draftFields(draft));
  const savedAt = Date.now();
  void write(async () => {
    if (await holdsTextOf(document)) return;
    const id = (await getItem(writer))?.isPinned ? newId() : writer;
    await putItems([{ id, title: titleOf(isExample ? setup : query), savedAt, isPinned: false, document }]);
  });
}
