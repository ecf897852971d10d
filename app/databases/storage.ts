import type { DBSchema } from 'idb';
import type { DatabaseSummary } from '../../engine/import/build.ts';
import type { PackedScript } from '../../engine/import/packed.ts';
import type { DatabaseImage } from '../../engine/postgres/start.ts';
import type { OwnDatabase } from '../../engine/share/document.ts';
import { connector } from '../state/indexed-db.ts';

/** A database is the SQL that made it, which any later PostgreSQL can run again. */
export interface StoredDatabase extends OwnDatabase {
  readonly savedAt: number;
  readonly scripts: readonly PackedScript[];
  readonly summary: DatabaseSummary;
}

/** What the scripts came to. It only saves time, and is good for one revision on one build of the engine. */
interface CachedImage {
  readonly revision: string;
  readonly engine: string;
  readonly image: DatabaseImage;
}

interface Stores extends DBSchema {
  databases: { key: string; value: StoredDatabase };
  images: { key: string; value: CachedImage };
}

const connect = connector<Stores>('planscope-databases', 1, (created) => {
  created.createObjectStore('databases', { keyPath: 'id' });
  created.createObjectStore('images');
});

export async function allDatabases(): Promise<StoredDatabase[]> {
  return (await connect()).getAll('databases');
}

/** Reads and writes in one transaction, so that it neither undoes another tab's change nor leaves half of its own. */
export async function changeDatabase(
  id: string,
  change: (stored: StoredDatabase | undefined) => StoredDatabase | undefined,
): Promise<StoredDatabase | undefined> {
  const transaction = (await connect()).transaction(['databases', 'images'], 'readwrite', {
    durability: 'strict',
  });
  const [databases, images] = [transaction.objectStore('databases'), transaction.objectStore('images')];
  const write = async (): Promise<StoredDatabase | undefined> => {
    const stored = await databases.get(id);
    const changed = change(stored);
    await (changed ? databases.put(changed) : databases.delete(id));
    if (changed?.revision !== stored?.revision) await images.delete(id);
    return changed;
  };
  return (await Promise.all([write(), transaction.done]))[0];
}

export async function cachedImage({ id, revision }: OwnDatabase): Promise<DatabaseImage | undefined> {
  const cached = await (await connect()).get('images', id);
  return cached?.revision === revision && cached.engine === ENGINE_ASSETS.folder ? cached.image : undefined;
}

export async function cacheImage({ id, revision }: OwnDatabase, image: DatabaseImage): Promise<void> {
  const transaction = (await connect()).transaction(['databases', 'images'], 'readwrite');
  const write = async (): Promise<void> => {
    if ((await transaction.objectStore('databases').get(id))?.revision !== revision) return;
    await transaction.objectStore('images').put({ revision, engine: ENGINE_ASSETS.folder, image }, id);
  };
  await Promise.all([write(), transaction.done]);
}

/** Makes room for what cannot be made again. */
export async function dropImages(): Promise<void> {
  await (await connect()).clear('images');
}
