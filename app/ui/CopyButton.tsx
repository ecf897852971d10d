import { Check, Copy } from 'lucide-react';
import { useState } from 'react';
import { copyText } from './clipboard.ts';

const LABELS = { done: 'Copied', failed: 'The browser refused to copy' };

export function CopyButton({ text, label = 'Copy' }: { text(): string; readonly label?: string }) {
  const [state, setState] = useState<keyof typeof LABELS>();
  const copy = async (): Promise<void> => {
    setState((await copyText(text())) ? 'done' : 'failed');
    setTimeout(() => setState(undefined), 2000);
  };
  return (
    <button type="button" className="button" aria-live="polite" onClick={() => void copy()}>
      {state === 'done' ? <Check /> : <Copy className="muted" />}
      {state ? LABELS[state] : label}
    </button>
  );
}
