import assert from 'node:assert/strict';
import { drop, idle, result, solveAt, type, until, view } from './harness.mjs';
import { button, costing, scenario, seriousFindings, shown, tile, words } from './setup.mjs';

const reply = (ms, at) => `64 bytes from 192.0.2.1: icmp_seq=${at + 1} ttl=60 time=${ms}.${at % 10} ms\n`;
const pings = (name, ms) => ({
  name,
  content: `PING 192.0.2.1 (192.0.2.1) 56(84) bytes of data.\n${Array.from({ length: 500 }, (_, at) => reply(ms, at)).join('')}`,
});
const PRICES = {
  name: 'prices.csv',
  content: 'segment,option,cost\nRadio,Macro,1\nRadio,Private,5\nHosting,Edge,9\nHosting,Cloud,2\n',
};

scenario('loose pings become a plan that names its estimate, and keep their prices per segment', async ({ open }) => {
  const page = await open();
  await drop(page, pings('macro-edge.txt', 20), pings('macro-cloud.txt', 30), pings('private-edge.txt', 5), PRICES);
  await solveAt(page, 17);
  await view(page, 'Plan');
  await result(page, found => found.plan.join() === 'Private,Cloud');
  await idle(page);
  assert.match(await words(page, 'result'), /An estimated .* within 17 ms round trip, for 7.*if the estimates hold/s);
  assert.match(await words(page, 'cautions'), /Private\+Cloud.*Measure just that/);
  await tile(page, 'Edge').hover();
  await shown(page, 'Measured for Private+Edge');
  assert.deepEqual(await seriousFindings(page), []);

  await page.getByRole('checkbox', { name: 'Take only combinations that were measured' }).check();
  await costing(page, 14);
  await view(page, 'Data');
  await type(page, 'Cost of Edge in Hosting', 8);
  await costing(page, 13);
  await idle(page);
  await shown(page, 'Up to date');
  await page.reload();
  await costing(page, 13);
});

scenario('prices may follow the pings, and a later log takes the place of the estimate', async ({ open }) => {
  const page = await open();
  await drop(page, pings('macro-edge.txt', 20), pings('macro-cloud.txt', 30), pings('private-edge.txt', 5));
  await shown(page, 'Nearly there');
  await drop(page, PRICES);
  await idle(page);
  await solveAt(page, 17);
  await costing(page, 7);
  await drop(page, pings('private-cloud.txt', 18));
  await idle(page);
  await costing(page, 14);
});

scenario('pings in two segments are placed on the picture, and then count once', async ({ open }) => {
  const page = await open();
  await drop(
    page,
    pings('Macro.txt', 20),
    pings('Private.txt', 5),
    pings('Edge.txt', 21),
    pings('Cloud.txt', 30),
    PRICES,
  );
  await solveAt(page, 60);
  await view(page, 'Plan');
  await shown(page, 'which then counts twice');
  for (const name of ['Edge', 'Cloud']) {
    await idle(page);
    await tile(page, name).click();
    await page.getByLabel(`Radio that ${name}.txt passes through`).selectOption('Macro');
    await until(async () => /Radio\+Hosting/.test(await page.getByTestId('time-split').textContent()));
    await idle(page);
    await page.keyboard.press('Escape');
  }
  await solveAt(page, 31);
  await result(page, found => found.plan.join() === 'Macro,Cloud');
  assert.equal(await page.getByText('counts twice').count(), 0);
});

scenario('the example of ping logs has an estimated plan, and presets for round trips', async ({ open }) => {
  const page = await open();
  await button(page, /Ping logs/).click();
  await result(page, found => found.plan.join() === 'Private 5G,Regional');
  await page.getByLabel('5G service').selectOption('5QI 88: 20 ms round trip, 99.9%');
  await shown(page, 'within 20 ms round trip');
});

scenario(
  'pings under names that say nothing are placed by choice, and keep their place next week',
  async ({ open }) => {
    const page = await open();
    await drop(page, pings('run1.txt', 20), pings('run2.txt', 30), pings('run3.txt', 5), PRICES);
    const places = { run1: ['Macro', 'Edge'], run2: ['Macro', 'Cloud'], run3: ['Private', 'Edge'] };
    for (const [name, [radio, hosting]] of Object.entries(places)) {
      const row = page.getByTestId('placing').getByRole('group', { name });
      await row.getByRole('combobox', { name: 'Radio' }).selectOption(radio);
      await row.getByRole('combobox', { name: 'Hosting' }).selectOption(hosting);
    }
    assert.deepEqual(await seriousFindings(page), []);
    await button(page, 'Place them on the path').click();
    await shown(page, '2 segments, 4 options');
    assert.equal((await solveAt(page, 17)).cost, '7');
    await drop(page, pings('run2.txt', 40));
    await button(page, /^Apply/).click();
    await costing(page, 14);
  },
);

scenario("next week's log is checked and renewed as what this week's passed through", async ({ open }) => {
  const page = await open();
  await drop(page, pings('Macro.txt', 20), pings('Cloud.txt', 30), PRICES);
  await solveAt(page, 60);
  await view(page, 'Plan');
  await idle(page);
  await tile(page, 'Cloud').click();
  await page.getByLabel('Radio that Cloud.txt passes through').selectOption('Macro');
  await until(async () => /Radio\+Hosting/.test(await page.getByTestId('time-split').textContent()));
  await solveAt(page, 31);
  await idle(page);

  await view(page, 'Evidence');
  for (const name of ['Cloud.txt', 'macro to cloud.txt']) {
    const [delay, said] = name === 'Cloud.txt' ? [40, 'which misses your 99%'] : [25, '100%'];
    const buffer = Buffer.from(pings(name, delay).content);
    await page.getByLabel('Choose new measurements').setInputFiles({ name, mimeType: 'text/plain', buffer });
    await page.getByTestId('check').getByText(said).waitFor();
  }
  await drop(page, pings('Cloud.txt', 40));
  await shown(page, 'Your plan no longer holds');
});

scenario('the same packets in a file for each segment are added with one choice', async ({ open }) => {
  const page = await open();
  const rows = name => ({ name, content: 'packet,delay_ms\n1,1\n2,9\n' });
  await drop(page, rows('Macro.csv'), rows('Edge.csv'), PRICES);
  await type(page, /^Target/, 50);
  assert.equal((await solveAt(page, 12)).confidence, '0.75');
  await shown(page, 'have the same packet numbers');
  await view(page, 'Data');
  await page.getByRole('combobox', { name: 'Its segments are' }).first().selectOption('The same packets');
  await result(page, found => found.confidence === '0.5');

  const later = name => ({ name, content: 'packet,delay_ms\n1,1\n2,1\n3,1\n4,9\n' });
  await drop(page, later('Macro.csv'), later('Edge.csv'));
  await shown(page, 'Give it together with the price list');
  await button(page, /^Dismiss$/).click();
  await drop(page, later('Macro.csv'), later('Edge.csv'), PRICES);
  await button(page, /^Apply/).click();
  await result(page, found => found.confidence === '0.75');
});
