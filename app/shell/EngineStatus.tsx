import { LoaderCircle, ShieldCheck } from 'lucide-react';
import type { Progress } from '../runner/protocol.ts';
import { useWorkbench } from '../state/workbench.ts';

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export function describeProgress(progress: Progress): string {
  if (progress.step === 'download') {
    return `Loading PostgreSQL: ${megabytes(progress.loadedBytes)} of ${megabytes(progress.totalBytes)} MB`;
  }
  return progress.step === 'setup' ? 'Running Setup…' : 'Starting PostgreSQL…';
}

export function EngineStatus() {
  const progress = useWorkbench((state) => state.progress);
  return (
    <span className="engine-status muted">
      {progress ? <LoaderCircle className="spinning" /> : <ShieldCheck />}
      <span className="clip">
        {progress ? describeProgress(progress) : 'PostgreSQL 19 in your browser. Nothing is uploaded.'}
      </span>
    </span>
  );
}
