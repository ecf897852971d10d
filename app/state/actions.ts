import { decodeFile, refuseIfTooLarge } from '../../engine/read/decode.ts';
import { ReadError } from '../../engine/read/errors.ts';
import type { DatabaseName } from '../../engine/samples/databases.ts';
import type { Example } from '../../engine/samples/examples.ts';
import { exampleDraft, useDraft } from './draft.ts';
import { openDatabase, runQuery } from './run.ts';
import { useWorkbench, type EditorName, type SideTab } from './workbench.ts';

/** What Run and Ctrl+Enter do. */
export function run(): void {
  const { tab, selection } = useWorkbench.getState();
  if (tab === 'setup' && useDraft.getState().query.trim() === '') void openDatabase();
  else void runQuery(tab === 'query' ? selection : undefined);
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

/** Puts a file into the editor that is showing. SQL waits for Run. */
export async function openFile(file: File): Promise<void> {
  try {
    refuseIfTooLarge(file.size);
    const { text, warning } = decodeFile(new Uint8Array(await file.arrayBuffer()));
    const tab = useWorkbench.getState().tab === 'setup' ? 'setup' : 'query';
    useDraft.setState(tab === 'setup' ? { setup: text } : { query: text, example: undefined });
    useWorkbench.setState({
      tab,
      problem: undefined,
      notices: warning ? [{ severity: 'WARNING', message: warning }] : [],
    });
  } catch (error) {
    const hint = error instanceof ReadError ? error.remedy : undefined;
    const message = `${file.name}: ${error instanceof Error ? error.message : String(error)}`;
    useWorkbench.setState({ problem: { kind: 'engine', message, hint } });
  }
}

export function editText(editor: EditorName, text: string, isReplacement: boolean): void {
  if (editor === 'setup') useDraft.setState({ setup: text });
  else
    useDraft.setState(({ example }) => ({
      query: text,
      example: isReplacement || text.length < 2 ? undefined : example,
    }));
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
