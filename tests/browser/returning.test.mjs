// Coming back to work: in another tab, after a closing or a restart, and by a link.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { download, drop, idle, require, result, solveAt, type, until, view, visit } from './harness.mjs';
import { PATH, button, costing, fromMenu, scenario, shown, solved, withExample, words } from './setup.mjs';

const SLICE = 'Cost of Slice in Access';
const field = (page, label) => page.getByLabel(label, { exact: true });
const stored = page => page.getByTestId('keeping').getByText('Up to date').waitFor();
const records = page => page.getByTestId('stored').locator('li');

async function editing(context, site) {
  const page = await visit(context, site.url);
  await solved(page);
  await view(page, 'Data');
  await stored(page);
  return page;
}

async function linkOf(page) {
  await fromMenu(page, 'Share link');
  return field(page, 'Link to this project').inputValue();
}

scenario(
  'what is typed just before the tab closes is kept, and is not called stored until it is',
  async ({ site, profile }) => {
    const context = await profile();
    const page = await editing(context, site);
    await field(page, SLICE).fill('7');
    await costing(page, 9);
    await stored(page);
    await field(page, 'Name of Slice in Access').fill('Gold');
    assert.equal(await words(page, 'keeping'), 'Typing…');
    await page.close();
    const found = await result(await visit(context, site.url));
    assert.deepEqual([found.cost, found.plan[0]], ['9', 'Gold']);
  },
);

scenario('two tabs stay in step on one record, which can be renamed', async ({ site, profile }) => {
  const context = await profile();
  const first = await editing(context, site);
  const [second] = await Promise.all([context.waitForEvent('page'), first.evaluate(() => void open(location.href))]);
  await type(second, SLICE, 7);
  await costing(first, 9);
  await fromMenu(first, 'Rename');
  await until(() => field(first, 'Name of this work').evaluate(own => own === document.activeElement));
  await type(first, 'Name of this work', 'Plant 4');
  await second.locator('.subject').getByText('Plant 4').waitFor();
  assert.deepEqual([await records(second).count(), (await result(second)).cost], [1, '9']);
});

scenario('a deletion is told to the tab that has the work, and can be undone', async ({ site, profile }) => {
  const context = await profile();
  const first = await editing(context, site);
  const second = await visit(context, site.url);
  await fromMenu(second, 'New');
  await button(second, /^Delete path.csv/).click();
  await shown(first, 'has been deleted in another tab');
  await button(second, 'Bring it back').click();
  await stored(first);
  await first.reload();
  assert.equal((await result(first)).cost, '10.5');
});

scenario('an example with a scenario is kept when a file is opened', async ({ open }) => {
  const page = await withExample(open);
  await view(page, 'Compare');
  await button(page, 'Keep this plan').click();
  await drop(page, { name: 'own.csv', content: 'segment,option,cost,delay_ms\nOnly,one,77,1\n' });
  await costing(page, 77);
  await view(page, 'Data');
  await button(page, /^Open .*synthetic/).click();
  await result(page, found => found.cost !== '77');
  await view(page, 'Compare');
  await shown(page, 'Scenario 1');
});

scenario('with full storage, New asks before it leaves a change', async ({ site, profile }) => {
  const page = await editing(await profile(), site);
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('no', 'QuotaExceededError');
    };
  });
  await type(page, SLICE, 7);
  await shown(page, 'Your latest change is not kept');
  const questions = [];
  page.once('dialog', dialog => questions.push(dialog.message()) && dialog.dismiss());
  await fromMenu(page, 'New');
  assert.match(questions[0], /not kept/);
  assert.equal((await result(page)).cost, '9');
  assert.ok(await page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true }))));
});

scenario(
  "the example fits a link, which has its name and its answer, and Back leads to one's own work",
  async ({ site, profile, open }) => {
    const sender = await withExample(open);
    const [link, answer] = [await linkOf(sender), await result(sender)];
    const page = await visit(await profile(), site.url);
    await solved(page);
    await stored(page);
    await page.goto(link);
    assert.deepEqual(await result(page, found => found.cost !== '10.5'), answer);
    const title = own => own.locator('.subject strong').innerText();
    assert.equal(await title(page), await title(sender));
    await page.goBack();
    await costing(page, 10.5);
    await page.reload();
    assert.equal((await result(page)).cost, '10.5');
  },
);

scenario('a link keeps the timestamps that its outages rest on', async ({ profile, open }) => {
  const sender = await open();
  const row = (_, n) => `Radio,a,1,${1_700_000_000 + n / 10},${n % 500 < 4 ? 30 : 2 + (n % 7)}`;
  const rows = ['segment,option,cost,timestamp,delay_ms', ...Array.from({ length: 20_000 }, row)];
  await drop(sender, { name: 'timed.csv', content: rows.join('\n') });
  await solveAt(sender, 20);
  const outages = async page => {
    await idle(page);
    return JSON.parse(await download(page, 'Plan as JSON')).outages;
  };
  const sent = await outages(sender);
  assert.match(JSON.stringify(sent), /seconds":\d/);
  assert.deepEqual(await outages(await visit(await profile(), await linkOf(sender))), sent);
});

scenario(
  'storage that refuses blobs still keeps the work, and persistence is asked for by a click',
  async ({ site, profile }) => {
    const context = await profile();
    await context.addInitScript(() => {
      const put = IDBObjectStore.prototype.put;
      IDBObjectStore.prototype.put = function (value, key) {
        if (value instanceof Blob) throw new DOMException('no blobs', 'UnknownError');
        return put.call(this, value, key);
      };
      if (navigator.storage) navigator.storage.persist = async () => (window.hasAsked = true);
    });
    const page = await editing(context, site);
    assert.equal(await page.evaluate(() => window.hasAsked), undefined);
    await button(page, 'Protect it from clean-ups').click();
    await shown(page, 'will keep it until you clear it');
    await page.reload();
    assert.equal((await result(page)).cost, '10.5');
  },
);

scenario('work outlasts a restart of the browser', async ({ site }) => {
  const folder = mkdtempSync(join(tmpdir(), 'profile'));
  const inOneRun = async steps => {
    const { chromium } = require('playwright-core');
    const context = await chromium.launchPersistentContext(folder, { executablePath: process.env.CHROMIUM });
    return steps(await visit(context, site.url)).finally(() => context.close());
  };
  await inOneRun(async page => {
    await drop(page, PATH);
    await solveAt(page, 4);
    await stored(page);
  });
  const found = await inOneRun(result);
  assert.deepEqual([found.limit, found.plan], ['4', ['Slice', 'Fibre']]);
  rmSync(folder, { recursive: true });
});
