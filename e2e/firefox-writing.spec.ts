import type { KeyInput } from 'puppeteer-core';
import { deckHtml } from './support/decks';
import { FIREFOX, launchFirefox } from './support/firefox';
import { expect, test } from './support/fixtures';
import {
  fillNextCopy,
  KEY_CASES,
  OUTLINE_SOURCE,
  OUTLINES,
  selectInPage,
  WRITTEN_CSS,
  WRITTEN_SLIDE,
} from './support/writing';

declare const ImpressJS: any;

test('in Firefox code, lists and links are typed, and an outline is pasted', async ({ site }) => {
  test.skip(!FIREFOX, 'Firefox is not installed');
  test.setTimeout(240_000);
  const browser = await launchFirefox({ 'ui.prefersReducedMotion': 1 });
  try {
    const page = await browser.newPage();
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    const source = deckHtml(WRITTEN_SLIDE, { script: 'edit', css: WRITTEN_CSS });
    site.write('talk.html', source);
    await page.goto(site.url('talk.html'));
    await page.waitForSelector('impresario-editor:focus-within');
    const saved = (): Promise<string> => page.evaluate(() => ImpressJS.html());
    const press = async (...bindings: string[]) => {
      for (const keys of bindings.map(
        (binding) => binding.replace('Mod', 'Control').split('+') as KeyInput[],
      )) {
        for (const key of keys) await page.keyboard.down(key);
        for (const key of keys.reverse()) await page.keyboard.up(key);
      }
    };
    const expectEdit = async (...changes: [string | RegExp, string][]) => {
      await press('Escape');
      const html = await saved();
      expect.soft(html).toBe(changes.reduce((text, [old, wanted]) => text.replace(old, wanted), source));
      if (html !== source) await press('Mod+z');
    };
    await saved();

    const { x, y, height } = (await (await page.$('#a li'))!.boundingBox())!;
    await page.mouse.click(x + 1, y + height / 2, { count: 2 });
    await page.keyboard.type('Red ');
    await expectEdit(['Apple', 'Red Apple']);

    for (const [at, inputs, ...changes] of Object.values(KEY_CASES).flat()) {
      await press('Enter');
      await page.evaluate(selectInPage, at);
      for (const input of inputs)
        await (input[0] === '"' ? page.keyboard.type(input.slice(1)) : press(input));
      await expectEdit(...changes);
    }

    await press('Enter', 'Shift+Home');
    await page.evaluate(fillNextCopy, { 'text/plain': 'Fruit', 'text/html': OUTLINES.Word });
    await press('Mod+c', 'End', 'Enter', 'Mod+v');
    await expectEdit(['</h1>', `</h1>${OUTLINE_SOURCE}`]);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
