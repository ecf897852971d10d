import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './app.ts';
import { bushyPlan, widePlan } from './bench/plans.js';
import { planscope } from './cli.js';

const ran = (ms, rows = 1) =>
  `(cost=0.00..${ms}.00 rows=1 width=4) (actual time=1.000..${ms}.000 rows=${rows}.00 loops=1)`;
const PLAN = `Update on t  ${ran(100)}
  Buffers: shared hit=90
  CTE recent
    ->  Seq Scan on events  ${ran(60)}
          Filter: (kind = 'refund'::text)
          Buffers: shared hit=10
  ->  Nested Loop  ${ran(95)}
        Buffers: shared hit=90
        ->  CTE Scan on recent  ${ran(62, 500)}
              Storage: Memory  Maximum Storage: 40kB
              Buffers: shared hit=10
        ->  Index Scan using t_pkey on t  ${ran(30)}
              Buffers: shared hit=80
Settings: work_mem = '64MB'
Trigger audit: time=20.000 calls=1
JIT:
  Functions: 3
Execution Time: 121.000 ms`;

test.beforeEach(async ({ app, page, context }) => {
  await context.route('**/*.bin', () => {});
  await page.goto(app.url);
  await app.paste(PLAN);
  await expect(app.nodes).toHaveCount(5);
});

const selectedTitle = (app) => app.inspector.getByRole('heading', { level: 2 });
const dataRows = (page) => page.getByRole('treegrid').getByRole('rowgroup').getByRole('row');

test('the table sorts, takes columns, and shares its selection and metric with the other views', async ({
  app,
  page,
}) => {
  await app.tab('Table');
  await app.button('Self time').click();
  await expect(dataRows(page)).toHaveText([
    /events60.0 ms/,
    /t_pkey.*30.0 ms/,
    /Update.*5.00 ms/,
    /Nested Loop.*3.00 ms/,
    /recent2.00 ms/,
  ]);
  await app.choose('Columns', 'menuitemcheckbox', 'Total time');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('columnheader', { name: 'Total time' })).toBeVisible();

  await page.getByRole('radio', { name: 'Buffers' }).click();
  await app.button('Go to the hottest node').click();
  await expect(page.getByRole('row', { selected: true })).toContainText(/t_pkey.*80/);
  await app.tab('Flame');
  await expect(page.getByRole('radio', { name: 'Buffers' })).toBeChecked();
  await expect(app.selectedNode).toContainText('Index Scan');
  await app.tab('Graph');
  await expect(app.selectedNode).toContainText('80 buf');
});

test('the icicle zooms, and the timeline shows first and last rows', async ({ app, page }) => {
  await app.tab('Flame');
  const width = async (text) => (await app.nodes.filter({ hasText: text }).boundingBox()).width;
  expect((await width('events')) / (await width('Update'))).toBeCloseTo(0.6, 2);
  await app.nodes.filter({ hasText: 'Nested Loop' }).dblclick();
  await expect(app.nodes.filter({ hasText: 'events' })).toHaveCount(0);
  expect((await width('t_pkey')) / (await width('Update'))).toBeCloseTo(30 / 35, 2);
  await page.getByRole('radio', { name: 'Timeline' }).click();
  await expect(dataRows(page).nth(1)).toContainText('1.00 ms60.0 ms');
});

test('totals name every part of the time, and what else the plan has', async ({ app, page }) => {
  await app.tab('Totals');
  const table = (name) => page.getByRole('table', { name });
  await expect(table('Of 121 ms')).toContainText(
    /Nodes100 ms.*Triggers20.0 ms.*Executor start and end1.00 ms/,
  );
  await expect(table('By table')).toContainText(/events160.0 ms.*t235.0 ms/);
  await expect(table('Memory')).toContainText('40 kB');
  await expect(page.getByRole('region', { name: 'Settings' })).toContainText('work_mem64MB');
  await expect(page.getByRole('region', { name: 'JIT' })).toContainText('Functions3');
  await table('By index').getByRole('button').click();
  await expect(selectedTitle(app)).toHaveText('Index Scan');
});

test('a CTE and its scan are linked', async ({ app, page }) => {
  await expect(page.locator('.cte-links path')).toHaveCount(1);
  await app.inspector.getByRole('button', { name: 'CTE Scan on recent' }).click();
  await app.inspector.getByRole('button', { name: 'CTE recent' }).click();
  await expect(app.selectedNode).toContainText('events');
});

test('the keyboard alone reaches search, metrics, every view and the shortcuts', async ({ app, page }) => {
  const keys = async (...pressed) => {
    for (const key of pressed) await page.keyboard.press(key);
  };
  await keys('Escape', '/');
  await page.keyboard.type('scan');
  await keys('Enter');
  await expect(page.getByRole('search')).toContainText('2 of 3');
  await expect(page.locator('[data-lit]')).toHaveCount(3);
  await keys('Escape', 'Tab', 'm', 'm', 'h');
  await expect(page.getByRole('radio', { name: 'Estimate error' })).toBeChecked();
  await expect(selectedTitle(app)).toHaveText('CTE Scan');

  for (const [view, focused, key, title] of [
    ['1', app.selectedNode, 'ArrowUp', 'Nested Loop'],
    ['2', page.getByRole('treegrid'), 'ArrowUp', 'Seq Scan'],
    ['3', page.getByRole('tree'), 'ArrowUp', 'Update'],
    ['5', app.output, 'ArrowDown', 'Seq Scan'],
  ]) {
    await keys(view);
    await expect(focused).toBeFocused();
    await keys(key);
    await expect(selectedTitle(app)).toHaveText(title);
  }
  await keys('?');
  await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toBeVisible();
});

test('partitions fold into a card with totals, which search and Unfold open', async ({ app, page }) => {
  await app.paste(widePlan(2000));
  await expect(app.nodes).toHaveText([/Append/, /1,998 × Seq Scan.*899 ms/, /events_30/]);
  await app.nodes.nth(1).click();
  await expect(app.selectedNode).toContainText('1,998 ×');
  await page.getByRole('searchbox').fill('events_1500');
  await expect(app.selectedNode).toContainText('amount > 1500');
  await app.button('Unfold').click();
  await expect(app.nodes.filter({ hasText: 'events_1 ' })).toBeInViewport();
  expect(await app.nodes.count()).toBeLessThan(40);
  await app.button('Fold again').click();
  await expect(app.nodes).toHaveCount(3);
});

test('of 10,000 nodes, every view holds only what is on screen, and the minimap moves the graph', async ({
  app,
  page,
}) => {
  await app.paste(bushyPlan(10_000));
  await expect(app.summary).toContainText('10,000');
  const before = await app.nodes.allTextContents();
  await page.locator('.plan-map canvas').click({ position: { x: 120, y: 85 } });
  await expect.poll(() => app.nodes.allTextContents()).not.toEqual(before);
  await app.button('Fit to screen').click();
  await expect(page.locator('.far-view')).toBeVisible();
  for (const view of ['Table', 'Flame', 'Totals', 'Output', 'Graph']) {
    await app.tab(view);
    await expect(app.alert).toHaveCount(0);
    expect(await page.locator('.view *').count()).toBeLessThan(3000);
  }
});

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing serious in the ${colorScheme} theme`, async ({ app, page, context }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    const expectClean = async (place) => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect
        .soft(
          serious.flatMap(({ id, nodes }) =>
            nodes.slice(0, 3).map(({ target, failureSummary }) => `${id} ${target} ${failureSummary}`),
          ),
          place,
        )
        .toEqual([]);
    };
    await page.getByRole('searchbox').fill('refund');
    await expectClean('pasted');
    await context.unrouteAll({ behavior: 'ignoreErrors' });
    await page.reload();
    await app.example('InitPlan and SubPlan');
    for (const tab of [
      'Graph',
      'Table',
      'Flame',
      'Totals',
      'Findings',
      'What if',
      'Compare',
      'Output',
      'Rows',
      'Debug',
      'Range table',
      'Planner',
      'Executor',
      'Schema',
      'Setup',
      'Query',
    ]) {
      await app.tab(tab);
      await app.idle();
      await expectClean(tab);
    }
    await app.run('SELECT nope');
    for (const popup of ['Options', 'Examples', 'Keyboard shortcuts']) {
      await app.button(popup).click();
      await expectClean(popup);
      await page.keyboard.press('Escape');
    }
  });
}

test('at phone width the plan is readable and the page does not scroll sideways', async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await expect(app.selectedNode).toBeInViewport({ ratio: 0.9 });
  expect((await app.selectedNode.boundingBox()).width).toBeGreaterThan(135);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test('report prints self times for people and for programs', () => {
  expect(planscope(['report'], PLAN).stdout).toMatch(
    /^Execution 121 ms\nNodes 100 ms \+ Triggers 20.0 ms \+ .*\n +50% +60.0 ms .*Seq Scan on events\n/s,
  );
  const { plans } = JSON.parse(
    planscope(['report', '--json'], `${PLAN}\n\nResult  (cost=0.00..0.01 rows=1 width=4)`).stdout,
  );
  expect(plans).toMatchObject([
    {
      executionMs: 121,
      findings: [{ rule: 'misestimate', nodeId: 3 }],
      nodes: [
        { id: 0, parentId: null, type: 'ModifyTable', selfMs: 5 },
        { id: 1, parentId: 0, type: 'Seq Scan', selfMs: 60 },
        { id: 2, parentId: 0, selfMs: 3 },
        { id: 3, parentId: 2, selfMs: 2, estimateRatio: 500 },
        { id: 4, parentId: 2, selfMs: 30, selfBuffers: 80 },
      ],
    },
    { executionMs: null, nodes: [{ selfMs: null, rows: null }] },
  ]);
});
