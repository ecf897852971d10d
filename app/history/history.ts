import { create } from 'zustand';
import { plural } from '../../engine/analysis/quantities.ts';
import { ReadError } from '../../engine/read/errors.ts';
import { writeHistoryFile, type HistoryItem } from '../../engine/share/history-file.ts';
import { useWorkbench } from '../state/workbench.ts';
import { downloadText } from '../ui/download.ts';
import { allEntries, changeEntry, deleteItem, getItem, putItems, type Entry } from './database.ts';

interface History {
  readonly isOpen: boolean;
  /** Pinned ones first, then the newest. Undefined until they are read. */
  readonly entries: readonly Entry[] | undefined;
  /** What Undo brings back, last first. */
  readonly deleted: readonly HistoryItem[];
  readonly message: string | undefined;
}

export const useHistory = create<History>(() => ({
  isOpen: false,
  entries: undefined,
  deleted: [],
  message: undefined,
}));

function describeFault(error: unknown): string {
  if (error instanceof ReadError) return error.message;
  const { name } = error as Partial<DOMException>;
  if (name === 'QuotaExceededError')
    return 'The browser’s storage is full, so this was not added to the history. Delete some entries.';
  if (name === 'VersionError') return 'A newer version of Planscope keeps the history now. Reload this tab.';
  return 'The browser blocks this page’s storage, so no history is kept. Everything else works.';
}

/** A fault of the storage becomes a message, and the result is then undefined. */
export async function attempt<Value>(work: () => Promise<Value>): Promise<Value | undefined> {
  try {
    return await work();
  } catch (error) {
    useWorkbench.setState({ historyFault: describeFault(error) });
    return undefined;
  }
}

async function refresh(): Promise<void> {
  if (!useHistory.getState().isOpen) return;
  const entries = (await attempt(allEntries)) ?? [];
  useHistory.setState({
    entries: entries.toSorted((a, b) => Number(b.isPinned) - Number(a.isPinned) || b.savedAt - a.savedAt),
  });
}

const otherTabs = new BroadcastChannel('planscope.history');
otherTabs.addEventListener('message', () => void refresh());

export async function write(work: () => Promise<void>): Promise<void> {
  await attempt(async () => {
    await work();
    useWorkbench.setState({ historyFault: undefined });
  });
  // oxlint-disable-next-line unicorn/require-post-message-target-origin -- A channel has no target origin.
  otherTabs.postMessage(null);
  await refresh();
}

export function showHistory(isOpen: boolean): void {
  useHistory.setState({ isOpen, message: undefined });
  void refresh();
}

export const rename = (id: string, title: string): Promise<void> => write(() => changeEntry(id, { title }));
export const pin = (id: string, isPinned: boolean): Promise<void> =>
  write(() => changeEntry(id, { isPinned }));

export function remove(id: string): Promise<void> {
  return write(async () => {
    const item = await getItem(id);
    await deleteItem(id);
    if (item) useHistory.setState(({ deleted }) => ({ deleted: [item, ...deleted], message: undefined }));
  });
}

export function undoRemove(): Promise<void> {
  return write(async () => {
    const restored = useHistory.getState().deleted.slice(0, 1);
    await putItems(restored);
    useHistory.setState(({ deleted }) => ({ deleted: deleted.filter((item) => !restored.includes(item)) }));
  });
}

export function exportHistory(): Promise<void> {
  return attempt(async () => {
    const items = await Promise.all((await allEntries()).map(({ id }) => getItem(id)));
    downloadText('planscope-history.json', writeHistoryFile(items.filter((item) => item !== undefined)));
  });
}

/** An entry that is here already keeps its name and its pin. */
export function importHistory(items: readonly HistoryItem[]): Promise<void> {
  useHistory.setState({ isOpen: true });
  return write(async () => {
    const known = new Set((await allEntries()).map(({ id }) => id));
    const added = items.filter(({ id }) => !known.has(id));
    await putItems(added);
    const skipped = items.length - added.length;
    useHistory.setState({
      message: `Imported ${plural(added.length, 'item')}${skipped > 0 ? `; ${skipped} already here` : ''}.`,
    });
  });
}
