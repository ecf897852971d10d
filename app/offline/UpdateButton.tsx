import { RefreshCw } from 'lucide-react';
import { useUpdate } from './register.ts';

export function UpdateButton() {
  const { reload } = useUpdate();
  if (!reload) return null;
  return (
    <button type="button" className="button outlined" title="Your text and history are kept" onClick={reload}>
      <RefreshCw />
      <span className="wide-only">Reload for the new version</span>
    </button>
  );
}
