import type { Page } from '@playwright/test';
import { chooseFromMenu, editorSettled, openEditor, savedHtml } from './support/editor';
import { zoomTo } from './support/elements';
import { expect, test } from './support/fixtures';
import {
  editsOf,
  KEY_CASES,
  OUTLINE_SOURCE,
  OUTLINES,
  pasteText,
  press,
  typeAt,
  WRITTEN_CSS,
  WRITTEN_SLIDE,
} from './support/writing';

const OPTIONS = { css: WRITTEN_CSS };

test.use({ viewport: { width: 1280, height: 720 }, contextOptions: { reducedMotion: 'reduce' } });

/** The screen's boxes of the lines of text in a slide. */
const linesIn = (page: Page, id = 'a') =>
  page.locator(`#${id}`).evaluate((step) => {
    const [range, texts] = [document.createRange(), document.createTreeWalker(step, NodeFilter.SHOW_TEXT)];
    const lines: { x: number; y: number; width: number; height: number; words: string }[] = [];
    while (texts.nextNode()) {
      range.selectNode(texts.currentNode);
      const words = range.toString().trim();
      if (words) for (const line of range.getClientRects()) lines.push({ ...line.toJSON(), words });
    }
    return lines;
  });

type Box = { x: number; y: number; width: number; height: number };
const overlap = (one: Box, other: Box) =>
  one.x < other.x + other.width &&
  other.x < one.x + one.width &&
  one.y < other.y + other.height &&
  other.y < one.y + one.height;
const wordsUnder = async (page: Page, box: Box | null) =>
  (await linesIn(page)).filter((line) => overlap(line, box!)).map(({ words }) => words);

for (const [name, cases] of Object.entries(KEY_CASES)) {
  test(name, async ({ page, site }) => {
    const expectEdit = editsOf(page, await openEditor(page, site, WRITTEN_SLIDE, OPTIONS));
    for (const [at, inputs, ...changes] of cases) {
      await typeAt(page, at);
      for (const input of inputs)
        await (input[0] === '"' ? page.keyboard.type(input.slice(1)) : press(page, input));
      await expectEdit(...changes);
    }
  });
}

test('a link that is retyped through an input method stays a link', async ({ page, site }) => {
  const expectEdit = editsOf(page, await openEditor(page, site, WRITTEN_SLIDE, OPTIONS));
  const session = await page.context().newCDPSession(page);
  await typeAt(page, 'the manual');
  for (const text of ['説明', '書']) {
    await session.send('Input.imeSetComposition', { text: 'せ', selectionStart: 1, selectionEnd: 1 });
    await session.send('Input.insertText', { text });
  }
  await expectEdit(['the manual', '説明書']);
});

test('lists, tables and code are pasted with their structure, and with no error', async ({ page, site }) => {
  const expectEdit = editsOf(page, await openEditor(page, site, WRITTEN_SLIDE, OPTIONS));
  const expectPasted = async (text: string, html: string | undefined, source: string) => {
    await typeAt(page, 'Title|');
    await press(page, 'Enter');
    await pasteText(page, text, html);
    await expectEdit(['</h1>', `</h1>${source}`]);
  };
  for (const html of Object.values(OUTLINES)) await expectPasted('Fruit', html, OUTLINE_SOURCE);
  await expectPasted(
    '- Fruit\n  * Fig\n    1. Dried\n- Nuts\n\n3. Third\n4. Fourth\n',
    undefined,
    OUTLINE_SOURCE,
  );
  await expectPasted('One\r\n\r\nTwo\r\n', undefined, '\n    <p>One</p>\n    <p>Two</p>');
  await expectPasted(
    'A',
    '<table border=1><tr><td colspan=2 width=9><p>A</p><td rowspan="2"><p>&nbsp;</p><tr><td colspan=1>B<td>C</table>',
    '\n    <table>\n      <tbody>\n        <tr><td colspan="2">A</td><td rowspan="2"></td></tr>\n        <tr><td>B</td><td>C</td></tr>\n      </tbody>\n    </table>',
  );

  const code = 'def f():\n    a = 1\n\n\treturn a';
  const block = `\n    <pre><code>${code}</code></pre>`;
  await expectPasted(`${code}\n`, undefined, block);
  await expectPasted(
    code,
    `<div style="font-family: Consolas, monospace;white-space: pre;"><div><span style="color: #00f;">def</span> f():</div><div>&nbsp; &nbsp; a = 1</div><br><div>\treturn a</div></div>`,
    block,
  );
  await typeAt(page, '{|');
  await pasteText(page, `\r\n${code.replaceAll('\n', '\r\n')}`, '<p>def f():</p>');
  await expectEdit(['(ready) {', `(ready) {\n${code}`]);

  await typeAt(page, 'the manual');
  await pasteText(page, 'this');
  await expectEdit(['the manual', 'this']);
});

test('Alt+F10 reaches the bar from a list, and Tab does from other text', async ({ page, site }) => {
  await openEditor(page, site, WRITTEN_SLIDE, OPTIONS);
  for (const [at, key] of [
    ['Pear|', 'Alt+F10'],
    ['Title|', 'Tab'],
  ] as const) {
    await typeAt(page, at);
    await press(page, key);
    await expect(page.getByRole('button', { name: 'Bold' })).toBeFocused();
    await press(page, 'Escape', 'Escape');
  }
});

test('a double click flies to a far slide, and types at the point of legible words', async ({
  page,
  site,
}) => {
  const steps = `${WRITTEN_SLIDE}\n  <div id="b" class="step" data-x="9000" data-z="-500">Loose words</div>`;
  const source = await openEditor(page, site, steps, OPTIONS);
  const doubleClick = async (id: string, words: string, share: number) => {
    const { x, y, width, height } = (await linesIn(page, id)).find((line) => line.words === words)!;
    await page.mouse.dblclick(x + width * share, y + height / 2);
  };
  await press(page, 'Shift+1');
  await doubleClick('a', 'Apple', 0.5);
  await editorSettled(page);
  await expect(page.locator('#a')).not.toHaveAttribute('contenteditable');
  expect((await page.locator('#a').boundingBox())!.width).toBeGreaterThan(400);
  await doubleClick('a', 'Plum', 0.02);
  await page.keyboard.type('Red ');
  await editsOf(page, source)(['Plum', 'Red Plum']);

  await zoomTo(page, 'b');
  await doubleClick('b', 'Loose words', 0.5);
  await page.keyboard.type('r ');
  await press(page, 'Escape');
  expect(await savedHtml(page)).toMatch(/Loose ?r words/);
});

test('the bar covers no text at any zoom', async ({ page, site }) => {
  const lines = Array.from({ length: 18 }, (_, at) => `<p>Line ${at} ${'of many words '.repeat(5)}</p>`).join(
    '',
  );
  await openEditor(page, site, `<div id="a" class="step">${lines}</div>`, {
    css: '.step { font-size: 22px; padding: 0 } p { margin: 0 }',
  });
  await zoomTo(page, 'a');
  const bar = page.locator('impresario-format-bar .bar');
  await expect(bar).toBeHidden();
  for (let zoomings = 0; zoomings < 3; zoomings++) {
    const { y, height } = (await linesIn(page)).find(
      ({ x, y, width }) => y > 280 && x < 600 && x + width > 680,
    )!;
    await page.mouse.dblclick(640, y + height / 2);
    await expect(bar).toBeVisible();
    for (const key of ['Shift+ArrowLeft', 'Mod+k']) {
      await press(page, key);
      await page.evaluate(() => new Promise(requestAnimationFrame));
      const box = (await bar.boundingBox())!;
      const toolbar = (await page.locator('impresario-toolbar').boundingBox())!;
      const isOverToolbar = box.y >= 0 && box.y + box.height <= toolbar.y + toolbar.height;
      expect(isOverToolbar ? [] : await wordsUnder(page, box)).toEqual([]);
    }
    await press(page, 'Escape', 'Escape');
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -200);
    await page.keyboard.up('Control');
    await editorSettled(page);
  }
});

test('a picture goes beside the words, and typing goes on after one is pasted or dropped', async ({
  page,
  site,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const source = await openEditor(page, site, WRITTEN_SLIDE, OPTIONS);
  const file = site.write('dot.svg', '<svg xmlns="http://www.w3.org/2000/svg" width="900" height="600"/>');
  const expectPictures = async (count: number) => {
    await expect(page.locator('#a img')).toHaveCount(count);
    const image = page.locator('#a img').last();
    await expect(image).toHaveJSProperty('complete', true);
    const [box, slide] = [(await image.boundingBox())!, (await page.locator('#a').boundingBox())!];
    expect(await wordsUnder(page, box)).toEqual([]);
    expect(box.width).toBeGreaterThan(slide.width / 8);
    expect(box.y + box.height).toBeLessThan(slide.y + slide.height);
  };
  await typeAt(page, 'Pear|');
  await page.keyboard.type(' before ');
  await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(600, 400);
    canvas.getContext('2d')!.fillRect(0, 0, 600, 400);
    await navigator.clipboard.write([new ClipboardItem({ 'image/png': await canvas.convertToBlob() })]);
  });
  await press(page, 'Mod+v');
  await expectPictures(1);
  const session = await context.newCDPSession(page);
  const [title] = await linesIn(page);
  const data = { items: [], files: [file], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await session.send('Input.dispatchDragEvent', { type, x: title!.x + 9, y: title!.y + 9, data });
  await expectPictures(2);
  await page.keyboard.type('after');
  await press(page, 'Escape');
  const pictures = /\n {4}<img src="data:[^"]*" alt="(image|dot)" style="position: ?absolute;[^>]*>/g;
  expect((await savedHtml(page)).replace(pictures, '')).toBe(source.replace('Pear', 'Pear before after'));
  await expectPictures(2);

  await press(page, 'Mod+z');
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    chooseFromMenu(page, 'Slide', 'Add picture'),
  ]);
  await chooser.setFiles(file);
  await expectPictures(1);
});

test('code that a script coloured can be retyped, and a wrapped paragraph becomes one line of code', async ({
  page,
  site,
}) => {
  const steps = '<div id="a" class="step"><p>One\n  line</p><pre><code>a = 1;</code></pre></div>';
  const after = `document.querySelector('code').innerHTML = 'a = <span class="number">1</span>;'`;
  const expectEdit = editsOf(page, await openEditor(page, site, steps, { after }));
  await typeAt(page, '1');
  await pasteText(page, '[\n  2\n]');
  await expectEdit(['a = 1', 'a = [\n  2\n]']);
  await typeAt(page, 'One|');
  await press(page, 'Mod+Alt+c');
  await expectEdit(['<p>One\n  line</p>', '<pre><code>One line</code></pre>']);
});
