// Measurements in the browser. All times are taken inside the page.
// @ts-check
import { readFileSync } from 'node:fs';
import { host, idle, launch, result, solveAt, type, until, visit } from '../tests/browser/harness.mjs';

/** @typedef {import('playwright-core').Page} Page */
/** @typedef {{ read: number, solve: number, assess: number, frontier: number, freeze: number, megabytes: number, cost: number, status: string }} Timing */

/**
 * The peak resident memory of the tab's process, which holds the page and all its workers.
 * @param {import('playwright-core').Browser} browser
 */
async function peakMegabytes(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const peaks = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => Number(readFileSync(`/proc/${id}/status`, 'utf8').match(/VmHWM:\s+(\d+)/)?.[1]));
  return Math.max(...peaks) / 1024;
}

/** Runs in the page: notes when each selector first matches after the next change of any input. */
function watch(/** @type {Record<string, string>} */ selectors) {
  const times = /** @type {Record<string, number>} */ ({});
  Object.assign(window, { times });
  addEventListener('change', () => {
    const start = performance.now();
    new MutationObserver(() => {
      for (const [name, selector] of Object.entries(selectors)) {
        if (!(name in times) && document.querySelector(selector)) times[name] = (performance.now() - start) / 1000;
      }
    }).observe(document.body, { subtree: true, childList: true, attributes: true });
  }, { once: true, capture: true });
}

/**
 * @param {Page} page
 * @param {string} name
 * @returns {Promise<number>}
 */
const timeOf = (page, name) => until(() => page.evaluate(name => Reflect.get(window, 'times')[name], name));

/**
 * Reads a file, lets the page come to rest, and times the work that a new limit starts.
 * @param {string} path
 * @param {number} limit
 * @param {number} timeLimit
 * @returns {Promise<Timing>}
 */
export async function inBrowser(path, limit, timeLimit) {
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
    await page.getByText('Advanced').click();
    await type(page, 'Time limit (s)', timeLimit);
    await idle(page);
    // Workers that were ended take a moment to let go of their cores.
    await page.waitForTimeout(2500);

    const answered = `[data-testid=result][data-limit="${limit}"]`;
    await page.evaluate(watch, { solve: `${answered}[aria-busy=false]`, assess: `${answered} [data-verdict]`, frontier: `body:has(${answered}) [data-testid=frontier-chart]` });
    await type(page, /^Delay limit/, limit);
    const [solve, assess, frontier] = [await timeOf(page, 'solve'), await timeOf(page, 'assess'), await timeOf(page, 'frontier')];
    await page.waitForTimeout(5000);
    const { cost, status = '' } = await result(page);
    const freeze = Math.max(...await page.evaluate(() => Reflect.get(window, 'freezes')));
    return { read, solve, assess, frontier, freeze, megabytes: await peakMegabytes(browser), cost: Number(cost), status };
  } finally {
    await browser.close();
    site.close();
  }
}
