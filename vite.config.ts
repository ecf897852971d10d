/// <reference types="vitest/config" />
import react from '@vitejs/plugin-react';
import { defaultClientConditions, defineConfig } from 'vite';
import { ISOLATION_HEADERS } from './engine/share/headers.ts';
import { ensureEngineAssets } from './cli/build/engine-assets.ts';
import { engineAssets } from './cli/build/engine-plugin.ts';
import { release } from './cli/build/release-plugin.ts';

const LICENSES = { fileName: 'third-party-licenses.md' };

export default defineConfig(async ({ mode }) => {
  const { location, manifest } = await ensureEngineAssets();
  const define = { ENGINE_ASSETS: JSON.stringify(manifest) };

  if (mode === 'cli') {
    return {
      define,
      // With everything bundled, an install has no dependencies to lose.
      ssr: { noExternal: true as const },
      publicDir: false as const,
      logLevel: 'warn' as const,
      build: {
        ssr: 'cli/planscope.ts',
        outDir: 'dist/cli',
        target: 'node20',
        license: LICENSES,
        rolldownOptions: { checks: { eval: false }, output: { chunkFileNames: '[name].js' } },
      },
    };
  }
  return {
    base: './',
    resolve: mode === 'test' ? {} : { conditions: ['planscope-page', ...defaultClientConditions] },
    define,
    plugins: [react(), engineAssets(location, manifest), release()],
    logLevel: mode === 'production' ? ('warn' as const) : undefined,
    build: {
      outDir: 'dist/app',
      license: LICENSES,
      chunkSizeWarningLimit: 4000,
      reportCompressedSize: false,
    },
    worker: {
      format: 'es' as const,
      rolldownOptions: { checks: { eval: false }, external: ['node:module'] },
    },
    optimizeDeps: { exclude: ['@electric-sql/pglite'] },
    server: { headers: ISOLATION_HEADERS },
    test: { include: ['{app,cli,engine}/**/*.test.ts'], testTimeout: 60_000, hookTimeout: 120_000 },
  };
});
