import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { assetFile, loadBinaries } from '../../engine/postgres/assets.ts';
import type { AssetManifest, AssetName } from '../../engine/postgres/assets.ts';
import { dataDirectory } from '../../engine/postgres/data-directory.ts';
import { EXTENSION_BUNDLES } from '../../engine/postgres/extensions.ts';
import { executeScript } from '../../engine/postgres/run-script.ts';
import { Machine } from '../../engine/postgres/wasm/machine.ts';
import { diskReader } from '../engine-files.ts';
import { withQuickClock } from './quick-clock.ts';
import { withServerSizes } from './server-sizes.ts';

const ROOT = pathToFileURL(`${process.cwd()}/`);
const CACHE = new URL('.cache/', ROOT);
const SHOP_SQL = new URL('engine/samples/shop.sql', ROOT);
const FUNCTIONS_SQL = new URL('engine/postgres/statistics-only.sql', ROOT);
const PGLITE = new URL('./', pathToFileURL(createRequire(ROOT).resolve('@electric-sql/pglite')));

/** Whatever decides the assets' content. */
const INPUTS = [
  new URL('../package.json', PGLITE),
  SHOP_SQL,
  FUNCTIONS_SQL,
  ...[
    'cli/build/engine-assets.ts',
    'cli/build/quick-clock.ts',
    'cli/build/server-sizes.ts',
    'engine/postgres/assets.ts',
    'engine/postgres/extensions.ts',
    'engine/postgres/wasm/machine.ts',
  ].map((path) => new URL(path, ROOT)),
];

// Nothing here can create a database, and the templates are two thirds of the data directory.
const DROP_TEMPLATES = `
  ALTER DATABASE template0 IS_TEMPLATE false; DROP DATABASE template0;
  ALTER DATABASE template1 IS_TEMPLATE false; DROP DATABASE template1;`;

async function snapshot(machine: Machine): Promise<Uint8Array> {
  await executeScript(machine, 'VACUUM (FREEZE)');
  return new Uint8Array(await (await dataDirectory(machine)).arrayBuffer());
}

async function build(folder: URL): Promise<void> {
  const write = (name: AssetName, bytes: Uint8Array) =>
    writeFile(new URL(assetFile(name), folder), gzipSync(bytes, { level: 9 }));
  await write('postgres', withQuickClock(withServerSizes(await readFile(new URL('pglite.wasm', PGLITE)))));
  await write('runtime', await readFile(new URL('pglite.data', PGLITE)));
  for (const name of EXTENSION_BUNDLES) {
    await copyFile(new URL(`${name}.tar.gz`, PGLITE), new URL(assetFile(`extension-${name}`), folder));
  }

  const machine = await Machine.start(await loadBinaries(diskReader(folder)));
  await executeScript(machine, DROP_TEMPLATES);
  await executeScript(machine, await readFile(FUNCTIONS_SQL, 'utf8'));
  await write('empty', await snapshot(machine));
  await executeScript(machine, await readFile(SHOP_SQL, 'utf8'));
  await write('shop', await snapshot(machine));
}

/** Makes the engine's files and database snapshots, unless the cache has them for these inputs. */
export async function ensureEngineAssets(): Promise<{ location: URL; manifest: AssetManifest }> {
  const hash = createHash('sha256');
  for (const input of INPUTS) hash.update(await readFile(input));
  const folder = `engine-${hash.digest('hex').slice(0, 12)}/`;
  const location = new URL(folder, CACHE);

  if (!existsSync(location)) {
    const unfinished = new URL(`unfinished-${process.pid}/`, CACHE);
    await mkdir(unfinished, { recursive: true });
    try {
      await build(unfinished);
      if (!existsSync(location)) await rename(unfinished, location);
    } finally {
      await rm(unfinished, { recursive: true, force: true });
    }
  }

  const size = async (name: AssetName) => (await stat(new URL(assetFile(name), location))).size;
  const bytes = {
    postgres: await size('postgres'),
    runtime: await size('runtime'),
    shop: await size('shop'),
    empty: await size('empty'),
  };
  return { location, manifest: { folder: `assets/${folder}`, bytes } };
}
