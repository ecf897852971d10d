import { create } from 'zustand';
import type { OwnDatabase, PlanDocument } from '../../engine/share/document.ts';
import { useDraft } from '../state/draft.ts';
import { allDatabases, changeDatabase, dropImages, type StoredDatabase } from './storage.ts';

export interface ListedDatabase extends StoredDatabase {
  /** Why the browser did not store it. It then lasts as long as this tab. */
  readonly fault?: string;
}

export const useDatabases = create<{ readonly list: readonly ListedDatabase[]; readonly isOpen: boolean }>(
  () => ({ list: [], isOpen: false }),
);

const unstored = new Map<string, ListedDatabase>();
const otherTabs = new BroadcastChannel('planscope.databases');

export const referenceTo = ({ id, revision, name }: OwnDatabase): OwnDatabase => ({ id, revision, name });

/** That very revision if it is here under any name, and otherwise the database as it is now. */
export function findDatabase(
  wanted: OwnDatabase | undefined,
  list = useDatabases.getState().list,
): ListedDatabase | undefined {
  return (
    list.find(({ revision }) => revision === wanted?.revision) ?? list.find(({ id }) => id === wanted?.id)
  );
}

export async function refreshDatabases(): Promise<void> {
  const stored = (await allDatabases().catch(() => [])).filter(({ id }) => !unstored.has(id));
  useDatabases.setState({
    list: [...stored, ...unstored.values()].toSorted((a, b) => a.name.localeCompare(b.name)),
  });
  const { ownDatabase, isReceived } = useDraft.getState();
  const current = isReceived ? undefined : findDatabase(ownDatabase);
  if (current && JSON.stringify(referenceTo(current)) !== JSON.stringify(ownDatabase))
    useDraft.setState({ ownDatabase: referenceTo(current) });
}

export function followDatabases(): void {
  otherTabs.addEventListener('message', () => void refreshDatabases());
  void refreshDatabases();
}

const isFull = (error: unknown): boolean => (error as Partial<DOMException>).name === 'QuotaExceededError';

/** `change` is given the database as it is at that moment, and deletes it by returning undefined. */
export async function saveDatabase(
  id: string,
  change: (current: StoredDatabase | undefined) => StoredDatabase | undefined,
): Promise<ListedDatabase | undefined> {
  const write = () =>
    changeDatabase(id, (stored) => {
      const changed = change(unstored.get(id) ?? stored);
      return (
        changed && {
          ...referenceTo(changed),
          savedAt: changed.savedAt,
          scripts: changed.scripts,
          summary: changed.summary,
        }
      );
    });
  let saved: ListedDatabase | undefined;
  try {
    saved = await write().catch((error: unknown) =>
      isFull(error) ? dropImages().then(write) : Promise.reject(error as Error),
    );
    unstored.delete(id);
    void navigator.storage?.persist?.().catch(() => {});
  } catch (error) {
    const changed = change(useDatabases.getState().list.find((listed) => listed.id === id));
    const cause = isFull(error) ? 'The browser’s storage is full' : 'The browser did not store it';
    saved = changed && {
      ...changed,
      fault: `${cause}, so it lasts only as long as this tab. Export it to keep it.`,
    };
    if (saved) unstored.set(id, saved);
    else unstored.delete(id);
  }
  // oxlint-disable-next-line unicorn/require-post-message-target-origin -- A channel has no target origin.
  otherTabs.postMessage(null);
  await refreshDatabases();
  return saved;
}

type Carried = NonNullable<PlanDocument['ownDatabase']>;

/** The scripts of the databases that came in links and files, by revision. Run makes them the person's own. */
export const receivedScripts = new Map<string, NonNullable<Carried['scripts']>>();

export function receiveDatabase({ scripts, ...reference }: Carried): OwnDatabase {
  if (!scripts) return reference;
  receivedScripts.set(reference.revision, scripts);
  // It never takes the place of a database that is here.
  return { ...reference, id: `received-${reference.revision}` };
}
