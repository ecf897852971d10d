import { plural } from '../../engine/analysis/quantities.ts';
import type { Measurement } from '../../engine/trial/measure.ts';
import { outcomeOf, pooled, ranked } from '../../engine/trial/outcome.ts';
import type { Proposal } from '../../engine/trial/proposals.ts';
import { StopButton } from '../result/StopButton.tsx';
import { useSeries, type Step } from '../result/use-series.ts';
import type { Ask, ShownPlan } from '../state/plans.ts';
import { Disclosure } from '../ui/Disclosure.tsx';
import { indexSize, TrialResult } from './TrialResult.tsx';
import { runsFor } from './trying.ts';

interface Props {
  readonly shown: ShownPlan;
  readonly ask: Ask;
  readonly candidates: readonly Proposal[];
}

export function BestIndex({ shown, ask, candidates }: Props) {
  const [{ answers, length, isRunning }, start] = useSeries<Measurement>(ask, 'best index');
  if (candidates.length === 0)
    return (
      <p className="muted">No index that is not there yet fits this query’s conditions, joins or order.</p>
    );
  const runs = runsFor(shown);
  // The query as it is goes first and last, so that a drift in the machine's speed shows in its range.
  const steps = ['', ...candidates.map(({ sql }) => sql), ''].map((sql): Step<Measurement> => ({
    label: sql,
    question: (api, target) => api.measure(target, { sql, runs }),
  }));
  const measured = answers.flatMap((answer) =>
    'value' in answer ? { sql: answer.label, after: answer.value } : [],
  );
  const [first, last] = measured.filter(({ sql }) => sql === '');
  const before = first && (last ? pooled(first.after, last.after) : first.after);
  const tried = measured.filter(({ sql }) => sql !== '');
  const status = (): string => {
    const all = plural(candidates.length, 'candidate');
    const how = runs > 0 ? 'built and timed on a scratch copy' : 'sized by estimate and compared by cost';
    if (isRunning)
      return answers.length === 0
        ? 'Measuring the query as it is…'
        : `Trying ${Math.min(answers.length, candidates.length)} of ${candidates.length}…`;
    if (length === 0) return `${all}, to be ${how}.`;
    if (answers.length <= candidates.length)
      return `Cancelled after ${Math.max(0, answers.length - 1)} of ${all}.`;
    return `${all}, each ${how}. Of two as good, the smaller is first.`;
  };
  return (
    <>
      <div className="proposal plain">
        <p className="muted" role="status">
          {status()}
        </p>
        {isRunning ? (
          <StopButton ask={ask} />
        ) : (
          <button type="button" className="button outlined" onClick={() => start(steps)}>
            Find the best index
          </button>
        )}
      </div>
      <ol className="ways" aria-label="Indexes by gain">
        {before &&
          ranked(before, tried).map(({ sql, after }) => {
            const { verdict, text } = outcomeOf(before, after);
            const summary = (
              <>
                <code className="spacer">
                  {sql
                    .replace(/^(?:ANALYZE|CREATE EXTENSION).*\n?/gm, '')
                    .replaceAll('CREATE INDEX ON ', '')
                    .replace(/;\s*$/, '')}
                </code>
                <b data-verdict={verdict}>{text}</b>
                <span className="muted index-size">{after.newIndex && indexSize(after.newIndex)}</span>
              </>
            );
            return (
              <li key={sql}>
                <Disclosure summary={summary}>
                  {() => <TrialResult shown={shown} sql={sql} trial={{ before, after }} />}
                </Disclosure>
              </li>
            );
          })}
        {answers.map(
          (answer, at) =>
            'error' in answer && (
              <li key={at} className="impossible">
                <code>{answer.label}</code>
                <div className="muted note">{answer.error.message}</div>
              </li>
            ),
        )}
      </ol>
    </>
  );
}
