import { readFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { App, expect, test } from './app.ts';

const FROZEN = readFileSync(new URL('../engine/share/fixtures/version-1/history.json', import.meta.url));
const scan = (table) => `Seq Scan on ${table}  (cost=0.00..35.50 rows=2550 width=4)`;
const rowsOf = (app) => app.page.getByRole('dialog').getByRole('listitem');
const press = (row, name) => row.getByRole('button', { name, exact: true }).click();

test('runs and pastes are kept, renamed, pinned, found, deleted and brought back', async ({ app, page }) => {
  const rows = rowsOf(app);
  await app.open();
  await app.run('SELECT * FROM products');
  const summary = await app.figures();
  await app.paste(scan('pasted'));
  await app.button('History').click();
  await expect(rows).toHaveText([/Seq Scan on pasted/, /FROM products/]);
  expect((await new AxeBuilder({ page }).include('[role="dialog"]').analyze()).violations).toEqual([]);

  for (const [name, key] of [
    ['<b>Before', 'Enter'],
    ['abandoned', 'Escape'],
  ]) {
    await press(rows.last(), 'Rename');
    await page.keyboard.type(name);
    await page.keyboard.press(key);
    await expect(rows.last()).toContainText('<b>Before');
  }
  await press(rows.last(), 'Pin');
  await expect(rows).toHaveText([/<b>Before/, /pasted/]);
  await press(rows.first(), 'Delete');
  await expect(rows).toHaveText([/pasted/]);
  await app.button('Undo').click();
  await expect(rows).toHaveText([/<b>Before/, /pasted/]);

  await page.reload();
  await app.button('History').click();
  await page.getByLabel('Search the history').fill('PRODUCTS select');
  await expect(rows).toHaveCount(1);
  await rows.getByText('Before').click();
  await expect(app.summary).toHaveText(summary);
  await expect(app.editor).toContainText('products');
});

test('an export of version 1 imports once, and exports the same', async ({ app, page }) => {
  await app.open();
  await app.openFile('history.json', FROZEN);
  await expect(rowsOf(app)).toHaveCount(2);
  await page.getByLabel('Import').setInputFiles({ name: 'h.json', mimeType: 'text/plain', buffer: FROZEN });
  await expect(page.getByRole('dialog')).toContainText('Imported 0 items; 2 already here.');
  expect(JSON.parse(await app.save('Export all'))).toEqual(JSON.parse(FROZEN));
  await page
    .getByLabel('Import')
    .setInputFiles({ name: 'cut.json', mimeType: 'text/plain', buffer: FROZEN.subarray(0, 900) });
  await expect(app.alert).toContainText('cut.json: This history file is damaged');
});

test('two tabs keep their own drafts and share one history', async ({ app, page, context }) => {
  const stored = (text) =>
    expect.poll(() => page.evaluate(() => localStorage.getItem('planscope.draft'))).toContain(text);
  const other = new App(await context.newPage(), app.url);
  await app.open();
  await other.open();
  await app.paste('SELECT first_tab');
  await stored('first_tab');
  await other.paste('SELECT second_tab');
  await stored('second_tab');
  await page.reload();
  await expect(app.editor).toContainText('first_tab');

  await app.button('History').click();
  await other.example('Merge Join');
  await expect(rowsOf(app)).toHaveText([/Merge Join/, /second_tab.*Draft/, /first_tab.*Draft/]);
});

test('full storage gives a message, and the app goes on', async ({ app, page, context }) => {
  const browser = await context.newCDPSession(page);
  await browser.send('Storage.overrideQuotaForOrigin', { origin: new URL(app.url).origin, quotaSize: 1 });
  await app.open();
  await app.paste(scan('pasted'));
  await expect(page.getByText('storage is full')).toBeVisible();
  await expect(app.nodes).toContainText('pasted');
  await browser.send('Storage.overrideQuotaForOrigin', { origin: new URL(app.url).origin });
});

test('so does blocked storage', async ({ app, page }) => {
  await page.addInitScript(() => {
    for (const name of ['indexedDB', 'localStorage', 'sessionStorage']) {
      Object.defineProperty(globalThis, name, {
        get() {
          throw new DOMException('denied', 'SecurityError');
        },
      });
    }
  });
  await app.open();
  await app.run('SELECT * FROM products');
  await expect(page.getByText('no history is kept')).toBeVisible();
  await expect(app.nodes).toContainText('products');
  expect(await app.share()).toContain('#v1.');
});
