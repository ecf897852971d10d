import { BUFFER_SCOPES } from '../plan/properties.ts';
import { getNumber, type Group } from '../plan/value.ts';
import { attribute } from './attribution.ts';
import type { Charge } from './charges.ts';
import type { Structure } from './structure.ts';

const IO_TIMES = ['', ...BUFFER_SCOPES.map((scope) => `${scope} `)].flatMap((scope) => [
  `${scope}I/O Read Time`,
  `${scope}I/O Write Time`,
]);

/** Counters that EXPLAIN sums over a node's subtree, loops and processes, and the properties that make each up. */
export const COUNTERS = {
  buffers: [
    'Shared Hit Blocks',
    'Shared Read Blocks',
    'Local Hit Blocks',
    'Local Read Blocks',
    'Temp Read Blocks',
    'Temp Written Blocks',
  ],
  hit: ['Shared Hit Blocks', 'Local Hit Blocks'],
  read: ['Shared Read Blocks', 'Local Read Blocks'],
  dirtied: ['Shared Dirtied Blocks', 'Local Dirtied Blocks'],
  written: ['Shared Written Blocks', 'Local Written Blocks'],
  temp: ['Temp Read Blocks', 'Temp Written Blocks'],
  ioMs: IO_TIMES,
  walBytes: ['WAL Bytes'],
} as const satisfies Record<string, readonly string[]>;

export type CounterName = keyof typeof COUNTERS;

/** Arrays by node id. */
export interface Counter {
  readonly self: Float64Array;
  readonly total: Float64Array;
  /** For the whole statement. */
  readonly sum: number;
}

export function counterIn(group: Group | undefined, counter: CounterName): number {
  let sum = 0;
  for (const name of COUNTERS[counter]) sum += getNumber(group, name) ?? 0;
  return sum;
}

/** Undefined when the plan was made without the option that collects it. */
export function counterOf(
  structure: Structure,
  counter: CounterName,
  timeCharges: readonly Charge[],
): Counter | undefined {
  // The text format leaves zeros out, so any buffer count shows that all of them were collected.
  const evidence = counter === 'ioMs' || counter === 'walBytes' ? COUNTERS[counter] : COUNTERS.buffers;
  const collected = structure.plan.nodes.some(
    ({ properties }) =>
      properties.has('Actual Loops') && evidence.some((name) => getNumber(properties, name) !== undefined),
  );
  if (!collected) return undefined;

  const isTime = counter === 'ioMs';
  const { self, total, outside } = attribute(
    structure,
    {
      amount: (node) => counterIn(node.properties, counter),
      rounding: () => (isTime ? 0.001 : 0),
      isTime: false,
    },
    timeCharges,
  );
  const whole = (values: Float64Array): Float64Array => (isTime ? values : values.map(Math.round));
  const sum = total[0]! + outside;
  return { self: whole(self), total: whole(total), sum: isTime ? sum : Math.round(sum) };
}
