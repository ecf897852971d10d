import { isCode } from './numbers.ts';
import { COLUMN_TYPES, isBlank, READERS, type ColumnType, type Spelling } from './types.ts';

/** Numbers depend only on the decimal mark and dates only on the order, so these two cover all four spellings. */
export const SPELLINGS = [
  { decimalMark: '.', dateOrder: 'mdy' },
  { decimalMark: ',', dateOrder: 'dmy' },
] as const satisfies readonly Spelling[];

export const NUMBER_TYPES: readonly ColumnType[] = ['integer', 'bigint', 'numeric'];
export const DATE_TYPES: readonly ColumnType[] = ['date', 'timestamp', 'timestamptz'];

/** Which types all the values of one column fit, under each spelling. */
export class ColumnSurvey {
  readonly #fitting: ColumnType[][] = SPELLINGS.map(() => [...COLUMN_TYPES]);
  #hasValue = false;
  /** A value that is another date when day and month are swapped. */
  swappable: string | undefined;
  /** A value that is a thousand times more with the other decimal mark. */
  grouped: string | undefined;
  #currency: string | undefined;

  add(cell: string): void {
    const text = cell.trim();
    if (isBlank(text)) return;
    this.#hasValue = true;
    if (this.grouped === undefined && /\d[.,]\d{3}/.test(text)) this.grouped = text;
    const currency = /[$€£¥₹]/.exec(text)?.[0];
    const isOtherCurrency = currency !== undefined && currency !== (this.#currency ??= currency);
    SPELLINGS.forEach((spelling, index) => {
      const types = this.#fitting[index]!;
      // A wider type of the same family takes all that a narrower one does.
      let fitted: readonly ColumnType[] | undefined;
      for (let at = 0; at < types.length - 1; at++) {
        const type = types[at]!;
        if (fitted?.includes(type)) continue;
        const isNumber = NUMBER_TYPES.includes(type);
        if (READERS[type](text, spelling) === undefined || (isNumber && (isOtherCurrency || isCode(text))))
          types.splice(at--, 1);
        else fitted = isNumber ? NUMBER_TYPES : DATE_TYPES.includes(type) ? DATE_TYPES : undefined;
      }
    });
    if (
      this.swappable === undefined &&
      /^\d\d?[-/.]/.test(text) &&
      this.#fitting.every((types) => types.includes('timestamptz'))
    ) {
      const [first, second] = SPELLINGS.map((spelling) => READERS.timestamptz(text, spelling));
      if (first !== second) this.swappable = text;
    }
  }

  get isEmpty(): boolean {
    return !this.#hasValue;
  }

  /** For each of SPELLINGS, the narrowest type. */
  get types(): ColumnType[] {
    return this.#fitting.map((types) => (this.#hasValue ? types[0]! : 'text'));
  }

  /** The one spelling under which the values are of this family, if there is just one. */
  only(family: readonly ColumnType[]): Spelling | undefined {
    const fitting = SPELLINGS.filter((_spelling, index) => family.includes(this.types[index]!));
    return fitting.length === 1 ? fitting[0] : undefined;
  }
}

/** What the columns that leave no doubt agree on. */
export function agreed<Key extends keyof Spelling>(
  columns: readonly ColumnSurvey[],
  family: readonly ColumnType[],
  key: Key,
): Spelling[Key] | undefined {
  const told = new Set(columns.flatMap((column) => column.only(family)?.[key] ?? []));
  return told.size === 1 ? ([...told][0] as Spelling[Key]) : undefined;
}
