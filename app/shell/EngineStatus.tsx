import { LoaderCircle, ShieldCheck } from 'lucide-react';
import type { Progress } from '../runner/protocol.ts';
import { useWorkbench } from '../state/workbench.ts';

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export function describeProgress(progress: Progress): string {
  switch (progress.step) {
    case 'download':
      return `Loading PostgreSQL: ${megabytes(progress.loadedBytes)} of ${megabytes(progress.totalBytes)} MB`;
    case 'load':
      return `Loading ${progress.name}: ${Math.floor(progress.fraction * 100)}%`;
    case 'read':
    case 'analyze':
    case 'fill':
      return `${{ read: 'Reading', analyze: 'Analyzing', fill: 'Filling' }[progress.step]} ${progress.name}…`;
    default:
      return { start: 'Starting PostgreSQL…', setup: 'Running Setup…', store: 'Storing the database…' }[
        progress.step
      ];
  }
}

/** For a `<progress>` element, which without them only shows that something goes on. */
export function progressValues(progress: Progress): { value?: number; max?: number } {
  if (progress.step === 'download') return { value: progress.loadedBytes, max: progress.totalBytes };
  return progress.step === 'load' ? { value: progress.fraction, max: 1 } : {};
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
