import type { Analysis } from '../../engine/analysis/analysis.ts';
import {
  formatBytes,
  formatCost,
  formatCount,
  formatMs,
  formatShare,
  plural,
} from '../../engine/analysis/quantities.ts';
import { loopsOf, wasNeverExecuted, type PlanNode } from '../../engine/plan/plan.ts';
import { isRough, selfTimeText } from '../ui/figures.ts';

interface Figure {
  readonly label: string;
  readonly value: string;
  readonly notes: readonly (string | false)[];
}

function timeFigures(node: PlanNode, { timing, structure }: Analysis): Figure[] {
  const time = timing?.nodes[node.id];
  if (!time) return [];
  const processes = structure.parallelism[node.id]?.processes ?? 1;
  const loops = loopsOf(node) ?? 1;
  return [
    {
      label: 'Self time',
      value: selfTimeText(time),
      notes: [
        `${formatShare(time.share)} of the statement`,
        isRough(time) && `±${formatMs(time.uncertaintyMs)} from rounding per loop`,
        processes > 1 && `${formatMs(time.processMs)} summed over ${formatCount(processes)} processes`,
      ],
    },
    { label: 'With inputs', value: formatMs(time.totalMs), notes: [plural(loops, 'loop')] },
  ];
}

function rowFigures(node: PlanNode, { rows }: Analysis): Figure[] {
  const { actual, estimated, uncertainty, stoppedEarly } = rows[node.id]!;
  if (actual === undefined)
    return estimated === undefined
      ? []
      : [{ label: 'Estimated rows', value: formatCount(estimated), notes: [] }];
  const notes = [
    estimated !== undefined && `${formatCount(estimated)} estimated`,
    stoppedEarly && 'may have been stopped early',
    uncertainty > actual / 50 && `±${formatCount(uncertainty)} from rounding per loop`,
  ];
  return [{ label: 'Rows', value: formatCount(actual), notes }];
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

export function KeyFigures({ node, analysis }: { readonly node: PlanNode; readonly analysis: Analysis }) {
  const figures = [timeFigures, rowFigures, amountFigures].flatMap((figuresOf) => figuresOf(node, analysis));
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
