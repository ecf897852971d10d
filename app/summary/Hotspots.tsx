import { useMemo } from 'react';
import { hottestNodes, type MetricName } from '../../engine/analysis/metrics.ts';
import { observationsOn } from '../../engine/analysis/observations.ts';
import { formatMs, formatShare } from '../../engine/analysis/quantities.ts';
import { nodeTitle } from '../../engine/plan/naming.ts';
import { useShown } from '../result/use-shown.ts';
import { selectNode, usePlans } from '../state/plans.ts';
import { Bar } from '../ui/Bar.tsx';

const HEADINGS: Readonly<Record<MetricName, string>> = {
  time: 'Where the time goes',
  cost: 'Where the estimated cost is',
  rows: 'Most rows',
  estimate: 'Worst estimates',
  buffers: 'Most buffers',
};
const SHOWN = 3;
/** Triggers are in no node, so from this share on they are listed beside the nodes. */
const NOTABLE_TRIGGER_SHARE = 0.1;

export function Hotspots() {
  const { analysis, metric } = useShown() ?? {};
  const selectedId = usePlans((state) => state.selectedId);
  const ids = useMemo(() => (metric ? hottestNodes(metric, SHOWN) : []), [metric]);
  if (!analysis || !metric || ids.length === 0) return <div className="hotspots" />;

  const { triggersMs = 0, totalMs = 1 } = (metric.name === 'time' && analysis.timing?.breakdown) || {};
  const triggerShare = triggersMs / totalMs;
  const entries = ids.map((id) => {
    const node = analysis.plan.nodes[id]!;
    const share = metric.shares?.[id];
    return (
      <li key={id}>
        <button
          type="button"
          className="hotspot"
          aria-current={id === selectedId}
          onClick={() => selectNode(id)}
        >
          <b className="clip">{nodeTitle(node)}</b>
          <span>{metric.format(metric.values[id] ?? 0)}</span>
          <span className="muted">{share !== undefined && formatShare(share)}</span>
          <Bar fraction={share ?? metric.heat[id] ?? 0} />
          <span className="muted why">{observationsOn(node, analysis)[0]}</span>
        </button>
      </li>
    );
  });
  if (triggerShare >= NOTABLE_TRIGGER_SHARE) {
    const place = ids.filter((id) => (metric.values[id] ?? 0) > triggersMs).length;
    entries.splice(
      place,
      0,
      <li key="triggers" className="hotspot">
        <b>Triggers</b>
        <span>{formatMs(triggersMs)}</span>
        <span className="muted">{formatShare(triggerShare)}</span>
        <Bar fraction={triggerShare} />
        <span className="muted why">Foreign keys are checked by triggers too.</span>
      </li>,
    );
  }
  return (
    <section className="hotspots" aria-label={HEADINGS[metric.name]}>
      <h2 className="heading">{HEADINGS[metric.name]}</h2>
      <ol>{entries.slice(0, SHOWN)}</ol>
    </section>
  );
}
