import { History } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { Sheet } from '../ui/Sheet.tsx';
import './history.css';
import { showHistory, useHistory } from './history.ts';
import { HistoryList } from './HistoryList.tsx';

export function HistoryButton() {
  const isOpen = useHistory((state) => state.isOpen);
  return (
    <Dialog.Root open={isOpen} onOpenChange={showHistory}>
      <Dialog.Trigger className="button">
        <History className="muted" />
        <span className="wide-only">History</span>
      </Dialog.Trigger>
      <Sheet title="History" className="history">
        <HistoryList />
      </Sheet>
    </Dialog.Root>
  );
}
