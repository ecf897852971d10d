import { ReadError } from '../read/errors.ts';

const TO_PLAIN = 'Convert it with: pg_restore --file=dump.sql';
export const latin1 = (bytes: Uint8Array): string => String.fromCharCode(...bytes);
export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Files that are known by their first bytes, and cannot be read as they are. */
const OTHER_FORMATS: readonly [sign: RegExp, what: string, remedy: (name: string) => string][] = [
  [
    /^PGDMP/,
    'a dump in pg_dump’s custom format',
    (name) => `${TO_PLAIN} ${name === 'toc.dat' ? 'FOLDER' : name}`,
  ],
  [/^toc\.dat\0/, 'a dump in pg_dump’s tar format', (name) => `${TO_PLAIN} ${name}`],
  [/^[^]{257}ustar/, 'a tar archive', () => 'Unpack it, and choose the files in it.'],
  // oxlint-disable no-control-regex -- These are the formats' own signatures.
  [
    /^(?:PK\x03\x04[^]*(?:\[Content_Types\]|_rels|xl\/|opendocument)|\xd0\xcf\x11\xe0)/,
    'a spreadsheet',
    () => 'Save the sheet as CSV.',
  ],
  [
    /^(?:PK\x03\x04|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|\x04\x22\x4d\x18|7z\xbc\xaf)/,
    'compressed with something other than gzip',
    () => 'Unpack it first.',
  ],
  [/^SQLite format 3\0/, 'an SQLite database', () => 'Export its tables as CSV.'],
  // oxlint-enable no-control-regex
];

/** Whether a file's first bytes say that it is for importing, if for anything. */
export const isPacked = (head: Uint8Array): boolean =>
  isGzip(head) || OTHER_FORMATS.some(([sign]) => sign.test(latin1(head.subarray(0, 512))));

export function refuseOtherFormats(head: Uint8Array, name: string): void {
  const [, what, remedy] = OTHER_FORMATS.find(([sign]) => sign.test(latin1(head.subarray(0, 512)))) ?? [];
  // The name goes into a command that may be pasted into a shell.
  const quoted = /^[\w./-]+$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`;
  if (remedy) throw new ReadError(`This file is ${what}.`, remedy(quoted));
}

export const hasTableName = (name: string): boolean => /\.(?:csv|tsv|tab)(?:\.gz)?$/i.test(name);

/** The first key of the statistics query's result, however its quotes were escaped. The query has it in single quotes. */
export const STATISTICS_START = /\{(?:\s|\\n){0,40}(""|\\"|"|&quot;)planscopeStatistics(?:\\?"|&quot;)/;

/** psql's frame comes first and is as wide as the value, so the start of a file may hold nothing else. */
export const isStatisticsResult = (text: string): boolean =>
  STATISTICS_START.test(text) ||
  (/^(?:statistics)?$/.test(text.slice(0, 2 ** 18).replace(/[\s-]+/g, '')) && text.length > 2 ** 16);
