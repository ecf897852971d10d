/** A number with the digits that it was printed with: `1.00` says more than `1`, and query ids exceed 2^53. */
export class Decimal {
  readonly text: string;
  readonly value: number;

  constructor(text: string) {
    this.text = text;
    this.value = Number(text);
  }

  get decimals(): number {
    const point = this.text.indexOf('.');
    return point < 0 ? 0 : this.text.length - point - 1;
  }

  toString(): string {
    return this.text;
  }
}

export type Scalar = string | boolean | Decimal | null;
export type Value = Scalar | List | Group;
export type List = readonly Value[];
/** Named values, in the order that they were printed. */
export type Group = ReadonlyMap<string, Value>;

export const isGroup = (value: Value | undefined): value is Group => value instanceof Map;
export const isList = (value: Value | undefined): value is List => Array.isArray(value);
export const isScalar = (value: Value): value is Scalar => !isGroup(value) && !isList(value);

export function getNumber(group: Group | undefined, name: string): number | undefined {
  const value = group?.get(name);
  return value instanceof Decimal ? value.value : undefined;
}

export function getText(group: Group | undefined, name: string): string | undefined {
  const value = group?.get(name);
  return typeof value === 'string' ? value : undefined;
}

export function getGroup(group: Group | undefined, name: string): Group | undefined {
  const value = group?.get(name);
  return isGroup(value) ? value : undefined;
}

export function getList(group: Group | undefined, name: string): List {
  const value = group?.get(name);
  return isList(value) ? value : [];
}

export function getGroups(group: Group | undefined, name: string): Group[] {
  return getList(group, name).filter(isGroup);
}

/** Any value on one line. */
export function inlineText(value: Value): string {
  if (isList(value))
    return value.map((item) => (isScalar(item) ? String(item) : `(${inlineText(item)})`)).join(', ');
  if (isGroup(value)) return [...value].map(([name, item]) => `${name}: ${inlineText(item)}`).join(', ');
  return String(value);
}
