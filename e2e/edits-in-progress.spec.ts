import type { Page } from '@playwright/test';
import {
  axeViolations,
  chooseFromMenu,
  drag,
  editorSettled,
  offset,
  openEditor,
  pointOn,
  poseOf,
  savedHtml,
  select,
} from './support/editor';
import { move, notices, press, pressSave, saveStatus, storedDrafts, visit } from './support/files';
import { expect } from './support/fixtures';
import { shownPoses } from './support/plain';
import { stepIn, test } from './support/starter';

const startTag = (html: string, id: string) => stepIn(html, id).split('>')[0];
const selectedRows = (page: Page) =>
  page.getByRole('listbox', { name: 'Slides' }).getByRole('option', { selected: true });
const typingSlide = (page: Page) => page.locator('.step[contenteditable=true]');

test('typing on a slide is unsaved and in the draft, and saving leaves the caret where it is', async ({
  page,
  starter,
}) => {
  await starter.startTyping(2);
  await page.keyboard.type(' is goodd');
  await expect(saveStatus(page)).toHaveText('Unsaved');
  await expect.poll(async () => JSON.stringify(await storedDrafts(page))).toContain('is goodd');
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  expect(starter.read()).toContain('<h1>The idea is goodd</h1>');

  await page.keyboard.press('Backspace');
  await press(page, 'Save');
  await expect.poll(() => starter.read()).toContain('<h1>The idea is good</h1>');
  await page.keyboard.type(' news');
  await expect(saveStatus(page)).toHaveText('Unsaved');
  // Neither does a script's edit to another slide end the typing.
  await move(page, 'your-talk', { x: 5 });
  await page.keyboard.type('!');
  await page.reload();
  await press(page, 'Restore');
  await expect(page.locator('#the-idea h1')).toHaveText('The idea is good news!');
  expect(await poseOf(page, 'your-talk')).toMatchObject({ x: 5 });
});

test('typing on a slide goes on after the file or its style sheet changed, or another tab saved', async ({
  context,
  page,
  starter,
}) => {
  await starter.startTyping(3);
  await page.keyboard.type(' and ');
  await starter.rewrite((html) => html.replace('<h2>One thought', '<p>New</p><h2>One thought'));
  // These keys come before the editor has its source back.
  await page.keyboard.type('nx');
  await page.keyboard.press('Backspace');
  await page.keyboard.type('o');
  await expect(typingSlide(page).locator('h2')).toHaveText('One thought a slide and no');

  await starter.rewrite((css) => `${css}\nh2 { color: rgb(1, 2, 3) }`, 'style.css');
  await page.keyboard.type(' more');
  await expect(typingSlide(page).locator('h2')).toHaveText('One thought a slide and no more');
  await expect(typingSlide(page).locator('h2')).toHaveCSS('color', 'rgb(1, 2, 3)');

  const other = await context.newPage();
  await visit(other, starter.url);
  await move(other, 'the-idea', { y: 77 });
  await starter.reloadsAfter(() => pressSave(other));
  await other.close();
  await page.keyboard.type('.');
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  expect(starter.read()).toContain('<p>New</p><h2>One thought a slide and no more.</h2>');
  expect(startTag(starter.read(), 'the-idea')).toContain('data-y="77"');
});

test('a field, the notes and the HTML panel keep their caret over a reload', async ({ page, starter }) => {
  const touch = () => starter.rewrite((css) => `${css}\n/**/`, 'style.css');
  await starter.choose(2);
  await starter.fill('scale', '1.');
  await touch();
  await page.keyboard.type('5');
  await expect(starter.field('scale')).toHaveValue('1.5');

  await starter.openTab('Notes');
  await starter.notes.press('Home');
  await page.keyboard.type('Now');
  await touch();
  await page.keyboard.type('! ');
  await expect(starter.notes).toHaveValue('Now! First, the idea.');

  await starter.openTab('HTML');
  await starter.code.press('ControlOrMeta+Home');
  await page.keyboard.type('Loo');
  await touch();
  await page.keyboard.type('se');
  await expect
    .poll(async () => stepIn(await savedHtml(page), 'the-idea'))
    .toMatch(/data-scale="1.5">\s*Loose<h1>[^]*Now! First/);
});

test("a field's value goes to the slide that it was typed for", async ({ page, starter }) => {
  const source = starter.read();
  await starter.choose(1);
  await starter.fill('x', '123');
  await expect(saveStatus(page)).toHaveText('Unsaved');
  await starter.choose(2);
  await expect(starter.field('x')).toHaveValue('4200');
  await starter.fill('duration', '7');
  await starter.choose(1);
  await starter.fill('timeline-duration', '40');
  // The first block grows tenfold between the press and the release.
  await page.getByRole('button', { name: /^Slide 4,/ }).click({ delay: 100 });
  await expect(selectedRows(page)).toContainText('Where it sits');
  await starter.fill('y', '12');
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  await page.keyboard.type('34');
  await select(page, 'the-idea');
  expect(await savedHtml(page)).toBe(
    source
      .replace(
        'data-x="0" data-y="0" data-scale="2"',
        'data-x="123" data-y="0" data-scale="2" data-duration="40000"',
      )
      .replace('data-x="4200" data-y="0" data-scale="2"', '$& data-duration="7000"')
      .replace('data-x="4900" data-y="1350"', 'data-x="4900" data-y="1234"'),
  );
});

test('an emptied field takes its attribute out, and a value out of range draws a remark', async ({
  page,
  starter,
}) => {
  const enter = async (name: string, text: string) => {
    await starter.fill(name, text);
    await page.keyboard.press('Enter');
  };
  await starter.choose(2);
  await enter('scale', '0');
  await expect(notices(page)).toContainText('Scale cannot be less than 0.001');
  await enter('duration', '5');
  for (const name of ['scale', 'y', 'duration', 'id']) await enter(name, '');
  expect(await savedHtml(page)).toContain('<div class="step slide lead" data-x="4200">');
  await expect(starter.field('scale')).toHaveValue('1');
  await page.reload();
  await press(page, 'Restore');
  await expect.poll(async () => (await shownPoses(page))[1]).toMatchObject({ id: 'step-2', scale: 1 });
});

test('HTML that is not applied stays unsaved, outlasts reloads and other edits, and merges once mended', async ({
  page,
  starter,
}) => {
  await starter.choose(2);
  await starter.openTab('HTML');
  await starter.code.press('ControlOrMeta+Home');
  await page.keyboard.insertText('</div><p>Precious</p>\n');
  await pressSave(page);
  await expect(notices(page)).toContainText('but without the HTML typed for “The idea”');
  await expect(saveStatus(page)).toHaveText('Unsaved');
  // The panel marks the fault after a pause, and axe cannot read elements that are being replaced.
  await expect(page.getByText(/Not applied\. Line/)).toBeVisible();
  expect(await axeViolations(page)).toEqual([]);

  await page.keyboard.press('Escape');
  await page.keyboard.press('Shift+2');
  await editorSettled(page);
  await page.keyboard.down('ControlOrMeta');
  const title = (await page.locator('#the-idea h1').boundingBox())!;
  await page.mouse.click(title.x + 20, title.y + title.height / 2);
  await page.keyboard.up('ControlOrMeta');
  await page.keyboard.press('ArrowRight');
  await expect.poll(() => savedHtml(page)).toContain('<h1 style="translate');
  await starter.rewrite((html) => html.replace('First, the idea.', 'From the disk.'));
  await expect(starter.code).toContainText('Precious');
  expect(await storedDrafts(page)).toMatchObject([{ format: 3 }]);

  await page.reload();
  await press(page, 'Restore');
  await expect(saveStatus(page)).toHaveText('Unsaved');
  await pressSave(page);
  await press(page, 'Show');
  await expect(starter.code).toBeFocused();
  await page.keyboard.press('ControlOrMeta+Home');
  for (let count = 0; count < '</div>'.length; count++) await page.keyboard.press('Delete');
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  expect(stepIn(starter.read(), 'the-idea')).toMatch(
    /<p>Precious<\/p>\s*<h1 style="translate[^]*From the disk/,
  );
});

test('HTML that is not applied can be discarded, and is offered when its slide has gone from the file', async ({
  page,
  starter,
}) => {
  const breakHtml = async (words: string) => {
    await starter.code.press('ControlOrMeta+Home');
    await page.keyboard.insertText(`</div>${words}`);
    await expect(page.getByText(/Not applied/)).toBeVisible();
  };
  await starter.choose(2);
  await starter.openTab('HTML');
  await breakHtml('Rubbish');
  await press(page, 'Discard');
  await expect(starter.code).not.toContainText('Rubbish');
  await expect(saveStatus(page)).toHaveText('');

  await breakHtml('Precious');
  await starter.rewrite((html) => html.replace(stepIn(html, 'the-idea'), ''));
  await expect(notices(page)).toContainText('a slide that is gone');
  await press(page, 'Show');
  await expect(page.getByRole('textbox', { name: 'What was typed' })).toHaveValue(/Precious/);
  await press(page, 'Discard');
  await expect(saveStatus(page)).toHaveText('');
});

test('typing over what a script wrote is said at once, and costs none of the words', async ({
  page,
  site,
}) => {
  const after = `document.querySelector('#s1 p').textContent = 'Made by a script'`;
  await openEditor(page, site, '<div id="s1" class="step"><h1>Title</h1><p></p></div>', { after });
  await select(page, 's1');
  await page.keyboard.press('Enter');
  await page.keyboard.type(' one');
  await expect.poll(() => savedHtml(page)).toContain('Title one');
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.type('two');
  await expect(notices(page)).toContainText('A script wrote that part');
  await page.keyboard.press('Escape');
  expect(await savedHtml(page)).toContain('<h1>Title one</h1><p></p>');
  await press(page, 'Show what was typed');
  await expect(page.getByRole('textbox', { name: 'What was typed' })).toHaveValue(/scriptwot/);
});

test("a layout's preview keeps its slides, and saving or a drag applies all of it", async ({
  page,
  starter,
}) => {
  const before = await shownPoses(page);
  const preview = async (layout: string) => {
    await select(page, 'your-talk', 'the-idea', 'one-thought-a-slide');
    await starter.openTab('Layout');
    await press(page, layout);
    await editorSettled(page);
    return shownPoses(page);
  };
  const column = await preview('Column');
  expect(column).not.toEqual(before);
  await expect(saveStatus(page)).toHaveText('Unsaved');
  await page.mouse.click(260, 70);
  await expect(selectedRows(page)).toHaveCount(0);
  expect(await shownPoses(page)).toEqual(column);
  await press(page, 'Column');
  expect(await shownPoses(page)).toEqual(column);
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  await visit(page, starter.url);
  expect(await shownPoses(page)).toEqual(column);

  const circle = await preview('Circle');
  await select(page, 'the-idea');
  const grip = await pointOn(page, 'the-idea');
  await drag(page, grip, offset(grip, 50, 30));
  const dragged = await shownPoses(page);
  expect(dragged[1]).not.toEqual(circle[1]);
  expect(dragged.toSpliced(1, 1)).toEqual(circle.toSpliced(1, 1));
  await page.keyboard.press('ControlOrMeta+z');
  expect(await shownPoses(page)).toEqual(circle);
  await page.keyboard.press('ControlOrMeta+z');
  expect(await shownPoses(page)).toEqual(column);

  // Leaving the panel drops a preview, but not in silence.
  const row = await preview('Row');
  await starter.openTab('Notes');
  expect(await shownPoses(page)).toEqual(column);
  await press(page, 'Apply it');
  expect(await shownPoses(page)).toEqual(row);
});

test('a change on disk waits while somebody types, or has the box of a link open', async ({
  page,
  starter,
}) => {
  await starter.startTyping(2);
  await page.keyboard.type(' is');
  starter.write((html) => html.replace('Your talk</h1>', 'From the disk</h1>'));
  await expect(notices(page)).toContainText('when you finish typing');
  await page.keyboard.type(' still being typed');
  for (let count = 0; count < 'typed'.length; count++) await page.keyboard.press('Shift+ArrowLeft');
  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.type('example.org');
  // Several rounds of the reload's waiting go by.
  await page.keyboard.type('/news', { delay: 100 });
  await page.keyboard.press('Enter');
  await expect(page.locator('#your-talk h1')).toHaveText('Your talk');
  await page.keyboard.press('Escape');
  await expect(page.locator('#your-talk h1')).toHaveText('From the disk');
  await expect(page.locator('#the-idea a[href="https://example.org/news"]')).toHaveText('typed');
  await expect(page.locator('#the-idea h1')).toHaveText('The idea is still being typed');
});

test('a new line of code, a new nested item and a space in the notes outlast a reload', async ({
  page,
  starter,
}) => {
  const touch = () => starter.rewrite((css) => `${css}\n/**/`, 'style.css');
  const keys = async (...names: string[]) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await starter.startTyping(6);
  await keys('ControlOrMeta+End', 'Enter');
  await touch();
  await page.keyboard.type('last');
  await expect.poll(() => page.locator('#it-is-only-html pre').textContent()).toMatch(/<\/div>\nlast\n?$/);
  await keys('ArrowUp', 'ArrowUp', 'End', 'Enter');
  await touch();
  await page.keyboard.type('inner');
  await expect
    .poll(() => page.locator('#it-is-only-html pre').textContent())
    .toContain('it.</div>\n  inner\n</div>');

  await starter.startTyping(3);
  await keys('ControlOrMeta+End', 'Enter', 'Tab');
  await touch();
  await page.keyboard.type('Nested');
  await expect(page.locator('#one-thought-a-slide li li')).toHaveText('Nested');

  await starter.openTab('Notes');
  await starter.notes.press('ControlOrMeta+End');
  await page.keyboard.type(' And ');
  await starter.rewrite((html) => html.replace('Give each slide', 'Please give each slide'));
  await page.keyboard.type('so');
  await expect(starter.notes).toHaveValue(/^Please give .* notes\. And so$/);
});

test('keys run no commands and land nowhere else when the words at the caret are gone', async ({
  page,
  starter,
}) => {
  await starter.startTyping(2);
  await page.keyboard.press('Shift+Home');
  await page.keyboard.type('My own words');
  await starter.rewrite((html) => html.replace('<h1>The idea', '<h1>Their heading'));
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.keyboard.type('mith');
  await press(page, "Take the file's for all");
  await expect(notices(page)).toContainText('The place where you were typing has changed');
  await page.keyboard.type('s and');
  await page.keyboard.press('Backspace');
  expect(await savedHtml(page)).toBe(starter.read());
  await expect(saveStatus(page)).toHaveText('Unsaved');
  await chooseFromMenu(page, 'File', 'Show what is not applied');
  await expect(page.getByRole('textbox', { name: 'What was typed' })).toHaveValue('miths an');
});

test('typing goes on after the palette, in a table, over a new title and from the audience’s view', async ({
  page,
  starter,
}) => {
  await starter.startTyping(7);
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('ControlOrMeta+k');
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.keyboard.press('Escape');
  await page.keyboard.type('n');
  await expect(typingSlide(page).locator('h2')).toHaveText('Three numbers to move int');
  await expect(page.getByRole('button', { name: /^Undo/ })).toBeEnabled();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.type('a cell');
  await expect.poll(() => savedHtml(page)).toContain('<td><code>data-rotate</code></td><td>a cell</td>');

  await starter.startTyping(3);
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Backspace');
  await expect(typingSlide(page).locator('h2')).toHaveText('One thought a slide');
  await expect(typingSlide(page).locator('li')).toHaveCount(2);

  await starter.choose(4);
  await page.keyboard.press('Shift+0');
  await editorSettled(page);
  const title = (await page.locator('#where-it-sits-says-what-it-is h2').boundingBox())!;
  await page.mouse.dblclick(title.x + 2, title.y + title.height / 2);
  await page.keyboard.type('Dune ');
  await expect(page.locator('#where-it-sits-says-what-it-is h2')).toHaveText(
    'Dune Where it sits says what it is',
  );

  await page.keyboard.press('Escape');
  for (const key of ['n', 'Enter']) await page.keyboard.press(key);
  await page.keyboard.type('Title');
  await expect(typingSlide(page)).toHaveText('Title');
});
