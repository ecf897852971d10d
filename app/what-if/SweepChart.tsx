export interface Point {
  readonly label: string;
  readonly value: number;
  readonly range?: readonly [number, number];
  /** Points with the same number have the same plan. */
  readonly shape: number;
  readonly isCurrent: boolean;
}

interface Props {
  readonly title: string;
  readonly points: readonly Point[];
  /** How many there will be in the end, so that the chart does not shift as they come. */
  readonly slots: number;
  format(value: number): string;
}

export const planLetter = (shape: number): string => String.fromCharCode(65 + shape);

/** Bars from zero, in the order of the values, with a line and a new letter where the plan flips. */
export function SweepChart({ title, points, slots, format }: Props) {
  const top = Math.max(Number.MIN_VALUE, ...points.map(({ value, range }) => range?.[1] ?? value));
  const height = (value: number): string => `${(100 * value) / top}%`;
  return (
    <section className="trace-card">
      <h2 className="heading">{title}</h2>
      <ol
        className="sweep-chart scroll"
        aria-label={title}
        tabIndex={0}
        style={{ gridTemplateColumns: `repeat(${slots}, minmax(62px, 1fr))` }}
      >
        {points.map(({ label, value, range, shape, isCurrent }, at) => {
          const isFirstOfPlan = shape !== points[at - 1]?.shape;
          return (
            <li key={at} data-flips={(isFirstOfPlan && at > 0) || undefined} data-shade={shape % 3}>
              <b>{isFirstOfPlan && `Plan ${planLetter(shape)}`}</b>
              <div className="sweep-column">
                <span className="sweep-bar-fill" style={{ height: height(value) }} />
                {range && (
                  <span
                    className="sweep-range"
                    style={{ bottom: height(range[0]), height: height(range[1] - range[0]) }}
                  />
                )}
                <span className="sweep-value" style={{ bottom: height(range?.[1] ?? value) }}>
                  {format(value)}
                </span>
              </div>
              <code title={label}>
                {label}
                {isCurrent && ' (now)'}
              </code>
            </li>
          );
        })}
      </ol>
    </section>
  );
}
