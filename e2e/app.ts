import { readFileSync } from 'node:fs';
import { test as base, expect as baseExpect } from '@playwright/test';
import { startServer } from './cli.js';

/** The benchmarks use this file too, without the test runner's settings. */
export const expect = baseExpect.configure({ timeout: 30_000 });

/** The page, as a person uses it. */
export class App {
  constructor(page, url) {
    this.page = page;
    this.url = url;
    this.nodes = page.getByRole('treeitem');
    this.selectedNode = page.getByRole('treeitem', { selected: true });
    this.inspector = page.getByRole('complementary', { name: 'Inspector' });
    this.summary = page.locator('.summary');
    this.editor = page.locator('.monaco-editor:visible').first();
    this.alert = page.locator('main').getByRole('alert').filter({ hasText: /\S/ });
    this.output = page.getByRole('region', { name: 'EXPLAIN output' });
  }

  /** Matches the summary as it is now, but for the timing overhead, which is measured some time after a run. */
  async figures() {
    const parts = (await this.summary.textContent()).split(/Timing overhead(?:…|≈[\d.,]+ m?s)/);
    const escaped = parts.map((part) => part.replace(/[^\w ]/g, (sign) => `[${sign}]`));
    return new RegExp(`^${escaped.join('(?:Timing overhead(?:…|≈[\\d.,]+ m?s))?')}$`);
  }

  async open() {
    await this.page.goto(this.url);
    await expect(this.nodes.first()).toBeVisible();
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  tab(name) {
    return this.page.getByRole('tab', { name, exact: true }).click();
  }

  /** Replaces the text of the editor that is showing. */
  async paste(text, times = 1) {
    await this.editor.click();
    await this.page.keyboard.press('Control+a');
    await this.editor.locator('textarea.inputarea').evaluate(
      (input, [piece, count]) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData('text/plain', piece.repeat(count));
        input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
      },
      [text, times],
    );
  }

  async start(sql) {
    if (sql !== undefined) await this.paste(sql);
    await this.button('Run').click();
  }

  async run(sql) {
    await this.start(sql);
    await this.idle();
  }

  idle() {
    return expect(this.button('Cancel')).toBeHidden();
  }

  async choose(menu, role, item) {
    await this.page.getByRole('button', { name: menu }).click();
    await this.page.getByRole(role, { name: item }).first().click();
    await this.idle();
  }

  example(title) {
    return this.choose('Examples', 'menuitem', new RegExp(`^${title}`));
  }

  /** Opens the Share dialog and returns what it put on the clipboard. */
  async share() {
    await this.button('Share').click();
    await expect(this.page.getByText('Link copied')).toBeVisible();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The file that a button saves. */
  async save(name) {
    const saving = this.page.waitForEvent('download');
    await this.page.getByRole('button', { name: new RegExp(`^${name}`) }).click();
    return readFileSync(await (await saving).path());
  }

  openFile(name, content) {
    return this.page
      .getByLabel('Open file')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  }
}

/** Every test also checks that the page throws nothing and asks no other origin for anything. */
export const test = base.extend({
  server: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, provide) => {
      const server = await startServer();
      await provide(server);
      server.stop();
    },
    { scope: 'worker' },
  ],
  app: async ({ page, context, server }, provide) => {
    const faults = [];
    const app = new App(page, server.url);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    context.on('request', (request) => {
      const { origin, protocol } = new URL(request.url());
      if (!['data:', 'file:'].includes(protocol) && origin !== new URL(app.url).origin)
        faults.push(request.url());
    });
    await provide(app);
    expect(faults).toEqual([]);
  },
});
