// A static host, a browser, and the steps that the tests and the benchmark share.
// @ts-check
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** @typedef {import('playwright-core').Page} Page */
/** @typedef {{ name: string, content: string | Buffer }} Dropped */
/** @typedef {{ status?: string, cost?: string, confidence?: string, limit?: string, plan: string[] }} Result */

export const require = createRequire(import.meta.url);
export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const BASE = '/some/sub/path/';
/** @type {Record<string, string>} */
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);

/** @param {string} name */
export const fixture = name => readFileSync(join(ROOT, 'tests/fixtures', name));

/**
 * Runs the command line, and returns what it prints.
 * @param {string[]} words
 * @param {string | Buffer} [input]
 */
export function ddals(words, input) {
  const binary = process.env.DDALS ?? join(ROOT, 'target/debug/ddals');
  return execFileSync(binary, words, { input, maxBuffer: 1 << 30, stdio: 'pipe' }).toString();
}

/** Serves a folder under a sub-path, with no special headers. `root`, `extra` and `isSilent` may be changed. */
export async function host() {
  const site = { root: join(ROOT, 'dist'), extra: /** @type {Map<string, string | Buffer>} */ (new Map()), served: /** @type {Set<string>} */ (new Set()), isSilent: false, url: '', close: () => {} };
  const server = createServer((request, response) => {
    if (site.isSilent) return;
    const path = new URL(request.url ?? '', 'http://localhost').pathname;
    const name = path.slice(BASE.length) || 'index.html';
    const file = join(site.root, name);
    const body = site.extra.get(name) ?? (existsSync(file) && statSync(file).isFile() ? readFileSync(file) : undefined);
    if (!path.startsWith(BASE) || body === undefined) return void response.writeHead(404).end();
    site.served.add(name);
    response.writeHead(200, { 'content-type': TYPES[extname(name)] ?? 'application/octet-stream' }).end(body);
  });
  await new Promise(ready => server.listen(0, '127.0.0.1', () => ready(undefined)));
  site.url = `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}${BASE}`;
  site.close = () => {
    server.close();
    server.closeAllConnections();
  };
  return site;
}

/** @returns {Promise<import('playwright-core').Browser>} */
export function launch() {
  if (!process.env.CHROMIUM) throw new Error('CHROMIUM is not set: run this through scripts/test');
  return require('playwright-core').chromium.launch({ executablePath: process.env.CHROMIUM });
}

/**
 * @param {import('playwright-core').BrowserContext} profile
 * @param {string} url
 */
export async function visit(profile, url) {
  const page = await profile.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(url);
  await page.locator('header.top').waitFor();
  return page;
}

/**
 * Drops files on the page's very corner, far from any drop area.
 * @param {Page} page
 * @param {Dropped[]} files
 */
export function drop(page, ...files) {
  const encoded = files.map(({ name, content }) => ({ name, base64: Buffer.from(content).toString('base64') }));
  return page.evaluate(files => {
    const dataTransfer = new DataTransfer();
    for (const { name, base64 } of files) dataTransfer.items.add(new File([Uint8Array.from(atob(base64), c => c.charCodeAt(0))], name));
    for (const type of ['dragenter', 'dragover', 'drop']) document.body.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
}

/**
 * @param {Page} page
 * @param {string | RegExp} label
 * @param {string | number} value
 */
export async function type(page, label, value) {
  await page.getByLabel(label, { exact: true }).fill(String(value));
  await page.keyboard.press('Tab');
}

/**
 * Polls by hand, since Playwright's own way needs `eval`, which the page's policy forbids.
 * @template T
 * @param {() => Promise<T | undefined | false>} probe
 * @returns {Promise<T>}
 */
export async function until(probe) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await new Promise(done => setTimeout(done, 20))) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`gave up waiting for ${probe}`);
}

/**
 * The result on show, once it passes the test and, unless `interim`, is final.
 * @param {Page} page
 * @param {(result: Result) => boolean} [wanted]
 * @returns {Promise<Result>}
 */
export function result(page, wanted = () => true, { interim = false } = {}) {
  return until(async () => {
    const found = await page.evaluate(() => {
      const element = /** @type {HTMLElement | null} */ (document.querySelector('[data-testid=result]'));
      const plan = [...document.querySelectorAll('[data-testid=choice]')].map(choice => choice.getAttribute('data-option') ?? '');
      return element?.dataset.status ? { busy: element.ariaBusy === 'true', result: { ...element.dataset, plan } } : undefined;
    });
    return found && (interim || !found.busy) && wanted(found.result) && found.result;
  });
}

/**
 * @param {Page} page
 * @param {number} limit
 */
export async function solveAt(page, limit, options = { interim: false }) {
  await type(page, /^Delay limit/, limit);
  return result(page, found => Number(found.limit) === limit, options);
}

/**
 * Waits until no worker has anything left to do.
 * @param {Page} page
 */
export async function idle(page) {
  await result(page);
  // A search by role would lay out every hidden row, and add to the page's memory.
  await page.locator('button:text-is("Stop")').waitFor({ state: 'detached' });
}

/**
 * @param {Page} page
 * @param {'Plan' | 'Evidence' | 'Compare' | 'Data' | 'Method'} name
 */
export async function view(page, name) {
  await page.locator(`#tab-${name}`).click();
  await page.locator(`#tab-${name}[aria-selected=true]`).waitFor();
}

/**
 * Opens the header's menu that has this item, if any has.
 * @param {Page} page
 * @param {string | RegExp} item
 */
export async function openMenuOf(page, item) {
  const menus = { Work: ['New', 'Open', 'Update from files', 'Rename', 'Save project', 'Share link'], Export: ['Print report', 'Plan as CSV', 'Plan as JSON'] };
  const name = Object.entries(menus).find(([, items]) => items.includes(String(item)))?.[0];
  if (name) await page.getByRole('button', { name, exact: true }).click();
}

/**
 * Clicks a button, and returns the file that it hands over.
 * @param {Page} page
 * @param {string | RegExp} name
 */
export async function namedDownload(page, name) {
  await openMenuOf(page, name);
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
  return { name: file.suggestedFilename(), content: readFileSync(await file.path()) };
}

/** @type {(page: Page, name: string | RegExp) => Promise<Buffer>} */
export const download = async (page, name) => (await namedDownload(page, name)).content;
