import assert from 'node:assert/strict';
import { download, drop, idle, result, solveAt, type, visit } from './harness.mjs';
import { button, scenario, shown, solved } from './setup.mjs';

const RULES = 'segment,option,rule,other_segment,other_option\nAccess,Slice,needs,Transport,Fibre\n';
const costing = (page, cost) => result(page, found => Number(found.cost) === cost);
const choose = (page, label, option) =>
  page.getByRole('combobox', { name: label, exact: true }).selectOption({ label: option });
const words = (page, testId) => page.getByTestId(testId).innerText();

async function withMoreRequirements(open) {
  const page = await open();
  await solved(page);
  await page.getByText('More requirements').click();
  return page;
}

scenario('a further percentile changes the plan, is said to bind, and outlasts a reload', async ({ open }) => {
  const page = await withMoreRequirements(open);
  await button(page, 'Add a percentile').click();
  await type(page, 'Requirement 2: target (%)', 90);
  await type(page, 'Requirement 2: limit (ms)', 5);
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
  await page.getByTestId('choice').last().click();
  await shown(page, /Barred: .*Slice needs .*Fibre/);
  await type(page, /^Name of Fibre/, 'Dark fibre');
  await result(page, found => found.plan.includes('Dark fibre'));
  assert.match(await words(page, 'rules'), /needs .*Dark fibre/);
  await button(page, /^Remove the rule/).click();
  await costing(page, 10.5);
});

scenario('a rule that is made on the page travels in links, and is named in a conflict', async ({ open, profile }) => {
  const page = await open();
  await solved(page);
  await page.getByText('Add a rule').click();
  await choose(page, 'The option', 'Slice');
  await choose(page, 'Rule', 'excludes');
  await choose(page, 'The other option', 'Fibre');
  await button(page, 'Add the rule').click();
  await page.getByTestId('rules').waitFor();
  assert.equal((await solveAt(page, 5)).status, 'infeasible');
  await idle(page);
  assert.match(await words(page, 'conflict'), /99% within 5 ms\n.*Slice excludes .*Fibre/);

  await button(page, 'Share link').click();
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
  await page.getByText('Add a quoted option').click();
  await quote({ 'Quoted segment': 'Backhaul', 'Quoted option': 'Lease', Price: 3, 'Fibre (km)': 200 });
  await result(page, found => found.plan.length === 2);
  assert.equal(Number((await solveAt(page, 6)).confidence), 0.99);
  await idle(page);
  assert.match(await page.getByTestId('choice').last().innerText(), /quoted/);
  assert.doesNotMatch(await page.locator('main').innerText(), /Too few samples/);
});

scenario('each price says how far it may move', async ({ open }) => {
  const page = await open();
  await solved(page);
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
  await page.emulateMedia({ media: 'print' });
  await page.getByTestId('scenarios').getByText('14.5').waitFor();
  assert.match(
    await words(page, 'scenarios'),
    /<b>Tender<\/b>.*Strict.*within 12 ms.*within 5 ms.*10\.5.*14\.5.*ring.*Fibre/s,
  );
  await page.emulateMedia({ media: 'screen' });
  await button(page, 'Show the scenario <b>Tender</b>').click();
  assert.equal((await costing(page, 10.5)).limit, '12');
});
