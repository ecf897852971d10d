import { formatBytes, formatCount, formatShare } from '../../engine/analysis/quantities.ts';
import type { ColumnStatistics as Statistics } from '../../engine/postgres/schema.ts';
import { Bar } from '../ui/Bar.tsx';

interface Props {
  readonly statistics: (Omit<Statistics, 'averageBytes'> & Partial<Statistics>) | null;
  readonly rows: number | null;
}

const PERCENT = new Intl.NumberFormat('en-US', { style: 'percent', maximumSignificantDigits: 3 });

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
    Nulls: PERCENT.format(nullFraction),
    'Average size': averageBytes === undefined ? undefined : formatBytes(averageBytes),
    'Correlation with disk order': correlation?.toFixed(2).replace('-0.00', '0.00'),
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
      {Boolean(commonValues?.length) && (
        <div>
          <dt className="muted">Most common</dt>
          <dd className="muted">share of the rows</dd>
        </div>
      )}
      {commonValues?.map((value, index) => (
        <div key={index} className="common-value">
          <dt className="clip mono" title={value}>
            {value}
          </dt>
          <dd>
            <Bar fraction={commonFrequencies?.[index] ?? 0} />
            {PERCENT.format(commonFrequencies?.[index] ?? 0)}
          </dd>
        </div>
      ))}
    </dl>
  );
}
