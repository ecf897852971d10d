import type { ReactNode } from 'react';
import { formatCompact } from '../../engine/analysis/quantities.ts';
import { figure } from '../../engine/trace/cost/terms.ts';
import { NodeChip } from './Traced.tsx';

export interface PathRow {
  readonly title: ReactNode;
  readonly notes: readonly (string | false)[];
  readonly rows: number;
  readonly startupCost: number;
  readonly totalCost: number;
  readonly workers: number;
  readonly isDisabled: boolean;
  readonly planNodeId: number | null;
}

export function PathTable({ paths }: { readonly paths: readonly PathRow[] }) {
  return (
    <table>
      <thead>
        <tr>
          {['Path', 'Rows', 'Start-up', 'Total cost'].map((header) => (
            <th key={header}>{header}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {paths.map(
          ({ title, notes, rows, startupCost, totalCost, workers, isDisabled, planNodeId }, index) => (
            <tr key={index} data-chosen={planNodeId !== null || undefined}>
              <td>
                {title} {planNodeId !== null && <NodeChip planNodeId={planNodeId} label="chosen" />}
                <div className="muted note">
                  {[
                    workers > 0 && `partial: one process’s share with ${workers} more`,
                    isDisabled && 'disabled',
                    ...notes,
                  ]
                    .filter(Boolean)
                    .join(' · ')}
                </div>
              </td>
              <td>{formatCompact(rows)}</td>
              <td>{figure(startupCost)}</td>
              <td>{figure(totalCost)}</td>
            </tr>
          ),
        )}
      </tbody>
    </table>
  );
}
