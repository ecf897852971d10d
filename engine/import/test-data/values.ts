import { quoteLiteral } from '../../sql/identifiers.ts';
import { tokens, unquoted } from '../../sql/tokens.ts';
import type { FillColumn } from './catalog.ts';

/** The number of the row that is being made. Every value is a function of it, so the rows are the same each time. */
export const ROW = 'planscope_row';

/** A number from 0 to 2³¹ − 1. Hash partitioning keeps this function the same in every version. */
export const draw = (seed: number): string => `(hashint8extended(${ROW}, ${seed}) & 2147483647)`;
/** From 0 to below 1, with small values more often, as in most real columns. */
export const skewed = (seed: number): string => `(${draw(seed)} / 2147483648.0::float8) ^ 2`;

const oneOf = (values: readonly string[], seed: number): string =>
  `(ARRAY[${values.map(quoteLiteral).join(', ')}])[1 + floor(${skewed(seed)} * ${values.length})]`;

const WORDS =
  'amber birch cedar delta ember fjord grove harbor iris juniper kelp lagoon maple north opal pine quartz river slate tide'.split(
    ' ',
  );
const START = "timestamp '2024-01-01'";
const TWO_YEARS_SECONDS = 63_072_000;

interface Wanted {
  readonly column: FillColumn;
  readonly seed: number;
  readonly rows: number;
  /** No two rows may get the same value. */
  readonly isUnique: boolean;
}

const letters = (count: number, { seed, isUnique }: Wanted): string =>
  Array.from(
    { length: count },
    (_, place) => `chr(65 + (${isUnique ? ROW : draw(seed)} / ${26 ** place} % 26)::int)`,
  ).join(' || ');

function textValue(wanted: Wanted): string {
  const { column, seed, isUnique } = wanted;
  const length = column.modifier > 4 ? column.modifier - 4 : Infinity;
  const number = isUnique ? ROW : `${draw(seed + 1)} % 1000`;
  if (length < 7) return letters(isUnique ? length : Math.min(length, 2), wanted);
  if (/e_?mail/i.test(column.name) && length >= 24) return `'user' || ${ROW} || '@example.com'`;
  if (!isUnique && (length < 16 || /(?:status|state|type|kind|category|role)"?$/i.test(column.name)))
    return oneOf(WORDS.slice(0, 5), seed);
  return length < 16 ? `${ROW}::text` : `${oneOf(WORDS, seed)} || ' ' || ${number}`;
}

function numberValue({ column, seed, rows, isUnique }: Wanted): string {
  if (isUnique || column.sequence) return ROW;
  if (/^(?:int|oid)/.test(column.baseType))
    return `1 + floor(${skewed(seed)} * ${/id"?$/i.test(column.name) ? Math.min(rows, 32_000) : 100})`;
  const [precision, scale] =
    column.modifier > 4 ? [(column.modifier - 4) >> 16, (column.modifier - 4) & 0x7ff] : [5, 2];
  const digits = Math.min(precision, scale + 3);
  return `round(floor(${skewed(seed)} * 1e${digits})::numeric / 1e${scale}, ${scale})`;
}

function timeValue({ column, seed, rows, isUnique }: Wanted): string {
  if (isUnique) return `${START} + ${ROW} * interval '1 ${column.baseType === 'date' ? 'day' : 'second'}'`;
  // Rows come in the order of time, give or take a day.
  return `${START} + (${ROW} % ${rows + 1} * ${Math.floor(TWO_YEARS_SECONDS / rows)} + ${draw(seed)} % 86400) * interval '1 second'`;
}

/** An expression whose text the type reads. Undefined for a type that nothing is known of. */
function plainValue(wanted: Wanted): string | undefined {
  const { column, seed, isUnique } = wanted;
  const number = isUnique ? ROW : `(${draw(seed)} % 10000)`;
  const range = (from: string, to: string): string => `'[' || (${from}) || ',' || (${to}) || ')'`;
  const day = (offset: string): string => `date '2024-01-01' + (${offset})::int`;
  if (column.labels) return column.labels.length > 0 ? oneOf(column.labels, seed) : undefined;
  if (column.category === 'S') return textValue(wanted);
  if (column.category === 'N') return numberValue(wanted);
  if (/^(?:date|timestamp)(?:tz)?$/.test(column.baseType)) return timeValue(wanted);
  if (
    /^(?:int[48]|num)(?:multi)?range$/.test(column.baseType) ||
    /^(?:date|ts|tstz)(?:multi)?range$/.test(column.baseType)
  ) {
    const one = /^(?:int|num)/.test(column.baseType)
      ? range(number, `${number} + 1`)
      : range(day(number), day(`${number} + 1`));
    return column.baseType.includes('multi') ? `'{' || ${one} || '}'` : one;
  }
  const [word, digest] = [oneOf(WORDS, seed), `md5(${ROW} || ':${seed}')`];
  const time = `time '00:00' + ${number} * interval '1 second'`;
  const json = `json_build_object('kind', ${word}, 'n', ${number})`;
  const others: Readonly<Record<string, string>> = {
    bool: `${draw(seed)} % 4 > 0`,
    uuid: digest,
    bytea: `decode(${digest}, 'hex')`,
    time,
    timetz: time,
    interval: `${number} * interval '1 minute'`,
    json,
    jsonb: json,
    tsvector: `${word} || ' ' || ${oneOf(WORDS, seed + 1)}`,
    inet: `inet '10.0.0.0' + ${number}`,
    cidr: `inet '10.0.0.0' + ${number}`,
    macaddr: `lpad(to_hex(${number}), 12, '0')`,
    point: `point(${number} % 360 - 180, ${draw(seed + 1)} % 180 - 90)`,
    bit: `${number}::bit(${Math.max(1, column.modifier)})`,
    varbit: `${number}::bit(${column.modifier > 0 ? column.modifier : 16})`,
    xml: `'<n>' || ${number} || '</n>'`,
    hstore: `'kind=>' || ${word}`,
    ltree: `${word} || '.n' || ${number}`,
  };
  return Object.hasOwn(others, column.baseType) ? others[column.baseType] : undefined;
}

/** Values that checks with these constants are likely to let through: the constants, or what lies between or beyond them. */
function hintedValues(wanted: Wanted, checks: readonly string[]): string[] {
  const { column, seed, isUnique } = wanted;
  const constants = checks.flatMap((sql) =>
    [...tokens(sql)].filter(({ kind }) => kind === 'string' || kind === 'number').map(unquoted),
  );
  const part = `${draw(seed)} / 2147483648.0`;
  if (column.category === 'N') {
    const numbers = constants
      .map(Number)
      .filter(Number.isFinite)
      .toSorted((a, b) => a - b);
    const [low = 0, high = 0] = [numbers[0], numbers.at(-1)];
    const plain = numberValue(wanted);
    const between = isUnique
      ? `${low} + ${ROW}`
      : column.baseType.startsWith('int')
        ? `${low} + floor(${part} * ${high - low + 1})`
        : `round(${low} + ${part} * ${high - low}, 4)`;
    return [
      ...(high > low ? [between] : []),
      `${high} + ${plain}`,
      `${low} - (${plain})`,
      ...(numbers.length > 0 ? [oneOf(numbers.map(String), seed)] : []),
    ];
  }
  const dates = constants
    .filter((text) => /^\d{4}-\d\d-\d\d/.test(text))
    .toSorted()
    .map((text) => `${quoteLiteral(text)}::timestamptz`);
  if (column.category === 'D' && dates.length > 0) {
    const [low, high, year] = [dates[0], dates.at(-1), `${part} * interval '365 days'`];
    return [`${low} + ${part} * (${high} - ${low})`, `${high} + ${year}`, `${low} - ${year}`].map(
      (sql) => `date_trunc('second', ${sql})`,
    );
  }
  const listed = constants.length > 0 ? [oneOf([...new Set(constants)], seed)] : [];
  if (column.category === 'B') return ['true', 'false'];
  if (column.category !== 'S') return [...listed, "'{}'", "'[]'"];
  // The lengths and prefixes that a pattern or a length check names.
  const lengths = [...new Set(constants.flatMap((text) => text.match(/\b\d{1,2}\b/g) ?? []).map(Number))]
    .filter(Boolean)
    .slice(0, 3);
  const prefixes = constants.flatMap((text) => /^\^?([\w:/#+-]+)/.exec(text)?.[1] ?? []).slice(0, 3);
  const shapes = [...lengths, 6].flatMap((length) => {
    const upper = `rpad(${letters(Math.min(length, 5), wanted)}, ${length}, 'X')`;
    return [upper, `lower(${upper})`, `lpad((${ROW} % 1e${length})::text, ${length}, '0')`];
  });
  const named = prefixes.map((prefix) => `${quoteLiteral(prefix)} || ${ROW}`);
  const free = [
    `'user' || ${ROW} || '@example.com'`,
    `'https://example.com/' || ${ROW}`,
    ...named,
    ...shapes,
  ];
  return isUnique ? [...free, ...listed] : [...listed, ...free];
}

/** Expressions for a column, the most natural first. Their values are still to be cast to its type. */
export function candidateValues(wanted: Wanted, checks: readonly string[]): string[] {
  const { column, seed } = wanted;
  const plain = plainValue(wanted);
  const asArray = (): string => `ARRAY[${plain}, ${plainValue({ ...wanted, seed: seed + 2 })}]`;
  const natural = plain === undefined ? [] : [column.isArray ? asArray() : plain];
  const hinted = column.isArray ? ["'{}'"] : checks.length > 0 ? hintedValues(wanted, checks) : [];
  const fixedDefault = column.defaultSql?.startsWith("'") ? [column.defaultSql] : [];
  return [
    ...natural,
    ...hinted,
    ...fixedDefault,
    ...(column.isNotNull ? ["''", "'0'", "'(0,0)'"] : ['NULL']),
  ];
}
