import { AxeBuilder } from '@axe-core/playwright';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { App, expect, test } from './app.ts';

const fixture = (name) => readFileSync(`engine/import/statistics/fixtures/version-15/${name}`);
const DUMP = `-- PostgreSQL database dump
SELECT pg_catalog.set_config('search_path', '', false);
CREATE EXTENSION IF NOT EXISTS citext WITH SCHEMA public;
CREATE EXTENSION IF NOT EXISTS postgis WITH SCHEMA public;
CREATE TABLE public.pets (id int PRIMARY KEY, name public.citext);
ALTER TABLE public.pets OWNER TO vet;
COPY public.pets (id, name) FROM stdin;
1\tRex
2\tTom
\\.
-- PostgreSQL database dump complete
`;

const dialogOf = (app) => app.page.getByRole('dialog');
const menuOf = (app) => app.page.getByRole('button', { name: /^Database:/ });

function add(app, files) {
  const payloads = Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: 'text/plain',
    buffer: Buffer.from(content),
  }));
  return app.page.getByLabel('Open file').setInputFiles(payloads);
}

async function finish(app) {
  await app.button('Done').click();
  await app.idle();
}

async function importFiles(app, files) {
  await add(app, files);
  await app.button('Import').click();
  await finish(app);
}

async function rowsOf(app, sql) {
  await app.tab('Query');
  await app.run(sql);
  await app.tab('Rows');
  return app.page.locator('.result-rows tbody tr');
}

async function expectAccessible({ page }) {
  const { violations } = await new AxeBuilder({ page }).include('[role=dialog]').analyze();
  expect(
    violations.filter(({ impact }) => impact === 'serious' || impact === 'critical').map(({ id }) => id),
  ).toEqual([]);
}

test('a gzipped dump becomes a database that lasts, also on another engine, and can be exported and deleted', async ({
  app,
  page,
}) => {
  await app.open();
  await add(app, { 'vet.sql.gz': gzipSync(DUMP) });
  await app.button('Import').click();
  await expect(dialogOf(app)).toContainText('vet: 1 table, 2 rows');
  await expect(dialogOf(app).getByRole('listitem')).toHaveText(/Line 4.*"postgis" is not available/);
  await expectAccessible(app);
  await finish(app);

  // A new PostgreSQL finds the stored files to be of another build.
  await page.evaluate(async () => {
    const opened = indexedDB.open('planscope-databases');
    await new Promise((resolve) => opened.addEventListener('success', resolve));
    const transaction = opened.result.transaction('images', 'readwrite');
    const cursor = transaction.objectStore('images').openCursor();
    cursor.addEventListener('success', () =>
      cursor.result.update({ ...cursor.result.value, engine: 'older', image: { files: new Blob(['x']) } }),
    );
    await new Promise((resolve) => transaction.addEventListener('complete', resolve));
  });
  await page.reload();
  await expect(await rowsOf(app, `SELECT id FROM pets WHERE name = 'TOM'`)).toHaveText(['2']);

  await app.choose(/^Database:/, 'menuitem', 'Manage');
  const exported = await app.save('Export');
  await app.button('Delete').click();
  await app.button('Delete for good').click();
  await expect(dialogOf(app)).toContainText('No databases');
  await page.keyboard.press('Escape');
  await expect(menuOf(app)).toContainText('empty');
  await importFiles(app, { 'vet.sql': exported });
  await expect(await rowsOf(app, 'SELECT count(*) FROM pets')).toHaveText(['2']);
});

test('a CSV file is previewed, asks about its dates, and a failed or cancelled import changes nothing', async ({
  app,
  page,
}) => {
  await app.open();
  await add(app, {
    'Sales.csv': Buffer.from(
      'Sales 2024;;\n\nNo;Straße;Day;Sum\n1;Ring;03.04.2024;1,5\n2;<b>x</b>;05.06.2024;2',
      'latin1',
    ),
  });
  await expect(page.getByLabel('Type of sum')).toHaveValue('numeric');
  await expect(app.button('Import')).toBeDisabled();
  await expectAccessible(app);
  await page.getByRole('radio', { name: '3 April 2024' }).click();
  await page.getByLabel('Type of sum').selectOption('integer');
  await app.button('Import').click();
  await expect(dialogOf(app).getByRole('alert')).toContainText(
    'Sales.csv, line 4: In column sum, "1,5" is no integer.',
  );
  await page.getByLabel('Type of sum').selectOption('numeric');
  await app.button('Import').click();
  await finish(app);

  await add(app, { 'sales.csv': 'other\n1' });
  await app.button('Import').click();
  await expect(dialogOf(app).getByRole('alert')).toContainText(
    'column "other" of relation "sales" does not exist',
  );
  await app.button('Take out sales.csv').click();
  await page.getByLabel('Choose files').setInputFiles({
    name: 'slow.sql',
    mimeType: 'text/plain',
    buffer: Buffer.from('DELETE FROM sales; SELECT pg_sleep(999)'),
  });
  await app.button('Import').click();
  await expect(dialogOf(app)).toContainText('Loading slow.sql');
  await app.button('Cancel import').click();
  await expect(dialogOf(app)).toContainText('Nothing was changed');
  await page.reload();
  await expect(await rowsOf(app, 'SELECT straße, day, sum FROM sales')).toHaveText([
    'Ring2024-04-031.5',
    '<b>x</b>2024-06-052',
  ]);
});

test('a dump in the custom format is named, with the command that converts it', async ({ app }) => {
  await app.open();
  await add(app, { 'shop.dump': 'PGDMP\x01\x0e\0' });
  await expect(dialogOf(app).getByRole('alert')).toContainText('pg_restore --file=dump.sql shop.dump');
});

test('two tabs that add to one database at once both keep their tables', async ({ app, context }) => {
  await app.open();
  await importFiles(app, { 'one.csv': 'a\n1' });
  const other = new App(await context.newPage(), app.url);
  await other.page.goto(app.url);
  await other.choose(/^Database:/, 'menuitemradio', 'one');
  await Promise.all([add(app, { 'two.csv': 'b\n2' }), add(other, { 'three.csv': 'c\n3' })]);
  await Promise.all([app, other].map((each) => each.button('Import').click()));
  await Promise.all([app, other].map(finish));
  await expect(await rowsOf(app, 'SELECT a + b + c FROM one, two, three')).toHaveText(['6']);
});

test('a tab that is closed while it stores leaves the database as it was', async ({ app, context }) => {
  await app.open();
  await importFiles(app, { 'one.csv': 'a\n1' });
  await app.page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...given) {
      const request = put.apply(this, given);
      // A transaction stays open for as long as it has something to do.
      const keepOpen = () => this.count().addEventListener('success', keepOpen);
      if (this.name === 'databases')
        request.addEventListener('success', () => console.log('written', keepOpen()));
      return request;
    };
  });
  await add(app, { 'two.csv': 'b\n2' });
  const written = app.page.waitForEvent('console', (message) => message.text().startsWith('written'));
  await app.button('Import').click();
  await written;
  await app.page.close();

  const next = new App(await context.newPage(), app.url);
  await next.page.goto(app.url);
  await expect(await rowsOf(next, "SELECT a, to_regclass('two') FROM one")).toHaveText(['1NULL']);
});

test('an empty schema is filled with test data, in a database and in the Setup', async ({ app, page }) => {
  const schema = 'CREATE TABLE a (id serial PRIMARY KEY);\nCREATE TABLE b (a int NOT NULL REFERENCES a);';
  const fill = async () => {
    await app.button('Fill with test data…').click();
    await page.getByRole('radio', { name: '1,000', exact: true }).click();
    await app.button('Fill').click();
    await finish(app);
    await expect(await rowsOf(app, 'SELECT count(*) FROM a JOIN b ON a = id')).toHaveText(['1000']);
  };
  await app.open();
  await importFiles(app, { 'schema.sql': schema });
  await fill();
  await app.choose(/^Database:/, 'menuitemradio', 'empty');
  await app.tab('Setup');
  await app.paste(schema);
  await app.tab('Schema');
  await fill();
});

test('statistics plan at production’s size, refuse to run, scale, and travel in a link', async ({
  app,
  page,
  browser,
}) => {
  await app.open();
  await app.choose(/^Database:/, 'menuitem', 'Plan like production');
  await expect(dialogOf(app)).toContainText('Statistics contain sample values');
  await expectAccessible(app);
  await app.button('Copy the query').click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain('FROM pg_stats s');
  await importFiles(app, { 'result.txt': fixture('result.txt'), 'crm-schema.sql': fixture('schema.sql') });
  await expect(page.locator('summary', { hasText: 'people' })).toContainText('statistics only199,953 rows');

  await app.tab('Query');
  await page.getByLabel('Analyze').check();
  await app.run('TABLE people');
  await expect(app.alert).toContainText('"people" has statistics only');
  await app.button('Plan without running').click();
  await expect(app.summary).toContainText('199,953');
  await expect(page.getByText('Planned from statistics only: people.')).toBeVisible();
  await app.tab('Schema');
  await page.locator('summary', { hasText: 'people' }).click();
  await app.button('× 100').click();
  await expect(app.summary).toContainText('19,995,300');

  const link = await app.share();
  const elsewhere = new App(await (await browser.newContext({ serviceWorkers: 'block' })).newPage(), link);
  await elsewhere.open();
  await expect(elsewhere.page.getByText('Planned from statistics only: people.')).toBeVisible();
  await elsewhere.run(`SELECT * FROM people WHERE id % 7 = 3`);
  await expect(elsewhere.summary).toContainText(/2,\d{3},\d{3}/);

  // The row count belongs to this database, and waits for it.
  await page.keyboard.press('Escape');
  await app.choose(/^Database:/, 'menuitemradio', 'shop');
  await expect(page.locator('summary', { hasText: 'orders' }).first()).toBeVisible();
  await expect(page.getByLabel('Analyze')).toBeChecked();
  await app.choose(/^Database:/, 'menuitemradio', 'crm');
  await expect(page.locator('summary', { hasText: 'people' })).toContainText('19,995,300 rows');
});

test('a link says so when the database does not fit, and so does its Run elsewhere', async ({
  app,
  browser,
}) => {
  await app.open();
  const rows = Array.from({ length: 3000 }, () => `x${randomBytes(600).toString('hex')}`);
  await importFiles(app, { 'noise.csv': `value\n${rows.join('\n')}` });
  const link = await app.share();
  await expect(dialogOf(app)).toContainText('The database “noise” does not fit into a link');
  const elsewhere = new App(await (await browser.newContext({ serviceWorkers: 'block' })).newPage(), link);
  await elsewhere.open();
  await elsewhere.run();
  await expect(elsewhere.alert).toContainText('The database “noise” is not in this browser.');
});
