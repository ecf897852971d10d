import type { ReactNode } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import { METRIC_LABELS, METRIC_NAMES, whyMissing } from '../../engine/analysis/metrics.ts';
import { usePlans } from '../state/plans.ts';
import { Segments } from '../ui/Segments.tsx';

/** The metric switch that the views share, with a view's own controls beside it. */
export function MetricBar({
  analysis,
  children,
}: {
  readonly analysis: Analysis;
  readonly children?: ReactNode;
}) {
  const metric = usePlans((state) => state.metric);
  const segments = METRIC_NAMES.map((value) => ({
    value,
    label: METRIC_LABELS[value],
    unavailable: whyMissing(analysis, value),
  }));
  return (
    <div className="toolbar">
      <Segments
        label="Metric"
        value={metric}
        segments={segments}
        onChange={(chosen) => usePlans.setState({ metric: chosen })}
      />
      <span className="spacer" />
      {children}
    </div>
  );
}
