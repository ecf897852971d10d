import { getNumber, type Group } from '../plan/value.ts';
import { counters, requiredNames, template, type LineForm, type Printer } from './form.ts';

export interface KnownForm extends LineForm {
  /** Whether a group has what the line needs. */
  fits(group: Group): boolean;
  /** The line is left out when this property is zero. */
  readonly onlyIf?: string;
}

function line(text: string, shows?: (printer: Printer, name: string) => boolean): KnownForm {
  const required = requiredNames(text);
  return { ...template(text, shows), fits: (group) => required.every((name) => group.has(name)) };
}

function counted(form: LineForm, fits: (group: Group) => boolean = () => true): KnownForm {
  return { ...form, fits };
}

function hashTableGrew({ group }: Printer): boolean {
  return ['Hash Buckets', 'Hash Batches'].some(
    (name) => getNumber(group, name) !== getNumber(group, `Original ${name}`),
  );
}

const blocks = (scope: string, events: readonly string[]) =>
  Object.fromEntries(events.map((event) => [event.toLowerCase(), `${scope} ${event} Blocks`]));
const ioTimes = (prefix: string) => ({ read: `${prefix}I/O Read Time`, write: `${prefix}I/O Write Time` });

/** Every line of the text format that packs several properties. The first that fits is written. */
export const LINE_FORMS: readonly KnownForm[] = [
  counted(
    counters('Buffers', {
      shared: blocks('Shared', ['Hit', 'Read', 'Dirtied', 'Written']),
      local: blocks('Local', ['Hit', 'Read', 'Dirtied', 'Written']),
      temp: blocks('Temp', ['Read', 'Written']),
    }),
  ),
  // I/O timings are told apart by scope from version 17 on; 15 and 16 set temp apart; earlier ones have one pair.
  counted(
    counters('I/O Timings', { shared: ioTimes('Shared '), local: ioTimes('Local '), temp: ioTimes('Temp ') }),
    (group) => !group.has('I/O Read Time') && !group.has('I/O Write Time'),
  ),
  counted(
    counters('I/O Timings', { 'shared/local': ioTimes(''), temp: ioTimes('Temp ') }),
    (group) => group.has('Temp I/O Read Time') || group.has('Temp I/O Write Time'),
  ),
  counted(counters('I/O Timings', { '': ioTimes('') })),
  counted(
    counters('WAL', {
      '': {
        records: 'WAL Records',
        fpi: 'WAL FPI',
        bytes: 'WAL Bytes',
        'fpi bytes': 'WAL FPI Bytes',
        'buffers full': 'WAL Buffers Full',
      },
    }),
  ),
  counted(counters('Heap Blocks', { '': { exact: 'Exact Heap Blocks', lossy: 'Lossy Heap Blocks' } })),
  counted(
    counters('Tuples', {
      '': {
        inserted: 'Tuples Inserted',
        updated: 'Tuples Updated',
        deleted: 'Tuples Deleted',
        skipped: 'Tuples Skipped',
      },
    }),
    // ON CONFLICT has a "Tuples Inserted" too, on a line of its own.
    (group) => !group.has('Conflicting Tuples'),
  ),
  line('Sort Method: {Sort Method}  {Sort Space Type}: {Sort Space Used}kB'),
  line(
    'Buckets: {Hash Buckets}[ (originally {Original Hash Buckets})]  ' +
      'Batches: {Hash Batches}[ (originally {Original Hash Batches})]  Memory Usage: {Peak Memory Usage}kB',
    hashTableGrew,
  ),
  line(
    '[Planned Partitions: {Planned Partitions}  ]Batches: {HashAgg Batches}  ' +
      'Memory Usage: {Peak Memory Usage}kB[  Disk Usage: {Disk Usage}kB]',
    (printer, name) =>
      printer.isWorthPrinting(name) ||
      (name === 'Disk Usage' && (getNumber(printer.group, 'HashAgg Batches') ?? 0) > 1),
  ),
  line(
    'Hits: {Cache Hits}  Misses: {Cache Misses}  Evictions: {Cache Evictions}  Overflows: {Cache Overflows}  ' +
      'Memory Usage: {Peak Memory Usage}kB',
  ),
  line(
    'Estimates: capacity={Estimated Capacity} distinct keys={Estimated Distinct Lookup Keys} ' +
      'lookups={Estimated Lookups} hit percent={Estimated Hit Percent}%',
  ),
  line('Storage: {Storage}  Maximum Storage: {Maximum Storage}kB'),
  line(
    'Prefetch: avg={Average Prefetch Distance:2} max={Max Prefetch Distance} capacity={Prefetch Capacity}',
  ),
  {
    ...line(
      'I/O: count={I/O Count} waits={I/O Waits} size={Average I/O Size:2} in-progress={Average I/Os In Progress:2}',
    ),
    onlyIf: 'I/O Count',
  },
  line('Memory: used={Memory Used}kB  allocated={Memory Allocated}kB'),
  line('Serialization: [time={Time} ms  ]output={Output Volume}kB  format={Format}', () => true),
  line(
    'actual [time={Actual Startup Time}..{Actual Total Time} ]rows={Actual Rows} loops={Actual Loops}',
    () => true,
  ),
];

/** Properties that the text format leaves out when they are zero, false or "none". */
export const OMITTED_WHEN_EMPTY: ReadonlySet<string> = new Set([
  'Disabled',
  'Inner Unique',
  'Single Copy',
  'Subplans Removed',
  'Planned Partitions',
  'Rows Removed by Filter',
  'Rows Removed by Join Filter',
  'Rows Removed by Index Recheck',
  'Rows Removed by Conflict Filter',
  'extParam',
  'allParam',
  'Security Barrier',
  'JOIN USING Columns',
  'Lateral',
  'Unprunable RTIs',
  'Result RTIs',
]);

/** What follows the number on a `Name: value` line. */
export const TEXT_UNITS: ReadonlyMap<string, string> = new Map([
  ['Planning Time', 'ms'],
  ['Execution Time', 'ms'],
  ['Total Runtime', 'ms'],
  ['Foreign File Size', 'b'],
]);

/** Lines of a text plan that have no `Name: value` form are kept under this name. */
export const OTHER_LINES = 'Other Lines';
