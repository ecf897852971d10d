import { create } from 'zustand';
import { VIEW_NAMES, type ViewName } from '../../engine/share/document.ts';
import { SEARCH_BOX_ID } from '../search/SearchBox.tsx';
import { selectHottest, showNextMetric, usePlans } from '../state/plans.ts';
import { useWorkbench } from '../state/workbench.ts';

export const useShortcutsSheet = create(() => ({ isOpen: false }));

/** After React has put the element there. */
function focusSoon(selector: string): void {
  requestAnimationFrame(() => document.querySelector<HTMLElement>(selector)?.focus({ preventScroll: true }));
}

const focusView = (): void => focusSoon('.view :is([role^="tree"], [role="region"])[tabindex="0"]');

const VIEW_KEYS: Readonly<Record<ViewName, string>> = {
  graph: '1',
  table: '2',
  flame: '3',
  totals: '4',
  findings: 'f',
  whatIf: 'w',
  compare: 'c',
  output: '5',
  rows: '6',
  debug: '7',
  rangeTable: '8',
  planner: 'p',
  executor: 'x',
};

const KEYS: Readonly<Record<string, () => void>> = {
  '?': () => useShortcutsSheet.setState({ isOpen: true }),
  '/': () => document.getElementById(SEARCH_BOX_ID)?.focus(),
  h: selectHottest,
  m: showNextMetric,
  e() {
    useWorkbench.setState({ tab: 'query' });
    focusSoon('.editor-frame :is(textarea.inputarea, .plain-editor)');
  },
  ...Object.fromEntries(
    VIEW_NAMES.map((view) => [
      VIEW_KEYS[view],
      () => {
        usePlans.setState({ view });
        focusView();
      },
    ]),
  ),
};

const TAKES_KEYS =
  'input:not([type="checkbox"], [type="file"]), textarea, select, [role="menu"], [role="dialog"]';

/** `run` is absent from an exported page, which has no PostgreSQL. */
export function onShortcut(event: KeyboardEvent, run?: () => void): void {
  const hasModifier = event.ctrlKey || event.metaKey;
  const isTyping = event.target instanceof Element && event.target.closest(TAKES_KEYS) !== null;
  const command = hasModifier ? event.key === 'Enter' && run : !isTyping && !event.altKey && KEYS[event.key];
  if (!command) return;
  event.preventDefault();
  event.stopPropagation();
  command();
}
