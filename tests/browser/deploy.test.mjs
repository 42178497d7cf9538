import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { ROOT, drop, fixture, idle, result, solveAt, until, view, visit } from './harness.mjs';
import { button, scenario, seriousFindings, shown, solved } from './setup.mjs';

const codeFolder = root => readdirSync(root).find(name => name.startsWith('code-'));
const keptOffline = page => until(() => page.evaluate(() => navigator.serviceWorker.controller !== null));

scenario('the page works offline after a first visit', async ({ site, open }) => {
  const page = await open();
  await keptOffline(page);
  site.close();
  await page.reload();
  await page.locator('header.top').waitFor();
  assert.equal((await solved(page)).cost, '10.5');
});

// The built site with a changed worker, stamped again as the build does it.
function nextRelease(root) {
  const [next, folder] = [mkdtempSync(join(tmpdir(), 'release')), codeFolder(root)];
  cpSync(root, next, { recursive: true });
  renameSync(join(next, folder), join(next, 'code'));
  cpSync(join(ROOT, 'static/offline.js'), join(next, 'code/offline.js'));
  // Stamping wraps these once more.
  const bindings = join(next, 'code/decoder.js');
  writeFileSync(bindings, readFileSync(bindings, 'utf8').split('\n').slice(1, -3).join('\n'));
  appendFileSync(join(next, 'code/worker_start.js'), '// A later release.\n');
  writeFileSync(join(next, 'index.html'), readFileSync(join(next, 'index.html'), 'utf8').replaceAll(folder, 'code'));
  execFileSync('node', [join(ROOT, 'scripts/stamp.mjs')], { env: { ...process.env, TRUNK_STAGING_DIR: next } });
  return next;
}

scenario('after a redeploy, each page starts the workers of its own release', async ({ site, profile }) => {
  const context = await profile();
  const [oldTab, oldFolder] = [await visit(context, site.url), codeFolder(site.root)];
  await keptOffline(oldTab);
  site.root = nextRelease(site.root);
  const [newTab, newFolder] = [await visit(context, site.url), codeFolder(site.root)];
  assert.notEqual(newFolder, oldFolder);
  await until(() => newTab.evaluate(async folder => (await caches.match(`${folder}/worker_bg.wasm`)) !== undefined, newFolder));
  for (const [page, folder] of [[newTab, newFolder], [oldTab, oldFolder]]) {
    assert.equal((await solved(page)).cost, '10.5');
    assert.ok(page.workers().length > 0 && page.workers().every(worker => worker.url().includes(folder)));
  }
  rmSync(site.root, { recursive: true });
});

scenario('after a redeploy and one visit, stored Excel work opens offline', async ({ site, profile }) => {
  const context = await profile();
  const before = await visit(context, site.url);
  await keptOffline(before);
  await drop(before, { name: 'path.xlsx', content: fixture('path.xlsx') });
  await solveAt(before, 12);
  await shown(before, 'Up to date');
  await before.close();
  site.root = nextRelease(site.root);
  const page = await visit(context, site.url);
  const isReady = async folder => (await caches.match(`${folder}/app_bg.wasm`)) && !(await navigator.serviceWorker.ready).installing;
  await until(() => page.evaluate(isReady, codeFolder(site.root)));
  await until(() => page.evaluate(async () => !(await navigator.serviceWorker.ready).waiting));
  site.close();
  await page.reload();
  assert.equal((await result(page)).cost, '10.5');
  rmSync(site.root, { recursive: true });
});

scenario('after a redeploy, an open tab with no offline copy asks for a reload', async ({ site, open }) => {
  const page = await open('', { serviceWorkers: 'block' });
  site.root = nextRelease(site.root);
  await button(page, /A 5G path/).click();
  await page.getByRole('alert').getByText('has been updated').waitFor();
  await Promise.all([page.waitForEvent('load'), button(page, 'Reload').click()]);
  await page.locator('header.top').waitFor();
  assert.equal((await solved(page)).cost, '10.5');
  rmSync(site.root, { recursive: true });
});

scenario('a site that never answers gives way to the offline copy', async ({ site, open }) => {
  const page = await open();
  await keptOffline(page);
  site.isSilent = true;
  await page.reload();
  await page.locator('header.top').waitFor();
  assert.equal((await solved(page)).cost, '10.5');
});

scenario('the code is at most 3,000 KB gzipped, a CSV needs 1,400 KB of it, and the first screen no worker', async ({ site, profile, open }) => {
  const files = ['index.html', 'offline.js', ...readdirSync(join(site.root, codeFolder(site.root))).map(name => join(codeFolder(site.root), name))];
  const size = names => [...names].reduce((sum, name) => sum + gzipSync(readFileSync(join(site.root, name))).length, 0);
  assert.ok(size(files) <= 3_000_000, `${size(files)} bytes`);
  const page = await open();
  await keptOffline(page);
  await solved(page);
  assert.ok(size(site.served) <= 1_400_000, `${size(site.served)} bytes`);

  const context = await profile({ serviceWorkers: 'block' });
  await context.route('**/worker*', () => {});
  await shown(await visit(context, site.url), 'Drop your measurements here');
});

scenario('the page carries a policy that blocks inline code', async ({ open, faults }) => {
  const page = await open();
  await page.evaluate(() => document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' })));
  assert.equal(await page.evaluate(() => window.ran), undefined);
  await until(async () => faults.pop());
});

scenario('a browser without SIMD gets a clear message', async ({ site, profile }) => {
  const page = await (await profile()).newPage();
  await page.addInitScript(() => { WebAssembly.validate = () => false; });
  await page.goto(site.url);
  await page.getByRole('alert').getByText('lacks WebAssembly SIMD').waitFor();
});

scenario('opened from a disk, the page says what to do', async ({ site, profile }) => {
  const page = await (await profile()).newPage();
  await page.goto(pathToFileURL(join(site.root, 'index.html')).href);
  await page.getByRole('alert').getByText('Serve its folder').waitFor();
});

for (const [colorScheme, width] of [['light', 1280], ['dark', 390]]) {
  scenario(`axe finds nothing serious, and nothing scrolls sideways: ${colorScheme}, ${width} px`, async ({ open }) => {
    const page = await open('', { colorScheme, viewport: { width, height: 800 } });
    const check = async () => {
      assert.deepEqual(await seriousFindings(page), []);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    };
    await check();
    await button(page, /Too few samples/).click();
    await result(page);
    await idle(page);
    await page.getByText('More requirements').click();
    await page.locator('.more button, .tile > button').first().click();
    await check();
    for (const name of ['Evidence', 'Compare', 'Data', 'Method']) {
      await view(page, name);
      await idle(page);
      await check();
    }
    await button(page, 'Compare methods').click();
    await idle(page);
    await check();
    await view(page, 'Plan');
    await solveAt(page, 5);
    await idle(page);
    await check();
  });
}
