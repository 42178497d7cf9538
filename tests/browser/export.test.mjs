import assert from 'node:assert/strict';
import { download, drop, idle, solveAt, view } from './harness.mjs';
import { button, scenario } from './setup.mjs';

const AWKWARD = { name: '<i>.csv', content: 'segment,option,cost,delay_ms\n=1+1,<b id=x>o</b>,1,2\n=1+1,<b id=x>o</b>,1,3\n=1+1,@fast,5,1\n' };

scenario('the plan exports as CSV and JSON with its settings, and names stay text', async ({ open }) => {
  const page = await open();
  await drop(page, AWKWARD);
  await solveAt(page, 4);
  await idle(page);
  assert.equal(await page.locator('#x, i').count(), 0);

  const csv = (await download(page, 'Plan as CSV')).toString();
  for (const line of [`"'=1+1","<b id=x>o</b>",1`, '"status","optimal"', '"limit_ms",4', '"target",0.99', '"seed",1', '"new_data_verdict","too-few-samples"']) {
    assert.ok(csv.includes(`\n${line}`), `${line} is not in ${csv}`);
  }
  const { plan, confidence, limit_ms, settings } = JSON.parse(await download(page, 'Plan as JSON'));
  assert.deepEqual([plan, confidence, limit_ms, settings.seed], [[{ segment: '=1+1', option: '<b id=x>o</b>', cost: 1 }], 1, 4, 1]);
});

scenario('each chart exports as an SVG that stands alone, and as a PNG that is not blank', async ({ open, profile }) => {
  const [page, viewer] = [await open('', { colorScheme: 'dark' }), await (await profile()).newPage()];
  await button(page, /A 5G path/).click();
  await idle(page);
  for (const [tab, title, axis] of [['Evidence', 'end-to-end delay', 'End-to-end delay (ms)'], ['Compare', 'against confidence', 'Packets within the limit'], ['Method', 'against evaluations', 'Plans evaluated']]) {
    await view(page, tab);
    const svg = (await download(page, new RegExp(`${title}” as SVG`))).toString();
    const png = await download(page, new RegExp(`${title}” as PNG`));
    assert.ok(svg.includes(axis) && svg.includes('5G path (synthetic): ') && !svg.includes('var('));
    for (const source of [`image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`, `image/png;base64,${png.toString('base64')}`]) {
      const bluePixels = await viewer.evaluate(async source => {
        const image = Object.assign(new Image(), { src: `data:${source}` });
        await image.decode();
        const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
        canvas.drawImage(image, 0, 0);
        return new Uint32Array(canvas.getImageData(0, 0, image.width, image.height).data.buffer).filter(pixel => pixel === 0xffc4620b).length;
      }, source);
      assert.ok(bluePixels > 100, `${title}: ${bluePixels} pixels of its line`);
    }
  }
});
