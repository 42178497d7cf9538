import assert from 'node:assert/strict';
import { download, drop, fixture, result, solveAt, type, until, view } from './harness.mjs';
import { button, scenario, shown } from './setup.mjs';

const prices = (...rows) => ({ name: 'prices.csv', content: ['segment,option,cost', ...rows].join('\n') });
const reply = (number, ms) => `64 bytes from 192.0.2.7: icmp_seq=${number} ttl=9 time=${ms} ms\n`;
const NEAR = { name: 'near.log', content: reply(1, 8) + reply(2, 8) + reply(4, 8) };
const confidenceIs = (page, share) => result(page, found => Number(found.confidence) === share);

scenario('a log shows its account, and halving is said beside the answer', async ({ open }) => {
  const page = await open();
  await drop(page, NEAR, prices('Radio,near,9'));
  await view(page, 'Data');
  await page.getByTestId('account').getByText('Read as ping output. 3 delays and 1 lost packet').waitFor();
  await type(page, /^Target/, 50);
  assert.equal((await solveAt(page, 5)).status, 'infeasible');
  await page.getByTestId('result').getByText('round trip').waitFor();
  await page.getByTestId('notes').getByText('one-way').waitFor();
  await page.getByRole('combobox', { name: 'Delays' }).selectOption('Halve round trips');
  await confidenceIs(page, 0.75);
  await page.getByTestId('cautions').getByText('symmetric').waitFor();
  assert.match((await download(page, 'Save project')).toString(), /"version":2.*symmetric/);
  await page.reload();
  await confidenceIs(page, 0.75);
});

scenario('a loss marker and a group column can be set', async ({ open }) => {
  const page = await open();
  await drop(page, { name: 'probe.csv', content: 'host,rtt_ms\na,4\na,777\nb,5\nb,6\n' });
  await page.getByLabel('Cost of b').waitFor();
  await type(page, 'Loss marker', 777);
  await shown(page, '3 delays and 1 lost packet');
  await page.getByRole('combobox', { name: 'An option per' }).selectOption('Nothing: pool all');
  await page.getByLabel('Cost of probe').waitFor();
});

scenario('a segment with no samples stops the answer until it is removed', async ({ open }) => {
  const page = await open();
  await drop(page, { name: 'near.txt', content: '1\n2\n' }, prices('Radio,near,9', 'Core,edge,7'));
  await page.getByTestId('unmeasured').getByText('“Core” has no samples').waitFor();
  assert.equal(await page.locator('[data-testid=result][data-status]').count(), 0);
  await page.getByTestId('unmeasured').getByRole('button').click();
  assert.equal((await solveAt(page, 5)).cost, '9');
});

scenario('a bad file among good ones can be left out', async ({ open }) => {
  const page = await open();
  await drop(page, { name: 'near.txt', content: '1\n2\n' }, { name: 'old.csv', content: '' }, prices('Radio,near,9'));
  await button(page, 'Leave this file out').click();
  assert.equal((await solveAt(page, 5)).cost, '9');
  await view(page, 'Data');
  await shown(page, 'Left out, as you chose');
});

scenario('Parquet and NumPy are read, offline too once their code has been fetched', async ({ site, open }) => {
  const page = await open();
  await until(() => page.evaluate(() => navigator.serviceWorker.controller !== null));
  await page.reload();
  await page.locator('header.top').waitFor();
  await drop(page, { name: 'near.parquet', content: fixture('probe.zstd.parquet') });
  await shown(page, '2 delays and 1 lost packet, with timestamps');
  await page.getByTestId('keeping').getByText('Up to date').waitFor();
  site.close();
  await page.reload();
  await shown(page, '2 delays and 1 lost packet, with timestamps');
  await drop(page, { name: 'far.npy', content: fixture('delays.npy') });
  await page.getByLabel('Cost of far').waitFor();
});
