// The first view, the switch between plans, and the picture of the path.
import assert from 'node:assert/strict';
import { download, drop, idle, result, solveAt, type, until, view } from './harness.mjs';
import { button, costing, scenario, showSafe, shown, solved, tile, withExample, words } from './setup.mjs';

const LAPTOP = { viewport: { width: 1366, height: 768 } };
const openTab = page => page.locator('[role=tab][aria-selected=true]').innerText();

scenario('the main example fits a laptop, in few words and controls', async ({ open }) => {
  const page = await withExample(open, /A 5G path/, LAPTOP);
  await page.getByTestId('time-split').getByRole('img').waitFor();
  const seen = await page.evaluate(() => {
    const isBeside = element => element.checkVisibility() && !element.closest('[data-testid=path], option');
    const own = element => [...element.childNodes].filter(node => node instanceof Text).map(node => node.data);
    const text = [...document.querySelectorAll('body *')].filter(isBeside).flatMap(own).join(' ');
    return {
      words: text.match(/\S*\w\S*/g).length,
      controls: [...document.querySelectorAll('button, input, select, summary, a')].filter(isBeside).length,
      height: document.documentElement.scrollHeight,
    };
  });
  assert.ok(seen.words <= 120 && seen.controls <= 25 && seen.height <= 768, JSON.stringify(seen));
  assert.equal(await page.evaluate(() => document.activeElement.textContent), '99.23% within 16 ms, for 44.20');
});

scenario('the picture, the prices and the exports follow the switch', async ({ open }) => {
  const page = await withExample(open);
  assert.match(await words(page, 'outlook'), /At risk.*if delays grow by.*Proven cheapest/);
  await showSafe(page);
  const safe = await result(page, found => found.cost !== '44.2');
  assert.match(await words(page, 'outlook'), /Safe.*holds until delays grow by.*Proven the cheapest safe plan/);
  await view(page, 'Compare');
  await page.getByTestId('prices').getByText('For the cheapest safe plan').waitFor();
  const { plan, prices, new_data } = JSON.parse(await download(page, 'Plan as JSON'));
  const options = picks => picks.map(pick => pick.option);
  assert.deepEqual([options(plan), options(prices.filter(one => one.chosen))], [safe.plan, safe.plan]);
  assert.equal(new_data.verdict, 'safe');
  const figure = (await page.locator('h2').innerText()).split(',')[0];
  assert.ok((await page.locator('.plans tr.current').innerText()).includes(figure));
});

scenario('where no plan is safe, the cheapest is on show with the way to a safe one', async ({ open }) => {
  const page = await withExample(open);
  await showSafe(page);
  const safe = await result(page, found => found.cost !== '44.2');
  await page.getByText('More requirements').click();
  await type(page, 'Budget', 45);
  await costing(page, 44.2);
  await shown(page, `No plan is safe within the budget; one costs ${Number(safe.cost).toFixed(2)}`);
  await button(page, /^Use a budget of/).click();
  await costing(page, Number(safe.cost));

  await type(page, 'Budget', 45);
  await button(page, /^Use 99% within/).click();
  await page.getByTestId('outlook').getByText('Proven the cheapest safe plan').waitFor();
  assert.ok(Number((await result(page)).cost) <= 45);
});

scenario('a verdict names the requirement that fails, and the least delay has its margin', async ({ open }) => {
  const page = await withExample(open);
  await solveAt(page, 30);
  await page.getByText('More requirements').click();
  await type(page, 'Share (%)', 96);
  await type(page, 'Within (ms)', 14);
  await button(page, 'Add a percentile').click();
  await page.getByTestId('outlook').getByText('misses 96% within 14 ms').waitFor();
  await page.getByRole('combobox', { name: 'Goal' }).selectOption('Least delay');
  await page.getByTestId('outlook').getByText('With the margin, 99% of packets arrive within').waitFor();
  assert.equal(await page.getByTestId('outlook').getAttribute('data-verdict'), 'Safe');
});

scenario('a tile previews its swap by pointer and by keyboard, and can be swapped in', async ({ open }) => {
  const page = await open();
  await solved(page);
  // The verdict's notice moves the tiles from under the pointer.
  await idle(page);
  await tile(page, 'Fibre').hover();
  await page.getByTestId('preview').getByText('With it, 100% for 14.50 (+4.00).').waitFor();
  await tile(page, 'Shared').focus();
  await page.getByTestId('preview').getByText('which misses the target').waitFor();
  await page.keyboard.press('Enter');
  await button(page, 'Swap it in').waitFor();
  await page.keyboard.press('Escape');
  await button(page, 'Swap it in').waitFor({ state: 'detached' });
  await tile(page, 'Fibre').click();
  await button(page, 'Swap it in').click();
  assert.deepEqual((await costing(page, 14.5)).plan, ['Slice', 'Fibre']);
  assert.ok(await page.getByRole('radio', { name: /^Your pick/ }).isChecked());
});

scenario('an option that is ruled out says so, on its tile and by its price', async ({ open }) => {
  const page = await withExample(open);
  await tile(page, 'mmWave').click();
  await button(page, 'Rule out mmWave in Radio access').click();
  await result(page, found => !found.plan.includes('mmWave'));
  assert.match(await tile(page, 'mmWave').innerText(), /ruled out/);
  await view(page, 'Compare');
  await page.getByRole('row', { name: /mmWave 19.00 Ruled out/ }).waitFor();
});

scenario('many options fold behind the chosen one, and a long path opens a segment at a time', async ({ open }) => {
  const page = await open();
  const rows = Array.from({ length: 40 }, (_, index) => `Radio,offer ${index},${50 - index},${index + 1}`);
  await drop(page, { name: 'many.csv', content: ['segment,option,cost,delay_ms', ...rows].join('\n') });
  assert.deepEqual((await solveAt(page, 30)).plan, ['offer 29']);
  await button(page, '36 more').click();
  await tile(page, 'offer 2').click();
  await button(page, 'Pin offer 2 in Radio').click();
  assert.deepEqual((await costing(page, 48)).plan, ['offer 2']);

  const long = await withExample(open, /A long path/, LAPTOP);
  const last = long.getByTestId('choice').nth(49);
  assert.ok((await last.boundingBox()).y < 768);
  await last.getByRole('button').click();
  await long.locator('.drawer .tile:not(.chosen) > button').first().hover();
  await long.getByTestId('preview').getByText('With it, about').waitFor();
});

scenario('Back and a reload keep the view, and arrows move between views', async ({ open }) => {
  const page = await open();
  await solved(page);
  await view(page, 'Evidence');
  await page.keyboard.press('ArrowRight');
  await page.getByTestId('frontier-chart').waitFor();
  await page.getByTestId('keeping').getByText('Up to date').waitFor();
  await page.reload();
  await costing(page, 10.5);
  assert.equal(await openTab(page), 'Compare');
  await page.goBack();
  await until(async () => (await openTab(page)) === 'Evidence');
  await drop(page, { name: 'other.csv', content: 'segment,option,cost,delay_ms\nOnly,one,77,1\nLast,one,0,1\n' });
  await costing(page, 77);
  assert.equal(await openTab(page), 'Plan');
});

scenario("DDALS's steps can be watched to its own plan", async ({ open }) => {
  const page = await withExample(open);
  await view(page, 'Method');
  await page.getByTestId('step').getByText('Construct').waitFor();
  await button(page, 'Play').click();
  await page.getByTestId('step').getByText('Step 2 of').waitFor();
  await page.getByRole('slider', { name: 'Step' }).press('End');
  await page.getByTestId('step').getByText('Further swap').waitFor();
  await idle(page);
  const { ddals_cost } = JSON.parse(await download(page, 'Plan as JSON'));
  assert.ok((await words(page, 'step')).includes(`${ddals_cost.toFixed(2)} at about`));
});

scenario('prices that are refused give the reason', async ({ open }) => {
  const page = await withExample(open);
  await view(page, 'Evidence');
  await page.getByRole('combobox', { name: 'Later traffic' }).selectOption('Stays as measured');
  await showSafe(page);
  await view(page, 'Compare');
  await page.getByTestId('prices').getByText('steady traffic has no break-even prices').waitFor();
});
