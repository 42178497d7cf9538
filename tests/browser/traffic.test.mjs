import assert from 'node:assert/strict';
import { ddals, download, drop, result, solveAt, type, view } from './harness.mjs';
import { costing, scenario, showSafe, shown, withExample, words } from './setup.mjs';

const table = (header, rows) => ({ name: 'path.csv', content: [header, ...rows].join('\n') });

scenario('the margin can be stated, gives what the command line gives, and is kept', async ({ open }) => {
  const page = await withExample(open);
  await showSafe(page);
  await view(page, 'Evidence');
  await page.getByTestId('margin').getByText('With delays 10% longer and 5 times the misses').waitFor();
  await page.getByTestId('margin').getByText('about nine in ten').waitFor();
  await page.getByTestId('delay-chart').getByText('With the margin').waitFor();
  const usual = await result(page);
  await type(page, 'Delays longer by (%)', 30);
  await type(page, 'Times the misses', '2x');
  await page.getByTestId('margin').getByText('With delays 30% longer and 2 times the misses').waitFor();
  const project = await download(page, 'Save project');
  const wanted = JSON.parse(ddals(['solve', '-', '--json'], project));
  assert.ok(JSON.parse(project).version === 3 && wanted.cost > Number(usual.cost));
  await costing(page, wanted.cost);
  await page.reload();
  await costing(page, wanted.cost);
  await page.getByRole('combobox', { name: 'Later traffic' }).selectOption('Stays as measured');
  await result(page, found => Number(found.cost) < Number(usual.cost));
});

scenario('a failed check on new measurements is said at the top of every view', async ({ open }) => {
  const page = await withExample(open);
  await showSafe(page);
  const { plan } = await result(page, found => found.cost !== '44.2');
  await view(page, 'Evidence');
  const buffer = Buffer.from(`segment,option,delay_ms\nRadio access,${plan[0]},1\nRadio access,${plan[0]},40\n`);
  await page.getByLabel('Choose new measurements').setInputFiles({ name: 'new.csv', mimeType: 'text/csv', buffer });
  await page.getByTestId('check').getByText('which misses your 99%').waitFor();
  await view(page, 'Plan');
  assert.match(await words(page, 'outlook'), /Check failed/);
  assert.equal(await page.getByText('recommended').count(), 0);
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
  await shown(page, /^At least [\d.]+% within 10 ms/);
  assert.match((await download(page, 'Save project')).toString(), /"version":2.*"dependence":"any"/s);
  await page.reload();
  await result(page, found => Number(found.cost) === wanted.cost);
});

scenario('a bad spell is counted as an outage, and shows in its stretch', async ({ open }) => {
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
  await page.getByTestId('cautions').getByText('of up to 12 in a row').waitFor();
  await view(page, 'Evidence');
  await page.getByTestId('stretch-chart').getByText('in 7 of 8 stretches').waitFor();
  await page
    .getByTestId('courses')
    .getByRole('img', { name: /with lost packets/ })
    .waitFor();
  await page.getByTestId('outages').getByText('had 2 runs of late or lost packets').waitFor();
  await type(page, 'Misses in a row that do no harm', 2);
  await shown(page, 'had 1 run of more than 2 late or lost in a row: one in 1,600 packets. The longest run was 12.');
  await page.getByTestId('outage-chart').getByText('Survives 2').waitFor();
  await page.getByTestId('measure-next').getByText("More samples like these won't make it safe").waitFor();
  assert.equal(await page.getByTestId('dependence').count(), 0);
});

scenario('a histogram can be safe, and says that its outages are unknown', async ({ open }) => {
  const page = await open();
  await drop(page, table('segment,option,cost,delay_ms,count', ['Radio,Cell,1,2,9000', 'Radio,Cell,1,3,1000']));
  await solveAt(page, 10);
  await page.getByTestId('outlook').getByText('It holds until delays grow by 233%').waitFor();
  await view(page, 'Evidence');
  await page.getByTestId('outages').getByText("can't be seen in Radio: Cell").waitFor();
});
