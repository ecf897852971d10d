import { exampleOf } from '../../engine/samples/examples.ts';
import { followDatabases } from '../databases/databases.ts';
import { whenCalm } from '../later/calm.ts';
import { loadParts, waitsForReaders } from '../later/load.ts';
import { keepAvailableOffline } from '../offline/register.ts';
import { keepDraftSaved } from './autosave.ts';
import { useDraft } from './draft.ts';
import { followLinks, isShowingLink } from './navigation.ts';
import { showPastedPlans } from './paste.ts';
import { rehearse } from './rehearse.ts';
import { preload, runQuery } from './run.ts';
import { followTheme } from './theme.ts';
import { useWorkbench } from './workbench.ts';

export function startApp(): void {
  followTheme();
  keepDraftSaved();
  void whenCalm().then(() => rehearse());
  keepAvailableOffline();
  followDatabases();
  followLinks();
  // Someone who follows a link has come for the plan, so that is painted first.
  if (isShowingLink()) return void whenCalm().then(loadParts);
  void loadParts();
  // The reason why a link did not open stays on screen.
  if (useWorkbench.getState().problem) return;
  // The person's own SQL waits for Run: it may be the endless query that made them reload.
  const { query, setup, database, isReceived } = useDraft.getState();
  if (waitsForReaders(query, showPastedPlans) || showPastedPlans() || setup.trim() !== '') return;
  if (!isReceived && database === 'shop' && exampleOf(query)) void runQuery();
  else preload();
}
