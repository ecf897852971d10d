import type { DBSchema } from 'idb';
import { readDocument, type PlanDocument } from '../../engine/share/document.ts';
import type { HistoryItem } from '../../engine/share/history-file.ts';
import { checksum } from '../../engine/share/link.ts';
import { connector } from '../state/indexed-db.ts';

/** What the list needs. The documents are kept apart, so that it never loads a plan. */
export interface Entry extends Omit<HistoryItem, 'document'> {
  readonly hasPlan: boolean;
  /** The start of its SQL or plan, for the search. */
  readonly excerpt: string;
  /** The same for entries that put the same text into the editors. */
  readonly fingerprint: string;
}

interface Stores extends DBSchema {
  entries: { key: string; value: Entry; indexes: { fingerprint: string } };
  documents: { key: string; value: unknown };
}

const BOTH = ['entries', 'documents'] as const;
const EXCERPT_CHARACTERS = 4000;

const database = connector<Stores>('planscope', 1, (created) => {
  created.createObjectStore('entries', { keyPath: 'id' }).createIndex('fingerprint', 'fingerprint');
  created.createObjectStore('documents');
});

function fingerprintOf({ query, setup, plan = '' }: PlanDocument): string {
  const text = `${query || plan}\0${setup}`;
  return `${text.length}.${checksum(text)}`;
}

/** All of them or, when the storage is full, none. */
export async function putItems(items: readonly HistoryItem[]): Promise<void> {
  const transaction = (await database()).transaction(BOTH, 'readwrite');
  const writes = items.map(async ({ document, ...item }) => {
    const { query, setup, plan } = document;
    const excerpt = [query, setup, plan ?? ''].map((text) => text.slice(0, EXCERPT_CHARACTERS)).join('\n');
    const entry = { ...item, excerpt, hasPlan: plan !== undefined, fingerprint: fingerprintOf(document) };
    await Promise.all([
      transaction.objectStore('entries').put(entry),
      transaction.objectStore('documents').put(document, item.id),
    ]);
  });
  await Promise.all([transaction.done, ...writes]);
}

export async function holdsTextOf(document: PlanDocument): Promise<boolean> {
  return (await (await database()).countFromIndex('entries', 'fingerprint', fingerprintOf(document))) > 0;
}

export async function allEntries(): Promise<Entry[]> {
  return (await database()).getAll('entries');
}

/** Undefined when another tab has deleted it. */
export async function getItem(id: string): Promise<HistoryItem | undefined> {
  const transaction = (await database()).transaction(BOTH);
  const [entry, stored] = await Promise.all([
    transaction.objectStore('entries').get(id),
    transaction.objectStore('documents').get(id),
  ]);
  if (!entry) return undefined;
  const { title, savedAt, isPinned, executionMs } = entry;
  return { id, title, savedAt, isPinned, executionMs, document: readDocument(stored, 'history entry') };
}

/** Reads and writes in one transaction, so that it cannot undo what another tab changed. */
export async function changeEntry(
  id: string,
  change: Partial<Pick<Entry, 'title' | 'isPinned'>>,
): Promise<void> {
  const { store, done } = (await database()).transaction('entries', 'readwrite');
  await Promise.all([done, store.get(id).then((entry) => entry && store.put({ ...entry, ...change }))]);
}

export async function deleteItem(id: string): Promise<void> {
  const transaction = (await database()).transaction(BOTH, 'readwrite');
  await Promise.all([transaction.done, ...BOTH.map((name) => transaction.objectStore(name).delete(id))]);
}
