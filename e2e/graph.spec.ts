import { expect, test } from './app.ts';

test.beforeEach(({ app }) => app.open());

test('arrow keys move through the graph, and Enter collapses', async ({ app, page }) => {
  await app.nodes.first().click();
  const press = async (key, text) => {
    await page.keyboard.press(key);
    await expect(app.selectedNode).toContainText(text);
    await expect(app.selectedNode).toBeFocused();
  };
  await press('ArrowDown', 'Nested Loop');
  await press('ArrowDown', 'Nested Loop');
  await press('ArrowRight', 'customers');
  await expect(app.inspector).toContainText('customers_pkey');
  await press('ArrowUp', 'Nested Loop');
  await press('Enter', '+4');
  await expect(app.nodes).toHaveCount(2);
  await page.getByRole('button', { name: /^Seq Scan on order_items/ }).click();
  await expect(app.nodes).toHaveCount(6);
});

test('the graph pans, zooms and fits again', async ({ app, page }) => {
  const root = app.nodes.first();
  await app.button('Fit to screen').click();
  const fitted = await root.boundingBox();
  await page.mouse.move(fitted.x - 100, fitted.y - 50);
  await page.mouse.down();
  await page.mouse.move(fitted.x - 60, fitted.y - 20);
  await page.mouse.up();
  expect((await root.boundingBox()).x - fitted.x).toBeCloseTo(40, -0.5);
  await page.mouse.wheel(0, -300);
  await expect.poll(async () => (await root.boundingBox()).width).toBeGreaterThan(fitted.width * 1.2);
  await app.button('Fit to screen').click();
  expect(await root.boundingBox()).toEqual(fitted);
});

test('subplans, CTEs and nodes that never ran are told apart, and edges grow with rows', async ({
  app,
  page,
}) => {
  await app.run(`WITH c AS MATERIALIZED (TABLE stock)
    SELECT (SELECT count(*) FROM c WHERE quantity = k.id), (SELECT 1) FROM categories k WHERE id = 1
    UNION ALL SELECT 1, id FROM reviews WHERE (SELECT false)`);
  for (const text of ['CTE c', 'InitPlan expr', 'SubPlan expr', 'never executed']) {
    await expect(app.nodes.filter({ hasText: text }).first()).toBeAttached();
  }
  const widths = await page
    .locator('.edges path')
    .evaluateAll((paths) => paths.map((path) => Number(path.getAttribute('stroke-width'))));
  expect(Math.max(...widths)).toBeGreaterThan(4 * Math.min(...widths));
});

test('Debug needs no option, resolves OIDs, and lights a parameter’s nodes and the statement', async ({
  app,
  page,
}) => {
  await app.example('InitPlan and SubPlan');
  await app.tab('Debug');
  const fields = page.getByRole('region', { name: 'Statement fields' });
  await expect(fields).toContainText(/Command Typeselect.*canSetTag.*reviews \d+/);
  await fields.getByRole('button', { name: 'Parameter 0: integer' }).click();
  await expect(page.locator('[role=row][data-lit]')).toHaveText([/SubPlan/, /reviews/]);
  await expect(app.editor.locator('.lit-statement').first()).toBeVisible();
  await app.tab('Output');
  await expect(app.output).not.toContainText('Plan Node ID');
});

test('range table entries and nodes link to each other, and unused entries are marked', async ({
  app,
  page,
}) => {
  await app.run(
    `INSERT INTO stock SELECT id, 'x', 0 FROM products JOIN categories USING (id) ON CONFLICT DO NOTHING`,
  );
  await app.tab('Range table');
  await expect(page.getByRole('group', { name: 'Result RTIs' }).getByRole('button')).toHaveText(['1']);
  await expect(page.getByRole('article').filter({ hasText: 'unnamed_join' })).toContainText(
    'used by no node',
  );
  await page.getByRole('button', { name: 'Nominal RTI of Insert on stock' }).click();
  await expect(app.inspector.getByRole('heading', { level: 2 })).toHaveText('Insert');
  await app.tab('Graph');
  await app.inspector.getByRole('button', { name: 'Nominal RTI 1' }).click();
  await expect(page.locator('article[aria-current=true]')).toContainText('RowExclusiveLock');
});

test('the selected card stays in sight when the window shrinks', async ({ app, page }) => {
  await app.open();
  await app.example('A CTE that is read twice');
  await page.setViewportSize({ width: 1000, height: 600 });
  await expect(app.selectedNode).toBeInViewport({ ratio: 0.99 });
});
