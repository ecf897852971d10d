import { useMemo } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import { formatMs } from '../../engine/analysis/quantities.ts';
import { useMatches } from '../search/use-matches.ts';
import { TreeGrid, type GridColumn } from '../ui/TreeGrid.tsx';

export function Timeline({ analysis: { plan, timing } }: { readonly analysis: Analysis }) {
  const matches = useMatches(plan);
  const longestMs = useMemo(
    () => timing?.nodes.reduce((most, time) => Math.max(most, time?.totalMs ?? 0), 0) ?? 0,
    [timing],
  );
  const percent = (ms: number): string => `${longestMs > 0 ? (100 * ms) / longestMs : 0}%`;
  const figure = (key: 'firstRowMs' | 'totalMs', header: string): GridColumn => ({
    key,
    header,
    widthPx: 78,
    cell({ id }) {
      const time = timing?.nodes[id];
      return time && time.totalMs > 0 && formatMs(time[key]);
    },
  });
  const bars: GridColumn = {
    key: 'bars',
    widthPx: 200,
    grows: true,
    header: (
      <span className="timeline-axis">
        <span>0</span>
        <span>{formatMs(longestMs)}</span>
      </span>
    ),
    cell({ id }) {
      const { firstRowMs = 0, totalMs = 0 } = timing?.nodes[id] ?? {};
      return (
        totalMs > 0 && (
          <span className="timeline-bar" aria-hidden>
            <span className="waiting" style={{ width: percent(firstRowMs) }} />
            <span className="returning" style={{ width: percent(totalMs - firstRowMs) }} />
          </span>
        )
      );
    },
  };
  return (
    <>
      <TreeGrid
        label="Timeline"
        plan={plan}
        columns={[bars, figure('firstRowMs', 'First row'), figure('totalMs', 'Last row')]}
        lit={matches}
      />
      <p className="legend">
        <span className="waiting" /> before the first row <span className="returning" /> first row to last.
        Each bar starts with its own node and adds up its loops: a plan does not say when a node started.
      </p>
    </>
  );
}
