import { create } from 'zustand';
import type { Plan } from '../../engine/plan/plan.ts';
import { ReadError } from '../../engine/read/errors.ts';
import type { Notice } from '../../engine/postgres/connection.ts';
import type { RunError } from '../../engine/postgres/errors.ts';
import type { Table } from '../../engine/postgres/schema.ts';
import type { TimingCost } from '../../engine/postgres/timing-cost.ts';
import { lineSpan, type Span } from '../../engine/sql/tokens.ts';
import type { Progress } from '../runner/protocol.ts';

export type EditorName = 'query' | 'setup';
export type SideTab = EditorName | 'schema';

/** A place in an editor. It holds only while the editor still has the text that it was found in. */
export interface Mark {
  readonly editor: EditorName;
  readonly text: string;
  readonly span: Span;
}

export function lineMark(text: string, line: number): Mark {
  return { editor: 'query', text, span: lineSpan(text, line) };
}

export interface Problem extends Omit<RunError, 'span' | 'scriptIndex'> {
  readonly mark?: Mark;
  /** The plan of an earlier run, which stays on screen. */
  readonly keptPlan?: Plan;
}

interface Workbench {
  readonly tab: SideTab;
  readonly isRunning: boolean;
  readonly progress: Progress | undefined;
  readonly problem: Problem | undefined;
  readonly notices: readonly Notice[];
  /** The statement that the Debug view lights. */
  readonly highlight: Mark | undefined;
  /** The selection in the Query editor, if it is not empty. */
  readonly selection: Span | undefined;
  readonly schema: readonly Table[] | undefined;
  /** Measured once, after the first run. */
  readonly timingCost: TimingCost | undefined;
  readonly isDraftSaved: boolean;
  /** Why the history could not be written or read, until that works again. */
  readonly historyFault: string | undefined;
}

export const useWorkbench = create<Workbench>(() => ({
  tab: 'query',
  isRunning: false,
  progress: undefined,
  problem: undefined,
  notices: [],
  highlight: undefined,
  selection: undefined,
  schema: undefined,
  timingCost: undefined,
  isDraftSaved: true,
  historyFault: undefined,
}));

/** Shows why something could not be opened. `subject` is a file's name, where the message does not say. */
export function reportUnreadable(error: unknown, subject?: string): void {
  const cause = error instanceof Error ? error.message : String(error);
  const hint = error instanceof ReadError ? error.remedy : undefined;
  useWorkbench.setState({
    problem: { kind: 'engine', message: subject ? `${subject}: ${cause}` : cause, hint },
  });
}
