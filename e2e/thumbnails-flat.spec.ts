import type { Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { deckHtml } from './support/decks';
import { openEditor } from './support/editor';
import { expect, test } from './support/fixtures';

const thumbnails = (page: Page) => page.getByRole('listbox', { name: 'Slides' }).getByRole('img');

/** Slides that are tilted, pass through the first, reach behind the eye, and hold 3D of their own. */
const STEPS = `<div class="step" data-x="0"><p class="card"></p><p class="raised"></p><p class="away"></p></div>
  <div class="step" data-x="-750" data-z="200" data-rotate-y="60"><p class="half"></p></div>
  <div class="step" data-x="330" data-y="-200" data-rotate-y="-50" data-scale="0.7"><p class="spinning"></p></div>
  <div class="step" data-y="330" data-z="300" data-rotate-x="85" data-scale="3"><p class="scrolling">1</p></div>`;
const CSS = `body { background: navy } .step { padding: 0 } .step p { position: absolute; margin: 0; width: 250px; height: 200px }
  .step:nth-child(2) { background: lime } .step:nth-child(3) { background: red } .step:nth-child(4) { background: teal }
  .card { left: 60px; top: 40px; background: blue; translate: 0 0 90px; rotate: y 40deg; will-change: transform }
  .card::after { content: ''; display: block; height: 9px; background: blue; transform: translateZ(0) }
  .raised { left: 250px; top: 200px; background: fuchsia; transform: translateZ(200px) }
  .away { left: 0; top: 290px; background: black; transform: rotateY(180deg); backface-visibility: hidden }
  .step .half { width: 50%; height: 100%; background: yellow }
  .spinning { background: red; animation: spin 9s infinite } @keyframes spin { to { opacity: 0.9 } }
  .step .scrolling { height: 100px; line-height: 130px; overflow: auto; background: teal; color: teal; backdrop-filter: blur(1px) }`;
const OPTIONS = {
  css: CSS,
  rootAttributes: 'data-width="1280" data-height="720" data-transition-duration="0"',
};

async function openDrawn(page: Page, site: Parameters<typeof openEditor>[1]): Promise<void> {
  await openEditor(page, site, STEPS, OPTIONS);
  await expect(page.locator('impresario-thumbnail:not([aria-busy])')).toHaveCount(8, { timeout: 45_000 });
}

/** The share of a grid of points at which two pictures of any size clearly differ. */
function differingShare(...pictures: [Buffer, Buffer]): number {
  const [one, other] = pictures.map((picture) => {
    const { data, width, height } = PNG.sync.read(picture);
    return Array.from({ length: 40 * 22 }, (_, at) => {
      const [x, y] = [((at % 40) + 1) / 41, (Math.floor(at / 40) + 1) / 23];
      const start = (Math.floor(y * height) * width + Math.floor(x * width)) * 4;
      return [...data.subarray(start, start + 3)];
    });
  });
  const differs = (pixel: number[], at: number) =>
    pixel.some((part, index) => Math.abs(part - other![at]![index]!) > 140);
  return one!.filter(differs).length / one!.length;
}

test('a thumbnail of a 3D deck is one compositor layer', async ({ page, site }) => {
  await openDrawn(page, site);
  const session = await page.context().newCDPSession(page);
  let sizes: string[] = [];
  session.on('LayerTree.layerTreeDidChange', ({ layers = [] }) => {
    sizes = layers
      .filter(({ drawsContent }) => drawsContent)
      .map(({ width, height }) => `${width} × ${height}`);
  });
  await session.send('LayerTree.enable');
  const layerCount = async () => (await page.screenshot(), sizes.length);
  await expect.poll(layerCount).toBeGreaterThan(8);
  const withPictures = await layerCount();
  await page
    .locator('impresario-thumbnail')
    .evaluateAll((all) =>
      all.forEach((one) => (one.style.visibility = one.style.contentVisibility = 'hidden')),
    );
  await expect.poll(layerCount).toBeLessThan(withPictures);
  // One each, and in the timeline one more for what lies over it.
  expect(withPictures - sizes.length, sizes.join()).toBeLessThanOrEqual(12);
});

test('thumbnails of a 3D deck match what the audience sees', async ({ page, site, context }) => {
  await openDrawn(page, site);
  await page.getByRole('separator', { name: /left panel/ }).press('End');
  const audience = await context.newPage();
  site.write('plain.html', deckHtml(STEPS, OPTIONS));
  await audience.goto(site.url('plain.html'));
  for (const index of [0, 1]) {
    await audience.evaluate(`impress().goto(${index}, 0)`);
    const share = async () =>
      differingShare(await thumbnails(page).nth(index).screenshot(), await audience.screenshot());
    await expect.poll(share, `slide ${index + 1}`).toBeLessThan(0.025);
  }
});

test('a timeline of any height shows its thumbnails whole, within their blocks', async ({ page, site }) => {
  const durations = [1200, 2500, 4000, 6000, 12_000];
  await openEditor(
    page,
    site,
    durations.map((ms, at) => `data-x="${at}000" data-duration="${ms}"`),
  );
  const edge = page.getByRole('separator', { name: /bottom panel/ });
  const blocks = page.locator('[data-cue]');
  for (const key of ['Home', 'ArrowUp', 'ArrowUp', 'End']) {
    await edge.press(key);
    await expect(blocks.getByRole('img')).toHaveCount(durations.length);
    const faults = () =>
      blocks.evaluateAll((all) =>
        all.flatMap((block) => {
          const [outer, picture, words] = [block, ...block.children].map((part) =>
            part.getBoundingClientRect(),
          );
          const isWhole = Math.abs(picture!.width - (picture!.height * 16) / 9) < 1;
          const isInside = [picture!, words!].every(
            ({ top, right, bottom }) =>
              top >= outer!.top - 1 && right <= outer!.right + 1 && bottom <= outer!.bottom + 1,
          );
          return isWhole && isInside ? [] : [JSON.stringify({ outer, picture, words })];
        }),
      );
    await expect.poll(faults, key).toEqual([]);
  }
  expect((await blocks.last().getByRole('img').boundingBox())!.height).toBeGreaterThan(170);
});
