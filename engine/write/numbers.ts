import { PROPERTIES } from '../plan/properties.ts';
import { getNumber, type Decimal, type Group } from '../plan/value.ts';

/**
 * A number with the digits that PostgreSQL prints for this property. It differs from the source only when a
 * program has parsed and printed the JSON, which turns 0.290 into 0.29.
 */
export function printedNumber(name: string, number: Decimal, group: Group, fractionalRows: boolean): string {
  const isRunRows = name === 'Actual Rows' && fractionalRows && getNumber(group, 'Actual Loops') !== 0;
  const decimals = isRunRows ? 2 : (PROPERTIES.get(name)?.decimals ?? 0);
  if (/e/i.test(number.text) && Number.isFinite(number.value)) {
    return number.value.toLocaleString('en-US', {
      useGrouping: false,
      minimumFractionDigits: decimals,
      maximumFractionDigits: 20,
    });
  }
  if (number.decimals >= decimals) return number.text;
  return number.text + (number.decimals === 0 ? '.' : '') + '0'.repeat(decimals - number.decimals);
}
