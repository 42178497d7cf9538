// The printed report, and the names and first lines of exports.
import assert from 'node:assert/strict';
import { download, idle, namedDownload, result, solveAt, until, view } from './harness.mjs';
import { button, fromMenu, printed, scenario, showSafe, solved, withExample } from './setup.mjs';

// What the margins leave of A4 across, and of the shorter Letter down.
const PAPER = { width: 672, height: 950 };

async function firstPage(page) {
  await page.setViewportSize(PAPER);
  const first = (await printed(page)).locator('.first-page');
  assert.ok((await first.boundingBox()).height <= PAPER.height);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  return first.innerText();
}

scenario("the report opens with one page to sign, about the plan on show and with today's date", async ({ open }) => {
  const page = await withExample(open, /A 5G path/, { locale: 'en-GB' });
  await showSafe(page);
  const { cost, plan } = await result(page, found => found.cost !== '44.2');
  // Playwright's clock would also replace the timers that the page has running.
  await page.evaluate(() => {
    window.Date = new Proxy(Date, { construct: Real => new Real(2031, 2, 4, 12) });
  });
  const first = await firstPage(page);
  const wanted = ['The safe plan · 4 March 2031', Number(cost).toFixed(2), '10% longer', 'as independent', 'Signature'];
  for (const words of [...wanted, ...plan]) assert.ok(first.includes(words), words);
  await page.getByTestId('report').getByText('For the cheapest safe plan').waitFor();
  const all = await page.locator('body').innerText();
  for (const words of ['Export', 'Remove', 'Show', 'More requirements', 'Up to date'])
    assert.ok(!all.includes(words), words);
});

scenario('a long path has its answer on the first page, and says that its prices are missing', async ({ open }) => {
  const page = await withExample(open, /A long path/);
  assert.match(await firstPage(page), /within 75 ms, for [^]*Span km 1960/);
  await page.getByTestId('report').getByText('These have not been worked out').waitFor();
});

scenario('printing waits for six scenarios, and cuts none of them off', async ({ open }) => {
  const page = await withExample(open);
  await view(page, 'Compare');
  for (const limit of [13, 14, 15, 17, 18, 19]) {
    await solveAt(page, limit);
    await button(page, 'Keep this plan').press('Enter');
  }
  await view(page, 'Plan');
  await page.reload();
  await idle(page);
  await page.evaluate(() => {
    window.print = () => (window.printedText = document.querySelector('.report [data-testid=plans]').textContent);
  });
  await fromMenu(page, 'Print report');
  assert.match(
    await until(() => page.evaluate(() => window.printedText)),
    /Scenario 6.*% within 19 ms.*(At risk|Safe)/,
  );
  await firstPage(page);
});

scenario('exports carry the name of the work, and say first that no plan meets the target', async ({ open }) => {
  const page = await open();
  await solved(page);
  assert.equal((await namedDownload(page, 'Save project')).name, 'path.ddals.json');
  assert.equal((await namedDownload(page, 'Plan as JSON')).name, 'path plan.json');
  await solveAt(page, 3);
  assert.match((await download(page, 'Plan as CSV')).toString(), /^\ufeff"No plan delivers 99% of packets within 3 ms/);
});
