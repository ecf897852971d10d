import type { ReactNode } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import { jitMs } from '../../engine/analysis/overheads.ts';
import {
  BLOCK_BYTES,
  formatBytes,
  formatCost,
  formatCount,
  formatMs,
} from '../../engine/analysis/quantities.ts';
import { executionMs } from '../../engine/plan/plan.ts';
import { getNumber } from '../../engine/plan/value.ts';
import type { TimingCost } from '../../engine/postgres/timing-cost.ts';
import type { ViewProps } from '../result/view-props.ts';
import { overheadMs, type Origin } from '../state/plans.ts';
import { useWorkbench } from '../state/workbench.ts';
import { Caveats } from './Caveats.tsx';
import { PlanPicker } from './PlanPicker.tsx';
import { ReadWarnings } from './ReadWarnings.tsx';
import './summary.css';

interface Figure {
  readonly label: string;
  readonly value: string;
  readonly title?: string;
}

function figure(
  label: string,
  value: number | undefined,
  format: (value: number) => string,
  title?: string,
): Figure[] {
  return value === undefined ? [] : [{ label, value: format(value), title }];
}

function figuresOf(
  { plan, timing, rows, costs, counter }: Analysis,
  origin: Origin | undefined,
  timingCost: TimingCost | undefined,
): Figure[] {
  const [root] = rows;
  const runsMs = origin?.executionsMs;
  const overhead = origin && overheadMs(origin, timingCost);
  const execution = executionMs(plan);
  const buffers = counter('buffers')?.sum;
  return [
    ...(origin?.wasFirstRun
      ? figure(
          'Execution, first run',
          execution,
          formatMs,
          'The browser is still optimizing PostgreSQL’s code, so the next run may be several times faster.',
        )
      : figure(runsMs ? `Execution, median of ${runsMs.length}` : 'Execution', execution, formatMs)),
    ...figure(
      'Spread',
      runsMs?.[0],
      (fastest) => `${formatMs(fastest)} – ${formatMs(runsMs!.at(-1)!)}`,
      'The fastest and the slowest run.',
    ),
    ...figure(
      'Timing overhead',
      origin?.timingOverhead === undefined ? undefined : execution,
      // Its place is kept while the clock is measured, so that the other figures do not move.
      (ms) => (overhead === undefined ? '…' : `≈${formatMs(Math.min(overhead, ms))}`),
      'The part of the times that went into taking them: this run’s reads of the clock, times what one was measured to cost here. It falls on the nodes that pass many rows, and on their parents. Nothing is subtracted.',
    ),
    ...figure(
      'Measured time',
      execution === undefined ? timing?.breakdown.totalMs : undefined,
      formatMs,
      'The plan has no Execution Time; this is what its nodes and triggers add up to.',
    ),
    ...figure('Planning', getNumber(plan.properties, 'Planning Time'), formatMs),
    ...figure('Triggers', timing?.breakdown.triggersMs || undefined, formatMs),
    ...figure('JIT', jitMs(plan), formatMs, 'Summed over all processes, and part of the nodes’ times.'),
    ...figure('Serialization', timing?.breakdown.serializationMs || undefined, formatMs),
    ...(root?.actual === undefined
      ? figure('Estimated rows', root?.estimated, formatCount)
      : figure('Rows', root.actual, formatCount)),
    ...figure(
      'Buffers',
      buffers,
      formatCount,
      `Page accesses, ${formatBytes((buffers ?? 0) * BLOCK_BYTES)} in all`,
    ),
    ...figure('WAL', counter('walBytes')?.sum || undefined, formatBytes),
    ...figure(
      'Estimated cost',
      costs[0]?.total,
      formatCost,
      'In the planner’s units: reading one page in sequence costs 1.',
    ),
    ...figure('Nodes', plan.nodes.length, formatCount),
  ];
}

export function SummaryBar({ shown, analysis, children }: ViewProps & { readonly children: ReactNode }) {
  const { origin } = shown;
  const timingCost = useWorkbench((state) => state.timingCost);
  return (
    <>
      <div className="summary">
        <dl aria-label="Summary">
          {figuresOf(analysis, origin, timingCost).map(({ label, value, title }) => (
            <div key={label} title={title}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        <PlanPicker />
        <div className="summary-tools">{children}</div>
      </div>
      <Caveats shown={shown} />
      <ReadWarnings warnings={shown.warnings ?? []} />
    </>
  );
}
