import assert from 'node:assert/strict';
import { ddals, download, drop, idle, result, solveAt } from './harness.mjs';
import { button, scenario, shown } from './setup.mjs';

const table = (header, rows) => ({ name: 'path.csv', content: [header, ...rows].join('\n') });

scenario('the safe plan is recommended, leads the report, and is one click away', async ({ open }) => {
  const page = await open();
  await button(page, /A 5G path/).click();
  await idle(page);
  const [cheapest, advice] = [await result(page), page.getByTestId('recommendation')];
  assert.equal(cheapest.status, 'optimal');
  assert.match(await advice.innerText(), /^Buy the safe plan, for [^]*%\) more than the cheapest plan/);
  const cost = await advice.getAttribute('data-cost');

  await page.emulateMedia({ media: 'print' });
  assert.match(
    await page.locator('#answer').innerText(),
    /Buy the safe plan[^]*Radio access: [^]*The cheapest plan costs/,
  );
  await page.emulateMedia({ media: 'screen' });

  await button(page, 'Use the safe plan').click();
  await result(page, found => found.cost === cost);
  await page.getByTestId('outlook').getByText('Safe on new traffic').waitFor();
  assert.match(await page.getByTestId('room').innerText(), /Expect 99% of packets within [\d.]+ ms, and very likely/);
  await page
    .getByTestId('dependence')
    .getByText(/at least [\d.]+% is guaranteed/)
    .waitFor();
});

scenario('any dependence is solved for as on the command line, and is kept', async ({ open }) => {
  // Together the two stall in 1.6% of packets, and by chance in far fewer.
  const rows = ['Radio', 'Core'].flatMap(segment => [
    `${segment},plain,1,1,984`,
    `${segment},plain,1,8,16`,
    `${segment},firm,3,1,1000`,
  ]);
  const [page, file, limit] = [await open(), table('segment,option,cost,delay_ms,count', rows), 10];
  const { content } = file;
  await drop(page, file);
  const independent = await solveAt(page, limit);
  const wanted = JSON.parse(ddals(['solve', '-', '--limit', String(limit), '--dependence', 'any', '--json'], content));
  assert.ok(wanted.cost > Number(independent.cost));

  await page.getByText('More requirements').click();
  await page.getByRole('combobox', { name: 'Segments' }).selectOption('May slow down together');
  assert.equal((await result(page, found => Number(found.cost) === wanted.cost)).status, 'optimal');
  await shown(page, 'however the segments slow down together');
  assert.match((await download(page, 'Save project')).toString(), /"version":2.*"dependence":"any"/s);
  await page.reload();
  await result(page, found => Number(found.cost) === wanted.cost);
});

scenario('a bad spell shows in its stretch, and a loss on the chart of its option', async ({ open }) => {
  const delay = at => (at === 30 ? 'lost' : at >= 1500 && at < 1512 ? 50 : 2 + (at % 7) / 10);
  const page = await open();
  await drop(
    page,
    table(
      'segment,option,cost,delay_ms',
      Array.from({ length: 1600 }, (_, at) => `Radio,Cell,1,${delay(at)}`),
    ),
  );
  await solveAt(page, 10);
  await page.getByTestId('stretch-chart').getByText('in 7 of 8 stretches').waitFor();
  await page
    .getByTestId('courses')
    .getByRole('img', { name: /with lost packets/ })
    .waitFor();
  await page.getByTestId('recommendation').getByText('No plan was found that is safe').waitFor();
  await shown(page, 'Delays drift or come in bursts in Radio: Cell');
});

scenario('a histogram says beside the verdict that drift could not be judged', async ({ open }) => {
  const page = await open();
  await drop(page, table('segment,option,cost,delay_ms,count', ['Radio,Cell,1,2,9000', 'Radio,Cell,1,3,1000']));
  await solveAt(page, 10);
  await page.getByTestId('result').getByText('Drift and bursts could not be judged for Radio: Cell').waitFor();
  await page.getByTestId('recommendation').getByText('Buy the cheapest plan').waitFor();
});
