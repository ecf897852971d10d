import { loopsOf, wasNeverExecuted, type PlanNode } from '../plan/plan.ts';
import { getNumber } from '../plan/value.ts';
import type { Analysis } from './analysis.ts';
import type { CounterName } from './counters.ts';
import { formatBytes, formatCompact, formatCost, formatFactor, formatMs } from './quantities.ts';
import { estimateError } from './rows.ts';
import { isRough } from './timing.ts';

/** One figure for each node, as a table shows it. */
export interface Column {
  readonly label: string;
  readonly help: string;
  value(node: PlanNode, analysis: Analysis): number | undefined;
  format(value: number): string;
  /** A sign before the figure: `≈` where per-loop rounding makes it uncertain. */
  mark?(node: PlanNode, analysis: Analysis): string;
}

const timeOf = (node: PlanNode, { timing }: Analysis) =>
  wasNeverExecuted(node) ? undefined : timing?.nodes[node.id];

function counted(counter: CounterName, label: string, help: string, format = formatCompact): Column {
  return {
    label,
    help: `${help}, without the inputs’.`,
    format,
    value: ({ id }, analysis) => analysis.counter(counter)?.self[id],
  };
}

const REMOVED = ['Filter', 'Join Filter', 'Index Recheck'].map((cause) => `Rows Removed by ${cause}`);

export const COLUMNS = {
  time: {
    label: 'Self time',
    help: 'Wall time in the node itself, in all loops.',
    value: (node, analysis) => timeOf(node, analysis)?.selfMs,
    format: formatMs,
    mark: (node, analysis) => (isRough(timeOf(node, analysis)) ? '≈' : ''),
  },
  totalTime: {
    label: 'Total time',
    help: 'Wall time with all that the node waited for.',
    value: (node, analysis) => timeOf(node, analysis)?.totalMs,
    format: formatMs,
  },
  processTime: {
    label: 'Process time',
    help: 'Self time summed over the processes that ran the node.',
    value: (node, analysis) => timeOf(node, analysis)?.processMs,
    format: formatMs,
  },
  rows: {
    label: 'Rows',
    help: 'Returned in all loops.',
    value: ({ id }, { rows }) => rows[id]?.actual,
    format: formatCompact,
    mark: ({ id }, { rows }) => (rows[id]?.isRough ? '≈' : ''),
  },
  estimatedRows: {
    label: 'Est. rows',
    help: 'What the planner’s estimate comes to for the same loops.',
    value: ({ id }, { rows }) => rows[id]?.estimated,
    format: formatCompact,
  },
  estimate: {
    label: 'Est. error',
    help: 'How many times more (↑) or fewer (↓) rows came than were estimated. Empty for a node that may have been stopped early.',
    value: ({ id }, { rows }) => estimateError(rows[id]!),
    format: formatFactor,
    mark: ({ id }, { rows }) => {
      const ratio = rows[id]?.estimateRatio ?? 1;
      return ratio >= 1.05 ? '↑' : ratio <= 1 / 1.05 ? '↓' : '';
    },
  },
  removed: {
    label: 'Discarded',
    help: 'Rows removed by filters and rechecks, in all loops.',
    value(node) {
      const counts = REMOVED.flatMap((name) => getNumber(node.properties, name) ?? []);
      return counts.length > 0
        ? counts.reduce((sum, count) => sum + count) * (loopsOf(node) ?? 1)
        : undefined;
    },
    format: formatCompact,
    mark: (node) => ((loopsOf(node) ?? 1) > 1 ? '≈' : ''),
  },
  loops: { label: 'Loops', help: 'How often the node was started.', value: loopsOf, format: formatCompact },
  cost: {
    label: 'Own cost',
    help: 'The estimated cost that the node adds.',
    value: ({ id }, { costs }) => costs[id]?.self,
    format: formatCost,
  },
  totalCost: {
    label: 'Total cost',
    help: 'The estimated cost of one loop, with the inputs.',
    value: ({ id }, { costs }) => costs[id]?.total,
    format: formatCost,
  },
  buffers: counted('buffers', 'Buffers', 'Page accesses'),
  hit: counted('hit', 'Hit', 'Pages found in memory'),
  read: counted('read', 'Read', 'Pages read from the operating system'),
  dirtied: counted('dirtied', 'Dirtied', 'Pages changed'),
  written: counted('written', 'Written', 'Pages written out'),
  temp: counted('temp', 'Temp', 'Pages of spill files read and written'),
  ioMs: counted('ioMs', 'I/O time', 'Time spent reading and writing, summed over processes', formatMs),
  walBytes: counted('walBytes', 'WAL', 'Write-ahead log', formatBytes),
} as const satisfies Record<string, Column>;

export type ColumnName = keyof typeof COLUMNS;
export const COLUMN_NAMES = Object.keys(COLUMNS) as readonly ColumnName[];

/** Empty where the plan does not say. */
export function cellText(name: ColumnName, node: PlanNode, analysis: Analysis): string {
  const column: Column = COLUMNS[name];
  const value = column.value(node, analysis);
  return value === undefined ? '' : (column.mark?.(node, analysis) ?? '') + column.format(value);
}

export function hasColumn(name: ColumnName, analysis: Analysis): boolean {
  return analysis.plan.nodes.some((node) => COLUMNS[name].value(node, analysis) !== undefined);
}
