// Next week's measurements and prices on this week's work.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { drop, result, solveAt, type, view } from './harness.mjs';
import { button, costing, planned, scenario, seriousFindings, shown, solved, zipOf } from './setup.mjs';

const csv = (name, ...rows) => ({ name, content: rows.join('\n') + '\n' });
const HEADER = 'segment,option,cost,delay_ms';
const SLOW_SLICE = csv('week 2.csv', HEADER, 'Access,Slice,8.5,9', 'Access,Slice,8.5,10');
const PRICES = csv('prices.csv', 'segment,option,cost', 'Access,Slice,7');
const SLICE = 'Cost of Slice in Access';
const field = (page, label) => page.getByLabel(label, { exact: true });
const reviewed = (page, text) => page.getByTestId('review').getByText(text).first().waitFor();
const apply = page => button(page, 'Apply the changes').click();
const options = page => page.getByTestId('option');
const ping = ms => [1, 2].map(n => `64 bytes from a: icmp_seq=${n} ttl=9 time=${ms} ms\n`).join('');

async function editing(open) {
  const page = await open();
  await solved(page);
  await view(page, 'Data');
  return page;
}

async function chooseFolder(page, label, name, files) {
  const root = mkdtempSync(join(tmpdir(), 'week'));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(join(root, name, path, '..'), { recursive: true });
    writeFileSync(join(root, name, path), content);
  }
  await field(page, label).setInputFiles(join(root, name));
  return () => rmSync(root, { recursive: true });
}

scenario('new samples of one option get a review, which says what becomes of the plan', async ({ open }) => {
  const page = await open();
  const before = await solved(page);
  await drop(page, SLOW_SLICE);
  await reviewed(page, /Replaced: from .* to 2 samples with 99% within 10 ms/);
  await reviewed(page, 'Your plan no longer holds');
  await reviewed(page, 'The cheapest plan on the new data costs 14.50');
  assert.deepEqual(await result(page), before);
  assert.deepEqual(await seriousFindings(page), []);
  await apply(page);
  assert.deepEqual((await costing(page, 14.5)).plan, ['Slice', 'Fibre']);
  await page.getByTestId('recap').getByText('Your plan no longer holds').waitFor();
  await button(page, 'Show my plan').click();
  await page.getByTestId('result').getByText('for 10.50').waitFor();
  assert.deepEqual((await result(page)).plan, before.plan);
});

scenario('samples without a cost replace the old, or are pooled by choice', async ({ open }) => {
  const page = await open();
  await solved(page);
  await drop(page, csv('Slice.txt', '1', '2', '3'));
  await reviewed(page, /Replaced: .* to 3 samples/);
  await field(page, 'Pool with the old').check();
  await reviewed(page, /Pooled: from 4 samples .* to 7 samples/);
  await apply(page);
  await page.getByTestId('recap').getByText('Your plan still holds').waitFor();
});

scenario("a price list changes a file's prices and typed ones, in plain sight", async ({ open }) => {
  const page = await editing(open);
  await drop(page, PRICES);
  await reviewed(page, 'Price from 8.50 to 7.00');
  await button(page, 'Dismiss').click();
  await type(page, SLICE, 20);
  await drop(page, PRICES);
  await reviewed(page, 'Price from 20.00 to 7.00');
  await apply(page);
  await costing(page, 9);
  assert.equal(await field(page, SLICE).inputValue(), '7');
});

scenario(
  'a double click removes one option, which says so, and the keyboard undoes and redoes it',
  async ({ open }) => {
    const page = await editing(open);
    await button(page, 'Remove Fibre in Transport').dblclick();
    await shown(page, 'Removed Fibre.');
    assert.equal(await options(page).count(), 3);
    await page.keyboard.press('Control+z');
    await field(page, 'Cost of Fibre in Transport').waitFor();
    await page.keyboard.press('Control+Shift+z');
    await field(page, 'Cost of Fibre in Transport').waitFor({ state: 'detached' });
    await drop(page, csv('back.csv', HEADER, 'Transport,Fibre,1,1'));
    assert.deepEqual((await planned(page, found => found.cost === '9.5')).plan, ['Slice', 'Fibre']);
  },
);

scenario('prices and a renaming outlast their measurements', async ({ open }) => {
  const page = await editing(open);
  await type(page, 'Name of Slice in Access', 'Gold');
  await button(page, 'Remove the file path.csv').click();
  await page.getByTestId('unmeasured').first().waitFor();
  await drop(page, csv('week 2.csv', 'segment,option,delay_ms', 'Access,Slice,2', 'Transport,Fibre,1'));
  assert.deepEqual((await planned(page, found => found.cost === '14.5')).plan, ['Gold', 'Fibre']);
});

scenario("a segment whose only file is left out stays in the path, and a zip's member goes alone", async ({ open }) => {
  const page = await open();
  const content = zipOf({
    'radio.csv': `${HEADER}\nRadio,a,1,1\n`,
    'spare.csv': `${HEADER}\nRadio,b,0,1\n`,
    'core.csv': `${HEADER}\nCore,c,2,1\n`,
  });
  await drop(page, { name: 'all.zip', content });
  assert.equal((await solveAt(page, 9)).cost, '2');
  await view(page, 'Data');
  await button(page, 'Remove the file all.zip/spare.csv').click();
  await costing(page, 3);
  await button(page, 'Remove the file all.zip/core.csv').click();
  await page.getByTestId('unmeasured').getByText('Core').first().waitFor();
  assert.equal(await page.locator('[data-testid=result][data-status]').count(), 0);
});

scenario('leaving out a broken replacement keeps the good old file', async ({ open }) => {
  const page = await editing(open);
  await drop(page, csv('path.csv', HEADER, 'Access,Slice,8.5,l.5'), PRICES);
  await button(page, 'Leave this file out').click();
  await apply(page);
  await costing(page, 9);
  assert.equal(await options(page).count(), 4);
});

scenario(
  'a file of the same name from another folder gets a review, and is halved like the first',
  async ({ open }) => {
    const page = await open();
    const tidyFirst = await chooseFolder(page, 'Choose a folder', 'siteA', { 'ping.txt': ping(10) });
    await page.getByRole('combobox', { name: 'Delays' }).selectOption('Halve round trips');
    await shown(page, 'Round trips were halved');
    const tidySecond = await chooseFolder(page, 'Add a folder', 'siteB', { 'ping.txt': ping(30) });
    await reviewed(page, /99% within 5 ms to 2 samples with 99% within 15 ms/);
    await reviewed(page, 'read with the settings that you gave the earlier file');
    [tidyFirst, tidySecond].forEach(tidy => tidy());
  },
);

scenario('a typed segment takes only the ticked file, under the spelling that the path has', async ({ open }) => {
  const page = await editing(open);
  await drop(page, csv('a.txt', '1', '2'), csv('b.txt', '1', '2'));
  await field(page, 'Put all 2 loose options in the segment').fill('access');
  await field(page, 'Tick a').check();
  await button(page, 'Put them there').click();
  await field(page, 'Cost of a in Access').waitFor();
  assert.equal(await field(page, 'Segment of b').inputValue(), '');
});

scenario('a question stays open while another file is dropped', async ({ open }) => {
  const page = await editing(open);
  await drop(page, csv('both.csv', 'segment,option,cost,latency_up,latency_down', 'Access,New,1,2,90'));
  await button(page, 'latency_up').waitFor();
  await drop(page, csv('offer.csv', HEADER, 'Transport,Offer,1,1'));
  await costing(page, 9.5);
  await button(page, 'latency_up').click();
  await costing(page, 2);
});
