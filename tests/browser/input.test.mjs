import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { download, drop, fixture, openMenuOf, result, solveAt, type, view } from './harness.mjs';
import { PATH, button, planned, scenario, shown, solved } from './setup.mjs';

const PRICES = { name: 'prices.csv', content: 'segment;option;price\nRadio;near;9,50 €\nRadio;far;4 €\n' };
const NEAR = { name: 'near.txt', content: '1.5\n2\n' };
const FAR = { name: 'far.log', content: '64 bytes from a: icmp_seq=1 ttl=9 time=6 ms\n64 bytes from a: icmp_seq=2 ttl=9 time=8 ms\n' };

scenario('a bad file names its line and value, and the plan stays', async ({ open }) => {
  const page = await open();
  const before = await solved(page);
  await drop(page, { name: 'bad.csv', content: 'segment,option,cost,delay_ms\nA,x,1,2\nA,x,1,l.5\nA,x,1,-4\n' });
  await page.getByRole('alert').filter({ hasText: /bad.csv, line 3: The delay “l.5”.*line 4: The delay “-4”/ }).waitFor();
  assert.deepEqual(await result(page), before);
});

scenario('several files are read as one problem, together or with the prices first', async ({ open }) => {
  const together = await open();
  await drop(together, NEAR, FAR, PRICES);
  assert.deepEqual((await solveAt(together, 8)).plan, ['far']);
  await view(together, 'Data');
  await together.getByTestId('notes').getByText('round trips').waitFor();

  const apart = await open();
  await drop(apart, PRICES);
  await shown(apart, 'no file measures it');
  await drop(apart, NEAR, FAR);
  await result(apart);
  assert.equal((await solveAt(apart, 5)).cost, '9.5');
});

scenario('a folder is read, whether dropped or chosen', async ({ open }) => {
  const folder = mkdtempSync(join(tmpdir(), 'trial'));
  mkdirSync(join(folder, 'Radio'));
  for (const [path, { content }] of [['Radio/near.txt', NEAR], ['Radio/far.log', FAR], ['prices.csv', PRICES]]) writeFileSync(join(folder, path), content);
  const [chosen, dropped] = [await open(), await open()];
  await chosen.getByLabel('Choose a folder').setInputFiles(folder);
  const session = await dropped.context().newCDPSession(dropped);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) await session.send('Input.dispatchDragEvent', { type, x: 5, y: 5, data });
  for (const page of [chosen, dropped]) assert.deepEqual((await solveAt(page, 8)).plan, ['far']);
  rmSync(folder, { recursive: true });
});

scenario('workbooks, pasted cells and the template are read', async ({ open }) => {
  for (const name of ['path.xlsx', 'path.ods']) {
    const page = await open();
    await drop(page, { name, content: fixture(name) });
    assert.deepEqual((await solveAt(page, 12)).plan, ['Slice', 'Málaga ring']);
  }
  const page = await open();
  const template = await download(page, 'Download a template');
  await page.evaluate(text => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, PATH.content.toString().replaceAll(',', '\t').normalize('NFD'));
  assert.deepEqual((await solveAt(page, 12)).plan, ['Slice', 'Málaga ring']);
  await drop(page, { name: 'template.csv', content: template });
  await result(page, found => found.plan[0] === 'mmWave');
});

scenario('loose files get their segments and costs typed in, and can be renamed, moved and removed', async ({ open }) => {
  const page = await open();
  await drop(page, NEAR, FAR);
  await page.getByTestId('incomplete').getByText('a segment for 2 options and a cost for 2 options').waitFor();
  await type(page, 'Segment of near', 'Radio');
  await type(page, 'Segment of far', 'Core');
  await type(page, 'Cost of near in Radio', '9,5');
  await type(page, 'Cost of far in Core', 'four');
  await shown(page, 'Type a cost such as');
  await type(page, 'Cost of far in Core', 4);
  await solveAt(page, 10);
  assert.deepEqual(await planned(page).then(found => [found.cost, found.plan]), ['13.5', ['near', 'far']]);

  await view(page, 'Data');
  await button(page, 'Move Core earlier').waitFor();
  await type(page, 'Name of near in Radio', 'mmWave');
  await planned(page, found => found.plan[0] === 'mmWave');
  await view(page, 'Data');
  await button(page, 'Move Core earlier').click();
  await planned(page, found => found.plan[1] === 'mmWave');
  await view(page, 'Data');
  await button(page, 'Remove far in Core').click();
  await result(page, found => found.cost === '9.5');
});

scenario('a question is answered by a click, and the unit can be overruled', async ({ open }) => {
  const page = await open();
  await drop(page, { name: 'both.csv', content: 'segment,option,cost,latency_up,latency_down\nA,x,1,2000,9000\nA,y,2,1,1\n' });
  await button(page, 'latency_up').click();
  assert.deepEqual((await solveAt(page, 3)).plan, ['y']);
  await view(page, 'Data');
  await page.getByRole('combobox', { name: 'Unit' }).selectOption('µs');
  await result(page, found => found.cost === '1');
  await page.getByRole('combobox', { name: 'Delay column' }).selectOption('latency_down');
  await result(page, found => found.cost === '2');
});

scenario('the same file can be chosen twice', async ({ open }) => {
  const page = await open();
  const file = { name: PATH.name, mimeType: '', buffer: PATH.content };
  await page.getByLabel('Choose files').setInputFiles(file);
  await solveAt(page, 12);
  for (let time = 0; time < 2; time++) {
    await view(page, 'Data');
    await button(page, 'Remove Slice in Access').click();
    await result(page, found => found.status === 'infeasible');
    await openMenuOf(page, 'Open');
    await page.getByLabel('Open', { exact: true }).setInputFiles(file);
    await result(page, found => found.cost === '10.5');
  }
});
