export type Stored = Readonly<Record<string, unknown>>;
type Area = 'localStorage' | 'sessionStorage';

/** Undefined when nothing usable is stored, or the browser blocks storage. */
export function readStored(key: string, area: Area = 'localStorage'): Stored | undefined {
  try {
    const value: unknown = JSON.parse(globalThis[area].getItem(key) ?? 'null');
    return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

/** False when storage is full or blocked. */
export function writeStored(key: string, value: object | null, area: Area = 'localStorage'): boolean {
  try {
    globalThis[area].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** `crypto.randomUUID` is missing from pages that are served without HTTPS. */
export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join('-');
}
