import { useState } from 'react';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import { cellText } from '../../engine/analysis/columns.ts';
import { formatShare } from '../../engine/analysis/quantities.ts';
import type { PlanNode } from '../../engine/plan/plan.ts';
import type { TracedColumn, TracedNode } from '../../engine/trace/planner-trace.ts';
import type { Statistics } from '../../engine/trace/statistics.ts';
import { ColumnStatistics } from '../schema/ColumnStatistics.tsx';

const COMMON_AT_FIRST = 5;
const BOUNDS_SHOWN = 5;

/** Every bucket holds as many rows, so where values are numbers or times, a narrow one is a dense one. */
function Histogram({ bounds, share }: { readonly bounds: readonly string[]; readonly share: number }) {
  const places = bounds.map((bound) =>
    /^\d{4}-\d\d-\d\d/.test(bound)
      ? Date.parse(`${bound.slice(0, 19).replace(' ', 'T')}${bound.length > 10 ? 'Z' : ''}`)
      : Number(bound),
  );
  const widths = places.slice(1).map((place, index) => place - places[index]!);
  const narrowest =
    widths.filter((width) => width > 0).toSorted((a, b) => a - b)[Math.floor(widths.length / 50)] ?? 1;
  const steps = Math.min(BOUNDS_SHOWN, bounds.length) - 1;
  const quantiles = Array.from(
    { length: steps + 1 },
    (_, step) => bounds[Math.round((step * (bounds.length - 1)) / steps)],
  );
  return (
    <>
      {widths.every((width) => width >= 0 && Number.isFinite(width)) && (
        <div className="histogram" aria-hidden>
          {widths.map((width, index) => (
            <span
              key={index}
              title={`${bounds[index]} … ${bounds[index + 1]}`}
              style={{
                flexGrow: (width * 1000) / (places.at(-1)! - places[0]!),
                height: `${Math.min(100, (100 * narrowest) / width)}%`,
              }}
            />
          ))}
        </div>
      )}
      <p className="muted note">
        {widths.length} buckets hold {formatShare(share)} of the rows in equal parts. From lowest to highest:{' '}
        {quantiles.join(' · ')}
      </p>
    </>
  );
}

const histogramShare = ({ nullFraction, commonFrequencies }: Statistics): number =>
  Math.max(
    0,
    (commonFrequencies ?? []).reduce((left, frequency) => left - frequency, 1 - nullFraction),
  );

function Column({ column: { name, statistics } }: { readonly column: TracedColumn }) {
  const [limit, setLimit] = useState(COMMON_AT_FIRST);
  const common = statistics?.commonValues ?? [];
  return (
    <div className="traced-column">
      <h3 className="mono clip">{name}</h3>
      <ColumnStatistics
        rows={null}
        statistics={statistics && { ...statistics, range: null, commonValues: common.slice(0, limit) }}
      />
      {common.length > limit && (
        <button type="button" className="link" onClick={() => setLimit(Infinity)}>
          {common.length - limit} more common values
        </button>
      )}
      {statistics?.histogram && (
        <Histogram bounds={statistics.histogram} share={histogramShare(statistics)} />
      )}
    </div>
  );
}

interface Props {
  readonly traced: TracedNode;
  readonly node: PlanNode;
  readonly analysis: Analysis;
}

export function Estimate({ traced: { columns }, node, analysis }: Props) {
  const { actual, estimated } = analysis.rows[node.id] ?? {};
  const figures = [
    estimated !== undefined && `Estimated rows: ${cellText('estimatedRows', node, analysis)}.`,
    actual !== undefined && `Actual: ${cellText('rows', node, analysis)}.`,
  ];
  return (
    <section className="trace-card" aria-label="Behind the row estimate">
      <h2 className="heading">Behind the row estimate</h2>
      <p className="muted">
        {figures.filter(Boolean).join(' ')}{' '}
        {columns.length > 0
          ? 'ANALYZE found this in its sample of the columns that the node tests or groups by.'
          : 'The node tests no column of a table, so no column’s statistics bear on it.'}
      </p>
      <div className="traced-columns">
        {columns.map((column) => (
          <Column key={`${node.id} ${column.name}`} column={column} />
        ))}
      </div>
    </section>
  );
}
