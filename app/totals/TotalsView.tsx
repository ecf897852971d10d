import type { Analysis } from '../../engine/analysis/analysis.ts';
import { METRIC_LABELS } from '../../engine/analysis/metrics.ts';
import { formatBytes, formatCount, formatMs, formatShare } from '../../engine/analysis/quantities.ts';
import { breakdownParts } from '../../engine/analysis/timing.ts';
import { GROUPINGS, processWork, spaceUse, totalsBy } from '../../engine/analysis/totals.ts';
import { nodeTitle } from '../../engine/plan/naming.ts';
import { isGather } from '../../engine/plan/plan.ts';
import { getGroups, getNumber, getText, isGroup, type Group } from '../../engine/plan/value.ts';
import { PropertyList } from '../inspector/PropertyList.tsx';
import { MetricBar } from '../result/MetricBar.tsx';
import type { ViewProps } from '../result/view-props.ts';
import './totals.css';
import { TotalsTable } from './TotalsTable.tsx';

type Props = { readonly analysis: Analysis };

const shown = (value: number | undefined, format: (value: number) => string): string =>
  value === undefined ? '' : format(value);

function Breakdown({ analysis: { timing, structure } }: Props) {
  if (!timing) return null;
  const { totalMs } = timing.breakdown;
  const rows = breakdownParts(timing.breakdown).map(([name, ms]) => {
    const share = totalMs > 0 ? Math.min(1, ms / totalMs) : 0;
    return { name, bar: share, cells: [formatMs(ms), formatShare(share)] };
  });
  const processMs = timing.nodes.reduce((sum, time) => sum + (time?.processMs ?? 0), 0);
  const isParallel = structure.parallelism.some(({ participants }) => participants > 1);
  const note =
    isParallel && `These are wall times. Summed over all processes, the nodes took ${formatMs(processMs)}.`;
  return (
    <TotalsTable title={`Of ${formatMs(totalMs)}`} headers={['Time', 'Share']} rows={rows} note={note} />
  );
}

function triggerName(trigger: Group): string {
  const table = getText(trigger, 'Relation');
  return `${getText(trigger, 'Constraint Name') ?? getText(trigger, 'Trigger Name') ?? 'Without a name'}${table ? ` on ${table}` : ''}`;
}

function Triggers({ analysis: { plan, timing } }: Props) {
  const rows = getGroups(plan.properties, 'Triggers').map((trigger) => {
    const ms = getNumber(trigger, 'Time');
    const bar = ms === undefined || !timing ? undefined : ms / timing.breakdown.totalMs;
    return {
      name: triggerName(trigger),
      bar,
      cells: [shown(ms, formatMs), shown(getNumber(trigger, 'Calls'), formatCount)],
    };
  });
  return <TotalsTable title="Triggers" headers={['Time', 'Calls']} rows={rows} />;
}

function Workers({ analysis: { plan, structure } }: Props) {
  const gathers = plan.nodes.filter(isGather).map((node) => {
    const counts = ['Workers Planned', 'Workers Launched'].map((name) => getNumber(node.properties, name));
    const processes =
      counts[1] === undefined ? undefined : structure.parallelism[node.inputs[0]?.id ?? -1]?.participants;
    return {
      name: nodeTitle(node),
      node,
      cells: [...counts, processes].map((count) => shown(count, formatCount)),
    };
  });
  const works = processWork(plan);
  const longestMs = works.reduce((most, { ms = 0 }) => Math.max(most, ms), 0);
  const processes = works.map(({ gather, name, ms, rows }) => ({
    name,
    node: gather,
    bar: ms === undefined ? undefined : ms / longestMs,
    cells: [shown(ms, formatMs), formatCount(rows)],
  }));
  return (
    <>
      <TotalsTable title="Workers" headers={['Planned', 'Launched', 'Processes']} rows={gathers} />
      <TotalsTable title="Each process" headers={['Time', 'Rows']} rows={processes} />
    </>
  );
}

function Memory({ analysis: { plan } }: Props) {
  const rows = spaceUse(plan).map(({ node, memoryKb, diskKb }) => ({
    name: nodeTitle(node),
    node,
    cells: [memoryKb, diskKb].map((kb) => (kb > 0 ? formatBytes(kb * 1024) : '')),
  }));
  return (
    <TotalsTable
      title="Memory"
      headers={['In memory', 'On disk']}
      rows={rows}
      note="The most that one process used."
    />
  );
}

/** These have a table above or a view of their own. */
const SHOWN_ELSEWHERE = new Set([
  'Plan',
  'Triggers',
  'PlannedStmt',
  'Range Table',
  'Unprunable RTIs',
  'Result RTIs',
]);

function StatementProperties({ analysis: { plan } }: Props) {
  const entries = [...plan.properties].filter(([name]) => !SHOWN_ELSEWHERE.has(name));
  const sections = [
    ...entries.flatMap(([name, value]) => (isGroup(value) ? { name, entries: [...value] } : [])),
    { name: 'Statement', entries: entries.filter(([, value]) => !isGroup(value)) },
  ];
  return sections.map(
    (section) =>
      section.entries.length > 0 && (
        <section key={section.name} className="totals-card" aria-label={section.name}>
          <h2 className="heading">{section.name}</h2>
          <PropertyList entries={section.entries} />
        </section>
      ),
  );
}

export function TotalsView({ analysis, metric }: ViewProps) {
  const headers = [
    'Nodes',
    ...(metric ? [METRIC_LABELS[metric.name]] : []),
    ...(metric?.shares ? ['Share'] : []),
  ];
  return (
    <>
      <MetricBar analysis={analysis} />
      <div className="fill scroll totals" role="region" aria-label="Totals" tabIndex={0}>
        <Breakdown analysis={analysis} />
        <Triggers analysis={analysis} />
        {Object.entries(GROUPINGS).map(([grouping, nameOf]) => {
          const totals = totalsBy(analysis.plan, metric, nameOf);
          const rows = totals.map(({ name, count, value, share, hottest }) => ({
            name,
            node: hottest,
            bar: metric && (share ?? value / (totals[0]?.value || 1)),
            cells: [
              formatCount(count),
              ...(metric ? [value > 0 || share !== undefined ? metric.format(value) : ''] : []),
              ...(share === undefined ? [] : [formatShare(share)]),
            ],
          }));
          return (
            <TotalsTable
              key={grouping}
              title={`By ${grouping.toLowerCase()}`}
              headers={headers}
              rows={rows}
            />
          );
        })}
        <Workers analysis={analysis} />
        <Memory analysis={analysis} />
        <StatementProperties analysis={analysis} />
      </div>
    </>
  );
}
