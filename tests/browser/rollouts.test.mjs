import assert from 'node:assert/strict';
import { ddals, download, drop, fixture, idle, result, solveAt, type, view, visit } from './harness.mjs';
import {
  button,
  costing,
  fromMenu,
  planned,
  printed,
  scenario,
  seriousFindings,
  shown,
  tile,
  withExample,
  words,
} from './setup.mjs';

const FILES = ['sites.csv', 'sites-prices.csv'].map(name => ({ name, content: fixture(name) }));
const row = (page, name) => page.locator(`#view [data-case="${name}"]`).innerText();

// Each site buys its radio. At 12 ms over five years, only the south needs a private one.
async function twoSites(open) {
  const page = await open();
  await drop(page, ...FILES);
  await shown(page, 'the term is needed');
  await type(page, 'Term (months)', 60);
  await solveAt(page, 12);
  await button(page, 'Treat “site” as cases').click();
  await page.getByRole('checkbox', { name: 'Radio' }).check();
  await costing(page, 117000);
  await view(page, 'Plan');
  await idle(page);
  return page;
}

scenario('pooled sites become cases that each buy their own radio, over a term', async ({ open }) => {
  const page = await twoSites(open);
  assert.match(await words(page, 'result'), /100% within 12 ms in north, for €117,000 over 60 months/);
  assert.match(await words(page, 'cost-split'), /€45,000 is paid once, and €72,000 at €1,200 a month/);
  assert.match(await words(page, 'purchases'), /The 2 cases buy 1 × Public and 1 × Private for Radio/);
  assert.match(await row(page, 'north'), /Public\s+€18,000\s+100%\s+binds/);
  assert.match(await row(page, 'south'), /Private\s+€46,000/);
  await button(page, 'Show the path of south').click();
  await result(page, found => found.plan.join() === 'Private,Regional');
  await view(page, 'Compare');
  await shown(page, 'Over more than 70 months, a plan for €80,000 once and €700 a month is cheaper.');
  await type(page, 'Term (months)', 80);
  await costing(page, 136000);
});

scenario(
  'a pin and a requirement hold for one case, in the exports, a link and after a reload',
  async ({ open, profile }) => {
    const page = await twoSites(open);
    await tile(page, 'Private').click();
    await button(page, 'Pin Private in Radio').click();
    await costing(page, 122000);
    await shown(page, 'Pinned Radio for north: Private');
    await view(page, 'Data');
    await type(page, 'Limit of south (ms)', 6);
    await button(page, 'Use 99% within 7 ms in south').click();
    await costing(page, 145000);

    const exported = JSON.parse(await download(page, 'Plan as JSON'));
    const native = JSON.parse(ddals(['solve', '-', '--json'], await download(page, 'Save project')));
    assert.deepEqual([exported.plan, exported.cases], [native.plan, native.cases]);
    assert.deepEqual(
      exported.cases.map(own => own.limit_ms),
      [12, 7],
    );
    await fromMenu(page, 'Share link');
    const linked = await visit(await profile(), await page.getByLabel('Link to this project').inputValue());
    await costing(linked, 145000);
    await page.reload();
    assert.equal((await planned(page)).cost, '145000');
  },
);

scenario("next week's file renews one site, and a price is typed with its monthly part", async ({ open }) => {
  const page = await twoSites(open);
  await drop(page, { name: 'week 2.csv', content: 'segment,option,site,delay_ms\nRadio,Public,south,7\n' });
  await shown(page, 'Radio/Public in south');
  await button(page, 'Apply the changes').click();
  await costing(page, 89000);
  await view(page, 'Data');
  await type(page, 'Cost of Public in Radio for south', '1000 + 200/month');
  await costing(page, 84000);
});

scenario('the dozen sites are proven, accessible and printed', async ({ open }) => {
  const page = await withExample(open, /A dozen sites/);
  assert.equal((await result(page)).status, 'optimal');
  assert.equal(await page.locator('#view [data-case]').count(), 12);
  for (const name of ['Evidence', 'Compare', 'Data', 'Plan']) {
    await view(page, name);
    await idle(page);
    assert.deepEqual(await seriousFindings(page), [], name);
  }
  const report = await (await printed(page)).innerText();
  assert.match(report, /The one that binds is[^]*Radio for Warehouse[^]*Over another term/);
});
