import { decodeFile } from '../../engine/read/decode.ts';
import { refuseIfTooLarge, refuseIfTooManyLines } from '../../engine/read/limits.ts';
import { withPlainLineEnds } from '../../engine/read/lines.ts';
import { hasFigures } from '../../engine/read/signs.ts';
import type { DatabaseName } from '../../engine/samples/databases.ts';
import { exampleOf, type Example } from '../../engine/samples/examples.ts';
import { isRunnableSql } from '../../engine/read/classify.ts';
import {
  isDocumentFile,
  isHistoryFile,
  readDocumentFile,
  type PlanDocument,
} from '../../engine/share/document.ts';
import { readHistoryFile } from '../../engine/share/history-file.ts';
import type { Span } from '../../engine/sql/tokens.ts';
import { findDatabase, referenceTo, type ListedDatabase } from '../databases/databases.ts';
import { isForImport, showImport } from '../databases/opening.ts';
import { putSetupAside, setupPutAside } from '../databases/setups.ts';
import { importHistory, useHistory } from '../history/history.ts';
import { recordDraft, recordPaste, recordShown } from '../history/record.ts';
import { loadParts, waitsForReaders } from '../later/load.ts';
import { exampleDraft, setOption, useDraft } from './draft.ts';
import { openDocument } from './navigation.ts';
import { showPastedPlans } from './paste.ts';
import { currentPlan, usePlans } from './plans.ts';
import { openDatabase, runAndRecord } from './run.ts';
import { reportUnreadable, useWorkbench, type EditorName, type SideTab } from './workbench.ts';

/** False when the text is not meant as a plan. */
function readAndRecord(part?: Span): boolean {
  const before = currentPlan();
  const { query } = useDraft.getState();
  if (waitsForReaders(query, () => useDraft.getState().query === query && readAndRecord(part))) return true;
  const isPlan = showPastedPlans(part);
  if (currentPlan() !== before) recordPaste(query.slice(part?.start, part?.end));
  return isPlan;
}

function runOrRead(part: Span | undefined, times: number): void {
  const text = useDraft.getState().query.slice(part?.start, part?.end);
  if (isRunnableSql(text) || !readAndRecord(part)) void runAndRecord(part, times);
}

/** What Run and Ctrl+Enter do. */
export function run(times = 1): void {
  const { tab, selection } = useWorkbench.getState();
  if (useDraft.getState().isReceived) useDraft.setState({ isReceived: false });
  if (tab === 'setup' && useDraft.getState().query.trim() === '') void openDatabase();
  else runOrRead(tab === 'query' ? selection : undefined, times);
}

/** Puts a change that was made with a button into the Setup, and shows what comes of it. */
export function changeSetup(setup: string): void {
  useDraft.setState({ setup });
  if (isRunnableSql(useDraft.getState().query)) void runAndRecord();
  else void openDatabase();
}

/** What the refusal to run on statistics offers. */
export function planWithoutRunning(): void {
  setOption({ analyze: false });
  run();
}

export async function openExample(example: Example): Promise<void> {
  const draft = useDraft.getState();
  recordDraft(draft);
  // A Setup that was written for another database may clash with the example's tables.
  const setup = draft.isReceived || draft.database !== 'shop' ? '' : draft.setup;
  useDraft.setState({ ...exampleDraft(example), setup });
  useWorkbench.setState({ tab: 'query' });
  await runAndRecord();
  if (example.view) usePlans.setState({ view: example.view });
  // A database of the person's own gets its Setup back when it is chosen again.
  if (setup === draft.setup || draft.isReceived || (draft.ownDatabase && putSetupAside(draft))) return;
  const notice = {
    severity: 'NOTICE',
    message: 'The example runs without your Setup, which is kept in History.',
  };
  useWorkbench.setState(({ notices }) => ({ notices: [...notices, notice] }));
}

export function chooseDatabase(chosen: DatabaseName | ListedDatabase): void {
  const draft = useDraft.getState();
  const own = typeof chosen === 'string' ? undefined : chosen;
  const before = findDatabase(draft.ownDatabase);
  if (own?.id !== (before ?? draft.ownDatabase)?.id) {
    recordDraft(draft);
    if (!draft.isReceived) putSetupAside(draft);
    useDraft.setState({ setup: setupPutAside(own?.id) });
    useWorkbench.setState({ schema: undefined });
  }
  // Nothing can run on statistics, so Analyze goes off with them and comes back after them.
  const [canRun, couldRun] = [own, before].map((database) => !database?.summary.statisticsOnlyCount);
  useDraft.setState({
    database: typeof chosen === 'string' ? chosen : 'empty',
    ownDatabase: own && referenceTo(own),
    options: canRun && couldRun ? draft.options : { ...draft.options, analyze: canRun },
  });
  void openDatabase();
}

export function chooseTab(tab: SideTab): void {
  useWorkbench.setState({ tab });
  if (tab === 'schema' && !useWorkbench.getState().isRunning) void openDatabase();
}

function openText(text: string): void {
  refuseIfTooManyLines(text);
  const tab = useWorkbench.getState().tab === 'setup' ? 'setup' : 'query';
  recordDraft(useDraft.getState());
  useDraft.setState(tab === 'setup' ? { setup: text } : { query: text, example: undefined });
  useWorkbench.setState({ tab, problem: undefined });
  if (tab === 'query') readAndRecord();
}

/** A saved document or history opens as what it is, tables are imported, and other text goes into the editor that is showing. */
export async function openFiles(files: readonly File[]): Promise<void> {
  const [file] = files;
  if (!file) return;
  try {
    if (files.length > 1 || (await isForImport(file))) return await showImport({ files });
    refuseIfTooLarge(file.size);
    await loadParts();
    const { text, warning } = decodeFile(new Uint8Array(await file.arrayBuffer()));
    if (isHistoryFile(text)) await importHistory(readHistoryFile(text));
    else if (isDocumentFile(text)) {
      replaceWithDocument(readDocumentFile(text));
      recordShown();
    } else openText(text);
    useWorkbench.setState({ notices: warning ? [{ severity: 'WARNING', message: warning }] : [] });
  } catch (error) {
    useHistory.setState({ isOpen: false });
    reportUnreadable(error, file.name);
  }
}

/** Throws a ReadError, and then nothing has changed. */
export function replaceWithDocument(document: PlanDocument): void {
  const draft = useDraft.getState();
  openDocument(document);
  recordDraft(draft);
}

/** `pasted` is where the text stands that a paste put in, if that is what happened. */
export function editText(editor: EditorName, text: string, pasted: Span | undefined): void {
  if (editor === 'setup') return useDraft.setState({ setup: text });
  const isNew = text.length < 2 || (pasted !== undefined && pasted.end - pasted.start === text.length);
  useDraft.setState(({ example }) => ({ query: text, example: isNew ? undefined : example }));
  // What was pasted is what the person wants to see, even when it landed in the middle of other text.
  if (pasted) readAndRecord(isNew ? undefined : pasted);
}

/** True for a text past the limits. The editor would take many seconds to lay it out. */
export function refusePaste(clipboard: string): boolean {
  try {
    refuseIfTooLarge(clipboard.length);
    refuseIfTooManyLines(clipboard);
    return false;
  } catch (error) {
    reportUnreadable(error, 'Nothing was pasted');
    return true;
  }
}

/**
 * Takes a paste of a plan over from the editor, so that the plan is drawn before the editor lays out its text. It
 * does when nothing is lost by that: all the text is selected, or is an untouched example.
 */
export function takePastedPlan(clipboard: string): boolean {
  const { query } = useDraft.getState();
  const { start = 0, end = 0 } = useWorkbench.getState().selection ?? {};
  const replacesAll = end - start >= query.length || exampleOf(query) !== undefined;
  if (!replacesAll || !hasFigures(clipboard)) return false;
  const text = withPlainLineEnds(clipboard);
  editText('query', text, { start: 0, end: text.length });
  return true;
}

export async function formatSql(editor: EditorName): Promise<void> {
  try {
    const { formatScript } = await import('../../engine/sql/format.ts');
    useDraft.setState((draft) => ({ [editor]: formatScript(draft[editor]) }));
  } catch {
    const problem = {
      kind: 'engine',
      message: 'The formatter could not be loaded.',
      hint: 'Check your connection.',
    } as const;
    useWorkbench.setState({ problem });
  }
}
