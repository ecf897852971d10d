import { analyze, type Analysis } from '../../engine/analysis/analysis.ts';
import { cellText } from '../../engine/analysis/columns.ts';
import {
  formatBytes,
  formatCost,
  formatCount,
  formatMs,
  formatShare,
  plural,
} from '../../engine/analysis/quantities.ts';
import { isRough } from '../../engine/analysis/timing.ts';
import { loopsOf, wasNeverExecuted, type Plan, type PlanNode } from '../../engine/plan/plan.ts';

interface Figure {
  readonly label: string;
  readonly value: string;
  readonly notes: readonly (string | false)[];
}

function spread({ id }: PlanNode, runs: readonly Plan[] | undefined): string | false {
  const times = runs?.flatMap((plan) => analyze(plan).timing?.nodes[id]?.selfMs ?? []) ?? [];
  return (
    times.length > 1 &&
    `${formatMs(Math.min(...times))} – ${formatMs(Math.max(...times))} in ${plural(times.length, 'run')}`
  );
}

function timeFigures(node: PlanNode, analysis: Analysis, runs?: readonly Plan[]): Figure[] {
  const { timing, structure } = analysis;
  const time = timing?.nodes[node.id];
  if (!time) return [];
  const processes = structure.parallelism[node.id]?.processes ?? 1;
  const loops = loopsOf(node) ?? 1;
  return [
    {
      label: 'Self time',
      value: cellText('time', node, analysis),
      notes: [
        `${formatShare(time.share)} of the statement`,
        spread(node, runs),
        isRough(time) &&
          `±${formatMs(time.uncertaintyMs)} from ${node.type === 'CTE Scan' ? 'rounding or a shared CTE' : 'rounding per loop'}`,
        processes > 1 && `${formatMs(time.processMs)} summed over ${formatCount(processes)} processes`,
      ],
    },
    { label: 'With inputs', value: formatMs(time.totalMs), notes: [plural(loops, 'loop')] },
  ];
}

function rowFigures(node: PlanNode, { rows }: Analysis): Figure[] {
  const { actual, estimated, uncertainty, stoppedEarly, isRough: isUncertain } = rows[node.id]!;
  if (actual === undefined)
    return estimated === undefined
      ? []
      : [{ label: 'Estimated rows', value: formatCount(estimated), notes: [] }];
  const notes = [
    estimated !== undefined && `${formatCount(estimated)} estimated`,
    stoppedEarly && 'may have been stopped early',
    isUncertain && `±${formatCount(uncertainty)} from rounding per loop`,
  ];
  return [{ label: 'Rows', value: (isUncertain ? '≈' : '') + formatCount(actual), notes }];
}

const COUNTER_FIGURES = [
  ['buffers', 'Own buffers', formatCount],
  ['ioMs', 'Own I/O time', formatMs],
  ['walBytes', 'Own WAL', formatBytes],
] as const;

function amountFigures({ id }: PlanNode, analysis: Analysis): Figure[] {
  const figure = (label: string, self: number, total: number, format: (value: number) => string): Figure => ({
    label,
    value: format(self),
    notes: [total !== self && `${format(total)} with inputs`],
  });
  const cost = analysis.costs[id];
  const counted = COUNTER_FIGURES.flatMap(([name, label, format]) => {
    const counter = analysis.counter(name);
    return counter && counter.sum > 0 ? figure(label, counter.self[id]!, counter.total[id]!, format) : [];
  });
  return [...counted, ...(cost ? [figure('Own cost, estimated', cost.self, cost.total, formatCost)] : [])];
}

export function KeyFigures({
  node,
  analysis,
  runs,
}: {
  readonly node: PlanNode;
  readonly analysis: Analysis;
  readonly runs?: readonly Plan[];
}) {
  const figures = [
    ...timeFigures(node, analysis, runs),
    ...rowFigures(node, analysis),
    ...amountFigures(node, analysis),
  ];
  if (figures.length === 0 || wasNeverExecuted(node)) return null;
  return (
    <section>
      <dl className="key-figures">
        {figures.map(({ label, value, notes }) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              <b>{value}</b>
              {notes.map((note) => note && <span key={note}>{note}</span>)}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
