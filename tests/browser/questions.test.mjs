import assert from 'node:assert/strict';
import { drop, fixture, result, solveAt, type, view } from './harness.mjs';
import { button, scenario, seriousFindings, shown } from './setup.mjs';

const PRICES = { name: 'prices.csv', content: 'segment,option,cost\nRadio,near,9\nRadio,far,2\n' };
const timed = (name, ms) => ({
  name,
  content: `n,t_out,t_in\n1,1000.0,${1000 + ms}\n2,2000.0,${2000.5 + ms}\n4,4000.0,${4001 + ms}\n`,
});
const choose = (page, name, label) =>
  page.getByTestId('columns').getByRole('combobox', { name }).selectOption({ label });
const gives = (page, text) => page.getByTestId('resulting-delays').getByText(text).waitFor();

scenario(
  'a question shows the rows, and one answer serves all files of the shape, and later ones',
  async ({ open }) => {
    const page = await open();
    await drop(page, timed('near.csv', 4.5), timed('far.csv', 20.5), PRICES);
    await page.getByTestId('columns').getByRole('cell', { name: '1004.5' }).waitFor();
    assert.equal(await page.getByTestId('columns').count(), 1);
    await choose(page, 't_out', 'Sent at');
    await gives(page, 'times of arrival are needed');
    await choose(page, 't_in', 'Received at');
    await gives(page, 'nothing gives their unit');
    await page.getByTestId('resulting-delays').getByRole('button', { name: 'ms', exact: true }).click();
    await gives(page, '4.5, 5, 5.5, … 3 packets, 0 lost');
    await choose(page, /^n\b/, 'Sequence');
    await gives(page, '4.5, 5, lost, 5.5');
    await type(page, 'Clock offset, ms', -1);
    await gives(page, '3.5, 4, lost, 4.5');
    assert.deepEqual(await seriousFindings(page), []);
    await button(page, /^Use for all files/).click();
    await type(page, /^Target/, 75);
    assert.equal((await solveAt(page, 10)).cost, '9');

    await page.getByTestId('keeping').getByText('Up to date').waitFor();
    await page.reload();
    await result(page);
    await drop(page, timed('Radio far.csv', 6.5));
    await button(page, /^Apply/).click();
    await result(page, found => found.cost === '2');
  },
);

scenario('the columns of a file that raised no question can be seen and changed', async ({ open }) => {
  const page = await open();
  await drop(page, { name: 'near.csv', content: 'delay_ms,other\n6,14\n4,12\n5,13\n' }, PRICES);
  await view(page, 'Data');
  await button(page, 'Columns of near.csv').click();
  await gives(page, '6, 4, 5');
  await choose(page, 'other', 'Delay');
  await gives(page, '14, 12, 13');
  assert.equal((await solveAt(page, 10)).status, 'optimal');
  await button(page, 'Only this file').click();
  await result(page, found => found.status === 'infeasible');
  assert.equal(await page.getByTestId('columns').count(), 0);
});

scenario('a stand-in in a format that is read on demand is answered with a button', async ({ open }) => {
  const page = await open();
  const pings = [21.5, 24, 19.25, 0, 22, 23.5, 20.75].map(ms => `Ping: ${ms} ms\nDownload: 90 Mbit/s\n`);
  await drop(page, { name: 'near.log', content: pings.join('') });
  await gives(page, '21.5, 24, 19.25, 0, 22');
  assert.ok(await button(page, /^Use for all files/).isDisabled());
  await button(page, 'It marks a lost packet').click();
  await shown(page, 'Read as a log of labelled numbers. 6 delays and 1 lost packet');
  await drop(page, { name: 'far.parquet', content: fixture('int96.parquet') });
  await page.getByLabel('Cost of far').waitFor();
});
