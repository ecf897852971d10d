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
import type { ViewProps } from '../result/view-props.ts';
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

function figuresOf({ plan, timing, rows, costs, counter }: Analysis): Figure[] {
  const [root] = rows;
  const execution = executionMs(plan);
  const buffers = counter('buffers')?.sum;
  return [
    ...figure('Execution', execution, formatMs),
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
  return (
    <>
      <div className="summary">
        <dl aria-label="Summary">
          {figuresOf(analysis).map(({ label, value, title }) => (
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
