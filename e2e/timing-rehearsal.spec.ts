import type { Page } from '@playwright/test';
import { BUILDS } from './support/builds';
import { axeViolations, chooseFromMenu, openEditor, savedHtml } from './support/editor';
import { expect, test } from './support/fixtures';
import { dropFile, durations, LOG_EVENTS, logged, row, shown, toneFile } from './support/timing';
import type { Site } from './support/site';

const STEPS = `
<div id="a" class="step"><h1>Opening</h1></div>
<div id="b" class="step" data-x="1000" data-scale="2"><h1>Points</h1><p class="substep">1</p><p class="substep">2</p></div>
<div id="c" class="step" data-x="2000"><h1>Close</h1></div>`;

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const canvas = (page: Page) => page.locator('impresario-canvas');

/** Opens the editor, then stops the page's clock. */
async function openStill(page: Page, site: Site, steps: string | string[], rootAttributes?: string) {
  await page.clock.install({ time: 0 });
  const source = await openEditor(page, site, steps, { after: LOG_EVENTS, rootAttributes });
  await page.clock.pauseAt(3_600_000);
  return source;
}

async function pressAfter(page: Page, presses: [ms: number, key: string][]) {
  for (const [ms, key] of presses) {
    await page.clock.runFor(ms);
    await page.keyboard.press(key);
  }
}

for (const build of BUILDS) {
  test(`a rehearsed talk replays at its key presses on ${build.name}`, async ({ page, site }) => {
    site.use(build);
    await openStill(page, site, STEPS, 'data-autoplay="1"');
    await button(page, 'Rehearse').click();
    const gapsMs = build.hasPlugins ? [2340, 700, 1810, 3005, 1200] : [2340, 5515, 1200];
    await pressAfter(
      page,
      gapsMs.map((ms) => [ms, 'ArrowRight']),
    );
    await button(page, 'Keep').click();
    await expect.poll(() => durations(page)).toEqual(gapsMs);

    site.write('saved.html', (await savedHtml(page)).replace('impresario.edit.js', 'impresario.play.js'));
    await page.goto(site.url('saved.html'));
    await page.evaluate('void ImpressJS.play()');
    await page.clock.runFor(20_000);
    const substeps = build.hasPlugins ? ['b+1 3040', 'b+2 4850'] : [];
    expect(await logged(page)).toEqual(['play 0', 'a 0', 'b 2340', ...substeps, 'c 7855', 'end 9055']);
  });

  if (!build.hasPlugins) continue;

  test(`a self-playing deck keeps its times in plain ${build.name}, and stops`, async ({ page, site }) => {
    site.use(build);
    await openStill(
      page,
      site,
      `${STEPS}<div id="d" class="step" data-transition-duration="200"></div>`,
      'data-duration="6000"',
    );
    await chooseFromMenu(page, 'Timing', 'Make self-playing');
    const watch = `var left = [], zero = performance.now();
      document.addEventListener('impress:stepleave', (event) => left.push(event.target.id + ' ' + (performance.now() - zero)))`;
    site.write(
      'plain.html',
      (await savedHtml(page)).replace(/<script src="impresario.*/, `<script>${watch}</script>`),
    );
    await page.goto(site.url('plain.html'));
    await page.clock.runFor(60_000);
    expect(await page.evaluate('left')).toEqual(['a 6000', 'b 12000', 'c 18000']);
  });
}

test('going back takes a slide again, a pause does not count, and times can be discarded', async ({
  page,
  site,
}) => {
  const source = await openStill(page, site, row('', '', '', ''));
  await button(page, 'Rehearse').click();
  await pressAfter(page, [
    [2000, 'Space'],
    [9000, 'Space'],
    [500, 'ArrowLeft'],
    [1000, 'k'],
    [60_000, 'k'],
    [2000, 'Space'],
    [100, 'Escape'],
  ]);
  await expect(page.getByRole('dialog').getByRole('row')).toHaveText([
    /Rehearsed/,
    /Slide 1\s*5 s\s*2 s/,
    /Slide 2\s*5 s\s*3 s/,
  ]);
  await button(page, 'Discard').click();
  expect(await savedHtml(page)).toBe(source);
});

test('times that Esc dismissed can still be kept', async ({ page, site }) => {
  await openEditor(page, site, row('', ''));
  await button(page, 'Rehearse').click();
  await expect(page.getByRole('group', { name: 'Rehearsal' })).toContainText('Slide 2');
  expect(await axeViolations(page)).toEqual([]);
  await page.keyboard.press('Space');
  await page.keyboard.press('Space');
  await expect(page.getByRole('dialog')).toBeVisible();
  expect(await axeViolations(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await button(page, 'Keep them').click();
  expect((await savedHtml(page)).match(/data-duration/g)).toHaveLength(2);
});

test('play from here steps the editor aside, and comes back where it stopped', async ({ page, site }) => {
  await openStill(page, site, row('', '', ''));
  await page.getByRole('button', { name: /^Slide 2,/ }).click();
  await page.keyboard.press('k');
  await expect(canvas(page)).toBeHidden();
  await page.clock.runFor(6000);
  expect(await shown(page)).toBe('s3');
  await page.keyboard.press('e');
  await expect(page.locator('impresario-timeline')).toContainText('0:11.0');
  await page.clock.runFor(20_000);
  expect(await logged(page)).toEqual(['play 0', 's2 0', 's3 5000', 'stopped 6000']);
});

test('the recording button hides the editor and counts down', async ({ page, site }) => {
  await openStill(page, site, row('', ''));
  await button(page, 'Play for a screen recording…').click();
  await page.getByLabel('Full screen').uncheck();
  await button(page, 'Play').click();
  await expect(page.locator('impresario-curtain').getByRole('status')).toContainText('3');
  await expect(page.locator('impresario-editor')).toBeHidden();
  await page.clock.runFor(20_000);
  expect(await logged(page)).toEqual(['play 0', 's1 0', 's2 5000', 'end 10000']);
  await page.keyboard.press('e');
  await expect(canvas(page)).toBeVisible();
});

test('taps are timed by the narration, and the last slide lasts to its end', async ({ page, site }) => {
  await openEditor(page, site, row('', '', ''), {
    after:
      'var audio; { const { play } = Audio.prototype; Audio.prototype.play = function () { return play.call((audio = this)); }; }',
  });
  await dropFile(page, 'voice.wav', toneFile(30));
  await button(page, 'Tap along').click();
  await page.waitForFunction('audio.currentTime > 0');
  for (const seconds of [7.25, 19]) {
    await page.evaluate(`audio.pause(); audio.currentTime = ${seconds}`);
    await page.keyboard.press('Space');
  }
  await button(page, 'Finish').click();
  await button(page, 'Keep').click();
  await expect.poll(() => durations(page)).toEqual([7250, 11_750, 11_000]);
});
