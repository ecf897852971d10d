import { readdir, readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import type { Plugin } from 'vite';
import type { AssetManifest } from '../../engine/postgres/assets.ts';

/** Puts the engine's files into the build, and serves them during development. */
export function engineAssets(location: URL, manifest: AssetManifest): Plugin {
  return {
    name: 'planscope-engine-assets',
    configureServer(server) {
      server.middlewares.use(`/${manifest.folder}`, sirv(fileURLToPath(location), { dev: true }));
    },
    async generateBundle(_options, bundle) {
      // PGlite names its own uncompressed copies, which it never loads when it is given ours.
      for (const name of Object.keys(bundle))
        if (/\/(pglite|initdb)-[^/]*\.(wasm|data)$/.test(name)) delete bundle[name];
      for (const name of await readdir(location)) {
        const source = await readFile(new URL(name, location));
        this.emitFile({ type: 'asset', fileName: manifest.folder + name, source });
      }
    },
  };
}
