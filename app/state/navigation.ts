import type { PlanDocument } from '../../engine/share/document.ts';
import { decodeFragment, isLinkFragment } from '../../engine/share/link.ts';
import { plansToString } from '../../engine/write/write.ts';
import { receiveDatabase } from '../databases/databases.ts';
import { recordDraft } from '../history/record.ts';
import { waitsForReaders } from '../later/load.ts';
import { showDocument } from './documents.ts';
import { receivedDraft, useDraft } from './draft.ts';
import { currentPlan, usePlans } from './plans.ts';
import { abandonRun } from './run.ts';
import { reportUnreadable, useWorkbench } from './workbench.ts';

/** The editor shows the query, or for want of one the plan. JSON is stored on one line, which nobody could read. */
function editorText({ query, plan: text }: PlanDocument): string {
  const plan = currentPlan()?.plan;
  if (query !== '' || text === undefined || !plan) return query;
  return plan.source.format === 'json' && !text.includes('\n') ? plansToString([plan], 'json') : text;
}

/** Shows a document and puts its SQL into the editors. Throws a ReadError before it changes anything. */
export function openDocument(received: PlanDocument): void {
  const document = {
    ...received,
    ownDatabase: received.ownDatabase && receiveDatabase(received.ownDatabase),
  };
  showDocument(document);
  abandonRun();
  useDraft.setState({ ...receivedDraft(document), query: editorText(document) });
  const leftOut = {
    severity: 'NOTICE',
    message: 'The Setup did not fit into this link. Ask for the Planscope file to run the query.',
  };
  useWorkbench.setState({
    tab: 'query',
    problem: undefined,
    notices: document.isSetupLeftOut ? [leftOut] : [],
  });
}

const snapshot = () => ({ draft: useDraft.getState(), plans: usePlans.getState() });

/** The person's own work, set aside while a link is showing. */
let setAside: ReturnType<typeof snapshot> | undefined;
let isNavigating = false;

export const isShowingLink = (): boolean => setAside !== undefined;

function showAddress(): void {
  const fragment = location.hash.slice(1);
  isNavigating = true;
  try {
    if (isLinkFragment(fragment)) {
      const own = setAside ?? snapshot();
      const document = decodeFragment(fragment);
      if (!waitsForReaders(document.plan ?? '', showAddress)) openDocument(document);
      setAside = own;
    } else {
      useWorkbench.setState({ problem: undefined });
      if (!setAside) return;
      useDraft.setState(setAside.draft);
      usePlans.setState(setAside.plans);
      setAside = undefined;
    }
  } catch (error) {
    reportUnreadable(error);
    useWorkbench.setState(({ problem }) => ({
      problem: problem && { ...problem, keptPlan: currentPlan()?.plan },
    }));
  } finally {
    isNavigating = false;
  }
}

/** After an edit or a run the address no longer describes the page. Back leads to the link again. */
function leaveLink(): void {
  if (isNavigating || !isLinkFragment(location.hash.slice(1))) return;
  history.pushState(null, '', location.pathname + location.search);
  if (setAside) recordDraft(setAside.draft);
  setAside = undefined;
}

export function followLinks(): void {
  addEventListener('hashchange', showAddress);
  useDraft.subscribe(leaveLink);
  showAddress();
}
