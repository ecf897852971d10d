import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import react from '@vitejs/plugin-react';
import { build, type InlineConfig, type Plugin, type Rolldown } from 'vite';
import { CONTENT_SECURITY_POLICY } from '../../engine/share/headers.ts';
import { DOCUMENT_ELEMENT, TEMPLATE_FILE } from '../../engine/export/page.ts';

const sha256 = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('base64');

/** One script and one style sheet, with the fonts inside. */
async function bundle(input: string, config: InlineConfig): Promise<{ script: string; style: string }> {
  const { output } = (await build({
    ...config,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    build: {
      write: false,
      cssCodeSplit: false,
      assetsInlineLimit: Infinity,
      chunkSizeWarningLimit: Infinity,
      // Only the loader of further chunks uses import.meta, and here there are none.
      rolldownOptions: { input, output: { format: 'iife' }, transform: { define: { 'import.meta': '{}' } } },
    },
  })) as Rolldown.RolldownOutput;
  const sheet = output.find((file) => file.fileName.endsWith('.css'));
  return { script: output[0].code, style: sheet?.type === 'asset' ? String(sheet.source) : '' };
}

async function exportPage(): Promise<string> {
  const { script, style } = await bundle('app/viewer/main.tsx', { plugins: [react()] });
  // In a string or a pattern, these would end the script's element, or be changed by the HTML parser.
  const inline = script.replace(/<(?=\/?script|!--)/gi, '\\x3c').replaceAll('\0', '\\x00');
  const policy = `default-src 'none'; script-src 'sha256-${sha256(inline)}'; style-src 'unsafe-inline'; font-src data:; base-uri 'none'; form-action 'none'`;
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>Planscope: exported plan</title><style>${style}</style></head><body><div id="root"></div>`,
    `<noscript>This plan needs JavaScript.</noscript>${DOCUMENT_ELEMENT}</script>`,
    `<script>${inline}</script></body></html>\n`,
  ].join('\n');
}

/** For a server that sends files as they lie: `planscope serve`, or nginx with gzip_static. */
async function precompress(path: string): Promise<void> {
  await writeFile(`${path}.gz`, await promisify(gzip)(await readFile(path), { level: 9 }));
}

/** Adds to the built app its security policy, the page for HTML exports and the service worker. */
export function release(): Plugin {
  return {
    name: 'planscope-release',
    apply: 'build',
    transformIndexHtml: () => [
      {
        tag: 'meta',
        attrs: { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY },
        injectTo: 'head-prepend',
      },
    ],
    async generateBundle() {
      this.emitFile({ type: 'asset', fileName: TEMPLATE_FILE, source: await exportPage() });
    },
    async writeBundle({ dir = '' }) {
      const names = (await readdir(dir, { recursive: true, withFileTypes: true })).filter((entry) =>
        entry.isFile(),
      );
      const files = await Promise.all(
        names.map(async ({ parentPath, name }) => {
          const url = relative(dir, join(parentPath, name)).replaceAll(sep, '/');
          // Every name under assets/ holds a hash of the content.
          return { url, revision: url.startsWith('assets/') ? null : sha256(await readFile(join(dir, url))) };
        }),
      );
      await Promise.all(
        files
          .filter(({ url }) => /\.(?:js|css|html|txt|md|ttf)$/.test(url))
          .map(({ url }) => precompress(join(dir, url))),
      );
      const define = { RELEASE_FILES: JSON.stringify(files.toSorted((a, b) => a.url.localeCompare(b.url))) };
      await writeFile(
        join(dir, 'service-worker.js'),
        (await bundle('app/offline/service-worker.ts', { define })).script,
      );
    },
  };
}
