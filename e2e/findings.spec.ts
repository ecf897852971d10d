import { readFileSync } from 'node:fs';
import { App, expect, test } from './app.ts';
import { planscope } from './cli.js';

const path = (name) => `engine/findings/fixtures/${name}.txt`;
const fixture = (name) => readFileSync(path(name), 'utf8');
const SLOW = `SELECT (SELECT count(*) FROM reviews r WHERE r.customer_id = o.customer_id) FROM orders o WHERE o.status = 'pending'`;

test('a finding is tried on a scratch state, compared, and lasts only when it is kept', async ({
  app,
  page,
}) => {
  await app.open();
  await app.run(SLOW);
  await expect(page.getByRole('region', { name: 'Findings', exact: true })).toContainText(
    'A subquery runs once for every row',
  );
  await app.button('Try a fix').click();
  const card = page.getByRole('region', { name: 'A subquery runs once for every row' });
  await expect(card).toContainText('CREATE INDEX ON reviews (customer_id);');
  await expect(card.getByRole('status').filter({ hasText: 'faster' })).toContainText(
    /The index takes \d+ kB/,
  );
  await expect(card.getByRole('columnheader')).toContainText(['Median', 'Range', 'Buffers']);

  await app.button('Compare the plans').click();
  await expect(
    page.getByRole('table', { name: 'Both plans' }).getByRole('row', { name: /reviews/ }),
  ).toContainText(/Seq Scan.*changed.*Index Only Scan/);
  await app.run();
  await app.tab('Findings');
  await card.getByRole('button', { name: 'Try it' }).click();
  await app.button('Keep in Setup').click();
  await expect(page.getByText('No findings.')).toBeVisible();
  await app.tab('Setup');
  await expect(app.editor).toContainText('CREATE INDEX ON reviews (customer_id);');
});

test('a setting that the script itself sets is kept in the query', async ({ app }) => {
  await app.open();
  await app.run(`SET work_mem = '64kB';\nSELECT * FROM order_items ORDER BY unit_price`);
  await app.button('Try a fix').click();
  await app.button('Keep in the query').click();
  await expect(app.editor).toContainText(`SET work_mem = '8MB';SELECT`);
});

test('a trial is stopped where it was started, and can be made again', async ({ app }) => {
  await app.open();
  await app.run(
    'SELECT (SELECT count(*) FROM order_items WHERE product_id = p.id) FROM products p LIMIT 150',
  );
  await app.button('Try a fix').click();
  await app.button('Stop').click();
  await expect(app.alert).toContainText('cancelled');
  await app.button('Try again').click();
  await expect(app.button('Stop')).toBeVisible();
});

test('the best index is found by measuring', async ({ app, page }) => {
  await app.open();
  await app.run(
    `SELECT id FROM order_items JOIN orders ON id = order_id WHERE product_id = 1200 AND quantity > 0`,
  );
  await app.tab('Findings');
  await app.button('Find the best index').click();
  await expect(app.button('Stop')).toBeVisible();
  await expect(app.button('Find the best index')).toBeVisible();
  await expect(
    page.getByRole('list', { name: 'Indexes by gain' }).getByRole('listitem').first(),
  ).toContainText(/order_items \(product_id.*faster.*B/);
});

test('settings plan again as they change, and a sweep marks the flip', async ({ app, page }) => {
  await app.open();
  await app.run('SELECT * FROM orders WHERE customer_id < 300');
  await app.tab('What if');
  await page.getByLabel('enable_bitmapscan').uncheck();
  await expect(page.getByText(/higher estimated cost.*instead of a Bitmap Heap Scan/)).toBeVisible();
  await page.getByLabel('work_mem').fill("x'; DROP TABLE orders; --");
  await expect(app.alert).toContainText('invalid value for parameter "work_mem"');
  await app.button('Reset all').click();

  await page.getByRole('radio', { name: 'Sweep' }).click();
  await page.getByLabel('Values').fill('4, 1000, much');
  await app.button('Start').click();
  const sweep = page.getByRole('region', { name: 'Sweep' });
  await expect(sweep).toContainText('From 4 to 1000, orders is read by a Seq Scan instead of');
  await expect(sweep.getByRole('alert')).toContainText('much');
  await expect(sweep.getByRole('list', { name: /^Time by/ }).getByRole('listitem')).toHaveText([
    /Plan A.* ms4 \(now\)/,
    /Plan B.* ms1000/,
  ]);
});

test('pasted plans have findings, are compared from the history or a paste, and the comparison is a link', async ({
  app,
  page,
  context,
}) => {
  await app.open();
  await app.paste(fixture('disk-sort'));
  await app.button('What to do').click();
  await expect(page.getByRole('region', { name: 'The sort spills to disk' })).toContainText(
    "SET work_mem = '8MB';",
  );
  await app.paste(fixture('disk-sort.near'));
  await app.tab('Compare');
  const sentence = page.locator('.comparison-head p');
  await expect(sentence).toContainText('the Sort no longer spills to disk.');

  const before = page.getByRole('combobox', { name: 'Before' });
  await before.focus();
  await before.selectOption(await before.getByRole('option', { name: /Sort$/ }).last().getAttribute('value'));
  await expect(sentence).toContainText('no longer spills');
  // The second choice is made while the first is still being read from the history.
  await before.evaluate((select) => {
    for (const value of [select.querySelector('optgroup option').value, 'paste']) {
      select.value = value;
      select.dispatchEvent(new Event('change', { bubbles: true }));
    }
  });
  await page.evaluate((text) => navigator.clipboard.writeText(text), fixture('sort-before-limit'));
  await page.getByLabel('Paste the plan for Before').press('Control+v');
  await expect(sentence).toContainText('the Limit is gone');

  const other = new App(await context.newPage(), await app.share());
  await other.page.goto(other.url);
  await expect(other.page.locator('.comparison-head p')).toHaveText(await sentence.innerText());
});

test('report lists findings, and diff compares two files', () => {
  const { findings } = JSON.parse(planscope(['report', path('disk-sort'), '--json']).stdout).plans[0];
  expect(findings).toMatchObject([
    { rule: 'disk-sort', nodeId: 0, message: expect.stringContaining('work_mem'), stakeCost: null },
  ]);
  expect(planscope(['report', path('disk-sort')]).stdout).toMatch(
    /^1\. The sort spills to disk \[disk-sort\], up to \d/m,
  );

  const { status, stdout } = planscope(['diff', path('disk-sort.near'), '-'], fixture('sort-before-limit'));
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(
      /: a Limit is new, but the largest difference is 28.6 ms in Sort;[^]* \+ +│ Limit\n/,
    ),
  ]);
  const { comparisons } = JSON.parse(
    planscope(['diff', '--json', path('disk-sort'), path('sort-before-limit')]).stdout,
  );
  expect(comparisons[0].nodes.map((node) => node.status)).toEqual(['added', 'same', 'same']);
  expect(planscope(['diff', path('disk-sort')]).status).toBe(2);
  expect(planscope(['diff', path('disk-sort'), '-'], 'no plan').status).toBe(1);
});
