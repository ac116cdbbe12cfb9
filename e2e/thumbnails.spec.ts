import type { Locator, Page } from '@playwright/test';
import { drag, editorSettled, offset, openEditor, pointOn, savedHtml, select } from './support/editor';
import { expect, test } from './support/fixtures';
import { coloursIn, EXPECTED_COLOURS, writeStyledDeck } from './support/thumbnails';

const list = (page: Page) => page.getByRole('listbox', { name: 'Slides' });
const thumbnails = (page: Page) => list(page).getByRole('option').getByRole('img');
const drawn = (page: Page) => list(page).locator('[role=img]:not([aria-busy])');
const coloursOf = async (thumbnail: Locator) => coloursIn(await thumbnail.screenshot());

for (const scheme of ['http', 'file'] as const) {
  test(`over ${scheme}, thumbnails look as presented, and the page cannot tell`, async ({ page, site }) => {
    await page.setViewportSize({ width: 1280, height: 1100 });
    const source = writeStyledDeck(site);
    await page.goto(scheme === 'http' ? site.url('talk.html') : site.fileUrl('talk.html'));
    await expect(drawn(page)).toHaveCount(EXPECTED_COLOURS.length);
    for (const [index, colours] of EXPECTED_COLOURS.entries())
      await expect.poll(() => coloursOf(thumbnails(page).nth(index)), `slide ${index + 1}`).toBe(colours);

    expect(await page.evaluate('runs.sort()')).toEqual(['element', 'frame', 'handler', 'script']);
    await expect(page.locator('.step')).toHaveCount(EXPECTED_COLOURS.length);
    expect(page.frames()).toHaveLength(2);
    if (scheme === 'http') expect(await savedHtml(page)).toBe(source);
  });
}

test('thumbnails follow edits, undo, scripts and style sheets, and show the slides around', async ({
  page,
  site,
}) => {
  const steps = `<div id="a" class="step" data-x="0"><p>i</p></div>
    <div id="b" class="step" data-x="3000" data-rotate-y="40"><p>B</p></div>
    <div id="over" class="step" data-x="0" data-scale="3"></div>`;
  const css = `body { background: navy } #b { background: lime } #over { background: none }
    #a p { display: inline; font-size: 360px; color: red; background: red } #a .late { color: yellow; background: yellow }`;
  await openEditor(page, site, steps, { css });
  const shows = (index: number, colours: string) =>
    expect.poll(() => coloursOf(thumbnails(page).nth(index))).toBe(colours);
  await shows(0, 'white on navy');
  await shows(1, 'lime on navy');
  await shows(2, 'white on navy');

  await page.evaluate(`ImpressJS.update('b', { x: -600, z: -10, rotateY: 0 })`);
  await shows(0, 'white on lime');
  await page.keyboard.press('ControlOrMeta+z');
  await shows(0, 'white on navy');

  await select(page, 'a');
  await page.keyboard.press('Enter');
  await page.keyboard.type('mm');
  await page.keyboard.press('Escape');
  await shows(0, 'red on navy');
  await page.evaluate(`document.querySelector('#a p').className = 'late'`);
  await shows(0, 'yellow on navy');
  await page.addStyleTag({ content: 'body { background: aqua }' });
  await shows(1, 'lime on aqua');
});

test('of 600 slides only those in view are drawn, and none during a drag', async ({ page, site }) => {
  const grid = Array.from(
    { length: 600 },
    (_, at) => `data-x="${at % 30}000" data-y="${Math.floor(at / 30) * 600}"`,
  );
  await openEditor(page, site, grid, { css: '.step:nth-child(3n) { background: lime }' });
  await expect(drawn(page).nth(5)).toBeVisible();
  expect(await drawn(page).count()).toBeLessThan(10);

  const from = await pointOn(page, 's95');
  await drag(page, from, offset(from, 20, 20), { holds: true });
  await list(page).evaluate((scroller) => scroller.scrollTo(0, scroller.scrollHeight));
  await expect(list(page).getByText('#s600')).toBeInViewport();
  await page.waitForTimeout(700);
  await expect(thumbnails(page).last()).toHaveAttribute('aria-busy');
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await editorSettled(page);
  await expect.poll(() => coloursOf(thumbnails(page).last())).toMatch(/^lime/);
  await expect.poll(() => coloursOf(thumbnails(page).nth(-2))).toMatch(/^white/);
});
