import { formatBytes, formatCount, formatShare } from '../../engine/analysis/quantities.ts';
import type { ColumnStatistics as Statistics } from '../../engine/postgres/schema.ts';
import { Bar } from '../ui/Bar.tsx';

interface Props {
  readonly statistics: Statistics | null;
  readonly rows: number | null;
}

function distinctValues(distinct: number, rows: number | null): string {
  if (distinct === -1) return 'all';
  if (distinct >= 0) return distinct === 0 ? 'unknown' : `about ${formatCount(distinct)}`;
  return rows === null ? `${formatShare(-distinct)} of the rows` : `about ${formatCount(-distinct * rows)}`;
}

export function ColumnStatistics({ statistics, rows }: Props) {
  if (!statistics)
    return <p className="muted">No statistics. ANALYZE collects them for a table that has rows.</p>;
  const { distinct, nullFraction, averageBytes, correlation, range, commonValues, commonFrequencies } =
    statistics;
  const facts = {
    'Distinct values': distinctValues(distinct, rows),
    Nulls: formatShare(nullFraction),
    'Average size': formatBytes(averageBytes),
    'Correlation with disk order': correlation?.toFixed(2),
    Histogram: range?.join(' … '),
  };
  return (
    <dl className="column-statistics">
      {Object.entries(facts).map(
        ([label, value]) =>
          value && (
            <div key={label}>
              <dt className="muted">{label}</dt>
              <dd className="clip" title={value}>
                {value}
              </dd>
            </div>
          ),
      )}
      {commonValues?.map((value, index) => (
        <div key={index} className="common-value">
          <dt className="clip mono" title={value}>
            {value}
          </dt>
          <dd>
            <Bar fraction={commonFrequencies?.[index] ?? 0} />
            {formatShare(commonFrequencies?.[index] ?? 0)}
          </dd>
        </div>
      ))}
    </dl>
  );
}
