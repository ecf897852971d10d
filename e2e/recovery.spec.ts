import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { expect, test } from './app.ts';

const ENDLESS = 'SELECT count(*) FROM orders a, orders b, orders c';
const postgresWorker = (page) => page.workers().findLast((worker) => /\/worker-/.test(worker.url()));

async function randomValue(app) {
  await app.run('TABLE dice');
  await app.tab('Rows');
  const value = await app.page.getByRole('cell').textContent();
  await app.tab('Graph');
  return value;
}

async function cancel(app, sql) {
  await app.start(sql);
  // Long enough for the statement to be under way.
  await app.page.waitForTimeout(1000);
  await app.button('Cancel').click();
  await expect(app.page.getByText('The run was cancelled.')).toBeVisible();
}

test('after Cancel, a killed worker or a wedged one, the next run has the very same data', async ({
  app,
  page,
}) => {
  await app.open();
  await app.tab('Setup');
  await app.paste('CREATE TABLE dice AS SELECT random()');
  await app.tab('Query');
  const value = await randomValue(app);

  await test.step('a query that reads the clock stops by itself', async () => {
    const worker = postgresWorker(page);
    await cancel(app, `UPDATE dice SET random = 2; ${ENDLESS}`);
    expect(await randomValue(app)).toBe(value);
    expect(postgresWorker(page)).toBe(worker);
  });
  await test.step('one that does not has its worker replaced', async () => {
    await cancel(app, `UPDATE dice SET random = 2; EXPLAIN (TIMING OFF) ${ENDLESS}`);
    expect(await randomValue(app)).toBe(value);
  });
  await test.step('killed', async () => {
    await postgresWorker(page).evaluate(() => void setTimeout(() => self.close()));
    await page.waitForTimeout(500);
    expect(await randomValue(app)).toBe(value);
  });
  await test.step('wedged', async () => {
    await page.waitForTimeout(500);
    await postgresWorker(page).evaluate(
      () => void setTimeout(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)),
    );
    expect(await randomValue(app)).toBe(value);
  });
});

test('endless recursion and an endless Setup end in a message and a working run', async ({ app }) => {
  await app.open();
  await app.run(
    'CREATE FUNCTION f() RETURNS int LANGUAGE plpgsql AS $$ BEGIN RETURN f(); END $$; SELECT f()',
  );
  await expect(app.alert).toContainText('stack depth limit exceeded');
  await expect(app.editor).toContainText('plpgsql');
  await app.tab('Setup');
  await cancel(app, 'DO $$ BEGIN LOOP END LOOP; END $$');
  await app.paste('-- nothing');
  await app.tab('Query');
  await app.run('TABLE stock');
  await expect(app.nodes).toHaveText([/4,000 rows/]);
});

test('running out of memory and ending the backend give a message, and lose nothing', async ({
  app,
  page,
}) => {
  await app.open();
  for (const [sql, message] of [
    ['SELECT pg_terminate_backend(pg_backend_pid())', 'could not send signal'],
    [
      "SELECT repeat(repeat('x', 1000000), 1000 + n) FROM generate_series(1, 9) n ORDER BY 1",
      'out of memory',
    ],
    ["EXPLAIN SELECT FROM stock WHERE stock::text = repeat(repeat('x', 1000), 68000)", 'larger than 64 MB'],
    [
      "EXPLAIN SELECT FROM stock WHERE stock::text = repeat(repeat('x', 1000), 34000);\n".repeat(2).trim(),
      '64 MB together',
    ],
  ]) {
    await app.run(sql);
    await expect(page.getByRole('region', { name: 'Editor' })).toContainText(message);
    await expect(app.editor).toContainText(sql.slice(-6));
    await app.run('TABLE stock');
    await expect(app.nodes).toHaveText([/4,000 rows/]);
  }
  await app.button('History').click();
  await expect(page.getByRole('dialog')).toContainText('TABLE stock');
});

test('a paste past the limits is refused by both editors, and their text stays', async ({ app }) => {
  await app.open();
  for (const [tab, piece, times, message] of [
    ['Query', 'SELECT 1;', 8e6, 'larger than 64 MB'],
    ['Setup', '\n', 2.1e6, '2,000,000 lines'],
  ]) {
    await app.tab(tab);
    await app.paste('-- mine');
    await app.paste(piece, times);
    await expect(app.alert).toContainText(new RegExp(`Nothing was pasted.*${message}`));
    await expect(app.editor).toContainText('mine');
  }
});

test('a failed download is named, and Run tries again', async ({ app, page, context }) => {
  await context.route('**/shop.bin', (route) => route.fulfill({ body: Buffer.from([0x1f, 0x8b, 8, 0]) }));
  await page.goto(app.url);
  await expect(app.alert).toContainText('PostgreSQL could not be downloaded');
  await context.unrouteAll();
  await app.run();
  await expect(app.nodes).toHaveCount(6);
});

test('the build works as plain files under a sub-path, with no special headers', async ({ app, page }) => {
  const files = sirv(fileURLToPath(new URL('../dist/app', import.meta.url)));
  const server = createServer((request, response) => {
    if (!request.url.startsWith('/tools/plans/')) return response.writeHead(404).end();
    request.url = request.url.slice('/tools/plans'.length);
    return files(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    app.url = `http://127.0.0.1:${server.address().port}/tools/plans/`;
    await app.open();
    await expect(page.getByText('the clock is coarse')).toBeVisible();
    await cancel(app, ENDLESS);
    await app.run('TABLE stock');
    await expect(app.nodes).toHaveText([/4,000 rows/]);
  } finally {
    server.close().closeAllConnections();
  }
});
