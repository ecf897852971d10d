import { readFileSync } from 'node:fs';
import { expect, test } from './app.ts';
import { planscope } from './cli.js';

const fixture = (name) => readFileSync(new URL(`../engine/read/fixtures/${name}`, import.meta.url), 'utf8');
const PLAIN = fixture('forms/plain.text');
const COST = '(cost=0.00..1.00 rows=1 width=4)';

test.describe('with PostgreSQL still downloading', () => {
  test.beforeEach(async ({ app, page, context }) => {
    await context.route('**/*.bin', () => {});
    await page.goto(app.url);
    await expect(page.getByRole('progressbar')).toBeVisible();
  });

  test('a pasted plan shows at once, in any form, and its query is kept', async ({ app, page }) => {
    await app.paste(`shop=# EXPLAIN SELECT 'mine';\n${fixture('forms/psql-border2-double.yaml')}`);
    await expect(app.nodes).toHaveCount(7);
    await app.run();
    await expect(app.alert).toHaveCount(0);
    await app.button('Edit this query').click();
    await expect(app.editor).toHaveText(/^1\s*SELECT\s'mine'$/);
    await expect(page.getByRole('group', { name: 'Parameters' })).toHaveCount(0);
  });

  test('a plan that is pasted into the middle of the example takes its place', async ({ app, page }) => {
    await page.evaluate((text) => navigator.clipboard.writeText(text), PLAIN);
    await app.editor.getByText('order_items').last().click();
    await page.keyboard.press('Control+v');
    await expect(app.nodes).toHaveCount(7);
    await expect(app.editor).not.toContainText('order_items');
    await page.reload();
    await expect(app.nodes).toHaveCount(7);
  });

  test('Output converts, copies, downloads, and follows the selection', async ({ app, page }) => {
    await app.openFile(
      'plan.xml',
      Buffer.from(`\ufeff${fixture('forms/psql-border1-unicode.xml')}`, 'utf16le'),
    );
    await app.nodes.filter({ hasText: 'Hash Join' }).click();
    await app.tab('Output');
    await expect(app.output.locator('[data-selected]')).toHaveText([/Hash Join/, /Hash Cond/]);
    await app.output.getByText('Seq Scan on orders o').click();
    await expect(app.inspector).toContainText('on orders o');
    await app.button('Copy').click();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(PLAIN);

    await page.getByRole('radio', { name: 'JSON' }).click();
    await expect(app.output.getByText('"orders"')).toBeInViewport();
    const [download] = await Promise.all([page.waitForEvent('download'), app.button('Download').click()]);
    expect(download.suggestedFilename()).toBe('plan.json');
    expect(JSON.parse(readFileSync(await download.path(), 'utf8'))[0].Plan['Node Type']).toBe('Sort');
  });

  test('a dropped log lists its plans slowest first', async ({ app, page }) => {
    const log = [2, 300, 40]
      .map((ms) => `LOG:  duration: ${ms}.000 ms  plan:\n\tQuery Text: SELECT ${ms}\n\tResult  ${COST}\n`)
      .join('');
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'postgresql.log'));
      return transfer;
    }, log);
    await app.editor.dispatchEvent('drop', { dataTransfer });
    await expect(page.getByLabel('3 plans').getByRole('option')).toHaveText([
      /300 ms · SELECT 300/,
      /40.0 ms/,
      /2.00 ms/,
    ]);
    await expect(page.getByRole('region', { name: 'The plan’s query' })).toContainText('SELECT 300');
  });

  test('guesses, unknown lines and other databases are named', async ({ app, page }) => {
    await app.paste(PLAIN.replace(/^ +/gm, '').replace('Hash Cond', 'Send to leader\nHash Cond'));
    await expect(app.nodes).toHaveCount(7);
    await expect(page.getByText('the tree is guessed')).toBeVisible();
    await app.button('See line 8').click();
    await expect(app.editor.locator('.lit-statement')).toHaveCount(1);
    await app.paste('QUERY PLAN\n`--SCAN orders');
    await expect(app.alert).toContainText('This is a plan from SQLite');
    await app.tab('Debug');
    await expect(page.getByText('This plan has no debug fields')).toBeVisible();
  });
});

test('a pasted plan with DEBUG and RANGE_TABLE fills their views', async ({ app, page }) => {
  await app.open();
  await app.paste(
    planscope(['explain', '--options', 'debug, range_table'], 'SELECT (SELECT 1) FROM stock').stdout,
  );
  await app.tab('Debug');
  await expect(app.button('Parameter 0: type 23')).toBeVisible();
  await app.tab('Range table');
  await expect(page.getByRole('article')).toHaveText([/Scan RTI of Seq Scan on stock/, /RTIs of Result/]);
});

test('convert writes a plan, tells of guesses, and names what it cannot read', () => {
  const convert = (input) => planscope(['convert', '--format', 'text'], input);
  expect(convert(fixture('forms/psql-csv.json'))).toEqual({ status: 0, stdout: PLAIN, stderr: '' });
  expect(convert(PLAIN.replace(/^ +/gm, ''))).toEqual({
    status: 0,
    stdout: PLAIN,
    stderr: expect.stringMatching(/^stdin: warning, lines 4–5.*guessed/),
  });
  expect(convert('\nSELECT 1')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^stdin:2: This is SQL.*\nRun it/),
  });
  expect(planscope(['convert'], PLAIN).status).toBe(2);
});
