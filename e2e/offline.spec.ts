import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { expect, test } from './app.ts';

test.use({ serviceWorkers: 'allow' });

/** A copy of the build in a folder of a host that sets no headers. */
async function staticHost() {
  const root = test.info().outputPath('host');
  const folder = join(root, 'tools');
  cpSync(new URL('../dist/app', import.meta.url), folder, { recursive: true });
  const server = createServer(sirv(root, { dev: true }));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const change = (name, edit) =>
    writeFileSync(join(folder, name), edit(readFileSync(join(folder, name), 'utf8')));
  return {
    url: `http://127.0.0.1:${server.address().port}/tools/`,
    stop: () => server.close().closeAllConnections(),
    release(title) {
      change('index.html', (html) => html.replace(/<title>[^<]*/, `<title>${title}`));
      change('service-worker.js', (script) => script.replace(/(?<=index\.html\W+revision\W+)\w+/, title));
    },
  };
}

/** A first visit, until the service worker has isolated the page. */
async function visitStaticHost(app) {
  const host = await staticHost();
  await app.page.goto((app.url = host.url));
  await app.page.waitForFunction(() => crossOriginIsolated && navigator.serviceWorker.controller);
  return host;
}

test('a bare static host gets isolation, and after one visit everything works without it', async ({
  app,
  page,
}) => {
  const host = await visitStaticHost(app);
  host.stop();
  const browser = await page.context().newCDPSession(page);
  await browser.send('Network.clearBrowserCache');

  await page.goto(`${app.url}?from=chat`);
  await app.run('select * from products');
  await expect(app.nodes).toContainText('products');
  await expect(page.locator('.caveat')).toHaveCount(0);
  await app.button('Format SQL').click();
  await expect(app.editor).toContainText('SELECT');
  await app.share();
  expect(String(await app.save('HTML'))).toContain('from products');
});

test('a new release replaces the old one: when asked while in use, and by itself on a new visit', async ({
  app,
  page,
}) => {
  const host = await visitStaticHost(app);
  await app.paste('SELECT my_draft');
  host.release('Second');
  // A check is merged with one that is under way, which may have read the old files.
  await expect(async () => {
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await expect(app.button('Reload for the new version')).toBeVisible({ timeout: 5000 });
  }).toPass();
  await app.button('Reload for the new version').click();
  await expect(page).toHaveTitle('Second');
  await expect(app.editor).toContainText('my_draft');

  host.release('Third');
  await page.reload();
  await expect(page).toHaveTitle('Third');
  const cachedPages = await page.evaluate(async () => {
    const requests = await Promise.all(
      (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
    );
    return requests.flat().filter(({ url }) => url.includes('index.html')).length;
  });
  expect(cachedPages).toBe(1);
  host.stop();
});

test('the security policy stops a request to another origin', async ({ browser }) => {
  const [host, other] = [await staticHost(), await staticHost()];
  const page = await browser.newPage({ serviceWorkers: 'block' });
  await page.goto(host.url);
  const directive = await page.evaluate(
    (url) =>
      new Promise((resolve) => {
        addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
        fetch(url, { mode: 'no-cors' }).then(
          () => resolve('sent'),
          () => {},
        );
      }),
    other.url,
  );
  expect(directive).toBe('connect-src');
  await page.close();
  for (const server of [host, other]) server.stop();
});
