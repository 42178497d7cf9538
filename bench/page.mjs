// Measurements in the browser. All times are taken inside the page.
// @ts-check
import { readFileSync } from 'node:fs';
import { host, idle, launch, result, solveAt, type, view, visit } from '../tests/browser/harness.mjs';

/** @typedef {import('playwright-core').Page} Page */

/**
 * The peak resident memory of the tab's process, which holds the page and all its workers.
 * @param {import('playwright-core').Browser} browser
 */
async function peakMegabytes(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const peaks = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => Number(readFileSync(`/proc/${id}/status`, 'utf8').match(/VmHWM:\s+(\d+)/)?.[1]));
  return Math.max(...peaks) / 1024;
}

/** Runs in the page: promises the time at which each selector first matches after the next change of any input. */
function watch(/** @type {Record<string, string>} */ selectors) {
  /** @type {Promise<number>} */
  const changed = new Promise(done => addEventListener('change', () => done(performance.now()), { once: true, capture: true }));
  /** @type {(selector: string) => Promise<number>} */
  const matched = selector => changed.then(start => new Promise((done, fail) => {
    setTimeout(() => fail(new Error(`gave up waiting for ${selector}`)), 180_000);
    new MutationObserver((_, observer) => {
      if (!document.querySelector(selector)) return;
      observer.disconnect();
      done((performance.now() - start) / 1000);
    }).observe(document.body, { subtree: true, childList: true, attributes: true });
  }));
  Object.assign(window, { times: Object.fromEntries(Object.entries(selectors).map(([name, selector]) => [name, matched(selector)])) });
}

/**
 * Waits without polling, which would take a core from the solver.
 * @param {Page} page
 * @param {string} name
 * @returns {Promise<number>}
 */
const timeOf = (page, name) => page.evaluate(name => Reflect.get(window, 'times')[name], name);

/**
 * Drops every result, and lets the page come to rest.
 * @param {Page} page
 */
async function rest(page) {
  await view(page, 'Plan');
  await solveAt(page, 0);
  await idle(page);
  // Workers that were ended take a moment to let go of their cores.
  await page.waitForTimeout(2500);
}

/**
 * Times the work that a new limit starts.
 * @param {Page} page
 * @param {number} limit
 */
async function solve(page, limit) {
  const answered = `[data-testid=result][data-limit="${limit}"]`;
  await page.evaluate(watch, { solve: `${answered}[aria-busy=false]`, assess: `${answered} [data-verdict]`, frontier: `body:has(${answered}) [data-testid=frontier-chart]` });
  await type(page, /^Delay limit/, limit);
  const [seconds, assess] = [await timeOf(page, 'solve'), await timeOf(page, 'assess')];
  await view(page, 'Compare');
  return { seconds, assess, frontier: await timeOf(page, 'frontier') };
}

/** @typedef {{ rest: () => Promise<void>, solve: (limit: number) => ReturnType<typeof solve> }} Tab */

/**
 * Reads a file in a new browser, and hands the tab to `work`.
 * @template Runs
 * @param {string} path
 * @param {number} timeLimit
 * @param {(tab: Tab) => Promise<Runs>} work
 */
export async function inBrowser(path, timeLimit, work) {
  const [site, browser] = [await host(), await launch()];
  try {
    const page = await visit(await browser.newContext(), site.url);
    await page.evaluate(() => {
      const freezes = /** @type {number[]} */ ([0]);
      Object.assign(window, { freezes });
      new PerformanceObserver(list => freezes.push(...list.getEntries().map(entry => entry.duration))).observe({ type: 'longtask' });
    });
    await page.waitForTimeout(1000);
    await page.evaluate(watch, { read: '[data-testid=result]' });
    await page.getByLabel('Choose files').setInputFiles(path);
    const read = await timeOf(page, 'read');
    await solveAt(page, 0);
    await view(page, 'Method');
    await type(page, 'Time limit (s)', timeLimit);
    const runs = await work({ rest: () => rest(page), solve: limit => solve(page, limit) });
    await page.waitForTimeout(5000);
    const { cost, status = '' } = await result(page);
    const freeze = Math.max(...await page.evaluate(() => Reflect.get(window, 'freezes')));
    return { read, runs, freeze, megabytes: await peakMegabytes(browser), cost: Number(cost), status };
  } finally {
    await browser.close();
    site.close();
  }
}
