import type { Page } from '@playwright/test';
import { BUILDS } from './support/builds';
import { axeViolations, editorSettled, openEditor, savedHtml, select } from './support/editor';
import { expect, test } from './support/fixtures';
import { reloadPlain } from './support/presented';

const STEPS = `  <div id="a" class="step" data-x="0">
    <H1 CLASS='big'>Caf&eacute;</H1>
    <!-- keep me -->
    <ul>
      <li class="substep">one &mdash; two</li>
    </ul>
    <p id="today"></p>
  </div>
  <div id="b" class="step" data-x="1000"><h1>Other</h1></div>`;
const OPTIONS = {
  css: 'body { pointer-events: none; user-select: none }',
  after: 'document.getElementById("today").textContent = "Monday"',
};

const field = (page: Page) => page.getByRole('textbox', { name: 'HTML of the slide' });

async function startTyping(page: Page, clicked?: string) {
  await select(page, 'a');
  await page.keyboard.press('Enter');
  if (!clicked) return;
  await page.locator(clicked).click();
  await page.keyboard.press('End');
}

for (const build of BUILDS) {
  test(`on ${build.name}, typing in place changes those words of the source and no others`, async ({
    page,
    site,
  }) => {
    site.use(build);
    const source = await openEditor(page, site, STEPS, OPTIONS);
    await startTyping(page);
    await page.keyboard.type(' <open> 1 p.m. ');
    await page.keyboard.press('ArrowLeft');
    await page.keyboard.press('Delete');
    await page.keyboard.press('Escape');
    expect(await savedHtml(page)).toBe(source.replace('&eacute;', '&eacute; &lt;open&gt; 1 p.m.'));
    await expect(page.locator('#a h1')).toHaveText('Café <open> 1 p.m.');
    await expect(page.locator('#today')).toHaveText('Monday');
    await page.keyboard.press('ControlOrMeta+z');
    expect(await savedHtml(page)).toBe(source);
    await expect(page.locator('#a h1')).toHaveText('Café');
  });
}

test('Enter adds an item on a line of its own, and a click outside finishes', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS, OPTIONS);
  await startTyping(page, '#a li');
  await page.keyboard.type('\nthree');
  await page.mouse.click(300, 70);
  await editorSettled(page);
  expect(await savedHtml(page)).toBe(source.replace('</li>', '</li>\n      <li class="substep">three</li>'));
  await expect(page.locator('#a .substep-visible')).toHaveCount(2);
  await page.keyboard.press('e');
  await expect(page.locator('#a .substep-visible')).toHaveCount(0);
  expect((await reloadPlain(page, site))[0]!.text).toMatch(/two\s+three/);
});

test('a pasted heading joins the line as plain words', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS, OPTIONS);
  await startTyping(page);
  await page.keyboard.press('Shift+Home');
  await page.keyboard.press('ControlOrMeta+c');
  await page.locator('#a li').click();
  await page.keyboard.press('End');
  await page.keyboard.press('ControlOrMeta+v');
  await page.keyboard.press('Escape');
  expect(await savedHtml(page)).toBe(source.replace('two', 'twoCafé'));
});

test('text that a script wrote is put back, with the reason', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS, OPTIONS);
  await startTyping(page, '#today');
  await page.keyboard.type('s');
  await page.keyboard.press('Escape');
  await expect(page.getByText(/A script wrote that part/)).toBeVisible();
  await expect(page.locator('#today')).toHaveText('Monday');
  expect(await savedHtml(page)).toBe(source);
});

test('the slide follows the HTML panel, and a stretch of typing is one undo step', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS, OPTIONS);
  await select(page, 'a');
  await page.keyboard.press('Shift+Enter');
  await expect(field(page)).toBeFocused();
  await expect(field(page).locator('.cm-line').first()).toHaveText("<H1 CLASS='big'>Caf&eacute;</H1>");
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type('\n<h2>New</h2>');
  await expect(page.locator('#a h2')).toHaveText('New');
  await page.keyboard.type('!');
  await page.keyboard.press('Escape');
  expect(await savedHtml(page)).toBe(source.replace('</p>', '</p>\n    <h2>New</h2>!'));
  await page.keyboard.press('ControlOrMeta+z');
  expect(await savedHtml(page)).toBe(source);
  await expect(field(page)).not.toHaveText(/New/);
});

test('HTML that would swallow the next slide is not applied, and not lost', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS, OPTIONS);
  await select(page, 'a');
  await page.getByRole('tab', { name: 'HTML' }).click();
  await field(page).fill('<div>open');
  await expect(page.getByText(/Not applied/)).toBeVisible();
  expect(await savedHtml(page)).toBe(source);
  expect(await axeViolations(page)).toEqual([]);
  await select(page, 'b');
  await expect(field(page)).toHaveText('<h1>Other</h1>');
  await select(page, 'a');
  await expect(field(page)).toHaveText('<div>open');
});
