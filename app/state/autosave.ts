import { recordDraft } from '../history/record.ts';
import { saveDraft, useDraft } from './draft.ts';
import { isShowingLink } from './navigation.ts';
import { useWorkbench } from './workbench.ts';

const SAVE_DELAY_MS = 300;

export function keepDraftSaved(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const save = (): void => {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    // Looking at someone's link leaves the person's own draft where it is.
    if (!isShowingLink()) useWorkbench.setState({ isDraftSaved: saveDraft(recordDraft) });
  };
  useDraft.subscribe(() => (timer ??= setTimeout(save, SAVE_DELAY_MS)));
  addEventListener('pagehide', save);
  // Before the listener that opens the link.
  addEventListener('hashchange', save);
}
