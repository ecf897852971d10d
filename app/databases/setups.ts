import type { Draft } from '../state/draft.ts';
import { readStored, writeStored } from '../state/storage.ts';

/** A Setup is written for one database, so each of a person's own keeps its own. The two samples share one. */
const keyOf = (id: string | undefined): string => `planscope.setup.${id ?? 'samples'}`;

/** False when the browser would not store it. */
export function putSetupAside({ ownDatabase, setup }: Draft): boolean {
  return writeStored(keyOf(ownDatabase?.id), { version: 1, setup });
}

export function setupPutAside(id: string | undefined): string {
  const setup = readStored(keyOf(id))?.setup;
  return typeof setup === 'string' ? setup : '';
}

export const forgetSetup = (id: string): void => void writeStored(keyOf(id), null);
