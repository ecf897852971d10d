import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { assetFile, type AssetReader } from '../engine/postgres/assets.ts';

export function diskReader(folder: URL): AssetReader {
  return async (name) =>
    new Blob([await promisify(gunzip)(await readFile(new URL(assetFile(name), folder)))]);
}
