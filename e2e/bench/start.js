import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { planscope } from '../cli.js';
import { inBrowser, median, printTable, repeat, serveFolder } from './measure.js';
import { PEER, PEER_SCRIPTS, servePeer } from './peer.js';
import { figureMs } from './timing.js';

const PLAN = readFileSync('engine/findings/fixtures/misestimate.txt', 'utf8');
const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** Runs in the page. */
async function plainStart(sql) {
  const { PGlite } = await import('/index.js');
  const database = await PGlite.create();
  const cut = sql.lastIndexOf('VACUUM');
  for (const part of [sql.slice(0, cut), sql.slice(cut)]) await database.exec(part);
  return performance.now() / 1000;
}

/** Runs in the page: the moment of the first frame that has a node in it, and the scripts that had arrived by then. */
function watchFirstPlan() {
  window.firstPlan = new Promise((resolve) => {
    const look = () => {
      if (!document.querySelector('[role=treeitem]')) return void requestAnimationFrame(look);
      const scripts = performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('.js'));
      const scriptBytes = scripts.reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0);
      setTimeout(() => resolve({ ms: performance.now(), scriptBytes }));
    };
    look();
  });
}

/** Each in a browser of its own, so that nothing is cached or compiled. */
const visit = (work) =>
  inBrowser(async (newApp) => {
    const app = await newApp();
    await app.page.addInitScript(watchFirstPlan);
    return work(app, () => app.page.evaluate(() => window.firstPlan));
  });

const kilobytes = (bytes) => `${Math.round(bytes / 1000)} kB`;

export async function benchStart() {
  const plain = await serveFolder('node_modules/@electric-sql/pglite/dist', ISOLATION);
  const rounds = await repeat(5, async () => ({
    theirs: await visit(async ({ page }) => {
      await page.goto(`${plain.url}contrib/lo.js`);
      return page.evaluate(plainStart, readFileSync('engine/samples/shop.sql', 'utf8'));
    }),
    ...(await visit(async (app, firstPlan) => {
      const sizes = [];
      app.page
        .context()
        .on(
          'response',
          (response) =>
            /\.bin$|worker-/.test(response.url()) && sizes.push(Number(response.headers()['content-length'])),
        );
      await app.page.goto(app.url);
      return { ours: (await firstPlan()).ms / 1000, wire: sizes.reduce((a, b) => a + b) };
    })),
  }));
  plain.stop();
  const [theirs, ours, wire] = ['theirs', 'ours', 'wire'].map((name) =>
    median(rounds.map((round) => round[name])),
  );
  printTable('First visit', [
    {
      'PGlite.create() and shop.sql': `${theirs.toFixed(1)} s`,
      'Planscope, to the first plan': `${ours.toFixed(1)} s`,
      Ratio: (ours / theirs).toFixed(2),
      'Engine and sample': `${(wire / 1e6).toFixed(1)} MB`,
    },
  ]);

  const link = await visit(async (app, firstPlan) => {
    await app.page.goto(planscope(['link', '--base', app.url], PLAN).stdout.trim());
    return firstPlan();
  });
  const paste = await visit(async (app, firstPlan) => {
    await app.page.context().route(/\/assets\/(?!index-).*\.js$/, () => {});
    await app.page.goto(app.url);
    await app.page.getByLabel('Query editor').fill(PLAN);
    return firstPlan();
  });
  (await servePeer()).stop();
  const peerBytes = PEER_SCRIPTS.reduce(
    (sum, path) => sum + gzipSync(readFileSync(path), { level: 9 }).length,
    0,
  );
  printTable('Gzipped JavaScript', [
    {
      'A link': kilobytes(link.scriptBytes),
      'A paste': kilobytes(paste.scriptBytes),
      [`${PEER} with Vue`]: kilobytes(peerBytes),
    },
  ]);
}

/** Runs in the page. */
async function runToPaint() {
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const old = document.querySelector('[role=tree]');
  const start = performance.now();
  document.querySelector('.run-bar button').click();
  await new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (old.isConnected || !document.querySelector('[role=treeitem]')) return;
      observer.disconnect();
      resolve();
    });
    observer.observe(document.body, { childList: true, subtree: true });
  });
  await painted();
  return performance.now() - start;
}

/** The resident memory of the page's process, which holds its workers too. Linux only. */
async function residentMegabytes(browser, page) {
  await page.waitForTimeout(1000);
  await page.requestGC();
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const sizes = processInfo
    .filter(({ type }) => type === 'renderer')
    .map(({ id }) => Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]));
  return Math.round(Math.max(...sizes) / 1000);
}

export async function benchRunning() {
  await inBrowser(async (newApp, browser) => {
    const app = await newApp();
    const { page } = app;
    await app.open();
    await app.run(
      'SELECT count(*), pg_sleep(0.45) FROM orders JOIN order_items ON order_id = id JOIN products p ON p.id = product_id',
    );
    const rounds = await repeat(9, async () => {
      await page.waitForTimeout(700);
      const total = await page.evaluate(runToPaint);
      const engine = (await figureMs(app, 'Execution')) + (await figureMs(app, 'Planning'));
      return { engine, added: total - engine };
    });
    const [engine, added] = ['engine', 'added'].map((name) => median(rounds.map((round) => round[name])));

    await app.example('A missing index');
    const memory = {};
    for (let run = 1; run <= 200; run++) {
      await page.evaluate(runToPaint);
      if ([20, 100, 200].includes(run))
        memory[`After ${run} runs`] = `${await residentMegabytes(browser, page)} MB`;
    }
    printTable('Running', [
      {
        Engine: `${engine.toFixed(0)} ms`,
        'Added until painted': `${added.toFixed(0)} ms, ${((100 * added) / engine).toFixed(0)} %`,
        ...memory,
      },
    ]);
  });
}
