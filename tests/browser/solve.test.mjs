import assert from 'node:assert/strict';
import { ddals, drop, idle, result, solveAt, type, until, view } from './harness.mjs';
import { button, scenario, shown, solved, tile } from './setup.mjs';

const generated = (...flags) => ({ name: 'generated.csv', content: ddals(['generate', ...flags]) });

scenario('a drop anywhere is solved at a suggested limit, and again at each new one', async ({ open }) => {
  const page = await open();
  const found = await solved(page);
  assert.deepEqual([found.status, found.cost, found.confidence, found.plan], ['optimal', '10.5', '1', ['Slice', 'Málaga ring']]);
  await shown(page, '100% within 12 ms, for 10.50');
  assert.deepEqual((await solveAt(page, 4)).plan, ['Slice', 'Fibre']);
  assert.ok(page.workers().length > 0);
});

scenario('the page and the command line give the same plan for the same seed', async ({ open }) => {
  const [page, file] = [await open(), generated('app', '--size', 'ls3')];
  await drop(page, file);
  await shown(page, 'This limit is a first guess');
  await view(page, 'Method');
  await type(page, 'Seed', 5);
  for (const [method, label] of [['ga', 'GA'], ['ddals', 'DDALS'], ['auto', 'Auto']]) {
    await view(page, 'Method');
    await page.getByRole('combobox', { name: 'Method' }).selectOption(label);
    const wanted = JSON.parse(ddals(['solve', '-', '--limit', '48', '--seed', '5', '--method', method, '--time-limit', '90', '--json'], file.content));
    await type(page, 'Time limit (s)', 90);
    await view(page, 'Plan');
    const found = await solveAt(page, 48);
    assert.deepEqual(found.plan, wanted.plan.map(pick => pick.option), method);
    assert.ok(Math.abs(found.confidence - wanted.confidence) < 1e-9);
  }
});

async function startLongSearch(page) {
  await drop(page, generated('heavy', '--segments', '80', '--samples', '200'));
  await view(page, 'Method');
  await type(page, 'Time limit (s)', 600);
  await view(page, 'Plan');
  return solveAt(page, 260, { interim: true });
}

scenario('Stop keeps the best plan so far, and a new limit supersedes a running search', async ({ open }) => {
  const page = await open();
  const first = await startLongSearch(page);
  await shown(page, /Within .*% of the cheapest/);
  await button(page, 'Stop').click();
  const kept = await result(page);
  assert.equal(kept.status, 'feasible');
  assert.ok(Number(kept.cost) <= Number(first.cost) && kept.plan.length === 80 && kept.confidence >= 0.99);

  await solveAt(page, 250, { interim: true });
  // Every state of the page is watched: a plan beside the new limit could only be a stale one.
  await page.evaluate(() => {
    const note = () => { window.wasStale ||= document.querySelector('[data-testid=result][data-limit="1"][data-cost]') !== null; };
    new MutationObserver(note).observe(document.body, { subtree: true, attributes: true });
  });
  assert.equal((await solveAt(page, 1)).status, 'infeasible');
  await idle(page);
  assert.equal(await page.evaluate(() => window.wasStale), false);
});

scenario('a very large problem makes do with two workers, through a change of limit', async ({ open }) => {
  const page = await open();
  const { content } = generated('lab', '--segments', '160', '--samples', '1000');
  await page.getByLabel('Choose files').setInputFiles({ name: 'large.csv', mimeType: 'text/csv', buffer: Buffer.from(content) });
  await view(page, 'Method');
  await type(page, 'Time limit (s)', 600);
  await view(page, 'Plan');
  await solveAt(page, 260, { interim: true });
  const found = await solveAt(page, 9000);
  assert.deepEqual([found.status, found.plan.length], ['optimal', 160]);
  await page.getByTestId('outlook').getByText('Safe').first().waitFor();
  await idle(page);
  await until(async () => page.workers().length === 2);
});

scenario('a crashed worker is reported and replaced', async ({ open, faults }) => {
  const page = await open();
  await startLongSearch(page);
  await page.context().route('**/worker.js', route => route.fulfill({ contentType: 'text/javascript', body: 'throw new Error("out of memory")' }));
  await type(page, /^Delay limit/, 270);
  await page.getByRole('alert').filter({ hasText: /crashed.*out of memory/ }).waitFor();
  await page.context().unroute('**/worker.js');
  await button(page, 'Run again').click();
  assert.equal((await result(page, found => found.limit === '270', { interim: true })).plan.length, 80);
  faults.splice(0, faults.length, ...faults.filter(fault => !fault.includes('out of memory')));
}, { serviceWorkers: 'block' });

scenario('with no plan, either piece of advice is one click from a plan', async ({ open }) => {
  const page = await open();
  await solved(page);
  assert.equal((await solveAt(page, 3)).status, 'infeasible');
  await button(page, 'Use 99% within 3.75 ms').click();
  assert.equal((await result(page, found => found.limit === '3.75')).cost, '14.5');
  await solveAt(page, 3);
  await button(page, 'Use 75% within 3 ms').click();
  assert.equal((await result(page, found => found.status === 'optimal')).confidence, '0.75');
});

scenario('a pin shows its price against the free optimum, and Undo takes it back', async ({ open }) => {
  const page = await open();
  await solved(page);
  await tile(page, 'Fibre').click();
  await button(page, 'Pin Fibre in Transport').click();
  assert.deepEqual((await result(page, found => found.cost === '14.5')).plan, ['Slice', 'Fibre']);
  await page.getByTestId('what-if').getByText('4.00 (38%) more than the cheapest plan without them').waitFor();
  await button(page, 'Undo').click();
  await result(page, found => found.cost === '10.5');
  await tile(page, 'Málaga ring').click();
  await button(page, 'Rule out Málaga ring in Transport').click();
  await result(page, found => found.cost === '14.5');
});

scenario('a preset fills in the requirement, and says that the samples are too few', async ({ open }) => {
  const page = await open();
  await solved(page);
  await page.getByRole('combobox', { name: '5G service' }).selectOption('5QI 84: 30 ms, 99.999%');
  await result(page, found => found.limit === '30');
  assert.equal(await page.getByLabel('Target confidence').inputValue(), '99.999');
  await view(page, 'Evidence');
  await page.getByTestId('measure-next').getByText('about 300,000 more').first().waitFor();
  await page.getByTestId('outlook').getByText('Too few samples').waitFor();
});

scenario('a frontier that is cut short still has a step as good as the answer', async ({ open }) => {
  const page = await open();
  await drop(page, generated('app', '--size', 'ls6'));
  await shown(page, 'This limit is a first guess');
  const cheapest = await solveAt(page, 91);
  await view(page, 'Compare');
  const chart = page.getByTestId('frontier-chart');
  await chart.waitFor();
  await button(page, 'Stop').click();

  await chart.getByRole('group').press('Home');
  const step = await until(async () => {
    const [, cost, percent] = (await chart.locator('.readout').innerText()).match(/([\d.]+) buys ([\d.]+)%/) ?? [];
    await page.keyboard.press('ArrowRight');
    return Number(percent) >= 99 && cost;
  });
  assert.equal(step, Number(cheapest.cost).toFixed(2));
});

scenario('the frontier adopts a plan by keyboard, and methods are compared', async ({ open }) => {
  const page = await open();
  await button(page, /A 5G path/).click();
  const cheapest = await result(page);
  await view(page, 'Compare');
  await idle(page);
  await shown(page, 'Every step is proven.');
  await page.getByTestId('frontier-chart').getByRole('group').press('End');
  await page.keyboard.press('Enter');
  assert.ok((await result(page, found => found.cost !== cheapest.cost)).confidence >= 0.9999);
  await page.getByRole('radio', { name: /^Cheapest/ }).check();
  await result(page, found => found.cost === cheapest.cost);

  await view(page, 'Method');
  await button(page, 'Compare methods').click();
  const rows = page.getByTestId('comparison').locator('tbody tr');
  await until(async () => await rows.count() === 8);
  assert.match(await rows.last().innerText(), new RegExp(`Brute force\\s+${Number(cheapest.cost).toFixed(2)}.*Proven cheapest`));
  await page.getByTestId('search-chart').getByText('EDA').waitFor();
});
