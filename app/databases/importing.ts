import { create } from 'zustand';
import type { CsvLayout } from '../../engine/import/csv/layout.ts';
import { appended } from '../../engine/import/row-count.ts';
import type { LoadReport } from '../../engine/import/script.ts';
import { SOURCE_KINDS } from '../../engine/import/source-kinds.ts';
import { asRunError, type RunError } from '../../engine/postgres/errors.ts';
import { DATABASE_NAMES } from '../../engine/samples/databases.ts';
import { exampleOf } from '../../engine/samples/examples.ts';
import type { InspectedSource, Progress, Source } from '../runner/protocol.ts';
import { changeSetup, chooseDatabase, run } from '../state/actions.ts';
import { useDraft } from '../state/draft.ts';
import { askDatabase, cancel } from '../state/run.ts';
import { newId } from '../state/storage.ts';
import { useWorkbench } from '../state/workbench.ts';
import { build, keepImage, keptImage, onOwnWorker } from './building.ts';
import { findDatabase, saveDatabase, useDatabases, type ListedDatabase } from './databases.ts';
import { useImportMode, type ImportMode } from './opening.ts';

export interface Item extends Source {
  readonly id: string;
  /** Neither is set while the file is being read. */
  readonly inspected?: InspectedSource;
  readonly error?: RunError;
}

export interface Imported {
  /** Absent for test data that went into the Setup. */
  readonly database?: ListedDatabase;
  readonly before?: ListedDatabase;
  readonly reports: readonly LoadReport[];
}

interface Importing {
  /** In the order in which they will be loaded. */
  readonly items: readonly Item[];
  /** Undefined until it is typed. */
  readonly name: string | undefined;
  readonly addsToCurrent: boolean;
  readonly progress: Progress | undefined;
  readonly error: RunError | undefined;
  readonly imported: Imported | undefined;
}

const BLANK: Importing = {
  items: [],
  name: undefined,
  addsToCurrent: false,
  progress: undefined,
  error: undefined,
  imported: undefined,
};
export const useImport = create<Importing>(() => BLANK);

let working = new AbortController();
/** Files are read one at a time: each can take several times its size in memory. */
let reading: Promise<unknown> = Promise.resolve();

export const currentOwn = (): ListedDatabase | undefined => findDatabase(useDraft.getState().ownDatabase);

const rank = ({ inspected }: Item): number => SOURCE_KINDS.indexOf(inspected?.kind ?? 'statistics');

function changeItem(id: string, change: Partial<Item>): void {
  useImport.setState(({ items }) => ({
    items: items
      .map((item) => (item.id === id ? { ...item, ...change } : item))
      .toSorted((a, b) => rank(a) - rank(b)),
    error: undefined,
  }));
}

export const changeLayout = (id: string, layout: CsvLayout): void => changeItem(id, { layout });

/** Reads a file anew with other choices. */
export function inspect({ id, file, name, encoding, choices, layout: before }: Item): void {
  changeItem(id, { encoding, choices, inspected: undefined, error: undefined });
  const { signal } = working;
  reading = reading
    .then(() => onOwnWorker((api) => api.inspect({ file, name, encoding, choices }), signal))
    .then(
      (inspected) => {
        const { layout } = inspected;
        changeItem(id, {
          inspected,
          layout: layout && {
            ...layout,
            table: before?.table ?? layout.table,
            dateOrder: layout.dateOrder ?? before?.dateOrder,
          },
        });
        // A file that brings a schema starts a database of its own.
        if (inspected.kind === 'schema') useImport.setState({ addsToCurrent: false });
      },
      (thrown: unknown) => changeItem(id, { error: asRunError(thrown) }),
    );
}

export function addFiles(files: readonly File[]): void {
  const added = files.map((file) => ({ id: newId(), file, name: file.name }));
  useImport.setState(({ items }) => ({ items: [...items, ...added], imported: undefined }));
  for (const item of added) inspect(item);
}

export function removeItem(id: string): void {
  useImport.setState(({ items }) => ({ items: items.filter((item) => item.id !== id), error: undefined }));
}

export function openImport(mode: ImportMode, files: readonly File[]): void {
  if (useImport.getState().progress) return;
  useDatabases.setState({ isOpen: false });
  if (!useImportMode.getState() || useImport.getState().imported) {
    useImport.setState({ ...BLANK, addsToCurrent: currentOwn() !== undefined });
    useImportMode.setState(mode, true);
  }
  addFiles(files);
}

export function cancelImport(): void {
  if (useImport.getState().progress) cancel();
  working.abort();
  working = new AbortController();
}

export function closeImport(): void {
  cancelImport();
  useImportMode.setState(undefined, true);
  useImport.setState(BLANK);
}

export const isNameTaken = (name: string, except?: string): boolean =>
  [
    ...DATABASE_NAMES,
    ...useDatabases.getState().list.flatMap((other) => (other.id === except ? [] : other.name)),
  ].includes(name);

export function suggestedName([first]: readonly Item[]): string {
  const stem =
    first?.name
      .replace(/(?:[-_. ]?(?:schema|structure|dump|backup))?(?:\.\w{1,5})?(?:\.gz)?$/i, '')
      .slice(0, 40) || 'my database';
  let name = stem;
  for (let number = 2; isNameTaken(name); number++) name = `${stem} ${number}`;
  return name;
}

async function withProgress(
  work: (report: (progress: Progress) => void, signal: AbortSignal) => Promise<Imported>,
): Promise<void> {
  const { signal } = working;
  useImport.setState({ progress: { step: 'start' }, error: undefined });
  try {
    const imported = await work(
      (progress) => useImport.getState().progress && useImport.setState({ progress }),
      signal,
    );
    useImport.setState({ imported, progress: undefined });
  } catch (thrown) {
    useImport.setState({ error: asRunError(thrown), progress: undefined });
  }
}

const STARTER = /^SELECT count\(\*\) FROM [^\s;]+;$/;

/** An example is of no use on other tables. */
function switchTo(database: ListedDatabase): void {
  const { query } = useDraft.getState();
  useWorkbench.setState({ schema: undefined, tab: 'schema' });
  chooseDatabase(database);
  if (query.trim() !== '' && !exampleOf(query) && !STARTER.test(query)) return;
  useDraft.setState({ query: `SELECT count(*) FROM ${database.summary.largestTable};`, example: undefined });
  run();
}

function extend(
  before: ListedDatabase | undefined,
  name: string,
  what: { sources: readonly Source[]; testRows?: number },
): Promise<void> {
  return withProgress(async (report, signal) => {
    const scripts = before?.scripts ?? [];
    const { image, summary, added, reports } = await build(
      { ...what, scripts, image: before && (await keptImage(before)) },
      report,
      signal,
    );
    const [id, revision] = [before?.id ?? newId(), newId()];
    let isAsBuilt = true;
    // What another tab has added in the meantime stays, and comes first.
    const database = (await saveDatabase(id, (current) => {
      isAsBuilt = !current || current.revision === before?.revision;
      return {
        id,
        revision,
        name: current?.name ?? name,
        savedAt: Date.now(),
        scripts: [...(current?.scripts ?? scripts), ...added],
        summary,
      };
    }))!;
    if (isAsBuilt) await keepImage(database, image);
    switchTo(database);
    return { database, before: isAsBuilt ? before : undefined, reports };
  });
}

export function startImport(): Promise<void> {
  const { items, name = suggestedName(items), addsToCurrent } = useImport.getState();
  const before = addsToCurrent ? currentOwn() : undefined;
  const sources = items.map(({ file, name: fileName, encoding, layout }) => ({
    file,
    name: fileName,
    encoding,
    layout,
  }));
  return extend(before, before?.name ?? name.trim(), { sources });
}

/** The rows go where the tables were made: into the database, or else into the Setup. */
export function startFill(testRows: number): Promise<void> {
  const { setup, isReceived } = useDraft.getState();
  const own = currentOwn();
  if (own && (isReceived || !/\bcreate\s+(?:unlogged\s+)?table\b/i.test(setup)))
    return extend(own, own.name, { sources: [], testRows });
  return withProgress(async (report) => {
    report({ step: 'fill', name: 'the tables' });
    const { sql, tableCount, warnings } = await askDatabase((api) => api.testData(testRows));
    changeSetup(appended(setup, `${sql}VACUUM ANALYZE;`));
    return {
      reports: [
        { name: 'Test data', loadedCount: tableCount, problems: [], problemCount: 0, notes: warnings },
      ],
    };
  });
}

export async function undoImport({ database, before }: Imported): Promise<void> {
  if (!database || !before) return;
  const restored = await saveDatabase(database.id, (current) =>
    current?.revision === database.revision ? before : current,
  );
  closeImport();
  if (restored) chooseDatabase(restored);
}
