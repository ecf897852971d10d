import { expect, test } from './app.ts';

test.beforeEach(({ app }) => app.open());

test('a first visit shows an example’s slow node and why it is slow, without a click', async ({
  app,
  page,
}) => {
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  await expect(app.nodes).toHaveCount(6);
  await expect(app.summary).toContainText(/Execution, first run[\d.]+ ms/);
  await app.run();
  await expect(app.selectedNode).toContainText('order_items');
  await expect(app.inspector).toContainText('Reads every page of the table');
  await expect(app.inspector).toContainText('discards over 99% of 64,529 rows');
});

test('Ctrl+Enter runs the script, or only its selected part', async ({ app, page }) => {
  await app.paste('SELECT * FROM stock;\nSELECT * FROM reviews;');
  await page.keyboard.press('Control+Enter');
  await expect(app.nodes).toHaveText([/reviews/]);
  await page.keyboard.press('Control+Home');
  await page.keyboard.press('Shift+End');
  await page.keyboard.press('Control+Enter');
  await expect(app.nodes).toHaveText([/stock/]);
});

test('an error shows its message and hint, underlined at its place, until it is mended', async ({ app }) => {
  await app.run('SELECT id,\n  totl FROM orders');
  await expect(app.alert).toContainText('column "totl" does not exist');
  await expect(app.alert).toContainText('Perhaps you meant to reference the column "orders.total"');
  await expect(app.alert).toContainText('Line 2, column 3');
  await expect(app.editor.locator('.squiggly-error')).toHaveCount(1);
  await expect(app.page.getByText('This is the previous plan')).toBeVisible();
  await app.run('SELECT total FROM orders');
  await expect(app.alert).toHaveCount(0);
  await expect(app.editor.locator('.squiggly-error')).toHaveCount(0);
});

test('options apply, and those that cannot be combined say why', async ({ app, page }) => {
  await page.getByLabel('Analyze').uncheck();
  await app.button('Options').click();
  await expect(page.getByLabel('WAL')).toBeDisabled();
  await expect(page.getByLabel('WAL')).toHaveAccessibleDescription(/Needs Analyze/);
  await page.getByLabel('Verbose').check();
  await page.getByRole('radio', { name: 'YAML' }).click();
  await page.keyboard.press('Escape');
  await app.run('TABLE stock');
  await expect(app.nodes).toHaveText([/cost 62\.00.*est\. 4,000 rows/]);
  await app.tab('Output');
  await expect(app.output).toContainText('Schema: "public"');
  await app.run('EXPLAIN (FORMAT XML, VERBOSE OFF) TABLE stock');
  await expect(app.output).toContainText('<Relation-Name>stock</Relation-Name>');
  await expect(app.output).not.toContainText('Schema');
});

test('a query with $1 gives the generic plan until it has a value', async ({ app, page }) => {
  await app.run('SELECT * FROM orders WHERE status = $1');
  await expect(page.getByText('This is the generic plan')).toBeVisible();
  await page.getByLabel('$1', { exact: true }).fill('pending');
  await app.run();
  await expect(app.nodes).toHaveText([/orders_pending_idx.*305 rows/]);
});

test('a script with several EXPLAINs offers each plan', async ({ app, page }) => {
  await app.run('EXPLAIN TABLE stock; EXPLAIN TABLE reviews');
  await expect(app.nodes).toHaveText([/reviews/]);
  await page.getByLabel('2 plans').selectOption({ index: 0 });
  await expect(app.nodes).toHaveText([/stock/]);
});

test('Setup makes tables in the empty database, which Schema and completion then know', async ({
  app,
  page,
}) => {
  await app.choose('Database', 'menuitemradio', 'empty');
  await app.tab('Setup');
  await app.run('CREATE TABLE pets (kind texd)');
  await expect(app.alert).toContainText('Setup, line 1, column 25');
  await app.paste(
    `CREATE TABLE pets AS SELECT g AS pet_number, 'cat' AS kind FROM generate_series(1, 50) g; CREATE INDEX ON pets (kind); ANALYZE`,
  );
  await app.tab('Schema');
  const schema = page.getByRole('tabpanel', { name: 'Schema' });
  await schema.getByText('pets', { exact: true }).click();
  await schema.getByText('kind', { exact: true }).click();
  await expect(schema).toContainText(/50 rows.*cat100%.*pets_kind_idx/);

  await app.tab('Query');
  await app.paste('SELECT  FROM pets p');
  await page.keyboard.press('Home');
  for (const _ of 'SELECT ') await page.keyboard.press('ArrowRight');
  await page.keyboard.type('p.pet');
  await expect(page.locator('.suggest-widget.visible')).toContainText('pet_number');
  await page.keyboard.press('Tab');
  await app.run();
  await app.tab('Rows');
  await expect(page.getByRole('columnheader')).toHaveText(['pet_number']);
  await expect(page.getByRole('cell')).toHaveCount(50);
});

test('text survives an example, by Undo, and a reload', async ({ app, page }) => {
  await app.paste('select 42 as mine');
  await app.button('Format SQL').click();
  await expect(app.editor).toContainText(/SELECT\s+42\sAS\smine/);
  await app.example('MERGE');
  await app.editor.click();
  await page.keyboard.press('Control+z');
  await page.reload();
  await expect(app.editor).toContainText('mine');
  await expect(page.getByText('No plan yet')).toBeVisible();
});

test('a SQL file opens into the editor, and markup in it stays text', async ({ app, page }) => {
  const name = '<img src=x onerror=alert(1)>';
  await app.openFile('query.sql', Buffer.from(`\ufeffSELECT '${name}é' FROM stock "${name}"`, 'utf16le'));
  await expect(app.editor).toContainText('onerror');
  await app.run();
  await expect(app.nodes).toContainText([name]);
  await app.tab('Rows');
  await expect(page.getByRole('cell').first()).toHaveText(`${name}é`);
  await expect(page.locator('main img')).toHaveCount(0);
});

test('an example sets aside a Setup that was written for another database', async ({ app, page }) => {
  await app.open();
  await app.choose(/Database/, 'menuitemradio', 'empty');
  await app.tab('Setup');
  await app.paste('CREATE TABLE orders (id int)');
  await app.example('Merge Join');
  await expect(app.nodes.filter({ hasText: 'Merge Join' })).toBeVisible();
  await expect(page.getByText('runs without your Setup')).toBeVisible();
  await app.button('History').click();
  await expect(page.getByRole('dialog')).toContainText('CREATE TABLE orders');
});

test('five runs give their median and spread, and timing shows what it costs', async ({ app }) => {
  await app.open();
  await app.paste('SELECT count(*) FROM order_items');
  await app.choose('Repeat', 'menuitem', 'Run 5 times');
  await expect(app.summary).toContainText(/median of 5.*Spread.*Timing overhead≈/);
  const [median, fastest, slowest] = (await app.summary.innerText()).match(/[\d.]+(?= ms)/g).map(Number);
  expect(median).toBeGreaterThanOrEqual(fastest);
  expect(median).toBeLessThanOrEqual(slowest);
  await app.run('EXPLAIN (TIMING OFF) SELECT count(*) FROM order_items');
  await expect(app.summary).not.toContainText(/median|overhead/);
});

test('panes are resized and closed by pointer and keyboard', async ({ app, page }) => {
  await app.open();
  const divider = page.getByRole('separator', { name: 'Resize the inspector' });
  await divider.hover();
  await page.mouse.down();
  await page.mouse.move(1000, 400);
  await page.mouse.up();
  expect((await app.inspector.boundingBox()).x).toBeCloseTo(1000, -1);
  await divider.press('ArrowLeft');
  expect((await app.inspector.boundingBox()).x).toBeCloseTo(968, -1);
  await divider.press('Enter');
  await expect(app.inspector).toBeHidden();
  await divider.press('Enter');
  await expect(app.inspector).toBeVisible();
});

test('markup and quotes in names and values stay text in every view, and in the SQL of a trial', async ({
  app,
  page,
}) => {
  const [table, column] = ['"<img src=t>""\';"', '"=1+1 <img src=c>"'];
  await app.open();
  await app.tab('Setup');
  await app.paste(
    `CREATE TABLE ${table} AS SELECT '<img src=v>' || n AS ${column} FROM generate_series(1, 100000) n; ANALYZE ${table}`,
  );
  await app.tab('Query');
  await app.run(`SELECT * FROM ${table} WHERE ${column} = '<img src=v>7'`);
  await app.button('Try a fix').click();
  await expect(page.locator('.finding')).toContainText(`CREATE INDEX ON ${table} (${column});`);
  await app.button('Compare the plans').click();
  for (const tab of [
    'Compare',
    'Graph',
    'Table',
    'Flame',
    'Totals',
    'Findings',
    'Output',
    'Rows',
    'Range table',
    'Planner',
    'Executor',
  ]) {
    await app.tab(tab);
    await expect(page.getByRole('tabpanel', { name: tab })).toContainText('<img src=');
    await expect(page.locator('main img')).toHaveCount(0);
  }
  await app.tab('Schema');
  await expect(page.locator('.schema')).toContainText('<img src=t>');
  await expect(page.locator('main img')).toHaveCount(0);
});
