import { readFileSync } from 'node:fs';
import { importEngine, inBrowser, median, printTable, repeat, serveFolder } from './measure.js';

const COUNTED =
  'CREATE TABLE t AS SELECT generate_series(1, 200000); VACUUM ANALYZE t; SET max_parallel_workers_per_gather = 0';
const UNITS_MS = { ms: 1, s: 1000 };

export async function figureMs(app, label) {
  const [number, unit] = (
    await app.summary.locator('div', { hasText: label }).locator('dd').first().innerText()
  )
    .replace('≈', '')
    .split(' ');
  return Number(number) * UNITS_MS[unit];
}

async function countingRow(app, page) {
  await app.open();
  await app.tab('Setup');
  await app.paste(COUNTED);
  await app.tab('Query');
  const time = async (timing) => {
    await app.run(`EXPLAIN (ANALYZE, TIMING ${timing}) SELECT count(*) FROM t`);
    return figureMs(app, 'Execution');
  };
  await time('ON');
  await app.summary.getByText('≈').waitFor();
  const rounds = await repeat(9, async () => ({
    off: await time('OFF'),
    on: await time('ON'),
    shown: await figureMs(app, 'Timing overhead'),
  }));
  const [off, on, shown] = ['off', 'on', 'shown'].map((name) => median(rounds.map((round) => round[name])));
  return {
    Page: page,
    'TIMING OFF': `${off} ms`,
    'TIMING ON': `${on} ms`,
    Ratio: `${(on / off).toFixed(1)}×`,
    'Overhead shown': `${shown} ms`,
  };
}

/** Processor time of all the browser's processes over some idle seconds, as a share of one core. */
async function idleShare(browser, { page }) {
  const session = await browser.newBrowserCDPSession();
  const used = async () =>
    (await session.send('SystemInfo.getProcessInfo')).processInfo.reduce(
      (sum, { cpuTime }) => sum + cpuTime,
      0,
    );
  await page.waitForTimeout(3000);
  const before = await used();
  await page.waitForTimeout(5000);
  return `${(((await used()) - before) * 20).toFixed(0)} %`;
}

export async function benchTiming() {
  const bare = await serveFolder('dist/app');
  const rows = await inBrowser(async (newApp, browser) => {
    const found = [];
    for (const [name, url] of [['Isolated'], ['Not isolated', bare.url]]) {
      const app = await newApp();
      app.url = url ?? app.url;
      found.push({ ...(await countingRow(app, name)), 'A core, when idle': await idleShare(browser, app) });
      await app.page.context().close();
    }
    return found;
  });
  bare.stop();
  printTable('Node timing', rows);
}

export async function benchHottest() {
  const { startNative, EXAMPLES, splitScript, readOne, analyze, nodeTitle, executionMs } =
    await importEngine();
  const native = await startNative({ max_parallel_workers: 0 });
  for (const { text } of splitScript(readFileSync('engine/samples/shop.sql', 'utf8')).statements)
    await native.run(text);
  const selfTimes = (plan) => analyze(plan).timing.nodes.map((time) => time?.selfMs ?? 0);
  const hottest = (times) => times.indexOf(Math.max(...times));

  const results = await inBrowser(async (newApp) => {
    const app = await newApp();
    await app.open();
    const found = [];
    for (const { title, sql } of EXAMPLES.filter((example) => !example.sql.includes('$1'))) {
      const statements = splitScript(sql.replaceAll('/tmp/', `${native.folder}/`)).statements.map(
        ({ text }) => text,
      );
      const script = [
        'BEGIN',
        ...statements.slice(0, -1),
        `EXPLAIN (ANALYZE, FORMAT JSON) ${statements.at(-1)}`,
        'ROLLBACK',
      ].join(';\n');
      const runs = await repeat(14, async () => {
        const plan = readOne(await native.run(script));
        if (plan.nodes.some(({ type }) => type === 'ModifyTable')) await native.run('VACUUM');
        return plan;
      });
      const [plans, again] = [runs.slice(0, 9), runs.slice(9)];
      const control = again.toSorted((a, b) => executionMs(a) - executionMs(b))[2];
      const expected = plans[0].nodes.map(({ id }) => median(plans.map((plan) => selfTimes(plan)[id])));
      await app.example(title);
      await app.choose('Repeat', 'menuitem', 'Run 5 times');
      await app.tab('Output');
      await app.page.getByRole('radio', { name: 'Text' }).click();
      await app.page.getByRole('button', { name: /^Cop(?:y|ied)$/ }).click();
      const here = readOne(await app.page.evaluate(() => navigator.clipboard.readText()));
      const [there, got] = [plans[0].nodes[hottest(expected)], here.nodes[hottest(selfTimes(here))]];
      const lead = expected[there.id] / expected.toSorted((a, b) => b - a)[1];
      found.push({
        title,
        isSame: there.id === got.id && there.type === got.type,
        isStable: there.id === hottest(selfTimes(control)),
        note: `${nodeTitle(got)} here; there ${nodeTitle(there)}, ${lead.toFixed(2)} times the next`,
      });
    }
    return found;
  });
  await native.stop();
  printTable('The hottest node', [
    {
      Examples: results.length,
      'The same as on native PostgreSQL': results.filter(({ isSame }) => isSame).length,
      'Native, against itself': results.filter(({ isStable }) => isStable).length,
    },
  ]);
  for (const { title, isSame, note } of results) if (!isSame) console.log(`- ${title}: ${note}`);
}
