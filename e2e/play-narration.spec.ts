import type { Page } from '@playwright/test';
import { browserLaunchOptions } from './support/browser';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';
import { LOG_EVENTS, logged, openPlayer, row, shown, toneFile } from './support/timing';

const launchOptions = await browserLaunchOptions();
test.use({
  launchOptions: {
    ...launchOptions,
    args: [...launchOptions.args!, '--autoplay-policy=document-user-activation-required'],
  },
});

/** Page code that notes every audio element that a script makes. */
const WATCH_AUDIO = `var made = []; Audio = class extends Audio { constructor() { super(); made.push(this); } };
  var sounding = () => made.filter((audio) => !audio.paused).map((audio) => ({
    name: decodeURIComponent(audio.src.split('/').pop()), at: audio.currentTime, volume: audio.volume }));
  // Only the page's own clock moves, so that what is seen does not depend on the machine's speed.
  { const { play } = HTMLMediaElement.prototype;
    HTMLMediaElement.prototype.play = function () { this.playbackRate = 0; return play.call(this); }; }`;

const STEPS = `<div id="a" class="step" data-duration="4000" data-narration="voice/a%20b.wav"></div>
<div id="b" class="step" data-x="1000" data-duration="6000" data-narration="b.wav">
  <p class="substep">1</p><p class="substep" data-narration="c.wav" data-wait>2</p></div>
<div id="c" class="step" data-x="2000" data-duration="1000" data-narration="absent.wav"></div>
<div id="d" class="step" data-x="3000" data-duration="9000" data-narration="short.wav"></div>`;

const sounding = (page: Page) => page.evaluate<{ name: string; at: number; volume: number }[]>('sounding()');
const names = async (page: Page) => (await sounding(page)).map(({ name }) => name);
const api = (page: Page, code: string) => page.evaluate(`void ImpressJS.${code}`);

test('clips start with their cues, and follow pause, seek and waits', async ({ page, site }) => {
  for (const name of ['voice/a b.wav', 'b.wav', 'c.wav']) site.write(name, toneFile(20));
  site.write('short.wav', toneFile(1));
  const warnings: string[] = [];
  page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
  await openPlayer(page, site, STEPS, { after: `${LOG_EVENTS}; ${WATCH_AUDIO}` });
  await api(page, 'play()');
  await expect.poll(() => sounding(page)).toEqual([{ name: 'a b.wav', at: 0, volume: 1 }]);

  await page.clock.runFor(3925);
  expect((await sounding(page))[0]!.volume, 'a clip that outlasts its cue fades').toBeCloseTo(0.5);
  await page.clock.runFor(75);
  expect(await sounding(page)).toEqual([{ name: 'b.wav', at: 0, volume: 1 }]);
  await page.clock.runFor(2500);
  expect([await shown(page), await names(page)]).toEqual(['b+1', ['b.wav']]);
  await api(page, 'pause()');
  expect(await names(page)).toEqual([]);
  await page.clock.runFor(10_000);
  await api(page, 'resume()');
  expect(await sounding(page)).toEqual([{ name: 'b.wav', at: 2.5, volume: 1 }]);
  await api(page, 'seek(1200)');
  await expect.poll(() => sounding(page)).toEqual([{ name: 'a b.wav', at: 1.2, volume: 1 }]);

  await api(page, 'seek(8000)');
  expect(await names(page), 'a cue that waits still speaks').toEqual(['c.wav']);
  await page.clock.runFor(60_000);
  expect([await shown(page), await names(page)]).toEqual(['b+2', []]);
  await page.keyboard.press('Space');
  await expect.poll(() => warnings).toContain('Impresario: the narration absent.wav did not load');
  await page.clock.runFor(1000);
  expect(await names(page)).toEqual(['short.wav']);
  await page.waitForFunction('made.some((audio) => audio.duration === 1)');
  await api(page, 'seek(15000)');
  expect(await names(page), 'a clip that is over does not start again').toEqual([]);

  await api(page, 'play({ audio: Object.assign(new Audio(), { src: "c.wav" }) })');
  expect(await names(page), 'the option replaces the clips').toEqual(['c.wav']);
  await api(page, 'stop()');
  expect(await names(page)).toEqual([]);

  await api(page, 'play({ recording: true })');
  await expect(page.getByRole('status')).toContainText('Did not load: absent.wav.');
});

test('a page that plays as it loads asks for a click first, on file:// too', async ({ page, site }) => {
  site.write('talk.wav', toneFile(20));
  // Playwright's own calls count as a click, so the page reports by itself.
  const after = `${LOG_EVENTS}; ${WATCH_AUDIO}; ImpressJS.play();
    new MutationObserver(() => document.querySelector('impresario-curtain') && console.log('asked ' + log))
      .observe(document.documentElement, { childList: true })`;
  const rootAttributes = 'data-narration="talk.wav" data-duration="600000"';
  site.write('deck.html', deckHtml(row('', ''), { script: 'play', after, rootAttributes }));
  const asked = page.waitForEvent('console', (message) => message.text().startsWith('asked'));
  await page.goto(site.fileUrl('deck.html'));
  expect((await asked).text().trim()).toBe('asked');
  await expect(page.getByRole('button', { name: 'Play with sound' })).toBeFocused();
  await page.keyboard.press('Space');
  await expect.poll(() => names(page)).toEqual(['talk.wav']);
  expect((await logged(page)).map((line) => line.split(' ')[0])).toEqual(['play', 's1']);
  await expect(page.locator('impresario-curtain')).toHaveCount(0);
});
