import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { Worker } from 'node:worker_threads';
import { gunzip } from 'node:zlib';
import { assetFile, type AssetReader } from '../engine/postgres/assets.ts';
import { tick, tickerMemory } from '../engine/postgres/wasm/ticker.ts';

export function diskReader(folder: URL): AssetReader {
  return async (name) =>
    new Uint8Array(await promisify(gunzip)(await readFile(new URL(assetFile(name), folder)))).buffer;
}

/** Undefined without a second core. The thread does not keep the process alive. */
export function startTicker(): WebAssembly.Memory | undefined {
  if (availableParallelism() < 2) return undefined;
  const memory = tickerMemory();
  const code = `(${tick.toString()})(require('node:worker_threads').workerData)`;
  new Worker(code, { eval: true, workerData: memory.buffer, execArgv: [] }).on('error', () => {}).unref();
  return memory;
}
