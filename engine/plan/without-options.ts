import { PROPERTIES, type Property } from './properties.ts';
import { isGroup, isList, type Group, type Value } from './value.ts';

type Option = NonNullable<Property['option']>;

/** A statement's output as it would be had these pg_overexplain options been off. */
export function withoutOptions(group: Group, options: readonly Option[]): Group {
  const kept = new Map<string, Value>();
  for (const [name, value] of group) {
    const option = PROPERTIES.get(name)?.option;
    if (option && options.includes(option)) continue;
    if (name === 'Plan' && isGroup(value)) kept.set(name, withoutOptions(value, options));
    else if (name === 'Plans' && isList(value)) {
      kept.set(
        name,
        value.map((child) => (isGroup(child) ? withoutOptions(child, options) : child)),
      );
    } else kept.set(name, value);
  }
  return kept;
}
