import { Columns2, Pin } from 'lucide-react';
import { analyze } from '../../engine/analysis/analysis.ts';
import { formatBytes, formatCost, formatCount, formatMs, plural } from '../../engine/analysis/quantities.ts';
import { compare } from '../../engine/compare/compare.ts';
import { changesOf } from '../../engine/compare/wording.ts';
import type { Measurement, NewIndex, Trial } from '../../engine/trial/measure.ts';
import { costOf, median, outcomeOf, planOf } from '../../engine/trial/outcome.ts';
import { useDraft } from '../state/draft.ts';
import { showComparison, type ShownPlan } from '../state/plans.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import { goesIntoSetup, keeping } from './trying.ts';

interface Props {
  readonly shown: ShownPlan;
  readonly sql: string;
  readonly trial: Trial;
}

export const indexSize = ({ bytes, isEstimated }: NewIndex): string =>
  `${isEstimated ? '≈ ' : ''}${formatBytes(bytes)}`;

export function KeepButton({ shown, sql }: Omit<Props, 'trial'>) {
  const change = keeping(shown, sql, useDraft());
  const place = goesIntoSetup(shown, sql) ? 'Setup' : 'the query';
  return (
    <button
      type="button"
      className="button outlined"
      disabled={!change}
      title={change ? undefined : 'The query or the database has changed since this was tried.'}
      onClick={() => change && shown.runWith?.(change)}
    >
      <Pin className="muted" />
      Keep in {place}
    </button>
  );
}

function Row({ label, side }: { readonly label: string; readonly side: Measurement }) {
  const { runsMs } = side;
  return (
    <tr>
      <td>{label}</td>
      {runsMs.length > 0 && (
        <>
          <td>
            <b>{formatMs(median(runsMs))}</b>
          </td>
          <td className="muted">
            {runsMs.length > 1 ? `${formatMs(runsMs[0]!)} – ${formatMs(runsMs.at(-1)!)}` : 'one run'}
          </td>
          <td>{formatCount(analyze(planOf(side)).counter('buffers')?.sum ?? 0)}</td>
        </>
      )}
      <td>{formatCost(costOf(side))}</td>
    </tr>
  );
}

export function TrialResult({ shown, sql, trial: { before, after } }: Props) {
  const { verdict, text } = outcomeOf(before, after);
  const changes = changesOf(compare(planOf(before), planOf(after)));
  const runs = Math.min(before.runsMs.length, after.runsMs.length);
  const sides = {
    before: { title: 'As it is', plan: planOf(before) },
    after: { title: sql, plan: planOf(after) },
  };
  return (
    <div className="trial">
      <p role="status">
        <b data-verdict={verdict}>{text}.</b> {changes ? `With it, ${changes}.` : 'The plan is the same.'}
        {after.newIndex && ` The index takes ${indexSize(after.newIndex)}.`}
      </p>
      <table>
        <caption className="muted">
          {runs > 0
            ? `Planning and execution without node timing, ${before.runsMs.length === after.runsMs.length ? '' : 'at least '}${plural(runs, 'run')} each`
            : 'Planned, not run'}
        </caption>
        <thead>
          <tr>
            <td />
            {runs > 0 && ['Median', 'Range', 'Buffers'].map((name) => <th key={name}>{name}</th>)}
            <th>Cost</th>
          </tr>
        </thead>
        <tbody>
          <Row label="Before" side={before} />
          <Row label="After" side={after} />
        </tbody>
      </table>
      <div className="chips">
        <KeepButton shown={shown} sql={sql} />
        <button type="button" className="button" onClick={() => showComparison(sides)}>
          <Columns2 className="muted" />
          Compare the plans
        </button>
        <CopyButton text={() => sql} />
      </div>
    </div>
  );
}
