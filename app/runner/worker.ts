import { expose } from 'comlink';
import { loadBinaries, type AssetName } from '../../engine/postgres/assets.ts';
import { asRunError } from '../../engine/postgres/errors.ts';
import { Session } from '../../engine/postgres/session.ts';
import type { Binaries } from '../../engine/postgres/wasm/machine.ts';
import { traceExecutor } from '../../engine/trace/executor-trace.ts';
import { tracePlanner } from '../../engine/trace/planner-trace.ts';
import { race } from '../../engine/trace/race.ts';
import { whyNot } from '../../engine/trace/why-not.ts';
import { download } from './download.ts';
import type { Outcome, Progress, WorkerApi } from './protocol.ts';

let session: Session | undefined;
let binaries: Binaries | undefined;
const downloaded = new Map<AssetName, Blob>();

/** Errors cross to the page as values: a thrown one would lose its fields. */
async function outcome<Value>(work: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (thrown) {
    return { error: asRunError(thrown) };
  }
}

function withSession<Value>(work: (open: Session) => Promise<Value>): Promise<Outcome<Value>> {
  return outcome(() => (session ? work(session) : Promise.reject(new Error('No database is open.'))));
}

function progressReader(folder: URL, names: readonly AssetName[], report: (progress: Progress) => void) {
  const missing = names.filter((name) => !downloaded.has(name));
  const totalBytes = missing.reduce((sum, name) => sum + ENGINE_ASSETS.bytes[name], 0);
  let loadedBytes = 0;
  return async (name: AssetName): Promise<Blob> => {
    const blob =
      downloaded.get(name) ??
      (await download(folder, name, (count) =>
        report({ step: 'download', loadedBytes: (loadedBytes += count), totalBytes }),
      ));
    downloaded.set(name, blob);
    return blob;
  };
}

const api: WorkerApi = {
  ping: async () => ({ value: true }),

  // The lock is never released, so the page is granted it exactly when this worker is gone.
  holdLock: (name) =>
    new Promise(
      (resolve) => void navigator.locks.request(name, () => new Promise(() => resolve({ value: true }))),
    ),

  open: ({ folderUrl, database, setup, saved, cancelFlag }, report) =>
    outcome(async () => {
      session = undefined;
      const folder = new URL(folderUrl);
      const read = progressReader(
        folder,
        saved ? ['postgres', 'runtime'] : ['postgres', 'runtime', database],
        report,
      );
      const [loaded, files] = await Promise.all([
        binaries ?? loadBinaries(folder, read),
        saved?.files ?? read(database),
      ]);
      binaries = loaded;
      const hasSetup = !saved && setup.trim() !== '';
      report({ step: hasSetup ? 'setup' : 'start' });
      const shouldCancel = (): boolean => cancelFlag !== undefined && Atomics.load(cancelFlag, 0) !== 0;
      session = await Session.open(binaries, { files, setup: saved?.setup ?? setup }, shouldCancel);
      return { notices: session.setupNotices, saved: hasSetup ? await session.save() : saved };
    }),

  explain: (request) => withSession((open) => open.explain(request)),
  rows: (request, start) => withSession((open) => open.rows(request, start)),
  tracePlanner: (target) => withSession((open) => tracePlanner(open, target)),
  traceExecutor: (target, mode) => withSession((open) => traceExecutor(open, target, mode)),
  whyNot: (target, planNodeId) => withSession((open) => whyNot(open, target, planNodeId)),
  race: (target, forcing) => withSession((open) => race(open, target, forcing)),
  schema: () => withSession((open) => open.schema()),
  reset: () => withSession((open) => open.reset()),
};

expose(api);
