import { proxy, type Remote } from 'comlink';
import { pack } from '../../engine/import/packed.ts';
import { CANCELLED, RunFailure } from '../../engine/postgres/errors.ts';
import type { DatabaseImage } from '../../engine/postgres/start.ts';
import type { OwnDatabase } from '../../engine/share/document.ts';
import type { BuildRequest, BuildResult, Outcome, Progress, WorkerApi } from '../runner/protocol.ts';
import { engineFolderUrl, WorkerHandle } from '../runner/worker-handle.ts';
import { findDatabase, receivedScripts, refreshDatabases, saveDatabase } from './databases.ts';
import { cachedImage, cacheImage } from './storage.ts';

/** On a worker that is used for nothing else, so that ending it loses nothing and frees all its memory. */
export async function onOwnWorker<Value>(
  send: (api: Remote<WorkerApi>) => Promise<Outcome<Value>>,
  signal?: AbortSignal,
): Promise<Value> {
  if (signal?.aborted) throw new RunFailure(CANCELLED);
  const worker = new WorkerHandle();
  const stop = (): void => worker.end(CANCELLED);
  signal?.addEventListener('abort', stop);
  try {
    return await worker.call(send);
  } finally {
    signal?.removeEventListener('abort', stop);
    worker.end();
  }
}

export function build(
  request: Omit<BuildRequest, 'folderUrl'>,
  report: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<BuildResult> {
  return onOwnWorker((api) => api.build({ ...request, folderUrl: engineFolderUrl() }, proxy(report)), signal);
}

/** The last image stays at hand, also where the browser has no room for it. */
let latest: { revision: string; image: DatabaseImage } | undefined;

export async function keepImage(database: OwnDatabase, image: DatabaseImage): Promise<void> {
  latest = { revision: database.revision, image };
  await cacheImage(database, image).catch(() => {});
}

export async function keptImage(database: OwnDatabase): Promise<DatabaseImage | undefined> {
  return latest?.revision === database.revision ? latest.image : cachedImage(database).catch(() => undefined);
}

/** Throws a RunFailure. */
export async function imageOf(
  wanted: OwnDatabase,
  report: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<DatabaseImage> {
  await refreshDatabases();
  const known = findDatabase(wanted);
  const kept = known && (await keptImage(known));
  if (kept) return kept;

  const received = receivedScripts.get(wanted.revision);
  const scripts = known?.scripts ?? (received && (await Promise.all(received.map(pack))));
  if (!scripts) {
    throw new RunFailure({
      kind: 'engine',
      message: `The database “${wanted.name}” is not in this browser.`,
      hint: 'Import its files or its export, or choose another one in the Database menu.',
    });
  }
  const { image, summary } = await build({ scripts, image: undefined, sources: [] }, report, signal);
  if (!known)
    await saveDatabase(
      wanted.id,
      (current) => current ?? { ...wanted, savedAt: Date.now(), scripts, summary },
    );
  await keepImage(known ?? wanted, image);
  return image;
}
