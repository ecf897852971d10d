import { Check, Copy } from 'lucide-react';
import { useState } from 'react';
import { copyText } from './clipboard.ts';

const LABELS = { idle: 'Copy', done: 'Copied', failed: 'The browser refused to copy' };

export function CopyButton({ text }: { text(): string }) {
  const [state, setState] = useState<keyof typeof LABELS>('idle');
  const copy = async (): Promise<void> => {
    setState((await copyText(text())) ? 'done' : 'failed');
    setTimeout(() => setState('idle'), 2000);
  };
  return (
    <button type="button" className="button" aria-live="polite" onClick={() => void copy()}>
      {state === 'done' ? <Check /> : <Copy className="muted" />}
      {LABELS[state]}
    </button>
  );
}
