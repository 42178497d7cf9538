// Typing at the worst moment: while a worker reads, or just before leaving.
import assert from 'node:assert/strict';
import { ddals, drop, idle, openMenuOf, result, solveAt, type, view } from './harness.mjs';
import { PATH, button, fromMenu, scenario, solved } from './setup.mjs';

const loose = name => ({ name: `${name}.txt`, content: '1\n2\n' });
const field = (page, label) => page.getByLabel(label, { exact: true });
const stored = page => page.getByTestId('keeping').getByText('Up to date').waitFor();
async function editing(open) {
  const page = await open();
  await solved(page);
  await view(page, 'Data');
  return page;
}

const SLICE = 'Cost of Slice in Access';

// A further option that takes a while to read.
const large = () => ({
  name: 'large.csv',
  mimeType: 'text/csv',
  buffer: Buffer.from(`segment,option,cost,delay_ms\n${'Transport,Laser,1,0.5\n'.repeat(1_500_000)}`),
});

scenario('a segment, Tab and a cost land on one row', async ({ open }) => {
  const page = await open();
  await drop(page, loose('a'), loose('b'), loose('c'));
  for (const [name, segment, cost] of [
    ['c', 'Core', '4'],
    ['a', 'Radio', '2'],
    ['b', 'Core', '3'],
  ]) {
    await field(page, `Segment of ${name}`).click();
    await page.keyboard.type(segment);
    await page.keyboard.press('Tab');
    // The reader answers meanwhile, which is when a row would move.
    await page.keyboard.type(`${cost}.00`, { delay: 100 });
    await page.keyboard.press('Enter');
  }
  assert.equal((await solveAt(page, 10)).cost, '5');
});

scenario('a cost that is edited while a large file is read keeps the file', async ({ open }) => {
  const page = await editing(open);
  await field(page, 'Add files').setInputFiles(large());
  await page.getByTestId('reading').waitFor();
  await type(page, SLICE, 7);
  await result(page, found => found.cost === '8');
});

scenario('on large data, an edit and a file at once both reach the answer', async ({ open }) => {
  const page = await editing(open);
  await field(page, 'Add files').setInputFiles(large());
  await result(page, found => found.cost === '9.5');
  await type(page, SLICE, 44);
  await drop(page, { name: 'offer.csv', content: 'segment,option,cost,delay_ms\nTransport,Free,0,1\n' });
  await result(page, found => found.cost === '44');
  assert.equal(await field(page, SLICE).inputValue(), '44');
});

scenario('an edit outlasts New, other work and a reload', async ({ open }) => {
  const page = await editing(open);
  page.on('dialog', dialog => dialog.accept());
  await field(page, SLICE).fill('7');
  await page.reload();
  await result(page, found => found.cost === '9');

  await field(page, SLICE).fill('6');
  await fromMenu(page, 'New');
  await button(page, /^Open path.csv/).click();
  await result(page, found => found.cost === '8');

  await view(page, 'Data');
  await field(page, SLICE).fill('5');
  await drop(page, { ...PATH, name: 'other.csv' });
  await button(page, 'Open as new work').click();
  await result(page, found => found.cost === '10.5');
  await view(page, 'Data');
  assert.equal(await field(page, SLICE).inputValue(), '8.5');
  await stored(page);
  await button(page, /^Open path.csv/)
    .first()
    .click();
  await result(page, found => found.cost === '7');
});

scenario('a limit that is typed while a file replaces an example stands', async ({ open }) => {
  const page = await open();
  await button(page, /A 5G path/).click();
  await result(page);
  const buffer = Buffer.from(ddals(['generate', 'lab', '--segments', '3', '--samples', '50000']));
  await openMenuOf(page, 'Open');
  await field(page, 'Open').setInputFiles({ name: 'own.csv', mimeType: 'text/csv', buffer });
  await type(page, /^Delay limit/, 123);
  assert.equal((await result(page, found => found.plan.length === 3)).limit, '123');
});

scenario('a dropped row adds its option', async ({ open }) => {
  const page = await open();
  await solved(page);
  await drop(page, { name: 'offer.csv', content: 'segment,option,cost,delay_ms\nTransport,Offer,1,1\n' });
  assert.deepEqual((await result(page, found => found.cost === '9.5')).plan, ['Slice', 'Offer']);
});

scenario('loose files go into segments several at a time, or by their names', async ({ open }) => {
  const [ticked, named] = [await open(), await open()];
  const files = ['radio-a', 'radio-b', 'core-a', 'core-b'].map(loose);
  await drop(ticked, ...files);
  for (const name of ['radio-a', 'radio-b']) await field(ticked, `Tick ${name}`).check();
  for (const [label, segment] of [
    ['Put 2 ticked options in the segment', 'radio'],
    ['Put all 2 loose options in the segment', 'core'],
  ]) {
    await field(ticked, label).fill(segment);
    await field(ticked, label).press('Enter');
  }
  await drop(named, ...files);
  await button(named, /sort them by name/).click();
  for (const page of [ticked, named]) {
    await field(page, 'Cost of radio-b in radio').waitFor();
    await field(page, 'Cost of core-a in core').waitFor();
  }
});

scenario('the limit keeps the focus while answers and charts come and go', async ({ open }) => {
  const page = await open();
  await button(page, /A 5G path/).click();
  await idle(page);
  await page.getByText('More requirements').click();
  await field(page, 'Delay limit (ms)').fill('1');
  await result(page, found => found.limit === '1');
  await idle(page);
  await page.keyboard.type('8');
  await result(page, found => found.limit === '18');
  await idle(page);
  assert.ok(await field(page, 'Budget').isVisible());
});
