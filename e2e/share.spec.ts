import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { AxeBuilder } from '@axe-core/playwright';
import { App, expect, test } from './app.ts';
import { widePlan } from './bench/plans.js';
import { planscope } from './cli.js';

const frozen = (name) =>
  readFileSync(new URL(`../engine/share/fixtures/version-1/${name}`, import.meta.url), 'utf8');
const FRAGMENT = frozen('link.txt').trim();
const scan = (table) =>
  `Seq Scan on ${table}  (cost=0.00..35.50 rows=2550 width=4) (actual time=0.010..1.250 rows=7 loops=1)`;
const linkOf = (app, plan, ...flags) => planscope(['link', '--base', app.url, ...flags], plan).stdout.trim();

test('the receiver of a link sees what the sender saw', async ({ app, browser }) => {
  await app.open();
  await app.example('Merge Join');
  await app.nodes.filter({ hasText: 'Limit' }).click();
  await app.tab('Table');
  await expect(app.summary).toContainText('Timing overhead≈');
  const link = await app.share();
  const receiver = new App(await browser.newPage({ viewport: app.page.viewportSize() }), link);
  await receiver.page.goto(link);
  await expect(receiver.summary).toHaveText(await app.figures());
  await expect(receiver.summary).toContainText('Timing overhead≈');
  await expect(receiver.page.getByRole('tab', { selected: true })).toHaveText(['Query', 'Table']);
  await expect(receiver.inspector).toHaveText(
    await app.page.locator('[aria-label="Inspector"]').textContent(),
  );
  await receiver.page.close();
});

test('a link needs neither PostgreSQL nor Monaco, and its SQL waits for Run', async ({ app, page }) => {
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.route(/Monaco/, (route) => route.abort());
  await page.goto(`${app.url}#${FRAGMENT}`);
  await expect(app.summary).toContainText('114 ms');
  await expect(app.inspector).toContainText('größe');
  await app.tab('Rows');
  await expect(page.getByText('A saved plan holds no rows')).toBeVisible();
  expect(requests.filter((url) => /engine-|worker/.test(url))).toEqual([]);

  await app.tab('Schema');
  await expect(page.locator('.schema')).toContainText('orders');
  await expect(page.locator('.schema')).not.toContainText('größe');
  await app.run();
  await expect(page.locator('.schema')).toContainText('größe');
  await expect(page.getByRole('region', { name: 'Result rows' })).toContainText('count');
  expect(page.url()).toBe(app.url);
});

test('a link is drawn with at most 200 kB of JavaScript, and one in XML waits for its reader', async ({
  app,
  page,
}) => {
  const held = [];
  let isHolding = true;
  await page.route(/\/assets\/(?!index-).*\.js$/, (route) =>
    isHolding ? held.push(route) : route.continue(),
  );
  await page.goto(linkOf(app, scan('in_text')));
  await expect(app.nodes.first()).toBeVisible();
  const sizes = await page.evaluate(() =>
    performance
      .getEntriesByType('resource')
      .flatMap(({ name, encodedBodySize }) => (name.endsWith('.js') ? encodedBodySize : [])),
  );
  expect(sizes.reduce((a, b) => a + b)).toBeLessThanOrEqual(200_000);

  await page.goto(linkOf(app, planscope(['convert', '--format', 'xml'], scan('in_xml')).stdout));
  isHolding = false;
  await Promise.all(held.map((route) => route.continue()));
  await expect(app.nodes).toHaveText([/in_xml/]);
});

test('Back and Forward go between links and one’s own work, which an edit does not lose', async ({
  app,
  page,
}) => {
  await app.open();
  await app.run('SELECT * FROM products');
  await app.paste('SELECT my_unfinished_thought');
  for (const table of ['one', 'two']) {
    await page.goto(linkOf(app, scan(table)));
    await expect(app.nodes).toContainText(table);
  }
  await page.goBack();
  await expect(app.nodes).toContainText('one');
  await page.goBack();
  await expect(app.nodes).toContainText('products');
  await expect(app.editor).toContainText('my_unfinished_thought');
  await page.goForward();
  await expect(app.nodes).toContainText('one');

  await app.paste(scan('three'));
  await expect(page).toHaveURL(app.url);
  await page.goBack();
  await expect(app.nodes).toContainText('one');
  await app.button('History').click();
  await expect(page.getByRole('dialog')).toContainText('my_unfinished_thought');
});

test('a link that cannot be opened says why', async ({ app, page }) => {
  const faults = {
    'is cut off': FRAGMENT.slice(0, 300),
    'is damaged': FRAGMENT.replace(/(?<=^.{99}).{4}/, 'AAAA'),
    'newer version': 'v2.x',
  };
  for (const [message, fragment] of Object.entries(faults)) {
    await page.goto(`${app.url}#${fragment}`);
    await expect(app.alert).toContainText(message);
  }
});

test('a link that is too long offers a file, which opens', async ({ app, page }) => {
  await app.open();
  await app.paste(widePlan(2000));
  await app.share();
  await expect(page.getByRole('dialog')).toContainText('too long for many chat tools');
  const file = await app.save('Save a file instead');
  await page.keyboard.press('Escape');
  const summary = await app.figures();
  await app.openFile('frozen.json', frozen('plan.planscope.json'));
  await expect(app.summary).toContainText('114 ms');
  await app.openFile('plan.planscope.json', file);
  await expect(app.summary).toHaveText(summary);
});

test('Anonymize covers the preview, the link and every export', async ({ app, page }) => {
  await page.goto(`${app.url}#${FRAGMENT}`);
  await app.share();
  await page.getByLabel('Anonymize').check();
  await expect(page.getByRole('region', { name: 'What is shared' })).toContainText(
    'FROM table_1 alias_1 JOIN table_2',
  );
  expect((await new AxeBuilder({ page }).include('[role="dialog"]').analyze()).violations).toEqual([]);
  for (const name of ['Planscope file', 'Markdown', 'SVG', 'CSV', 'HTML']) {
    const text = String(await app.save(name)).replace(/<script>.*/s, '');
    expect(text, name).toContain('table_1');
    expect(text, name).not.toMatch(/größe|orders/);
  }
  await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await page.keyboard.press('Escape');
  await expect(app.inspector).toContainText('table_2');
  await expect(app.summary).toContainText('114 ms');
  await expect(page.getByText('were replaced before it was shared')).toBeVisible();
});

test('exports keep markup as text, and the HTML file works from disk', async ({ app, page, context }) => {
  const name = '</script><img src=x>&\u0001';
  await app.open();
  await app.paste(scan(`"${name}"`));
  await app.share();
  const svg = String(await app.save('SVG'));
  const parsed = await page.evaluate((text) => {
    const image = new DOMParser().parseFromString(text, 'image/svg+xml');
    return [image.querySelector('parsererror, img, script'), image.querySelector('title').textContent];
  }, svg);
  expect(parsed).toEqual([null, 'Seq Scan on "</script><img src=x>& "']);
  expect((await app.save('PNG')).readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)[1]));

  const file = test.info().outputPath('plan.html');
  writeFileSync(file, await app.save('HTML'));
  await context.setOffline(true);
  await page.goto(pathToFileURL(file).href);
  await expect(app.nodes).toContainText('<img src=x>');
  await app.tab('Output');
  await expect(app.output).toContainText('rows=2550');
  await expect(page.locator('img')).toHaveCount(0);
});

test('planscope link', async ({ app, page }) => {
  const { stdout, status } = planscope(['link'], `${scan('a')}\n\n${scan('b')}`);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^(http:\/\/127\.0\.0\.1:7432\/#v1\.\S+\n){2}$/),
  ]);
  expect(planscope(['link', '--base', 'nowhere'], scan('a')).status).toBe(2);
  expect(planscope(['link'], 'SELECT 1')).toMatchObject({ status: 1, stdout: '' });
  expect(planscope(['report'], frozen('plan.planscope.json')).stdout).toContain('Execution 114 ms');

  await page.goto(
    linkOf(app, `db=# explain analyze select * from hidden;\n${scan('hidden')}`, '--anonymize'),
  );
  await expect(page.getByLabel('Query editor').first()).toHaveValue(/select \* from table_1/);
  await page.goto(linkOf(app, frozen('plan.planscope.json')));
  await expect(app.summary).toContainText('114 ms');
});
