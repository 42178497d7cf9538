// Gives each test a clean profile, and fails it on a page error or a request to another origin.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { drop, fixture, host, idle, launch, openMenuOf, require, result, solveAt, view, visit } from './harness.mjs';

let browser;
before(async () => { browser = await launch(); });
after(() => browser.close());

export function scenario(name, run, usualOptions) {
  test(name, async () => {
    const site = await host();
    const faults = [];
    const profiles = [];
    const profile = async options => {
      const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...usualOptions, ...options });
      context.on('weberror', error => faults.push(error.error().message));
      context.on('console', message => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
      context.on('request', request => /^http/.test(request.url()) && !request.url().startsWith(site.url) && faults.push(request.url()));
      profiles.push(context);
      return context;
    };
    try {
      await run({ site, profile, faults, open: async (address = '', options) => visit(await profile(options), site.url + address) });
      assert.deepEqual(faults, []);
    } finally {
      await Promise.all(profiles.map(context => context.close()));
      site.close();
    }
  });
}

export const PATH = { name: 'path.csv', content: fixture('path.csv') };

// At 12 ms the cheapest plan takes the slice and the ring, for 10.5.
export async function solved(page) {
  await drop(page, PATH);
  return solveAt(page, 12);
}

export const button = (page, name) => page.getByRole('button', { name });
export const shown = (page, text) => page.getByText(text).first().waitFor();
export const words = (page, testId) => page.getByTestId(testId).innerText();
export const costing = (page, cost) => result(page, found => Number(found.cost) === cost);
export const tile = (page, option) => page.locator(`.tile[data-option="${option}"] > button`);
export const showSafe = page => page.getByRole('radio', { name: /^Safe/ }).check();

export async function fromMenu(page, name) {
  await openMenuOf(page, name);
  await page.getByRole('button', { name, exact: true }).click();
}

// The result with its plan, which only the Plan view shows.
export async function planned(page, wanted) {
  await view(page, 'Plan');
  return result(page, wanted);
}

export async function withExample(open, name = /A 5G path/, options = {}) {
  const page = await open('', options);
  await button(page, name).click();
  await idle(page);
  return page;
}

export async function printed(page) {
  await page.emulateMedia({ media: 'print' });
  await page.getByTestId('report').waitFor();
  await idle(page);
  return page.getByTestId('report');
}

export async function seriousFindings(page) {
  await page.evaluate(readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8'));
  const { violations } = await page.evaluate(() => axe.run({ preload: false }));
  return violations.filter(found => ['serious', 'critical'].includes(found.impact)).map(found => `${found.id}: ${found.nodes[0].html}`);
}

// A zip of uncompressed members, from their texts by their names.
export function zipOf(members) {
  const numbers = (...fields) => Buffer.concat(fields.map(([size, value]) => {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntLE(value, 0, size);
    return bytes;
  }));
  let [body, index] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [name, text] of Object.entries(members)) {
    const checksum = gzipSync(text).subarray(-8).readUInt32LE();
    const about = numbers([2, 20], [4, 0], [4, 0x210000], [4, checksum], [4, text.length], [4, text.length], [2, name.length], [2, 0]);
    index = Buffer.concat([index, numbers([4, 0x02014b50], [2, 20]), about, numbers([6, 0], [4, 0], [4, body.length]), Buffer.from(name)]);
    body = Buffer.concat([body, numbers([4, 0x04034b50]), about, Buffer.from(name + text)]);
  }
  const count = Object.keys(members).length;
  return Buffer.concat([body, index, numbers([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, index.length], [4, body.length], [2, 0])]);
}
