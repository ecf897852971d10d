export type DecimalMark = '.' | ',';

const CURRENCY = /^(-?)[$€£¥₹] ?| ?[$€£¥₹]$/;
const SHAPES: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^([+-]?)(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d+))?(e[+-]?\d{1,3})?$/i,
  ',': /^([+-]?)(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d+))?(e[+-]?\d{1,3})?$/i,
};
const LONGEST = 100;

/** A number as PostgreSQL reads it, from one with grouped digits, a currency sign or an accountant's brackets. */
export function readNumber(text: string, mark: DecimalMark): string | undefined {
  if (text.length > LONGEST) return undefined;
  const plain = text
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace('−', '-')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(CURRENCY, '$1');
  const [, sign, whole, fraction, exponent = ''] = SHAPES[mark].exec(plain) ?? [];
  if (!whole && !fraction) return undefined;
  return `${sign === '-' ? '-' : ''}${whole!.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
}

/** A postcode or a telephone number, which would lose something as a number. */
export const isCode = (text: string): boolean => /^(?:0\d|\+\d[\d ]{6,}$|\d+e\d+$)/i.test(text);
