import { decodeFile, refuseIfTooLarge } from '../../engine/read/decode.ts';
import { ReadError } from '../../engine/read/errors.ts';
import { hasFigures } from '../../engine/read/signs.ts';
import type { DatabaseName } from '../../engine/samples/databases.ts';
import { EXAMPLES, type Example } from '../../engine/samples/examples.ts';
import { isRunnableSql } from '../../engine/read/classify.ts';
import type { Span } from '../../engine/sql/tokens.ts';
import { exampleDraft, useDraft } from './draft.ts';
import { showPastedPlans } from './paste.ts';
import { openDatabase, runQuery } from './run.ts';
import { useWorkbench, type EditorName, type SideTab } from './workbench.ts';

function runOrRead(part: Span | undefined): void {
  const text = useDraft.getState().query.slice(part?.start, part?.end);
  if (isRunnableSql(text) || !showPastedPlans(part)) void runQuery(part);
}

/** What Run and Ctrl+Enter do. */
export function run(): void {
  const { tab, selection } = useWorkbench.getState();
  if (tab === 'setup' && useDraft.getState().query.trim() === '') void openDatabase();
  else runOrRead(tab === 'query' ? selection : undefined);
}

export function openExample(example: Example): void {
  useDraft.setState(exampleDraft(example));
  useWorkbench.setState({ tab: 'query' });
  void runQuery();
}

export function chooseDatabase(database: DatabaseName): void {
  useDraft.setState({ database });
  void openDatabase();
}

export function chooseTab(tab: SideTab): void {
  useWorkbench.setState({ tab });
  if (tab === 'schema' && !useWorkbench.getState().isRunning) void openDatabase();
}

/** Puts a file into the editor that is showing. A plan is shown at once; SQL waits for Run. */
export async function openFile(file: File): Promise<void> {
  try {
    refuseIfTooLarge(file.size);
    const { text, warning } = decodeFile(new Uint8Array(await file.arrayBuffer()));
    const tab = useWorkbench.getState().tab === 'setup' ? 'setup' : 'query';
    useDraft.setState(tab === 'setup' ? { setup: text } : { query: text, example: undefined });
    useWorkbench.setState({ tab, problem: undefined });
    if (tab === 'query') showPastedPlans();
    useWorkbench.setState({ notices: warning ? [{ severity: 'WARNING', message: warning }] : [] });
  } catch (error) {
    const hint = error instanceof ReadError ? error.remedy : undefined;
    const message = `${file.name}: ${error instanceof Error ? error.message : String(error)}`;
    useWorkbench.setState({ problem: { kind: 'engine', message, hint } });
  }
}

/** `pasted` is where the text stands that a paste put in, if that is what happened. */
export function editText(editor: EditorName, text: string, pasted: Span | undefined): void {
  if (editor === 'setup') return useDraft.setState({ setup: text });
  const isNew = text.length < 2 || (pasted !== undefined && pasted.end - pasted.start === text.length);
  useDraft.setState(({ example }) => ({ query: text, example: isNew ? undefined : example }));
  // What was pasted is what the person wants to see, even when it landed in the middle of other text.
  if (pasted) showPastedPlans(isNew ? undefined : pasted);
}

/**
 * Takes a paste of a plan over from the editor, so that the plan is drawn before the editor lays out its text. It
 * does when nothing is lost by that: all the text is selected, or is an untouched example.
 */
export function takePastedPlan(clipboard: string): boolean {
  const { query } = useDraft.getState();
  const { start = 0, end = 0 } = useWorkbench.getState().selection ?? {};
  const replacesAll = end - start >= query.length || EXAMPLES.some(({ sql }) => sql === query);
  if (!replacesAll || !hasFigures(clipboard)) return false;
  const text = clipboard.replace(/\r\n?/g, '\n');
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
