import { Square } from 'lucide-react';
import type { Ask } from '../state/plans.ts';

/** For work that can take long, where it was started. The run bar's Cancel may be off the screen. */
export function StopButton({ ask }: { readonly ask: Ask }) {
  return (
    <button type="button" className="button outlined" onClick={() => ask.cancel()}>
      <Square fill="currentColor" />
      Stop
    </button>
  );
}
