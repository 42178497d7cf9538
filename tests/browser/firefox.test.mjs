// The main job in Firefox, which Playwright drives only in a build of its own.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { drop, fixture, host, require, result, until } from './harness.mjs';

const says = (page, text) => until(() => page.evaluate(text => document.body.innerText.includes(text), text));

test('Firefox finds a plan, renews its data and keeps it', async () => {
  assert.ok(process.env.FIREFOX, 'FIREFOX is not set: run this through scripts/test');
  const browser = await require('puppeteer-core').launch({ browser: 'firefox', executablePath: process.env.FIREFOX });
  const site = await host();
  try {
    const [page, faults] = [await browser.newPage(), []];
    page.on('pageerror', error => faults.push(error.message));
    await page.goto(site.url);
    await says(page, 'Drop your measurements here');
    await drop(page, { name: 'path.xlsx', content: fixture('path.xlsx') });
    await result(page);
    await page.$eval('aside input', limit => (limit.focus(), limit.select()));
    await page.keyboard.type('12\n');
    assert.deepEqual((await result(page, found => found.limit === '12')).plan, ['Slice', 'Málaga ring']);

    await drop(page, { name: 'Slice.txt', content: '9\n10\n' });
    await says(page, 'Your plan no longer holds');
    await page.click('[data-testid=review] .primary');
    const renewed = await result(page, found => found.cost === '14.5');
    await says(page, 'Up to date');
    await page.reload();
    assert.deepEqual(await result(page), renewed);
    assert.deepEqual(faults, []);
  } finally {
    site.close();
    await browser.close();
  }
});
