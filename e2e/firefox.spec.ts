import { existsSync, readFileSync } from 'node:fs';
import type { Page } from 'puppeteer-core';
import { deckHtml } from './support/decks';
import { FIREFOX, launchFirefox } from './support/firefox';
import { expect, test } from './support/fixtures';

declare const ImpressJS: any;

async function middleOf(page: Page, selector: string) {
  const element = await page.waitForSelector(selector);
  return element!.evaluate((found) => {
    const { x, y, width, height } = found.getBoundingClientRect();
    return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
  });
}

async function dragBy(page: Page, selector: string, right: number, down: number): Promise<void> {
  const { x, y } = await middleOf(page, selector);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 4 });
  await page.mouse.up();
}

test('in Firefox the editor moves, turns, scales and downloads, and the player plays', async ({ site }) => {
  test.skip(!FIREFOX, 'Firefox is not installed');
  test.setTimeout(180_000);
  const browser = await launchFirefox({
    'browser.download.folderList': 2,
    'browser.download.dir': site.path('downloads'),
    'browser.download.alwaysOpenPanel': false,
  });
  try {
    const page = await browser.newPage();
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    const source = deckHtml(
      ['data-x="0" data-y="0"', 'data-x="1200" data-y="0"', 'data-x="2400" data-y="900"'],
      { script: 'edit' },
    );
    site.write('talk.html', source);
    site.write('downloads/.made', '');
    await page.goto(site.url('talk.html'));
    await page.waitForSelector('impresario-editor:focus-within');

    const before = await middleOf(page, '#s2');
    await dragBy(page, '#s2', 30, 45);
    const after = await middleOf(page, '#s2');
    expect(Math.hypot(after.x - before.x - 30, after.y - before.y - 45)).toBeLessThan(1.5);
    await dragBy(page, '>>> [aria-label="Rotate"]', 40, 0);
    await dragBy(page, '>>> [aria-label^="Scale"]', 20, 20);
    const saved = await page.evaluate(() => ImpressJS.html());
    expect(
      saved.replace(
        /data-x="1\d+" data-y="\d+" data-rotate="\d+" data-scale="1\.\d+"/,
        'data-x="1200" data-y="0"',
      ),
    ).toBe(source);
    expect(saved).not.toBe(source);
    if (process.env.FIREFOX_SCREENSHOT) await page.screenshot({ path: process.env.FIREFOX_SCREENSHOT });

    // Firefox has no save picker, so saving gives a download.
    await page.keyboard.down('Control');
    await page.keyboard.press('s');
    await page.keyboard.up('Control');
    const download = site.path('downloads/talk.html');
    await expect.poll(() => existsSync(download) && readFileSync(download, 'utf8')).toBe(saved);

    const queue = `ImpressJS.play(150); ImpressJS.play(150); ImpressJS.play(150);
      window.cues = []; document.addEventListener('impresario:cue', (event) => cues.push(event.detail.id));
      window.played = ImpressJS.play().then(() => [cues, document.querySelector('.active').id]);`;
    site.write(
      'timed.html',
      deckHtml(['', 'data-x="900"', 'data-x="1800"'], { script: 'play', after: queue }),
    );
    await page.goto(site.fileUrl('timed.html'));
    const [cues, last] = (await page.evaluate('played')) as [string[], string];
    expect([cues.at(-1), last, errors]).toEqual(['s3', 's3', []]);
  } finally {
    await browser.close();
  }
});
