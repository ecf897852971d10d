import type { DatabaseName } from '../samples/databases.ts';
import { BUILT_IN_LIBRARIES } from './extensions.ts';
import type { Binaries } from './wasm/machine.ts';

/** The files whose download is worth a progress bar. */
export type LargeAsset = 'postgres' | 'runtime' | DatabaseName;

/**
 * The engine's files. They are stored gzipped, so they are small on any static host, and named `.bin`,
 * so that no host takes it upon itself to label or unpack them.
 */
export type AssetName = LargeAsset | `extension-${string}`;

export const assetFile = (name: AssetName): string => `${name}.bin`;

/** Where a build put the engine's files, relative to the page, and how large each is. */
export interface AssetManifest {
  readonly folder: string;
  readonly bytes: Readonly<Record<LargeAsset, number>>;
}

/** Gives an asset's unpacked content. */
export type AssetReader = (name: AssetName) => Promise<ArrayBuffer>;

export async function loadBinaries(read: AssetReader, ticker?: WebAssembly.Memory): Promise<Binaries> {
  const [wasm, runtimeFiles] = await Promise.all([
    read('postgres').then((bytes) => WebAssembly.compile(bytes)),
    read('runtime'),
    // Every start loads these, so they are asked for beside the rest.
    ...BUILT_IN_LIBRARIES.map((name) => read(`extension-${name}`)),
  ]);
  return { wasm, runtimeFiles, ticker, readBundle: (name) => read(`extension-${name}`) };
}
