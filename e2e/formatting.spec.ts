import type { Page } from '@playwright/test';
import { axeViolations, openEditor, savedHtml, select } from './support/editor';
import { middleOf, pick, zoomTo } from './support/elements';
import { expect, test } from './support/fixtures';
import { formattingRounds, lettersOf, MIXED_CSS, MIXED_SLIDE, selectLetters } from './support/formatting';

const CONTENT = `
    <h1>Caf&eacute; talk</h1>
    <p class='lead'>One two three</p>
    <p>Last <em>few words</em> here</p>
    <ul>
      <li>Apple</li>
      <li>Pear</li>
      <li>Plum</li>
    </ul>
    <p>
      End
    </p>
  `;
const STEPS = `  <div id="a" class="step">${CONTENT}</div>`;
const OPTIONS = { css: '.step { font-size: 24px }' };
const ROUNDS = Number(process.env.PROPERTY_RUNS ?? 12);

const press = async (page: Page, ...keys: string[]) => {
  for (const key of keys) await page.keyboard.press(key.replace('Mod', 'ControlOrMeta'));
};
const click = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

/** Starts typing with the words from `first` to `last` selected, or with `last` empty a caret after `first`. */
async function selectWords(page: Page, first: string, last = first) {
  await select(page, 'a');
  await press(page, 'Enter');
  await page.evaluate(
    ([first, last]) => {
      const texts = [...document.querySelectorAll('#a *')].flatMap((element) => [...element.childNodes]);
      const find = (words: string, shift: number) => {
        const text = texts.find((node) => node instanceof Text && node.data.includes(words)) as Text;
        return [text, text.data.indexOf(words) + shift] as const;
      };
      const end = find(last || first, (last || first).length);
      getSelection()!.setBaseAndExtent(...(last ? find(first, 0) : end), ...end);
    },
    [first, last] as const,
  );
}

function editsOf(page: Page, source: string) {
  /** Finishes typing, checks what changed in the file, and undoes that in one step. */
  return async (...changes: [string | RegExp, string][]) => {
    await press(page, 'Escape');
    expect
      .soft(await savedHtml(page))
      .toBe(changes.reduce((text, [old, wanted]) => text.replace(old, wanted), source));
    await press(page, 'Mod+z');
    expect(await savedHtml(page)).toBe(source);
  };
}

test('the bar and its keys write plain tags', async ({ page, site }) => {
  const expectEdit = editsOf(page, await openEditor(page, site, STEPS, OPTIONS));
  await selectWords(page, 'two ');
  await click(page, 'Bold');
  await expect(page.getByRole('button', { name: 'Bold' })).toHaveAttribute('aria-pressed', 'true');
  await press(page, 'Mod+e', 'Mod+i', 'Mod+z');
  await expectEdit(['two', '<code><strong>two</strong></code>']);

  await selectWords(page, 'End', '');
  await page.keyboard.type(' here');
  await expectEdit(['End', 'End here']);

  await selectWords(page, 'words');
  await press(page, 'Mod+i');
  await expectEdit(['<em>few words</em>', '<em>few </em>words']);

  await selectWords(page, 'three', 'few');
  await press(page, 'Mod+b');
  await expectEdit(
    ['three', '<strong>three</strong>'],
    ['Last <em>few', '<strong>Last</strong> <em><strong>few</strong>'],
  );

  await selectWords(page, 'three', '');
  await page.keyboard.type(' ');
  await press(page, 'Mod+b');
  await page.keyboard.type('four');
  await press(page, 'Mod+b');
  await page.keyboard.type(' five');
  await expectEdit(['three', 'three <strong>four</strong> five']);

  await selectWords(page, 'talk');
  await press(page, 'Mod+k');
  await page.getByRole('combobox', { name: 'Link address' }).fill('javascript:alert(1)');
  await press(page, 'Enter');
  await expect(page.getByRole('alert')).toHaveText('A link cannot hold a script.');
  expect(await axeViolations(page)).toEqual([]);
  await page.getByRole('combobox', { name: 'Link address' }).fill('example.org/?a=1&b=2');
  await press(page, 'Enter');
  await expectEdit([' talk<', ' <a href="https://example.org/?a=1&amp;b=2">talk</a><']);

  await selectWords(page, 'One', '');
  await press(page, 'Tab', 'ArrowLeft', 'Enter');
  await expect(page.getByRole('button', { name: 'Red', exact: true })).toBeFocused();
  await press(page, 'Enter');
  await click(page, 'Heading 2');
  await expectEdit([
    /<p class='lead'>One(.*)<\/p>/,
    `<h2 class='lead'><span style="color: #e03131">One</span>$1</h2>`,
  ]);

  await selectWords(page, 'One', '');
  await click(page, 'Align text centre');
  await expectEdit(["'lead'", "'lead' style='text-align: center'"]);

  await selectWords(page, 'One', 'Last');
  await click(page, 'Numbered list');
  await expectEdit([/<p (.*)<\/p>\s+<p>(.*)<\/p>/, '<ol>\n      <li $1</li>\n      <li>$2</li>\n    </ol>']);

  await selectWords(page, 'Pear', '');
  await click(page, 'Bulleted list');
  await expectEdit(['  <li>Pear</li>', '</ul>\n    <p>Pear</p>\n    <ul>']);

  await selectWords(page, 'Apple', 'Plum');
  await click(page, 'Bulleted list');
  await expectEdit([/<ul>[^]*<\/ul>/, '<p>Apple</p>\n    <p>Pear</p>\n    <p>Plum</p>']);

  await selectWords(page, 'talk', '');
  await press(page, 'Delete');
  await expectEdit([/<\/h1>\s*<p.*?>(.*)<\/p>/, '$1</h1>']);
});

test('a paste keeps simple structure, and nothing that runs or loads', async ({ page, site }) => {
  const expectEdit = editsOf(page, await openEditor(page, site, STEPS, OPTIONS));
  const paste = async (html: string) => {
    await page.evaluate((html) => {
      const fill = (event: ClipboardEvent) => {
        event.preventDefault();
        event.clipboardData!.setData('text/html', html);
        event.clipboardData!.setData('text/plain', 'plain');
      };
      addEventListener('copy', fill, { once: true });
    }, html);
    await press(page, 'Mod+c', 'Mod+v');
  };
  await selectWords(page, 'two');
  await paste(`<b style="font-weight:normal"><span style="font-weight:700;color:red" onclick="ran=1">2</span>
    <a href="javascript:ran=1">x</a><img src="x" onerror="ran=1"><script>ran=1</script> <a href="#/a" class="step">y</a></b>`);
  await expectEdit(['two', '<strong>2</strong> x <a href="#/a">y</a>']);

  await selectWords(page, ' two ');
  await paste(
    '<style>p{}</style><h2 id="x">Head</h2>\n<ul>\n<li><p>a</p></li><li><i>b</i></li></ul><iframe src="x"></iframe>',
  );
  await expectEdit([
    ' two ',
    "</p>\n    <h2>Head</h2>\n    <ul>\n      <li>a</li>\n      <li><em>b</em></li>\n    </ul>\n    <p class='lead'>",
  ]);

  await selectWords(page, 'Pear');
  await paste('<div>x</div><ol><li>y</li></ol>');
  await expectEdit(['Pear', 'x</li>\n      <li>y']);
  expect(await page.evaluate('window.ran')).toBeUndefined();
});

test('the code panel shows the selected element, closes tags, finds, and names the line of an error', async ({
  page,
  site,
}) => {
  const source = await openEditor(page, site, STEPS, OPTIONS);
  await zoomTo(page, 'a');
  await pick(page, '#a em');
  const { x, y } = await middleOf(page, '#a .lead');
  await page.mouse.dblclick(x + 150, y);
  await page.keyboard.type('!');
  await press(page, 'Escape');
  expect(await savedHtml(page)).toBe(source.replace('three', 'three!'));
  await press(page, 'Mod+z', 'Shift+Enter');
  await expect(page.locator('.cm-element')).toHaveText("<p class='lead'>One two three</p>");
  await expect(page.getByRole('textbox', { name: 'HTML of the slide' })).toBeFocused();
  await page.keyboard.type('<div>\n<b');
  await expect(page.locator('.cm-fault').first()).toBeVisible();
  await page.keyboard.type('>x</b>y');
  await expect
    .poll(() => savedHtml(page))
    .toBe(source.replace(/<p class.*/, '<div>\n      <b>x</b>y\n    </div>'));
  // The deck has the text at once, and the marks of the earlier fault go when typing pauses.
  await expect(page.locator('.cm-fault')).toHaveCount(0);

  await press(page, 'ArrowDown', 'End', 'Shift+Home', 'Delete');
  await expect(page.getByRole('status').filter({ hasText: 'Not applied' })).toHaveText(
    'Not applied. Line 10: <div> is not closed.',
  );
  await expect(page.locator('.cm-fault.cm-error')).toHaveText('<div>');
  await press(page, 'Mod+f');
  await page.keyboard.type('li>P');
  await expect(page.locator('.cm-searchMatch')).toHaveCount(2);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    expect(await axeViolations(page)).toEqual([]);
  }
});

test('whatever is formatted, the file reads as the slide looked, and keeps its words', async ({
  page,
  site,
}) => {
  const source = await openEditor(page, site, MIXED_SLIDE, { css: MIXED_CSS });
  const words = async () =>
    (await page.evaluate(lettersOf, await savedHtml(page))).map(([letter]) => letter).join('');
  const written = await words();
  await select(page, 'a');
  test.setTimeout(90_000 + ROUNDS * 2000);
  for (const [from, count, keys] of formattingRounds(ROUNDS, 4)) {
    await press(page, 'Enter');
    await page.evaluate(selectLetters, [from, count] as const);
    await press(page, ...keys.map((key) => `Mod+${key}`));
    const shown = await page.evaluate(lettersOf, undefined);
    await press(page, 'Escape');
    const saved = await savedHtml(page);
    const round = `${[from, count, keys]}\n${/<div id="a"[^]*Say this/.exec(saved)}`;
    expect.soft((await page.evaluate(lettersOf, saved)).join('\n') === shown.join('\n'), round).toBe(true);
    expect(await words(), round).toBe(written);
    if (saved !== source) await press(page, 'Mod+z');
    expect(await savedHtml(page)).toBe(source);
  }

  await press(page, 'Enter', 'Mod+a');
  await page.keyboard.type('Gone');
  await press(page, 'Escape');
  expect(await words()).toBe('GoneSaythis');
});
