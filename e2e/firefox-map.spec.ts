import type { Page } from 'puppeteer-core';
import { FIREFOX, launchFirefox } from './support/firefox';
import { expect, test } from './support/fixtures';
import { coloursIn, EXPECTED_COLOURS, writeStyledDeck } from './support/thumbnails';

async function boxOf(page: Page, selector: string) {
  return (await (await page.waitForSelector(selector))!.boundingBox())!;
}

async function middleOf(page: Page, selector: string) {
  const { x, y, width, height } = await boxOf(page, selector);
  return [Math.round(x + width / 2), Math.round(y + height / 2)] as const;
}

test('in Firefox, thumbnails, the address, Mod+K, the small map and resizing work', async ({ site }) => {
  test.skip(!FIREFOX, 'Firefox is not installed');
  test.setTimeout(180_000);
  writeStyledDeck(site);
  const browser = await launchFirefox();
  try {
    const page = await browser.newPage();
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.setViewport({ width: 1280, height: 1100 });
    const colours = async () => {
      const seen = [];
      for (const thumbnail of await page.$$('impresario-editor >>> [role=option] [role=img]'))
        seen.push(coloursIn(await thumbnail.screenshot()));
      return seen;
    };
    const isInMiddle = (id: string) => async () =>
      Math.abs((await middleOf(page, `#${id}`))[0] - (await middleOf(page, '>>> .free'))[0]) < 100;

    for (const address of [site.fileUrl('talk.html'), site.url('talk.html')]) {
      await page.goto(`${address}#/picture`);
      await expect.poll(colours, { timeout: 45_000 }).toEqual(EXPECTED_COLOURS);
      expect(await page.evaluate('runs.sort()')).toEqual(['element', 'frame', 'handler', 'script']);
      await expect.poll(isInMiddle('picture')).toBe(true);
    }

    await page.mouse.click(...(await middleOf(page, '>>> [aria-label="Small map"]')));
    await expect.poll(isInMiddle('film')).toBe(true);
    await page.keyboard.down('Control');
    await page.keyboard.press('k');
    await page.keyboard.up('Control');
    await page.keyboard.type('#entering\n');
    await expect.poll(isInMiddle('entering')).toBe(true);

    const { width } = await boxOf(page, '>>> section.left');
    const [x, y] = await middleOf(page, '>>> .left > .resizer');
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 60, y, { steps: 2 });
    await page.mouse.up();
    expect((await boxOf(page, '>>> section.left')).width).toBe(width + 60);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
