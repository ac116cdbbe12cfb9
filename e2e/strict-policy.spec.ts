import type { Page } from '@playwright/test';
import { deckHtml, START } from './support/decks';
import { test } from './support/edit-command';
import { chooseFromMenu, drag, editorSettled, handle, offset, pointOn, poseOf } from './support/editor';
import { expect } from './support/fixtures';
import { coloursIn } from './support/thumbnails';

const STYLE = 'body { margin: 0; background: navy } .step { width: 800px; height: 500px; background: lime }';
const NONCES = "default-src 'none'; script-src 'nonce-abc'; style-src 'nonce-abc'";
const TRUSTED_TYPES = "default-src 'self'; img-src 'none'; require-trusted-types-for 'script'";

function strictDeck(policy: string, hasTag: boolean): string {
  const usesNonces = policy.includes('nonce');
  const scripts = ['impress.js', 'start.js', ...(hasTag ? ['impresario.edit.js'] : [])];
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Strict</title>
<meta http-equiv="Content-Security-Policy" content="${policy}">
${usesNonces ? `<style nonce="abc">${STYLE}</style>` : '<link rel="stylesheet" href="deck.css">'}
<div id="impress">
<div class="step" id="a" data-x="0"><h1>A</h1><p class="substep">More</p></div>
<div class="step" id="b" data-x="1500"><h1>B</h1></div>
</div>
${scripts.map((name) => `<script nonce="abc" src="${name}"></script>`).join('\n')}
`;
}

/** Goes through every panel, dialog and kind of edit that draws something. */
async function useEverything(page: Page): Promise<void> {
  await editorSettled(page);
  const rows = page.getByRole('listbox', { name: 'Slides' }).getByRole('option');
  for (const pair of [rows, page.locator('[data-cue]')]) {
    const [first, second] = [(await pair.nth(0).boundingBox())!, (await pair.nth(1).boundingBox())!];
    expect(second.x + second.y - first.x - first.y).toBeGreaterThan(30);
  }
  await expect
    .poll(async () => coloursIn(await rows.last().getByRole('img').screenshot()))
    .toBe('lime on navy');
  const from = await pointOn(page, 'b');
  await drag(page, from, offset(from, 0, 40));
  const knob = await handle(page, 'Rotate');
  await drag(page, knob, offset(knob, 30, 0));
  expect((await poseOf(page, 'b')).rotateZ).toBeGreaterThan(0);
  for (const key of ['ControlOrMeta+d', 'Shift+2', 'Enter', 'x', 'Escape']) await page.keyboard.press(key);
  await expect(page.locator('.step')).toHaveCount(3);
  await expect(page.locator('.step').last()).toContainText('x');
  for (const tab of await page.getByRole('tab').all()) await tab.click();
  await chooseFromMenu(page, 'View', 'Keys and gestures');
  await expect(page.locator('impresario-dialogs .sheet')).toHaveCSS('column-width', '270px');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page.keyboard.press('ControlOrMeta+k');
  await expect(page.getByRole('combobox', { name: /Find/ })).toBeFocused();
}

for (const [policy, way] of [
  ["default-src 'self'", 'edit'],
  [NONCES, 'edit'],
  [`${TRUSTED_TYPES}; trusted-types own`, 'edit'],
  [TRUSTED_TYPES, 'tag'],
] as const) {
  test(`by ${way}, the editor works with no violation of ${policy}`, async ({ page, site, edit }) => {
    site.write('deck.css', STYLE);
    site.write('start.js', START);
    site.write('talk.html', strictDeck(policy, way === 'tag'));
    const faults: string[] = [];
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('console', (message) => {
      // impress.js writes a progress bar and a toolbar of its own.
      const isOurs = !/impress\.js$|favicon/.test(message.location().url);
      if (isOurs && /Security Policy|Trusted/.test(message.text())) faults.push(message.text());
    });
    await page.goto(way === 'tag' ? site.url('talk.html') : (await edit('talk.html')).url);
    await useEverything(page);
    expect(faults).toEqual([]);
  });
}

test('a deck that does not start has its scripts named', async ({ page, site, edit }) => {
  const broken = (tag: string) =>
    deckHtml(['']).replace(
      /<script>.*<\/script>/,
      `<script src="absent.js"></script>${tag}\n<script>typeset(); ${START}</script>`,
    );
  const notice = page.locator('impresario-notices');
  site.write('talk.html', broken(''));
  const { url, token } = await edit('talk.html');
  await page.goto(`${url}?mine=1`);
  await expect(notice).toContainText(
    'The script absent.js did not load. talk.html:12 threw ReferenceError: typeset is not defined.',
  );
  await expect(notice).not.toContainText(token);
  expect(page.url()).toBe(`${url}?mine=1`);

  site.write('tag.html', broken('<script src="impresario.edit.js"></script>'));
  for (const address of [site.url('tag.html'), site.fileUrl('tag.html')]) {
    await page.goto(address);
    await expect(notice).toContainText(/absent\.js did not load.*tag\.html:12 threw ReferenceError: typeset/);
    await expect(notice).not.toContainText('impress.js did not');
  }
});
