import { PNG } from 'pngjs';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';
import { freezeClock, LOG_EVENTS, logged, openPlayer, row, shown, toneFile } from './support/timing';

const CHROME = '<div id="impress-toolbar">tools</div><div class="hint">hint</div>';

test('?play counts down, hides the chrome, starts clean and holds the last slide', async ({ page, site }) => {
  await freezeClock(page);
  const html = deckHtml(row('', ''), {
    script: 'play',
    after: `${LOG_EVENTS}; ImpressJS.play(2000); ImpressJS.play()`,
  });
  site.write('deck.html', html.replace('<body>', `<body>${CHROME}`));
  await page.goto(site.url('deck.html?play#/s2'));
  const curtain = page.getByRole('status');
  await expect(curtain).toContainText('3');
  await page.keyboard.press('ArrowRight');
  await page.clock.runFor(2000);
  await expect(curtain).toContainText('1');
  expect([await shown(page), await logged(page)]).toEqual(['s1', []]);
  await page.clock.runFor(1000);
  await expect(curtain).toBeEmpty();
  await page.clock.runFor(60_000);
  expect(await logged(page)).toEqual(['play 0', 's1 0', 's2 2000', 'end 7000']);
  await expect(page.locator('#impress-toolbar')).toBeHidden();
  await expect(page.locator('.hint')).toBeHidden();
  await expect(curtain).toHaveCSS('cursor', 'none');
  await page.keyboard.press('Escape');
  await expect(page.locator('.hint')).toBeVisible();
  await expect(page.locator('impresario-curtain')).toHaveCount(0);
});

test('it waits for assets, and names what failed or never came', async ({ page, site }) => {
  const picture = PNG.sync.write(new PNG({ width: 1, height: 1 }));
  site.write('fine.png', picture);
  site.write('fine.wav', toneFile(1));
  await page.route('**/never.png', () => {});
  await openPlayer(
    page,
    site,
    `
    <div class="step"><img src="fine.png"><img src="gone.png"><audio preload="none"><source src="lost.ogg"><source src="fine.wav"></audio></div>
    <div class="step" hidden><img loading="lazy" src="never.png"><video src="gone.webm"></video><p style="background: url(gone.jpg)"></p></div>`,
    { css: '@font-face { font-family: Missing; src: url(gone.woff2) }' },
  );
  const loaded = page.evaluate(
    'new Promise((done) => document.querySelector("audio").addEventListener("canplay", () => done()))',
  );
  await page.evaluate('void ImpressJS.play({ countdown: 0, timeout: 4000 })');
  await loaded;
  await page.clock.runFor(3999);
  await expect(page.getByRole('status')).toContainText('Loading');
  await page.clock.runFor(1);
  await expect(page.getByRole('status')).toContainText(
    'Did not load: font Missing, gone.png, never.png, gone.webm, gone.jpg.',
  );
  await page.clock.runFor(5000);
  expect(await logged(page)).toEqual(['play 0', 'step-1 0']);
});

test('Esc cancels the countdown and gives the deck back', async ({ page, site }) => {
  await openPlayer(page, site, row('', ''));
  await page.evaluate('void ImpressJS.play({ recording: true }).then(() => note("done"))');
  await expect(page.getByRole('status')).toContainText('3');
  await page.keyboard.press('Escape');
  await page.clock.runFor(20_000);
  expect(await logged(page)).toEqual(['done 0']);
  await page.keyboard.press('ArrowRight');
  expect(await shown(page)).toBe('s2');
});

test('full screen asks for a click where the browser needs one, and leaving it stops', async ({
  page,
  site,
}) => {
  await openPlayer(page, site, row('', ''), { hash: '?play&fullscreen&countdown=1' });
  await page.getByRole('button', { name: 'Play in full screen' }).click();
  await expect(page.getByRole('status')).toContainText('1');
  expect(await page.evaluate('document.fullscreenElement.localName')).toBe('html');
  await page.clock.runFor(1500);
  await page.evaluate('document.exitFullscreen()');
  await expect.poll(() => logged(page)).toEqual(['play 0', 's1 0', 'stopped 500']);
});

test('narration is the clock', async ({ page, site }) => {
  site.write('voice.wav', toneFile(4));
  const after = `${LOG_EVENTS}; var audio = new Audio('voice.wav'), heard = [];
    document.addEventListener('impresario:cue', () => heard.push(audio.currentTime))`;
  site.write(
    'deck.html',
    deckHtml(row('', 'data-autoplay="0"', ''), {
      script: 'play',
      after,
      rootAttributes: 'data-duration="1500"',
    }),
  );
  await page.goto(site.url('deck.html'));
  await page.evaluate('var playing = ImpressJS.play({ audio }); audio.pause()');
  await page.waitForTimeout(1800);
  expect(await shown(page), 'audio that stalls holds the deck back').toBe('s1');
  await page.evaluate('audio.playbackRate = 2; audio.play(); playing');
  const heard = await page.evaluate<number[]>('heard');
  expect(heard.map((seconds, index) => seconds >= index * 1.5 - 0.005)).toEqual([true, true, true]);
  expect((await logged(page)).at(-1), 'it ends although the audio ended first').toMatch(/^end/);
});
