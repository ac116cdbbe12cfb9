import { existsSync, readFileSync } from 'node:fs';
import type { KeyInput, Page } from 'puppeteer-core';
import { deckHtml } from './support/decks';
import { FIREFOX, launchFirefox } from './support/firefox';
import { expect, test } from './support/fixtures';
import { formattingRounds, lettersOf, MIXED_CSS, MIXED_SLIDE, selectLetters } from './support/formatting';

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
    await page.keyboard.down('Control');
    await dragBy(page, '#s2', 30, 45);
    await page.keyboard.up('Control');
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

test('in Firefox elements are placed and formatted, and the code panel follows', async ({ site }) => {
  test.skip(!FIREFOX, 'Firefox is not installed');
  test.setTimeout(240_000);
  const browser = await launchFirefox({ 'ui.prefersReducedMotion': 1 });
  try {
    const page = await browser.newPage();
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    const shape = `<svg viewBox="0 0 20 10" width="200"><g transform="scale(2)"><rect id="shape" width="4" height="4"/></g></svg>`;
    const steps = MIXED_SLIDE.replace(
      'class="step">',
      `class="step" data-rotate="20" data-rotate-x="25">${shape}`,
    );
    const source = deckHtml(steps, { script: 'edit', css: MIXED_CSS });
    site.write('talk.html', source);
    await page.goto(site.url('talk.html'));
    await page.waitForSelector('impresario-editor:focus-within');
    const saved = (): Promise<string> => page.evaluate(() => ImpressJS.html());
    const holding = async (keys: string[], work: () => Promise<unknown>) => {
      for (const key of keys) await page.keyboard.down(key as KeyInput);
      await work();
      for (const key of keys) await page.keyboard.up(key as KeyInput);
    };
    const press = async (...bindings: string[]) => {
      for (const parts of bindings.map((binding) => binding.replace('Mod', 'Control').split('+')))
        await holding(parts.slice(0, -1), () => page.keyboard.press(parts.at(-1) as KeyInput));
    };
    await saved();

    for (const selector of ['#shape', '#a code']) {
      const before = await middleOf(page, selector);
      await holding(['Control'], () => page.mouse.click(before.x, before.y));
      await holding(['Control'], () => dragBy(page, selector, 40, 25));
      await dragBy(page, '>>> [aria-label="Rotate"]', 15, 10);
      const after = await middleOf(page, selector);
      expect(Math.hypot(after.x - before.x - 40, after.y - before.y - 25), selector).toBeLessThan(2);
      expect(await saved()).toMatch(/<(rect|code)[^>]* style="translate:[^"]*rotate:-?\d+deg/);
      await press('Shift+R');
      expect(await saved()).toBe(source);
    }

    await press('Shift+Enter');
    expect(
      await (await page.waitForSelector('>>> .cm-focused .cm-element'))!.evaluate((mark) => mark.textContent),
    ).toBe('<code>some code</code>');
    await page.keyboard.type('<kbd>K');
    await press('Escape');
    expect(await saved()).toBe(source.replace('<code>some code</code>', '<kbd>K</kbd>'));
    await press('Mod+z', 'Enter');
    await page.evaluate(selectLetters, [0, 4] as const);
    await press('Mod+c', 'Mod+b');
    await page.evaluate(selectLetters, [10, 3] as const);
    await press('Mod+v');
    await page.keyboard.type('s');
    await press('Escape');
    expect(await saved()).toBe(source.replace('Caf&eacute;', '<b>$&</b>').replace('>One', '>Cafés'));
    await press('Mod+z');

    for (const [from, count, keys] of formattingRounds(Number(process.env.PROPERTY_RUNS ?? 5), 9)) {
      await press('Enter');
      await page.evaluate(selectLetters, [from, count] as const);
      await press(...keys.map((key) => `Mod+${key}`));
      const shown = await page.evaluate(lettersOf, undefined);
      await press('Escape');
      expect(await page.evaluate(lettersOf, await saved()), String([from, count, keys])).toEqual(shown);
      if ((await saved()) !== source) await press('Mod+z');
    }
    expect([await saved(), errors]).toEqual([source, []]);
  } finally {
    await browser.close();
  }
});
