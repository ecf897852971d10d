import { Flame } from 'lucide-react';
import { useState } from 'react';
import { defaultMetric, METRIC_LABELS, metricOf, whyMissing } from '../../engine/analysis/metrics.ts';
import { lastDescendantId } from '../../engine/plan/plan.ts';
import { MetricBar } from '../result/MetricBar.tsx';
import type { ViewProps } from '../result/view-props.ts';
import { usePlans } from '../state/plans.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import { Segments } from '../ui/Segments.tsx';
import './flame.css';
import { Icicle } from './Icicle.tsx';
import { Timeline } from './Timeline.tsx';

type Chart = 'icicle' | 'timeline';

export function FlameView({ analysis, metric }: ViewProps) {
  const { plan } = analysis;
  const [chart, setChart] = useState<Chart>('icicle');
  const [zoomed, setZoomed] = useState(plan.root);
  const selected = plan.nodes[usePlans((state) => state.selectedId)] ?? plan.root;
  if (!metric) {
    return (
      <Placeholder icon={Flame} title="This plan has no numbers to draw">
        <p>Explain it with ANALYZE, or at least with COSTS.</p>
      </Placeholder>
    );
  }

  // A selection beside the zoomed subtree, from wherever it came, zooms out.
  const isOnChart = selected.id <= lastDescendantId(zoomed) && zoomed.id <= lastDescendantId(selected);
  const focus = isOnChart ? zoomed : plan.root;
  // Errors do not add up to a width.
  const sizedBy = metric.name === 'estimate' ? metricOf(analysis, defaultMetric(analysis) ?? 'rows') : metric;
  const charts = [
    { value: 'icicle', label: 'Icicle' },
    { value: 'timeline', label: 'Timeline', unavailable: whyMissing(analysis, 'time') },
  ] as const;
  return (
    <>
      <MetricBar analysis={analysis}>
        {chart === 'icicle' && (
          <button
            type="button"
            className="button"
            disabled={focus === plan.root && selected === plan.root}
            onClick={() => setZoomed(focus === plan.root ? selected : plan.root)}
          >
            {focus === plan.root ? 'Zoom to selection' : 'Zoom out'}
          </button>
        )}
        <Segments<Chart> label="Chart" value={chart} segments={charts} onChange={setChart} />
      </MetricBar>
      {chart === 'timeline' ? (
        <Timeline analysis={analysis} />
      ) : (
        <>
          <Icicle analysis={analysis} sizedBy={sizedBy} metric={metric} focus={focus} onFocus={setZoomed} />
          <p className="legend">
            Width is the {METRIC_LABELS[sizedBy.name].toLowerCase()} of a node and all below it; colour is its
            own {METRIC_LABELS[metric.name].toLowerCase()}. Double-click or Enter zooms.
          </p>
        </>
      )}
    </>
  );
}
