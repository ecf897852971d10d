import { Keyboard } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { IconButton } from '../ui/IconButton.tsx';
import { RUN_KEYS } from '../ui/platform.ts';
import { Sheet } from '../ui/Sheet.tsx';
import { useShortcutsSheet } from './shortcuts.ts';

const SHORTCUTS = {
  Anywhere: {
    [RUN_KEYS]: 'Run the query, or its selected part',
    '1 … 4': 'Graph, Table, Flame, Totals',
    'F, W, C': 'Findings, What if, Compare',
    '5 … 8': 'Output, Rows, Debug, Range table',
    'P, X': 'Planner, Executor',
    H: 'Select the hottest node',
    M: 'Next metric',
    '/': 'Search; Enter and Shift Enter step through',
    E: 'Go to the editor; Esc leaves it',
    '?': 'This sheet',
  },
  'Graph and flame': {
    '↑': 'Parent',
    '↓': 'Next node, children first',
    '← →': 'Neighbours on the same level',
    Enter: 'Collapse or unfold; in the flame, zoom',
    '+ − 0': 'Zoom the graph in, out, or to fit',
    'Shift ← ↑ ↓ →': 'Pan the graph',
  },
  'Tables and output': { '↑ ↓': 'Previous and next node', '← →': 'Collapse and expand' },
};

export function ShortcutsSheet() {
  const { isOpen } = useShortcutsSheet();
  return (
    <Dialog.Root open={isOpen} onOpenChange={(open) => useShortcutsSheet.setState({ isOpen: open })}>
      <Dialog.Trigger asChild>
        <IconButton icon={Keyboard} label="Keyboard shortcuts" />
      </Dialog.Trigger>
      <Sheet title="Keyboard shortcuts" className="shortcuts">
        {Object.entries(SHORTCUTS).map(([place, shortcuts]) => (
          <section key={place}>
            <h3 className="heading">{place}</h3>
            <dl>
              {Object.entries(shortcuts).map(([keys, action]) => (
                <div key={keys}>
                  <dt>{action}</dt>
                  <dd>
                    <kbd>{keys}</kbd>
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </Sheet>
    </Dialog.Root>
  );
}
