import assert from 'node:assert/strict';
import { download, drop, idle, result, solveAt, type, until, view, visit } from './harness.mjs';
import { button, costing, fromMenu, planned, printed, scenario, shown, solved, tile, words } from './setup.mjs';

const RULES = 'segment,option,rule,other_segment,other_option\nAccess,Slice,needs,Transport,Fibre\n';
const choose = (page, label, option) =>
  page.getByRole('combobox', { name: label, exact: true }).selectOption({ label: option });

async function withMoreRequirements(open) {
  const page = await open();
  await solved(page);
  await page.getByText('More requirements').click();
  return page;
}

async function addPercentile(page, percent, limit) {
  await type(page, 'Share (%)', percent);
  await page.getByLabel('Within (ms)').fill(String(limit));
  await page.keyboard.press('Enter');
}

scenario('one of two equal percentiles can be removed, even by a double click', async ({ open }) => {
  const page = await withMoreRequirements(open);
  await button(page, 'Add a percentile').click();
  await shown(page, 'Type a share and a delay.');
  await addPercentile(page, 90, 30);
  await addPercentile(page, 90, 30);
  await button(page, 'Remove requirement 3').waitFor();
  await button(page, 'Remove requirement 2').dblclick();
  await idle(page);
  assert.equal(await words(page, 'in-force'), '90% within 30 ms');
});

scenario('a percentile or a budget that no plan meets has a way out', async ({ open }) => {
  const page = await withMoreRequirements(open);
  await addPercentile(page, 99.9, 3);
  await button(page, 'Use 75% within 3 ms').waitFor();
  await button(page, 'Use 99.9% within 3.75 ms').click();
  await costing(page, 14.5);
  await type(page, 'Budget', 1);
  await button(page, 'Use a budget of 14.50').click();
  await result(page, found => found.status === 'optimal');
  await type(page, 'Budget', 1);
  await type(page, /^Delay limit/, 2);
  await button(page, /^Use 99% within [\d.]+ ms and a budget of/).click();
  await result(page, found => found.status === 'optimal');
});

scenario('fields read numbers as files do, and doubt a target that looks like a fraction', async ({ open }) => {
  const page = await withMoreRequirements(open);
  for (const [text, wanted] of [
    ['99,500', 'Is that 99500 or 99.5?'],
    ['1,200.00', 'A budget of 1,200.00'],
    ['5ms', 'Type a cost'],
    ['€14.5', 'A budget of 14.50'],
  ]) {
    await type(page, 'Budget', text);
    await shown(page, wanted);
  }
  await type(page, /^Target/, 0.99);
  await page.getByRole('button', { name: 'Use 99%', exact: true }).click();
  await costing(page, 10.5);
});

scenario('a further percentile changes the plan, is said to bind, and outlasts a reload', async ({ open }) => {
  const page = await withMoreRequirements(open);
  await addPercentile(page, 90, 5);
  assert.deepEqual((await costing(page, 14.5)).plan, ['Slice', 'Fibre']);
  assert.match(await words(page, 'requirements'), /90% within 5 ms/);

  await type(page, 'Requirement 2: target (%)', 60);
  await type(page, 'Requirement 2: limit (ms)', 7);
  await costing(page, 10.5);
  assert.match(await words(page, 'requirements'), /60% within 7 ms.*binds/);
  await idle(page);
  await page.reload();
  await shown(page, /60% within 7 ms/);
});

scenario('a dropped rule bars an option, follows a renaming, and can be removed', async ({ open }) => {
  const page = await open();
  await solved(page);
  await drop(page, { name: 'rules.csv', content: RULES });
  await costing(page, 14.5);
  // A line about the drop may still push the tile from under the pointer.
  await until(async () => {
    await tile(page, 'Málaga ring').hover();
    return page.getByText(/Barred: .*Slice needs .*Fibre/).count();
  });
  await view(page, 'Data');
  await type(page, /^Name of Fibre/, 'Dark fibre');
  await page.getByLabel('Cost of Dark fibre').waitFor();
  await costing(page, 14.5);
  assert.match(await words(page, 'rules'), /needs .*Dark fibre/);
  await button(page, /^Remove the rule/).click();
  await costing(page, 10.5);
});

scenario('a rule that is made on the page travels in links, and is named in a conflict', async ({ open, profile }) => {
  const page = await open();
  await solved(page);
  await view(page, 'Data');
  await page.getByText('Add a rule').click();
  await choose(page, 'The option', 'Slice');
  await choose(page, 'Rule', 'excludes');
  await choose(page, 'The other option', 'Fibre');
  await button(page, 'Add the rule').click();
  await page.getByTestId('rules').waitFor();
  assert.equal((await solveAt(page, 5)).status, 'infeasible');
  await idle(page);
  assert.match(await words(page, 'conflict'), /99% within 5 ms\n.*Slice excludes .*Fibre/);

  await fromMenu(page, 'Share link');
  const other = await visit(await profile(), await page.getByLabel('Link to this project').inputValue());
  assert.equal((await result(other)).status, 'infeasible');
});

scenario('a rule about an unknown option gets its file and line, and loses nothing', async ({ open }) => {
  const page = await open();
  await solved(page);
  await drop(page, { name: 'rules.csv', content: RULES.replace('Fibre', 'Copper') });
  assert.match(await page.getByRole('alert').innerText(), /rules\.csv.*line 2.*Copper/s);
  await button(page, /^Remove the rule/).click();
  await costing(page, 10.5);
});

scenario('a budget buys the highest confidence or the least delay', async ({ open }) => {
  const page = await withMoreRequirements(open);
  await type(page, 'Budget', 9);
  await result(page, found => found.status === 'infeasible');
  await choose(page, 'Goal', 'Highest confidence');
  const surest = await result(page, found => found.status === 'optimal');
  assert.deepEqual([surest.plan, Number(surest.confidence)], [['Shared', 'Fibre'], 0.75]);
  await choose(page, 'Goal', 'Least delay');
  await type(page, 'Budget', 11);
  await costing(page, 10.5);
  await idle(page);
  assert.equal(JSON.parse(await download(page, 'Plan as JSON')).delay_ms, 11.75);
});

scenario('a path is planned from quotes alone, which are labelled and not too few', async ({ open }) => {
  const page = await open();
  await page.getByText('Start from a quote').click();
  const quote = async fields => {
    for (const [label, value] of Object.entries(fields)) await type(page, label, value);
    await button(page, 'Add the quote').click();
  };
  await quote({
    'Quoted segment': 'Radio',
    'Quoted option': 'Slice',
    Price: 4,
    '50% within (ms)': 3,
    '99% within (ms)': 2,
  });
  assert.match(await page.getByRole('alert').innerText(), /99/);
  await quote({ '99% within (ms)': 5, 'All within (ms)': 9 });
  await costing(page, 4);
  await view(page, 'Data');
  await page.getByText('Add a quoted option').click();
  await quote({ 'Quoted segment': 'Backhaul', 'Quoted option': 'Lease', Price: 3, 'Fibre (km)': 200 });
  // The 99% point is 6 ms, and a suggestion rounds up.
  assert.equal((await costing(page, 7)).limit, '6');
  await quote({ 'Quoted segment': 'radio', 'Quoted option': 'slice', Price: 2, '99% within (ms)': 5 });
  await shown(page, 'There is already a quote named “Slice”');
  await button(page, 'Replace it').click();
  assert.deepEqual((await planned(page, found => found.cost === '5')).plan, ['Slice', 'Lease']);
  assert.equal(Number((await solveAt(page, 6)).confidence), 0.99);
  await idle(page);
  assert.match(await page.getByTestId('choice').last().innerText(), /quoted/);
  assert.doesNotMatch(await page.locator('main').innerText(), /Too few samples/);
});

scenario('each price says how far it may move', async ({ open }) => {
  const page = await open();
  await solved(page);
  await view(page, 'Compare');
  await shown(page, 'Chosen at any price');
  const prices = await words(page, 'prices');
  for (const row of [
    /Shared.*Not chosen even if free/,
    /Slice.*Chosen at any price/,
    /ring.*Chosen up to 6/,
    /Fibre.*Would be chosen below 2/,
  ]) {
    assert.match(prices, row);
  }
});

scenario('scenarios stand side by side, in the report too, and bring their requirements back', async ({ open }) => {
  const page = await open();
  await solved(page);
  await view(page, 'Compare');
  for (const [name, limit] of [
    ['<b>Tender</b>', 12],
    ['Strict', 5],
  ]) {
    await solveAt(page, limit);
    await type(page, 'Scenario name', name);
    await button(page, 'Keep this plan').click();
  }
  await idle(page);
  await page.reload();
  await idle(page);
  assert.match(
    await (await printed(page)).getByTestId('plans').innerText(),
    /<b>Tender<\/b>.*within 12 ms.*10\.50.*ring.*Strict.*within 5 ms.*14\.50/s,
  );
  await page.emulateMedia({ media: 'screen' });
  await button(page, 'Show the scenario <b>Tender</b>').click();
  assert.equal((await costing(page, 10.5)).limit, '12');
});

scenario('a scenario is kept once, replaced only if wanted, and names a pin that is gone', async ({ open }) => {
  const page = await open();
  await solved(page);
  await tile(page, 'Fibre').click();
  await button(page, 'Pin Fibre in Transport').click();
  await costing(page, 14.5);
  await view(page, 'Compare');
  await idle(page);
  await button(page, 'Keep this plan').dblclick();
  await type(page, 'Scenario name', 'scenario 1');
  await button(page, 'Keep this plan').click();
  await button(page, 'Leave it').click();
  assert.equal(await button(page, /^Show the scenario/).count(), 1);

  await view(page, 'Data');
  await button(page, 'Remove Fibre in Transport').click();
  await costing(page, 10.5);
  await view(page, 'Compare');
  await button(page, 'Show the scenario Scenario 1').click();
  await button(page, 'Drop “Pinned Transport: Fibre”').click();
  await costing(page, 10.5);
});
