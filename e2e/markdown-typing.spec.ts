import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { BUILDS, PROJECT } from './support/builds';
import { editorSettled, openEditor, savedHtml, select } from './support/editor';
import { expect, test } from './support/fixtures';

const library = (path: string) => readFileSync(join(PROJECT, 'node_modules', path), 'utf8');
/** The impress.js on npm knows only `markdown`, so marked goes by that name too. */
const LIBRARIES = {
  'markdown-js': library('markdown/lib/markdown.js'),
  marked: `${library('marked/lib/marked.umd.js')}\nwindow.markdown = { toHTML: (text) => marked.parse(text) };`,
};

const MARKDOWN = `
Top
===

Some __bold__ words and \`code\`.

Second paragraph

*   one
*   two

End

    let a;
`;

/** Selects some words of the slide, or puts the caret at their start or end. */
const pick = (page: Page, words: string, side?: 'start' | 'end') =>
  page.evaluate(
    ([words, side]) => {
      const texts = document.createTreeWalker(document.getElementById('a')!, NodeFilter.SHOW_TEXT);
      while (texts.nextNode() && !texts.currentNode.textContent!.includes(words!));
      const text = texts.currentNode;
      const start = text.textContent!.indexOf(words!);
      const end = start + words!.length;
      getSelection()!.setBaseAndExtent(
        text,
        side === 'end' ? end : start,
        text,
        side === 'start' ? start : end,
      );
    },
    [words, side],
  );

const linesShown = async (page: Page) =>
  (await page.locator('#a').innerText())
    .split('\n')
    .flatMap((line) => line.replace(/\s+/g, ' ').trim() || []);

for (const [name, script] of Object.entries(LIBRARIES)) {
  for (const [place, slide] of [
    ['slide', `<div id="a" class="step markdown">${MARKDOWN}</div>`],
    ['block', `<div id="a" class="step"><h2>Over</h2><div class="markdown">${MARKDOWN}</div></div>`],
  ]) {
    test(`typing in a Markdown ${place} writes what ${name} shows again`, async ({ page, site }) => {
      site.write('library.js', script);
      const source = await openEditor(page, site, `<script src="library.js"></script>\n${slide}`);
      const { keyboard } = page;
      await select(page, 'a');
      await keyboard.press('Enter');
      await expect(page.locator('#a')).toHaveAttribute('contenteditable', 'true');
      await pick(page, 'Top', 'end');
      await keyboard.type('\n# 2*3*4 my_var\n-----');
      await pick(page, 'bold');
      await keyboard.press('Backspace');
      await pick(page, 'cod', 'end');
      await keyboard.type('*<i>*');
      await pick(page, 'Second', 'start');
      await keyboard.press('Backspace');
      await pick(page, 'one', 'end');
      await keyboard.type('\n[new](item)');
      await keyboard.press('Shift+Enter');
      await keyboard.type('more');
      await pick(page, 'let a;', 'end');
      await keyboard.type('\n*b*');
      const typed = await linesShown(page);
      await keyboard.press('Escape');

      const saved = await savedHtml(page);
      expect(saved).toBe(
        source
          .replace('===\n', '===\n\n\\# 2\\*3\\*4 my_var\n\n\\-----\n')
          .replace('__bold__ ', '')
          .replace('`code`.\n\n', () => '`cod*&lt;i>*e`.')
          .replace('one\n', 'one\n*   \\[new](item)  \n    more\n')
          .replace('let a;', 'let a;\n    *b*'),
      );
      expect(await linesShown(page)).toEqual(typed);
      site.write('saved.html', saved);
      await page.goto(site.url('saved.html'));
      await editorSettled(page);
      expect(await linesShown(page)).toEqual(typed);
    });
  }
}

const dedenting = BUILDS.filter(({ path }) => /\bmarked\.parse\b/.test(readFileSync(path, 'utf8')));
for (const build of dedenting) {
  for (const name of ['marked/lib/marked.umd.js', 'markdown/lib/markdown.js']) {
    test(`indented Markdown stays so on ${build.name} with ${name}`, async ({ page, site }) => {
      site.use(build);
      site.write('library.js', library(name));
      const slide = '<div id="a" class="step markdown">\n    # Top\n\n    - one\n  </div>';
      const source = await openEditor(page, site, `<script src="library.js"></script>\n${slide}`);
      await select(page, 'a');
      await page.keyboard.press('Enter');
      await pick(page, 'one', 'end');
      await page.keyboard.type('\n*two*');
      await page.keyboard.press('Escape');
      expect(await savedHtml(page)).toBe(source.replace('- one', '- one\n    - \\*two\\*'));
    });
  }
}
