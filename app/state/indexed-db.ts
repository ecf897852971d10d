import { openDB, type DBSchema, type IDBPDatabase } from 'idb';

/** Gives the one connection to a database, and makes a new one when the last has ended. */
export function connector<Stores extends DBSchema>(
  name: string,
  version: number,
  upgrade: (database: IDBPDatabase<Stores>) => void,
): () => Promise<IDBPDatabase<Stores>> {
  let opening: Promise<IDBPDatabase<Stores>> | undefined;
  const forget = (): void => void (opening = undefined);
  return async () => {
    opening ??= openDB<Stores>(name, version, {
      upgrade,
      // A newer release in another tab is waiting to upgrade it.
      blocking(_current, _wanted, { target }) {
        (target as IDBDatabase).close();
        forget();
      },
      terminated: forget,
    });
    opening.catch(forget);
    return opening;
  };
}
