import { mkdtempSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { planscope } from '../cli.js';
import { importEngine, inBrowser, printTable, seconds } from './measure.js';

async function withFiles(contents, work) {
  const folder = mkdtempSync(join(tmpdir(), 'planscope-bench-'));
  const paths = Object.entries(contents).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
  try {
    return await work(...paths);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function dump(rowCount) {
  const rows = Array.from({ length: rowCount }, (_, id) =>
    [
      id,
      (id * 7919) % 50_000,
      `2025-0${1 + (id % 9)}-1${id % 10} 12:00:00`,
      (id % 9973) / 100,
      `note ${id.toString(36).repeat(13)}`,
    ].join('\t'),
  );
  return `-- PostgreSQL database dump
CREATE TABLE public.sales (id int NOT NULL, customer int, at timestamp, total numeric, note text);
COPY public.sales (id, customer, at, total, note) FROM stdin;\n${rows.join('\n')}\n\\.
ALTER TABLE ONLY public.sales ADD PRIMARY KEY (id);
CREATE INDEX ON public.sales (customer, at);
-- PostgreSQL database dump complete\n`;
}

/** Runs in the page. */
function watchFrames() {
  window.longestFrameMs = 0;
  let last = performance.now();
  const onFrame = (now) => {
    [window.longestFrameMs, last] = [Math.max(window.longestFrameMs, now - last), now];
    requestAnimationFrame(onFrame);
  };
  requestAnimationFrame(onFrame);
}

export async function benchImporting() {
  const row = await withFiles(
    { 'sales.sql': dump(1_050_000), 'huge.sql': 'CREATE TABLE t (a int);\n' },
    (sales, huge) =>
      inBrowser(async (newApp) => {
        const app = await newApp();
        const { page } = app;
        await app.open();
        await app.editor.waitFor();
        await page.evaluate(watchFrames);
        const importing = await seconds(async () => {
          await page.getByLabel('Open file').setInputFiles(sales);
          await app.button('Import').click();
          await page.getByText('Everything was loaded').waitFor();
        });
        const longestFrameMs = await page.evaluate(() => window.longestFrameMs);
        await app.button('Done').click();
        await app.idle();
        const reopening = await seconds(async () => {
          await page.reload();
          await app.start();
          await app.nodes.first().waitFor();
        });
        truncateSync(huge, 2 ** 31);
        const refusing = await seconds(async () => {
          await page.getByLabel('Open file').setInputFiles(huge);
          await page.getByText('Plan like production instead').waitFor();
        });
        return {
          Dump: `${(statSync(sales).size / 1e6).toFixed(0)} MB`,
          Import: `${importing.toFixed(1)} s`,
          'Longest frame': `${longestFrameMs.toFixed(0)} ms`,
          'Reload to first plan': `${reopening.toFixed(1)} s`,
          'Refusing 2 GB': `${refusing.toFixed(1)} s`,
        };
      }),
  );
  printTable('Importing', [row]);
}

export async function benchProduction() {
  const { startNative, agreement, loadProduction, QUERIES, SCHEMA } = await importEngine();
  const native = await startNative();
  const statistics = await loadProduction(native, 1);
  const rows = [];
  const variants = {
    Defaults: '',
    'SSD, 64 MB work_mem, serial': `SET random_page_cost = 1.1; SET work_mem = '64MB'; SET max_parallel_workers_per_gather = 0`,
  };
  for (const [name, settings] of Object.entries(variants)) {
    await native.run(settings);
    const result = settings ? await native.run(planscope(['statistics-query']).stdout) : statistics;
    const { stdout } = await withFiles({ 'schema.sql': SCHEMA, 'result.txt': result }, (...paths) =>
      planscope(
        ['explain', '--format', 'json', ...paths.flatMap((path) => ['--setup', path])],
        QUERIES.map((sql) => `EXPLAIN ${sql};`).join('\n'),
      ),
    );
    const results = [];
    for (const [index, plan] of JSON.parse(stdout).entries())
      results.push(
        agreement(await native.run(`EXPLAIN (FORMAT JSON) ${QUERIES[index]}`), JSON.stringify([plan])),
      );
    const share = (test) => `${results.filter(test).length} of ${results.length}`;
    rows.push({
      Settings: name,
      'Same shape': share(({ isSameShape }) => isSameShape),
      'Cost within 2 %': share(({ costError }) => costError <= 0.02),
      'Same cost': share(({ costError }) => costError === 0),
    });
  }
  await native.stop();
  printTable('Plans from statistics', rows);
}
