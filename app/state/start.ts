import { EXAMPLES } from '../../engine/samples/examples.ts';
import { saveDraft, useDraft } from './draft.ts';
import { showPastedPlans } from './paste.ts';
import { rehearse } from './rehearse.ts';
import { preload, runQuery } from './run.ts';
import { followTheme } from './theme.ts';
import { useWorkbench } from './workbench.ts';

const SAVE_DELAY_MS = 300;

function keepDraftSaved(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const save = (): void => {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    useWorkbench.setState({ isDraftSaved: saveDraft() });
  };
  useDraft.subscribe(() => (timer ??= setTimeout(save, SAVE_DELAY_MS)));
  addEventListener('pagehide', save);
}

export function startApp(): void {
  followTheme();
  keepDraftSaved();
  rehearse();
  // The person's own SQL waits for Run: it may be the endless query that made them reload.
  const { query, setup, database } = useDraft.getState();
  if (showPastedPlans() || setup.trim() !== '') return;
  if (database === 'shop' && EXAMPLES.some((example) => example.sql === query)) void runQuery();
  else preload();
}
