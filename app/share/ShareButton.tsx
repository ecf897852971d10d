import { Share2 } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { lazy, Suspense } from 'react';
import { Placeholder } from '../ui/Placeholder.tsx';
import { Sheet } from '../ui/Sheet.tsx';
import './share.css';

const SharePanel = lazy(() => import('./SharePanel.tsx'));

export function ShareButton() {
  return (
    <Dialog.Root>
      <Dialog.Trigger className="button outlined">
        <Share2 />
        <span className="wide-only">Share</span>
      </Dialog.Trigger>
      <Sheet title="Share" className="share">
        <Suspense fallback={<Placeholder title="Making the link…" />}>
          <SharePanel />
        </Suspense>
      </Sheet>
    </Dialog.Root>
  );
}
