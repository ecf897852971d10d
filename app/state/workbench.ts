import { create } from 'zustand';
import type { Plan } from '../../engine/plan/plan.ts';
import type { Notice } from '../../engine/postgres/connection.ts';
import type { RunError } from '../../engine/postgres/errors.ts';
import type { Table } from '../../engine/postgres/schema.ts';
import type { Span } from '../../engine/sql/tokens.ts';
import type { Progress } from '../runner/protocol.ts';

export type EditorName = 'query' | 'setup';
export type SideTab = EditorName | 'schema';

/** A place in an editor. It holds only while the editor still has the text that it was found in. */
export interface Mark {
  readonly editor: EditorName;
  readonly text: string;
  readonly span: Span;
}

export interface Problem extends Omit<RunError, 'span' | 'inSetup'> {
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
  readonly isDraftSaved: boolean;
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
  isDraftSaved: true,
}));
