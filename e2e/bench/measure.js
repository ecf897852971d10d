import { once } from 'node:events';
import { createServer } from 'node:http';
import { chromium } from '@playwright/test';
import sirv from 'sirv';
import { runnerImport } from 'vite';
import { launchOptions } from '../browser.js';
import { startServer } from '../cli.js';

/** Node.js 20 cannot import TypeScript by itself. */
const importSource = async (path) => (await runnerImport(`./${path}`, { configFile: false })).module;

export const importEngine = () => importSource('engine/testing/for-benchmarks.ts');

/** Gives `work` a function that opens the built app in a browser profile of its own. */
export async function inBrowser(work) {
  const [server, browser] = await Promise.all([startServer(), chromium.launch(launchOptions)]);
  const { App } = await importSource('e2e/app.ts');
  const newApp = async (options = {}) => {
    const context = await browser.newContext({
      viewport: { width: 1440, height: 900 },
      serviceWorkers: 'block',
      permissions: ['clipboard-read', 'clipboard-write'],
      ...options,
    });
    context.setDefaultTimeout(600_000);
    return new App(await context.newPage(), server.url);
  };
  try {
    return await work(newApp, browser);
  } finally {
    await browser.close();
    server.stop();
  }
}

/** As a static host would, with these headers. */
export async function serveFolder(folder, headers = {}) {
  const setHeaders = (response) => Object.entries(headers).forEach((header) => response.setHeader(...header));
  const server = createServer(sirv(folder, { dev: true, setHeaders })).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    stop: () => server.close().closeAllConnections(),
  };
}

export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export async function repeat(times, measure) {
  const values = [];
  for (let run = 0; run < times; run++) values.push(await measure());
  return values;
}

/** Prints rows of the same keys as a Markdown table. */
export function printTable(title, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const keys = Object.keys(rows[0]);
  console.log(
    [
      `\n## ${title}\n`,
      line(keys),
      line(keys.map(() => '---')),
      ...rows.map((row) => line(Object.values(row))),
    ].join('\n'),
  );
}
