import { readDate, readTime, type DateOrder } from './dates.ts';
import { readNumber, type DecimalMark } from './numbers.ts';

/** How a file writes what is written differently from country to country. */
export interface Spelling {
  readonly decimalMark: DecimalMark;
  readonly dateOrder: DateOrder;
}

/** The value as PostgreSQL reads it, or undefined when it is none of this type. */
type Reader = (text: string, spelling: Spelling) => string | undefined;

const TRUE = /^(?:true|t|yes|y|wahr|vrai|verdadero|vero|waar|ja|1)$/i;
const FALSE = /^(?:false|f|no|n|falsch|faux|falso|onwaar|nein|0)$/i;

const wholeNumber =
  (bits: bigint): Reader =>
  (text, { decimalMark }) => {
    const number = /^-?\d{1,9}$/.test(text) ? text : readNumber(text, decimalMark);
    if (number === undefined || !/^-?\d+$/.test(number)) return undefined;
    return number.length < 10 || BigInt.asIntN(Number(bits), BigInt(number)) === BigInt(number)
      ? number
      : undefined;
  };

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    // jsonb takes neither a NUL nor half of a surrogate pair.
    return !/\\u(?:0000|d[89ab]..(?!\\ud[c-f]))/i.test(text);
  } catch {
    return false;
  }
}

/** From the narrowest to the widest: a column gets the first that all its values fit. */
export const READERS = {
  integer: wholeNumber(32n),
  bigint: wholeNumber(64n),
  numeric: (text, { decimalMark }) => readNumber(text, decimalMark),
  boolean: (text) => (TRUE.test(text) ? 't' : FALSE.test(text) ? 'f' : undefined),
  date(text, { dateOrder }) {
    const moment = readDate(text, dateOrder);
    return moment?.hasTime ? undefined : moment?.text;
  },
  timestamp(text, { dateOrder }) {
    const moment = readDate(text, dateOrder);
    return moment?.hasZone ? undefined : moment?.text;
  },
  timestamptz: (text, { dateOrder }) => readDate(text, dateOrder)?.text,
  time(text) {
    const moment = readTime(text);
    return moment?.hasZone ? undefined : moment?.text;
  },
  uuid: (text) => (/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text) ? text : undefined),
  jsonb: (text) => (/^[[{]/.test(text) && isJson(text) ? text : undefined),
  text: (text) => text,
} as const satisfies Record<string, Reader>;

export type ColumnType = keyof typeof READERS;
export const COLUMN_TYPES = Object.keys(READERS) as ColumnType[];

/** What stands for "no value" in a column that is not text. */
export const isBlank = (text: string): boolean =>
  /^(?:|null|\\N|#?N\/A|NA|NaN|#(?:NV|DIV\/0!|VALUE!|WERT!|REF!|NUM!|NAME\?)|-)$/i.test(text);
