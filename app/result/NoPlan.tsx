import { Network } from 'lucide-react';
import { describeProgress, progressValues } from '../shell/EngineStatus.tsx';
import { useWorkbench } from '../state/workbench.ts';
import { Placeholder } from '../ui/Placeholder.tsx';

export function NoPlan() {
  const progress = useWorkbench((state) => state.progress);
  const isRunning = useWorkbench((state) => state.isRunning);
  const hasFailed = useWorkbench(
    (state) => state.problem !== undefined && state.problem.kind !== 'cancelled',
  );
  if (isRunning && progress) {
    const values = progressValues(progress);
    return (
      <Placeholder title={describeProgress(progress)}>
        {'value' in values && <progress aria-label="Starting PostgreSQL" {...values} />}
        <p>It is downloaded once and runs in this tab. A pasted plan does not have to wait for it.</p>
      </Placeholder>
    );
  }
  if (isRunning) return <Placeholder title="Running…" role="status" />;
  return (
    <Placeholder icon={Network} title="No plan yet">
      <p>
        {hasFailed
          ? 'See the message below the editor, then run again.'
          : 'Paste a query and press Run, paste a plan or a log, or open one of the examples.'}
      </p>
    </Placeholder>
  );
}
