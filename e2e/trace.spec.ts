import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './app.ts';
import { planscope } from './cli.js';

const choose = (page, name) => page.getByRole('radio', { name }).click();

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).include('.view').analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
}

test('the Planner view explains a scan, tries the other ways and leaves the plan alone', async ({
  app,
  page,
}) => {
  const planner = page.getByRole('region', { name: 'Planner' });
  await app.open();
  await app.example('Index or Seq Scan');
  await choose(page, 'Paths by table');
  const summary = await app.figures();
  await planner.getByRole('button', { name: 'chosen' }).first().click();
  await expect(app.inspector).toContainText('on orders o');
  await choose(page, 'Join search');
  await expect(planner).toContainText('in the plan');
  await expectAccessible(page);

  await choose(page, 'Selected node');
  await expect(planner).toContainText('249 pages × 1 seq_page_cost');
  await expect(planner).toContainText('orders.customer_id');
  await app.button('Try the other ways').click();
  await expect(planner).toContainText('No condition is on its columns: o.id.');
  await app.button('Run it').first().click();
  await expect(planner.locator('.verdict')).toContainText(/ms against .* each/);
  await expectAccessible(page);
  await expect(app.summary).toHaveText(summary);
});

test('the Executor view shows nested statements, the wire and the structs', async ({ app, page }) => {
  const executor = page.getByRole('region', { name: 'Executor' });
  await app.open();
  await app.example('The life of a statement');
  const check = executor.locator('details', { hasText: 'FROM ONLY "public"."reviews"' });
  // Whether it starts open depends on how long it took.
  await check.evaluate((details) => (details.open = true));
  await expect(check).toContainText('Seq Scan on reviews');
  await expect(executor).toContainText('DestTuplestore');
  await page.getByLabel('How it is run').selectOption('binary');
  await expect(executor).toContainText('integer (OID 23), as binary');
  await expectAccessible(page);
  await choose(page, 'PlannedStmt');
  await executor.getByRole('button', { name: 'Select in the plan' }).first().click();
  await expect(app.inspector.getByRole('heading').first()).toHaveText('Delete');
  await expectAccessible(page);
});

test('a trace can fail or be cancelled, and a pasted plan says what it needs', async ({ app, page }) => {
  await app.open();
  await app.run('EXPLAIN (ANALYZE false) SELECT 1 / (id - 5) FROM orders');
  await app.tab('Executor');
  await app.button('Execute the statement and watch').click();
  await expect(app.alert).toContainText('division by zero');
  await app.run('EXPLAIN (ANALYZE false) SELECT pg_sleep(600)');
  await app.button('Execute the statement and watch').click();
  await expect(page.getByText('Watching the executor')).toBeVisible();
  await app.button('Cancel').click();
  await app.run('TABLE stock');
  await expect(page.getByRole('region', { name: 'Timeline' })).toContainText('SELECT 4000');

  await app.paste('Seq Scan on t  (cost=0.00..1.00 rows=1 width=4)');
  await app.tab('Planner');
  await expect(page.getByText('it needs the query and its tables')).toBeVisible();
});

test('explain --trace prints unrounded costs', () => {
  const { stdout, status } = planscope(
    ['explain', '--trace', '--options', 'analyze'],
    'SELECT * FROM customers WHERE id = 7',
  );
  const [{ planner, executor }] = JSON.parse(stdout).plans;
  expect([status, planner.nodes[0].title, planner.nodes[0].totalCost]).toEqual([
    0,
    'Index Scan using customers_pkey on customers',
    expect.closeTo(8.3025, 9),
  ]);
  expect(executor.executions.map(({ mode, commandTag }) => `${mode} ${commandTag}`)).toEqual([
    'text SELECT 1',
    'binary SELECT 1',
    'analyze EXPLAIN',
  ]);
  expect(planscope(['explain', '--trace'], 'SELECT 1 / (id - 5) FROM orders')).toMatchObject({
    status: 1,
    stdout: '',
  });
});
