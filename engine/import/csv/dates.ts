export type DateOrder = 'dmy' | 'mdy';

/** English, and the German, French, Spanish, Italian, Dutch and Portuguese ones that start otherwise. */
const MONTHS = [
  /^(?:jan|jän|ene|gen)/,
  /^(?:feb|f[ée]v)/,
  /^(?:mar|mär|mrz|mrt|maa)/,
  /^(?:apr|avr|abr)/,
  /^(?:may|mai|mag|mei)/,
  /^(?:jun|juin|giu)/,
  /^(?:jul|juil|lug)/,
  /^(?:aug|ao[uû]|ago)/,
  /^(?:sep|set)/,
  /^(?:oct|okt|ott|out)/,
  /^nov/,
  /^(?:dec|d[ée]c|dez|dic)/,
];

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)/;
const DAY_NAME_YEAR =
  /^(?:\p{L}{2,10}\.?,? )?(\d\d?)(?:st|nd|rd|th|\.)?[- /]?(\p{L}{3,10})\.?,?[- /]?(\d{4}|\d\d)/u;
const NAME_DAY_YEAR = /^(?:\p{L}{2,10}\.?,? )?(\p{L}{3,10})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4}|\d\d)/u;
const TIME =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?:\s?([ap])\.?m\.?)?(?: ?(Z|UTC|GMT|[+-](?:0\d|1[0-5])(?::?[0-5]\d)?))?$/i;
/** Spreadsheets read a year of two digits as one from 1930 to 2029. */
const CENTURY_TURNS_AT = 30;

export interface Moment {
  /** In ISO 8601. */
  readonly text: string;
  readonly hasTime: boolean;
  readonly hasZone: boolean;
}

export function readTime(text: string): Moment | undefined {
  const [, hours, minutes = '', seconds = '00', fraction, half, zone] = TIME.exec(text) ?? [];
  if (hours === undefined || Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59)
    return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const offset = zone === undefined ? '' : /^[+-]/.test(zone) ? zone : 'Z';
  return {
    text: `${String(hour).padStart(2, '0')}:${minutes}:${seconds}${fraction ? `.${fraction}` : ''}${offset}`,
    hasTime: true,
    hasZone: offset !== '',
  };
}

const monthOf = (name = ''): number => MONTHS.findIndex((start) => start.test(name.toLowerCase())) + 1;

function dateAtStart(
  text: string,
  order: DateOrder,
): [length: number, year: string, month: number, day: number] | undefined {
  let match = YEAR_FIRST.exec(text);
  if (match) return [match[0].length, match[1]!, Number(match[3]), Number(match[4])];
  if ((match = YEAR_LAST.exec(text))) {
    // 1.2.10 is a version.
    if (match[2] === '.' && match[0].length < 8) return undefined;
    const [first, second] = [Number(match[1]), Number(match[3])];
    return order === 'dmy'
      ? [match[0].length, match[4]!, second, first]
      : [match[0].length, match[4]!, first, second];
  }
  if ((match = DAY_NAME_YEAR.exec(text)))
    return [match[0].length, match[3]!, monthOf(match[2]), Number(match[1])];
  match = NAME_DAY_YEAR.exec(text);
  return match ? [match[0].length, match[3]!, monthOf(match[1]), Number(match[2])] : undefined;
}

/** A date, with or without a time, in the spellings that spreadsheets write. */
export function readDate(text: string, order: DateOrder): Moment | undefined {
  const found = dateAtStart(text, order);
  if (!found) return undefined;
  const [length, yearText, month, day] = found;
  const year =
    Number(yearText) + (yearText.length > 2 ? 0 : Number(yearText) < CENTURY_TURNS_AT ? 2000 : 1900);
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? (isLeap ? 29 : 28) : [4, 6, 9, 11].includes(month) ? 30 : 31;
  if (year < 1 || month < 1 || month > 12 || day < 1 || day > days) return undefined;
  const date = [
    String(year).padStart(4, '0'),
    String(month).padStart(2, '0'),
    String(day).padStart(2, '0'),
  ].join('-');
  if (length === text.length) return { text: date, hasTime: false, hasZone: false };
  const time = /^(?:T|,? )/.test(text.slice(length)) && readTime(text.slice(length + 1).trimStart());
  return time ? { ...time, text: `${date} ${time.text}` } : undefined;
}
