import type { Frame, Page } from '@playwright/test';
import { BUILDS } from './support/builds';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';
import { logged, openPlayer, row, shown } from './support/timing';

const api = (page: Page, code: string) => page.evaluate(`void ImpressJS.${code}`);
const WITH_PLUGINS = BUILDS.filter((build) => build.hasPlugins);

const SUBSTEPS_THEN_WAIT = `<div class="step" id="a">Start</div>
<div class="step" id="b" data-x="800">List<p class="substep">1</p><p class="substep">2</p>
  <p class="substep" data-wait>3 <button>Try it</button></p></div>
<div class="step" id="c" data-x="1600" data-wait="false">More</div>
<div class="step" id="d" data-x="2400" data-wait>Questions</div>
<div class="step" id="e" data-x="3200">End</div>`;

test('data-wait holds one cue until a key or a click, and the others run by themselves', async ({
  page,
  site,
}) => {
  await openPlayer(page, site, SUBSTEPS_THEN_WAIT, {
    rootAttributes: 'data-transition-duration="0" data-autoplay="1"',
  });
  await api(page, 'play()');
  await page.clock.runFor(60_000);
  expect(await shown(page)).toBe('b+3');
  await page.getByRole('button', { name: 'Try it' }).click();
  await page.clock.runFor(10_000);
  await page.keyboard.press('Space');
  await page.clock.runFor(30_000);
  await page.locator('#d').click();
  await page.clock.runFor(30_000);
  expect((await logged(page)).join()).toBe(
    'play 0,a 0,b 1000,b+1 2000,b+2 3000,b+3 4000,c 70000,d 71000,e 100000,end 101000',
  );
  expect(await shown(page)).toBe('e');
});

for (const build of WITH_PLUGINS) {
  test(`a blackout pauses playback on ${build.name}`, async ({ page, site }) => {
    site.use(build);
    await openPlayer(page, site, row('', '', '', ''), {
      rootAttributes: 'data-autoplay="1" data-transition-duration="0"',
    });
    await page.keyboard.press('b');
    await api(page, 'play()');
    await expect(page.locator('#s1')).toBeVisible();
    await page.clock.runFor(400);
    await page.keyboard.press('b');
    await page.clock.runFor(10_000);
    await expect(page.locator('#s1')).toBeHidden();
    await page.keyboard.press('b');
    await page.clock.runFor(700);

    // A move lifts a blackout too, but a pause that the page asked for outlasts one.
    await page.keyboard.press('b');
    await page.keyboard.press('ArrowRight');
    await page.clock.runFor(1100);
    await page.keyboard.press('b');
    await api(page, 'pause()');
    await page.keyboard.press('b');
    await page.clock.runFor(10_000);
    expect(await logged(page)).toEqual(['play 0', 's1 0', 's2 11000', 's3 11100', 's4 12100']);
  });
}

for (const [index, build] of WITH_PLUGINS.entries()) {
  const kind = index % 2 ? 'fileUrl' : 'url';
  test(`the speaker console shows this slide and the next on ${build.name}, by ${kind}`, async ({
    page,
    site,
  }) => {
    site.use(build);
    const after = `var played = false; document.addEventListener('impresario:play', () => (played = true));
      for (const ms of [600000, 1, 1, 1]) ImpressJS.play(ms); ImpressJS.play()`;
    const rootAttributes = 'data-transition-duration="0" data-autoplay="0.05"';
    site.write('deck.html', deckHtml(row('', '', '', ''), { script: 'play', after, rootAttributes }));
    await page.goto(site[kind]('deck.html'));
    await expect(page).toHaveURL(/#\/s1$/);
    const [popup] = await Promise.all([page.waitForEvent('popup'), page.keyboard.press('p')]);
    const stateOf = (frame: Frame) =>
      frame
        .evaluate(
          'new Promise((wait) => setTimeout(wait, 300)).then(() => [document.querySelector(".active").id, played])',
        )
        .catch(() => undefined);
    const states = () => Promise.all(popup.mainFrame().childFrames().map(stateOf));
    await expect.poll(states).toEqual([
      ['s1', false],
      ['s2', false],
    ]);
    await api(page, 'pause()');
    await api(page, 'seek(600000)');
    await expect.poll(states).toEqual([
      ['s2', false],
      ['s3', false],
    ]);
  });
}

test('a deck plays although a plugin has replaced goto by one that takes only an index', async ({
  page,
  site,
}) => {
  const plugin = `<script>{ const api = impress(), { goto } = api;
    api.goto = (index) => void goto(isNaN(index) ? index.position() : index); }</script>`;
  const html = deckHtml(row('', ''), { script: 'play', rootAttributes: 'data-duration="50"' });
  site.write('deck.html', html.replace('<script src="impress.js"></script>', `$&${plugin}`));
  await page.goto(site.url('deck.html'));
  await page.evaluate('ImpressJS.play()');
  expect(await shown(page)).toBe('s2');
});
