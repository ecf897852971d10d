import { Answer } from '../result/Answer.tsx';
import type { ShownPlan } from '../state/plans.ts';
import { TrialResult } from './TrialResult.tsx';
import { runsFor } from './trying.ts';

interface Props {
  readonly shown: ShownPlan;
  readonly sql: string;
  readonly startsAtOnce?: boolean;
}

export function TryIt({ shown, sql, startsAtOnce = false }: Props) {
  const runs = runsFor(shown);
  return (
    <div className="proposal">
      <pre>{sql}</pre>
      {shown.ask && (
        <Answer
          key={String(startsAtOnce)}
          ask={shown.ask}
          topic={`trial ${sql}`}
          prompt={startsAtOnce ? undefined : 'Try it'}
          waiting={runs > 0 ? 'Running with it and without…' : 'Planning with it and without…'}
          mayTakeLong={runs > 0}
          question={(api, target) => api.trial(target, { sql, runs })}
        >
          {(trial) => <TrialResult shown={shown} sql={sql} trial={trial} />}
        </Answer>
      )}
    </div>
  );
}
