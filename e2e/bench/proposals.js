import { importEngine, inBrowser, printTable } from './measure.js';

export async function benchProposals() {
  const { SLOW_QUERIES } = await importEngine();
  const rows = await inBrowser(async (newApp) => {
    const app = await newApp();
    const { page } = app;
    await app.open();
    const found = [];
    for (const [kind, sql] of Object.entries(SLOW_QUERIES)) {
      await app.tab('Graph');
      await app.run(sql);
      await app.button('Try a fix').first().click({ timeout: 5000 });
      const card = page.locator('.finding').first();
      const verdict = await card.locator('[data-verdict]').innerText();
      const [before, after] = await card.locator('tbody b').allInnerTexts();
      const proposal = (await card.locator('pre').first().innerText()).replace(
        /^(?:CREATE EXTENSION|ANALYZE).*\n|\nANALYZE.*|;/gm,
        '',
      );
      found.push({
        Query: kind,
        Finding: `\`${await card.locator('header code').innerText()}\``,
        'Top proposal': proposal
          .split('\n')
          .map((line) => `\`${line}\``)
          .join(', '),
        Before: before,
        After: after,
        Result: verdict.replace(/\.$/, ''),
      });
    }
    return found;
  });
  printTable('Top proposals', rows);
}
