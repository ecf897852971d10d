import { useMemo } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import { cellText } from '../../engine/analysis/columns.ts';
import { hottestNodes, type MetricName } from '../../engine/analysis/metrics.ts';
import { observationsOn } from '../../engine/analysis/observations.ts';
import { notableOverheads, type Overhead } from '../../engine/analysis/overheads.ts';
import { formatMs, formatShare } from '../../engine/analysis/quantities.ts';
import { nodeTitle } from '../../engine/plan/naming.ts';
import type { PlanNode } from '../../engine/plan/plan.ts';
import { later } from '../later/later.tsx';
import { keyOf, useShown } from '../result/use-shown.ts';
import { selectNode, usePlans } from '../state/plans.ts';
import { Bar } from '../ui/Bar.tsx';

const FindingList = later('FindingList');

const HEADINGS: Readonly<Record<MetricName, string>> = {
  time: 'Where the time goes',
  cost: 'Where the estimated cost is',
  rows: 'Most rows',
  estimate: 'Worst estimates',
  buffers: 'Most buffers',
};
const SHOWN = 3;
/** An estimate that is off by less is as good as they come. */
const SMALLEST_ERROR = 1.5;

function captionOf(node: PlanNode, analysis: Analysis, metric: MetricName): string | undefined {
  if (metric !== 'estimate') return observationsOn(node, analysis)[0];
  return `It returned ${cellText('rows', node, analysis)} where the planner expected ${cellText('estimatedRows', node, analysis)}.`;
}

function OverheadEntry({ overhead: { name, ms, share, note } }: { readonly overhead: Overhead }) {
  return (
    <li className="hotspot">
      <b>{name}</b>
      <span>{formatMs(ms)}</span>
      <span className="muted">{share !== undefined && formatShare(share)}</span>
      {share !== undefined && <Bar fraction={share} />}
      <span className="muted why">{note}</span>
    </li>
  );
}

function Hottest() {
  const { analysis, metric } = useShown() ?? {};
  const selectedId = usePlans((state) => state.selectedId);
  const ids = useMemo(() => (metric ? hottestNodes(metric, SHOWN) : []), [metric]);
  if (!analysis || !metric) return null;

  const nodes = ids.map((id) => {
    const node = analysis.plan.nodes[id]!;
    const [value = 0, share] = [metric.values[id], metric.shares?.[id]];
    const entry = (
      <li key={id}>
        <button
          type="button"
          className="hotspot"
          aria-current={id === selectedId}
          onClick={() => selectNode(id)}
        >
          <b className="clip">{nodeTitle(node)}</b>
          <span>{metric.name === 'time' ? cellText('time', node, analysis) : metric.format(value)}</span>
          <span className="muted">{share !== undefined && formatShare(share)}</span>
          <Bar fraction={share ?? metric.heat[id] ?? 0} />
          <span className="muted why">{captionOf(node, analysis, metric.name)}</span>
        </button>
      </li>
    );
    return { value, entry };
  });
  const overheads = (metric.name === 'time' ? notableOverheads(analysis) : []).map((overhead) => ({
    value: overhead.ms,
    entry: <OverheadEntry key={overhead.name} overhead={overhead} />,
  }));
  const entries = [...overheads, ...nodes]
    .filter(({ value }) => metric.name !== 'estimate' || value >= SMALLEST_ERROR)
    .toSorted((a, b) => b.value - a.value);
  if (entries.length === 0) return null;
  return (
    <section aria-label={HEADINGS[metric.name]}>
      <h2 className="heading">{HEADINGS[metric.name]}</h2>
      <ol>{entries.slice(0, SHOWN).map(({ entry }) => entry)}</ol>
    </section>
  );
}

/** Findings are about time and cost. With another metric chosen, its nodes are what the person is after. */
export function Hotspots() {
  const { shown, metric } = useShown() ?? {};
  return (
    <div className="hotspots" key={shown && keyOf(shown)}>
      {shown && (!metric || metric.name === 'time' || metric.name === 'cost') && (
        <FindingList shown={shown} />
      )}
      <Hottest />
    </div>
  );
}
