import type { Page } from '@playwright/test';
import { deckHtml } from './support/decks';
import { test } from './support/edit-command';
import { visit } from './support/files';
import { expect } from './support/fixtures';

const STEPS = ['', 'data-x="1000"'];
const QUEUE = 'ImpressJS.play(60000); ImpressJS.play(1500);';
const canvas = (page: Page) => page.locator('impresario-canvas');
const deckCalling = (call: string) =>
  deckHtml(STEPS, {
    script: 'play',
    after: `var plays = 0; document.addEventListener('impresario:play', () => plays++); ${QUEUE} ${call}`,
  });

test('edit opens the editor on a deck that plays itself, with the times of its calls', async ({
  page,
  site,
  edit,
}) => {
  const decks = {
    'at-once.html': deckCalling('ImpressJS.play(); var called = true'),
    'recording.html': deckCalling('ImpressJS.play({ countdown: 0, loop: true }); var called = true'),
    'late.html': deckCalling(
      'onload = () => setTimeout(() => { ImpressJS.play(); window.called = true }, 300)',
    ),
    // Under another name the player runs, and plays, before the editor's script does.
    'bundled.html': deckCalling('ImpressJS.play(); plays = 0; var called = true').replace(
      'impresario.play.js',
      'bundle.js',
    ),
  };
  site.write('bundle.js', site.read('impresario.play.js'));
  for (const [name, html] of Object.entries(decks)) {
    await visit(page, (await edit(site.write(name, html))).url);
    await page.waitForFunction('window.called');
    await expect(canvas(page)).toBeVisible();
    expect(await page.evaluate('[plays, ...ImpressJS.timeline().map((cue) => cue.duration)]')).toEqual([
      0, 60_000, 1500,
    ]);
  }
});

test('under edit it still plays when asked: by key, by its own button, from the console, by address', async ({
  page,
  site,
  edit,
}) => {
  const html = deckCalling('ImpressJS.play(); document.querySelector("h1").onclick = ImpressJS.play');
  const { url } = await edit(site.write('talk.html', html));
  await visit(page, url);
  const ways = [
    () => page.keyboard.press('Shift+K'),
    () => page.keyboard.press('e').then(() => page.locator('#s1 h1').click()),
    () => page.evaluate('void ImpressJS.play()'),
  ];
  for (const [index, ask] of ways.entries()) {
    await ask();
    await expect.poll(() => page.evaluate('plays')).toBe(index + 1);
    await expect(canvas(page)).toBeHidden();
    await page.keyboard.press('e');
    await expect(canvas(page)).toBeVisible();
  }
  await page.goto(`${url}?play&countdown=0`);
  await expect.poll(() => page.evaluate('plays')).toBe(1);
  await expect(canvas(page)).toBeHidden();
});

test("with the editor's own tag, a deck that calls play() plays", async ({ page, site }) => {
  site.write('talk.html', deckCalling('ImpressJS.play()').replace('impresario.play', 'impresario.edit'));
  await page.goto(site.url('talk.html'));
  await page.evaluate('ImpressJS.ready');
  await expect.poll(() => page.evaluate('plays')).toBe(1);
  await expect(canvas(page)).toBeHidden();
});
