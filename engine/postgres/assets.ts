import type { DatabaseName } from '../samples/databases.ts';
import type { Binaries } from './wasm/machine.ts';

export const EXTENSIONS = ['pg_overexplain', 'pg_plan_advice', 'file_fdw'] as const;

/**
 * The engine's large files. They are stored gzipped, so they are small on any static host, and named `.bin`,
 * so that no host takes it upon itself to label or unpack them.
 */
export type AssetName = 'postgres' | 'runtime' | DatabaseName;

export const assetFile = (name: AssetName): string => `${name}.bin`;

/** Where a build put the engine's files, relative to the page, and how large each is. */
export interface AssetManifest {
  readonly folder: string;
  readonly bytes: Readonly<Record<AssetName, number>>;
}

/** Gives an asset's unpacked content. */
export type AssetReader = (name: AssetName) => Promise<Blob>;

export async function loadBinaries(folder: URL, read: AssetReader): Promise<Binaries> {
  const [wasm, runtimeFiles] = await Promise.all([
    read('postgres').then(async (blob) => WebAssembly.compile(await blob.arrayBuffer())),
    read('runtime'),
  ]);
  const extensions = Object.fromEntries(EXTENSIONS.map((name) => [name, new URL(`${name}.tar.gz`, folder)]));
  return { wasm, runtimeFiles, extensions };
}
