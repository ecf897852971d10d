import { formatCost, formatMs } from '../../engine/analysis/quantities.ts';
import { compare } from '../../engine/compare/compare.ts';
import { changesOf } from '../../engine/compare/wording.ts';
import type { Measurement } from '../../engine/trial/measure.ts';
import { costOf, median, planOf } from '../../engine/trial/outcome.ts';
import { shapeNumbers } from '../../engine/trial/sweep.ts';
import type { Series } from '../result/use-series.ts';
import { showComparison } from '../state/plans.ts';
import { planLetter, SweepChart } from './SweepChart.tsx';

export function SweepResult({
  series,
  current,
}: {
  readonly series: Series<Measurement>;
  readonly current: string | undefined;
}) {
  const { title, answers, length, isRunning } = series;
  const measured = answers.flatMap((answer) => ('value' in answer ? answer : []));
  const shapes = shapeNumbers(measured.map(({ value }) => planOf(value)));
  const slots = length - (answers.length - measured.length);
  const pointsOf = (
    figure: (measurement: Measurement) => { value: number; range?: readonly [number, number] },
  ) =>
    measured.map(({ label, value }, at) => ({
      label,
      shape: shapes[at]!,
      isCurrent: label === current,
      ...figure(value),
    }));
  const side = (at: number) => ({
    title: `${title} = ${measured[at]!.label}`,
    plan: planOf(measured[at]!.value),
  });
  const flips = shapes.flatMap((shape, at) => (at > 0 && shape !== shapes[at - 1] ? at : []));
  return (
    <div className="fill scroll trace" role="region" aria-label="Sweep" tabIndex={0}>
      <section className="trace-card">
        <h2 className="heading">Where the plan flips</h2>
        <ul className="flips">
          {flips.map((at) => (
            <li key={at}>
              <span className="chip">
                {planLetter(shapes[at - 1]!)} → {planLetter(shapes[at]!)}
              </span>
              <span className="spacer">
                From <code>{measured[at - 1]!.label}</code> to <code>{measured[at]!.label}</code>,{' '}
                {changesOf(compare(side(at - 1).plan, side(at).plan)) ?? 'the plan changes in its details'}.
              </span>
              <button
                type="button"
                className="link"
                onClick={() => showComparison({ before: side(at - 1), after: side(at) })}
              >
                Compare
              </button>
            </li>
          ))}
          {answers.map(
            (answer, at) =>
              'error' in answer && (
                <li key={`error ${at}`} role="alert">
                  <code>{answer.label}</code> {answer.error.message}
                </li>
              ),
          )}
        </ul>
        <p className="muted" role="status">
          {isRunning
            ? `Trying ${answers.length + 1} of ${length}…`
            : answers.length < length
              ? `Cancelled after ${answers.length} of ${length} values.`
              : flips.length === 0 && measured.length > 0 && 'It is the same plan at all these values.'}
        </p>
      </section>
      {measured.length > 0 && (
        <SweepChart
          title={`Estimated cost by ${title}`}
          slots={slots}
          format={formatCost}
          points={pointsOf((each) => ({ value: costOf(each) }))}
        />
      )}
      {measured.some(({ value }) => value.runsMs.length > 0) && (
        <SweepChart
          title={`Time by ${title}: median and range of up to 3 runs`}
          slots={slots}
          format={formatMs}
          points={pointsOf(({ runsMs }) => ({
            value: median(runsMs),
            range: [runsMs[0] ?? 0, runsMs.at(-1) ?? 0],
          }))}
        />
      )}
    </div>
  );
}
