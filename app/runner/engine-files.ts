import { loadBinaries, type AssetName, type LargeAsset } from '../../engine/postgres/assets.ts';
import type { DatabaseImage } from '../../engine/postgres/start.ts';
import type { Binaries } from '../../engine/postgres/wasm/machine.ts';
import { tickerMemory } from '../../engine/postgres/wasm/ticker.ts';
import type { DatabaseName } from '../../engine/samples/databases.ts';
import { download } from './download.ts';
import type { Progress } from './protocol.ts';

/** Each report draws the page again, which takes a core from the download. */
const REPORT_EVERY_MS = 250;

let binaries: Binaries | undefined;
const downloaded = new Map<AssetName, ArrayBuffer>();

let ticker: WebAssembly.Memory | undefined;

/** It needs shared memory, and a core of its own. If it never starts, the clock simply does not use it. */
function startTicker(): WebAssembly.Memory | undefined {
  if (!crossOriginIsolated || navigator.hardwareConcurrency < 2 || !('Worker' in globalThis))
    return undefined;
  const memory = tickerMemory();
  const worker = new Worker(new URL('./ticker-worker.ts', import.meta.url), {
    type: 'module',
    name: 'clock',
  });
  worker.addEventListener('error', (event) => event.preventDefault());
  // oxlint-disable-next-line unicorn/require-post-message-target-origin -- A worker has no target origin.
  worker.postMessage(memory.buffer);
  return memory;
}

/** PostgreSQL and a data directory, each downloaded once. `start` is a sample database, or files that are at hand. */
export async function engineFiles(
  folderUrl: string,
  start: DatabaseName | DatabaseImage['files'],
  report: (progress: Progress) => void,
): Promise<{ binaries: Binaries; files: DatabaseImage['files'] }> {
  const large: LargeAsset[] =
    typeof start === 'string' ? ['postgres', 'runtime', start] : ['postgres', 'runtime'];
  const totalBytes = large.reduce(
    (sum, name) => sum + (downloaded.has(name) ? 0 : ENGINE_ASSETS.bytes[name]),
    0,
  );
  let [loadedBytes, reportedAt] = [0, performance.now()];
  if (totalBytes > 0) report({ step: 'download', loadedBytes, totalBytes });
  const read = async (name: AssetName): Promise<ArrayBuffer> => {
    const onBytes = (count: number): void => {
      if (!name.startsWith('extension-')) loadedBytes += count;
      if (name.startsWith('extension-') || performance.now() - reportedAt < REPORT_EVERY_MS) return;
      reportedAt = performance.now();
      report({ step: 'download', loadedBytes, totalBytes });
    };
    const bytes = downloaded.get(name) ?? (await download(new URL(folderUrl), name, onBytes));
    downloaded.set(name, bytes);
    return bytes;
  };
  const [loaded, files] = await Promise.all([
    binaries ?? loadBinaries(read, (ticker ??= startTicker())),
    typeof start === 'string' ? read(start) : start,
  ]);
  binaries = loaded;
  return { binaries, files };
}
