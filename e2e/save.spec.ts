import { chmodSync, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import iconv from 'iconv-lite';
import { deckHtml } from './support/decks';
import { PIXEL_PNG, test } from './support/edit-command';
import {
  axeViolations,
  chooseFromMenu,
  drag,
  editorSettled,
  offset,
  pointOn,
  poseOf,
  select,
} from './support/editor';
import {
  downloadOf,
  fussyDeck,
  move,
  notices,
  poseNow,
  press,
  pressSave,
  saveStatus,
  visit,
} from './support/files';
import { expect } from './support/fixtures';

const DECK = fussyDeck();
const moved = (source: string) => source.replace('data-x=1000', 'data-x=1234');

test('a deck with no script tag is dragged about and saved in place', async ({ site, edit, page }) => {
  const name = 'my talks #1/доклад 100%.html';
  const source = DECK.replace('"impress.js"', '"../impress.js"');
  await visit(page, (await edit(site.write(name, source))).url);
  await expect(saveStatus(page)).toHaveText('');
  const start = await pointOn(page, 's2');
  await drag(page, start, offset(start, 30, 120));
  await expect(saveStatus(page)).toHaveText('Unsaved');
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  const { x, y } = await poseOf(page, 's2');
  expect(y).toBeGreaterThan(100);
  expect(site.read(name)).toBe(source.replace('data-x=1000   data-y="0"', `data-x=${x}   data-y="${y}"`));

  // Its own save is no reason to reload, so the history is still there.
  await page.keyboard.press('ControlOrMeta+z');
  await expect(saveStatus(page)).toHaveText('Unsaved');
  await press(page, 'Save');
  await expect(saveStatus(page)).toHaveText('Saved');
  expect(site.read(name)).toBe(source);
});

test('a deck with either tag of its own, present or absent, gets one editor', async ({
  site,
  edit,
  page,
}) => {
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  for (const script of ['edit', 'play'] as const) {
    for (const folder of ['', 'absent/']) {
      const source = fussyDeck({ script, after: 'ImpressJS.play(1000)' }).replace(
        '"impresario',
        `"${folder}impresario`,
      );
      // A file of its own, since rewriting the last one would reload the page that is being left.
      const name = `${script}-${folder ? 'absent' : 'present'}.html`;
      await visit(page, (await edit(site.write(name, source))).url);
      await expect(page.locator('impresario-editor')).toHaveCount(1);
      await move(page, 's2', { x: 1234 });
      await pressSave(page);
      await expect(saveStatus(page)).toHaveText('Saved');
      expect(site.read(name)).toBe(moved(source));
    }
  }
  expect(errors).toEqual([]);
});

test('a legacy encoding is shown right and saved as it was', async ({ site, edit, page }) => {
  const text = deckHtml(['data-x=0', 'data-x=1000'])
    .replace('utf-8', 'windows-1251')
    .replace('Slide 1', 'Привет');
  await visit(page, (await edit(site.write('talk.html', iconv.encode(text, 'win1251')))).url);
  await expect(page.locator('#s1')).toHaveText('Привет');
  await move(page, 's2', { x: 1234 });
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  expect(readFileSync(site.path('talk.html'))).toEqual(iconv.encode(moved(text), 'win1251'));
});

test('files that a deck names from above its folder or from the root load', async ({ site, edit, page }) => {
  site.write('img/logo.png', PIXEL_PNG);
  site.write('css/site.css', '@import "colour.css";');
  site.write('css/colour.css', '#s1 { color: rgb(1, 2, 3) }');
  const head = '<link rel="stylesheet" href="/css/site.css"><style>';
  const source = DECK.replace('"impress.js"', '"../../impress.js"').replace('<style>', head);
  await visit(
    page,
    (await edit(site.write('a/b/talk.html', source.replace('Slide 2', '<img src="/img/logo.png">')))).url,
  );
  await expect(page.locator('#s1')).toHaveCSS('color', 'rgb(1, 2, 3)');
  await expect(page.locator('#s2 img')).toHaveJSProperty('naturalWidth', 1);
});

test('what is being typed is saved, and the button is busy meanwhile', async ({ site, edit, page }) => {
  await visit(page, (await edit(site.write('talk.html', DECK))).url);
  let release!: () => void;
  const released = new Promise<void>((done) => (release = done));
  await page.route('**/.impresario/source', (route) => released.then(() => route.continue()));
  await select(page, 's2');
  await page.locator('impresario-editor input[name=x]').fill('1234');
  await pressSave(page);
  const button = page.getByRole('button', { name: 'Save', exact: true });
  await expect(button).toHaveAttribute('aria-busy', 'true');
  release();
  await expect(button).toHaveAttribute('aria-busy', 'false');
  expect(site.read('talk.html')).toBe(moved(DECK));
});

for (const [failure, cause] of [
  ['a read-only file', 'it is read-only'],
  ['a full disk', 'too large for this disk'],
  ['a server that is gone', 'no longer running'],
] as const) {
  test(`${failure} is told, and the edits can be downloaded`, async ({ site, edit, page }) => {
    test.skip(process.platform === 'win32' && failure === 'a full disk', 'needs ulimit');
    const source = DECK + ' '.repeat(5000);
    const path = site.write('talk.html', source);
    const server = await edit(path, { maxFileBlocks: failure === 'a full disk' ? 2 : undefined });
    await visit(page, server.url);
    if (failure === 'a read-only file') chmodSync(path, 0o444);
    if (failure === 'a server that is gone') await server.stop();
    await move(page, 's2', { x: 1234 });
    await pressSave(page);
    await expect(notices(page)).toContainText(new RegExp(`talk.html was not saved: .*${cause}`));
    await expect(saveStatus(page)).toHaveText('Unsaved');
    expect(site.read('talk.html')).toBe(source);
    expect(String((await downloadOf(page, () => press(page, 'Download'))).bytes)).toBe(moved(source));
  });
}

test('an outside change reloads with the camera, selection and edits kept', async ({ site, edit, page }) => {
  page.on('dialog', () => expect('a question before the reload').toBe('none'));
  await visit(page, (await edit(site.write('talk.html', DECK))).url);
  await page.mouse.move(600, 150);
  await page.mouse.wheel(40, 70);
  await move(page, 's2', { x: 1234 });
  await select(page, 's2');
  await editorSettled(page);
  const seen = await pointOn(page, 's2', 0, 0);

  const theirs = DECK.replace('Slide 3', 'Rewritten').replace(
    '  <div id="s1"',
    '  <div class="step">New</div>\r\n$&',
  );
  // As editors do that save by renaming.
  renameSync(site.write('talk.html~', theirs), site.path('talk.html'));
  await expect(page.locator('#s3')).toHaveText('Rewritten');
  await expect(notices(page)).toContainText('Your unsaved edits were kept');
  await editorSettled(page);
  const again = await pointOn(page, 's2', 0, 0);
  expect(Math.hypot(again.x - seen.x, again.y - seen.y)).toBeLessThan(0.5);
  await expect(page.locator('impresario-editor input[name=x]')).toHaveValue('1234');
  expect(site.read('talk.html')).toBe(theirs);
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  expect(site.read('talk.html')).toBe(moved(theirs));
});

test('a changed style sheet, a broken deck and a deleted one lose no edits', async ({ site, edit, page }) => {
  const source = DECK.replace('<style>', '<link rel="stylesheet" href="look.css"><style>');
  site.write('look.css', '#s1 { color: rgb(1, 1, 1) }');
  await visit(page, (await edit(site.write('talk.html', source))).url);
  await move(page, 's2', { x: 1234 });
  site.write('look.css', '#s1 { color: rgb(2, 2, 2) }');
  await expect(page.locator('#s1')).toHaveCSS('color', 'rgb(2, 2, 2)');
  await expect(notices(page)).toContainText('Your unsaved edits were kept');

  site.write('talk.html', source.replace('<body>', '<body><!-- half typed').replace('<!-- note -->', ''));
  await expect(notices(page)).toContainText('nothing to edit');
  site.write('talk.html', source);
  await expect.poll(() => poseNow(page, 's2')).toMatchObject({ x: 1234 });

  rmSync(site.path('talk.html'));
  await expect(notices(page)).toContainText('gone from the disk');
  await pressSave(page);
  await expect.poll(() => existsSync(site.path('talk.html')) && site.read('talk.html')).toBe(moved(source));
});

test('where both sides changed the same thing, the person chooses', async ({ site, edit, page }) => {
  await visit(page, (await edit(site.write('talk.html', DECK))).url);
  await move(page, 's2', { x: 1234 });
  await move(page, 's3', { x: 2222 });
  const theirs = DECK.replace('data-x=1000', 'data-x=1111').replace('"2000"', '"3333"');
  site.write('talk.html', theirs);
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('group')).toHaveCount(2);
  expect(await axeViolations(page)).toEqual([]);

  // Backing out loses nothing.
  await page.keyboard.press('Escape');
  expect(await poseOf(page, 's2')).toMatchObject({ x: 1111 });
  await press(page, 'Restore');
  await dialog.getByLabel('The file: 3333').check();
  await press(page, 'Keep the chosen');
  await expect(saveStatus(page)).toHaveText('Unsaved');
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  expect(site.read('talk.html')).toBe(theirs.replace('1111', '1234'));
});

test('two tabs that save at once both keep their work', async ({ site, edit, context }) => {
  const { url } = await edit(site.write('talk.html', DECK));
  const tabs = [await context.newPage(), await context.newPage()] as const;
  for (const tab of tabs) {
    // Neither hears of the other's save, so only the server stands between them.
    await tab.route('**/.impresario/changes', (route) => route.abort());
    await visit(tab, url);
  }
  await move(tabs[0], 's2', { x: 1234 });
  await move(tabs[1], 's3', { x: 2222 });
  await Promise.all(tabs.map(pressSave));
  await expect.poll(() => site.read('talk.html')).not.toBe(DECK);
  const loser = site.read('talk.html') === moved(DECK) ? tabs[1] : tabs[0];
  await expect(notices(loser)).toContainText('Nothing was saved yet');
  await pressSave(loser);
  await expect(saveStatus(loser)).toHaveText('Saved');
  expect(site.read('talk.html')).toBe(moved(DECK).replace('2000', '2222'));
});

test('Review changes shows the diff as text, and saves', async ({ site, edit, page }) => {
  const source = DECK.replace('Slide 2', '<img alt="" src="x">');
  await visit(page, (await edit(site.write('talk.html', source))).url);
  await move(page, 's2', { x: 1234 });
  await chooseFromMenu(page, 'File', 'Review changes');
  const dialog = page.getByRole('dialog');
  await expect(dialog.locator('.removed mark')).toHaveText(['1000']);
  await expect(dialog.locator('.added mark')).toHaveText(['1234']);
  await expect(dialog.locator('.added')).toContainText('<img alt=""');
  await expect(dialog.locator('img')).toHaveCount(0);
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    expect(await axeViolations(page)).toEqual([]);
  }
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect.poll(() => site.read('talk.html')).toBe(moved(source));
});
