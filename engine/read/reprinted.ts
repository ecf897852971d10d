import { inPrintOrder } from '../plan/print-order.ts';
import { PROPERTIES } from '../plan/properties.ts';
import { Decimal, getGroup, isGroup, isList, isScalar, type Group, type Value } from '../plan/value.ts';
import { numberOrText } from '../text-lines/form.ts';

function restore(value: Value, name: string, sorts: boolean): Value {
  if (isList(value)) return value.map((item) => restore(item, name, sorts));
  if (isGroup(value)) {
    const entries = [...value].map(([own, item]): [string, Value] => [own, restore(item, own, sorts)]);
    return new Map(sorts ? inPrintOrder(entries, name) : entries);
  }
  const property = PROPERTIES.get(name);
  if (property?.kind !== 'number') return value;
  if (typeof value === 'string') return numberOrText(value);
  const isWhole = property.decimals === undefined && value instanceof Decimal && value.text.endsWith('.0');
  return isWhole && name !== 'Actual Rows' ? new Decimal(value.text.slice(0, -2)) : value;
}

/**
 * Undoes what programs do to a plan that passes through them: jsonb and others sort the names, and some print
 * numbers as strings or whole ones with a point. A program treats all nodes alike, so the root tells.
 */
export function asPrinted(statement: Group): Group {
  const root = getGroup(statement, 'Plan') ?? new Map<string, Value>();
  const [[firstOfRoot], [firstOfStatement]] = [root.keys(), statement.keys()];
  const sorts =
    firstOfRoot !== 'Node Type' || (firstOfStatement !== 'Plan' && firstOfStatement !== 'Query Text');
  const isRetyped = [...root].some(
    ([name, value]) => isScalar(value) && restore(value, name, false) !== value,
  );
  return sorts || isRetyped ? (restore(statement, 'Query', sorts) as Group) : statement;
}
