import type { Analysis } from './analysis.ts';
import { formatCompact, formatCost, formatFactor, formatMs } from './quantities.ts';
import { estimateError } from './rows.ts';

export const METRIC_LABELS = {
  time: 'Time',
  rows: 'Rows',
  estimate: 'Estimate error',
  cost: 'Cost',
  buffers: 'Buffers',
} as const;

export type MetricName = keyof typeof METRIC_LABELS;
export const METRIC_NAMES = Object.keys(METRIC_LABELS) as readonly MetricName[];

/** One number for each node, by which views colour and rank. Arrays are by node id. */
export interface Metric {
  readonly name: MetricName;
  readonly values: readonly (number | undefined)[];
  /** From 0 to 1. */
  readonly heat: readonly number[];
  /** Each node's fraction of the whole, for metrics that add up to one. */
  readonly shares: readonly number[] | undefined;
  format(value: number): string;
}

type Values = (number | undefined)[];

const sum = (values: Values): number => values.reduce<number>((all, value) => all + (value ?? 0), 0);
const largest = (values: Values): number =>
  values.reduce<number>((most, value) => Math.max(most, value ?? 0), 0);
const fractions = (values: Values, whole: number): number[] =>
  values.map((value) => (whole > 0 ? (value ?? 0) / whole : 0));

/** An estimate that is this many times off is as hot as it gets. */
const HOTTEST_ERROR = 1000;

function build(analysis: Analysis, name: MetricName): Omit<Metric, 'name'> {
  const { plan, timing, rows, costs } = analysis;
  if (name === 'estimate') {
    const values = rows.map(estimateError);
    const heat = values.map((error) => Math.min(1, Math.log(error ?? 1) / Math.log(HOTTEST_ERROR)));
    return { values, heat, shares: undefined, format: formatFactor };
  }
  if (name === 'rows') {
    const values = rows.map(
      (node) => node.actual ?? (plan.root.properties.has('Actual Loops') ? undefined : node.estimated),
    );
    return { values, heat: fractions(values, largest(values)), shares: undefined, format: formatCompact };
  }
  const buffers = name === 'buffers' ? analysis.counter('buffers') : undefined;
  const values = plan.nodes.map(({ id }) => {
    if (name === 'time') return timing?.nodes[id]?.selfMs;
    return name === 'cost' ? costs[id]?.self : buffers?.self[id];
  });
  const shares =
    name === 'time'
      ? plan.nodes.map(({ id }) => timing?.nodes[id]?.share ?? 0)
      : fractions(values, sum(values));
  // Against the hottest node, so that it shows among thousands too, but pale when it has little of the whole.
  const scale = Math.min(1, 0.25 + 3 * largest(shares));
  const heat = fractions(values, largest(values)).map((fraction) => fraction * scale);
  return { values, heat, shares, format: { time: formatMs, cost: formatCost, buffers: formatCompact }[name] };
}

const cache = new WeakMap<Analysis, Partial<Record<MetricName, Metric>>>();

export function metricOf(analysis: Analysis, name: MetricName): Metric {
  const metrics = cache.get(analysis) ?? {};
  cache.set(analysis, metrics);
  return (metrics[name] ??= { name, ...build(analysis, name) });
}

/** Why a plan has no values for a metric, or undefined when it has. */
export function whyMissing(analysis: Analysis, name: MetricName): string | undefined {
  const wasRun = analysis.plan.nodes.some((node) => node.properties.has('Actual Loops'));
  const hasCosts = analysis.costs.some(Boolean);
  if (name === 'cost') return hasCosts ? undefined : 'The plan was made with COSTS OFF.';
  if (name === 'rows')
    return wasRun || hasCosts ? undefined : 'The plan was made with COSTS OFF and without ANALYZE.';
  if (!wasRun) return 'The plan was made without ANALYZE.';
  if (name === 'time') return analysis.timing ? undefined : 'The plan was made with TIMING OFF.';
  if (name === 'estimate') return whyMissing(analysis, 'cost');
  return analysis.counter('buffers') ? undefined : 'The plan has no buffer counts.';
}

export function defaultMetric(analysis: Analysis): MetricName | undefined {
  return (['time', 'cost', 'rows'] as const).find((name) => !whyMissing(analysis, name));
}

/** The ids of up to `count` nodes with a value above nothing, highest first. */
export function hottestNodes({ values, heat }: Metric, count: number): number[] {
  const ids: number[] = [];
  values.forEach((value = 0, id) => {
    if (!heat[id] || (ids.length === count && value <= values[ids[count - 1]!]!)) return;
    const place = ids.findIndex((other) => value > values[other]!);
    ids.splice(place < 0 ? ids.length : place, 0, id);
    if (ids.length > count) ids.pop();
  });
  return ids;
}

export function hottestNode(metric: Metric): number | undefined {
  return hottestNodes(metric, 1)[0];
}
