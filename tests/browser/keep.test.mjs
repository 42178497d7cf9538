import assert from 'node:assert/strict';
import { ddals, download, drop, fixture, result, solveAt, type, until, view, visit } from './harness.mjs';
import { PATH, button, fromMenu, planned, scenario, shown, solved, tile } from './setup.mjs';

const OTHER = { name: 'other.csv', content: 'segment,option,cost,delay_ms\nOnly,one,77,1\nLast,one,0,1\n' };
const stored = page => page.getByTestId('keeping').getByText('Up to date').waitFor();
const records = page => page.getByTestId('stored').locator('li');

async function edited(page) {
  await solved(page);
  await view(page, 'Data');
  await type(page, 'Cost of Fibre in Transport', 5);
  await view(page, 'Plan');
  await tile(page, 'Fibre').click();
  await button(page, 'Pin Fibre in Transport').click();
  return result(page, found => found.cost === '13.5');
}

scenario('data, edits and settings survive a reload, until they are cleared', async ({ open }) => {
  const page = await open();
  const before = await edited(page);
  await stored(page);
  await page.reload();
  assert.deepEqual(await result(page), before);
  page.on('dialog', dialog => dialog.accept());
  await view(page, 'Data');
  await button(page, 'Clear all stored work').click();
  await page.getByTestId('stored').waitFor({ state: 'detached' });
  const counts = await page.evaluate(async () => {
    const settled = request => new Promise(done => { request.onsuccess = () => done(request.result); });
    const database = await settled(indexedDB.open((await indexedDB.databases())[0].name));
    return Promise.all(['work', 'files'].map(name => settled(database.transaction(name).objectStore(name).count())));
  });
  assert.deepEqual(counts, [0, 0]);
});

scenario('new data leaves the earlier work stored', async ({ open }) => {
  const page = await open();
  const before = await edited(page);
  await drop(page, OTHER);
  await result(page, found => found.cost === '77');
  await view(page, 'Data');
  await until(async () => await records(page).count() === 2);
  await button(page, /^Open path.csv/).click();
  assert.deepEqual(await planned(page, found => found.cost !== '77'), before);
});

function store(page, record, csv = PATH.content.toString()) {
  return page.evaluate(async ([record, csv]) => {
    const settled = request => new Promise(done => { request.onsuccess = () => done(request.result); });
    const database = await settled(indexedDB.open(`ddals ${location.pathname}`));
    const transaction = database.transaction(['work', 'files'], 'readwrite');
    transaction.objectStore('files').put(new Blob([csv]), 'f1');
    transaction.objectStore('work').put(record, 'first');
    await new Promise(done => { transaction.oncomplete = done; });
    sessionStorage.clear();
  }, [record, csv]);
}

scenario('version 1 of stored work opens, and a newer version is left alone', async ({ open }) => {
  const [page, record] = [await open(), fixture('version-1.stored.json').toString()];
  await solved(page);
  await stored(page);
  await store(page, record.replace('1766300000000.0', '9e12'));
  await page.reload();
  assert.deepEqual(await result(page).then(found => [found.cost, found.limit]), ['8.5', '0.02']);

  await store(page, record.replace('1766300000000.0', '9e12').replace('"version": 1', '"version": 99'));
  await page.reload();
  await page.getByRole('alert').getByText('newer version').waitFor();
  await drop(page, OTHER);
  await result(page);
  await view(page, 'Data');
  await until(async () => await records(page).count() === 3);
});

scenario('earlier work whose file now raises a question opens once that is answered, with its edits', async ({ open }) => {
  const [page, record] = [await open(), JSON.parse(fixture('version-1.stored.json'))];
  await solved(page);
  await stored(page);
  const rename = { rename: { from: { segment: null, option: 'path' }, to: { segment: 'Core', option: 'Edge' } } };
  const price = { 'set-cost': { of: rename.rename.to, cost: 6 } };
  record.work = { data: { ...record.work.data, overrides: {}, edits: [rename, price] }, saved: { limit_ms: 60 } };
  await store(page, JSON.stringify({ ...record, saved_at: 9e12 }), 'total_ms,server_latency_ms\n51,4\n58,6\n53,5\n55,3\n');
  await page.reload();
  await button(page, 'total_ms').click();
  assert.deepEqual(await result(page).then(found => [found.cost, found.limit]), ['6', '60']);
});

scenario('blocked or full storage is reported, and the work goes on', async ({ site, profile }) => {
  const blocked = () => { IDBFactory.prototype.open = () => { throw new DOMException('no', 'SecurityError'); }; };
  const full = () => { IDBObjectStore.prototype.put = () => { throw new DOMException('no', 'QuotaExceededError'); }; };
  for (const [sabotage, reason] of [[blocked, 'blocked'], [full, 'full']]) {
    const context = await profile();
    await context.addInitScript(sabotage);
    const page = await visit(context, site.url);
    assert.equal((await solved(page)).cost, '10.5');
    await page.getByTestId('storage-failure').getByText(reason).waitFor();
  }
});

scenario('a saved project opens on the page and on the command line', async ({ open }) => {
  const page = await open();
  const before = await edited(page);
  const content = await download(page, 'Save project');
  assert.equal(JSON.parse(ddals(['solve', '-', '--json'], content)).cost, 13.5);
  const other = await open();
  await drop(other, { name: 'saved.json', content });
  assert.deepEqual(await result(other), before);
  await drop(other, { name: 'newer.json', content: content.toString().replace('"version":1', '"version":99') });
  await other.getByRole('alert').getByText('newer ddals').waitFor();
  assert.deepEqual(await result(other), before);
});

scenario('a link opens in a clean profile, and never replaces stored work', async ({ site, profile, open }) => {
  const page = await open();
  const before = await edited(page);
  await fromMenu(page, 'Share link');
  const link = await page.getByLabel('Link to this project').inputValue();
  assert.deepEqual(await result(await visit(await profile(), link)), before);

  const busy = await visit(await profile(), site.url);
  await drop(busy, OTHER);
  await stored(busy);
  await busy.goto(link);
  await result(busy, found => found.cost === '13.5');
  await solveAt(busy, 20);
  await view(busy, 'Data');
  await until(async () => await records(busy).count() === 2);
  await stored(busy);
  await busy.reload();
  assert.equal((await result(busy)).limit, '20');

  for (const [broken, message] of [[link.slice(0, -40), 'damaged'], [link + 'A'.repeat(250_000), 'too long']]) {
    await (await visit(await profile(), broken)).getByRole('alert').getByText(message).waitFor();
  }
});

scenario('a project too large for a link is offered as a file', async ({ open }) => {
  const page = await open();
  await button(page, /A long path/).click();
  await fromMenu(page, 'Share link');
  await shown(page, 'too large for a link');
  assert.equal(JSON.parse(await download(page, 'Save the project file')).options.length, 500);
});

scenario('?project= opens a file on the same site, and nothing else', async ({ site, open }) => {
  site.extra.set('team/plan.json', fixture('version-1.ddals.json'));
  assert.deepEqual((await result(await open('?project=team/plan.json'))).plan, ['Shared', 'Fibre']);
  await (await open('?project=missing.json')).getByRole('alert').getByText('404').waitFor();
  await (await open('?project=data:,1')).getByRole('alert').getByText('same site').waitFor();
});
