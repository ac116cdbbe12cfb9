import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { PIXEL_PNG, test } from './support/edit-command';
import { chooseFromMenu, openEditor, savedHtml, select, stepsOf } from './support/editor';
import { choose, notices, visit } from './support/files';
import { expect } from './support/fixtures';
import type { Site } from './support/site';
import { type Canvas, drawnSteps, spoilage } from './support/spoilage';

const CANVAS = { width: 1024, height: 768 };
const WIDE_CANVAS = { width: 1280, height: 720 };
const ROW = [0, 1000, 2000, 3000].map((x) => `data-x="${x}" data-y="0"`);

const selected = (page: Page) =>
  page.getByRole('listbox', { name: 'Slides' }).getByRole('option', { selected: true }).locator('small');

/** Copies files of a case into the site, and gives the path of the first. */
const copyCase = (site: Site, ...names: string[]) =>
  names.map((name) => site.write(name.replace(/.*\//, ''), readFileSync(`deck/cases/adding/${name}`)))[0]!;

/** Presses N and Mod+D on each step, and undoes each. */
async function expectAddingSpoilsNothing(page: Page, canvas: Canvas) {
  const [before, source] = [await drawnSteps(page), await savedHtml(page)];
  for (const [index, { id }] of (await stepsOf(page)).entries()) {
    await select(page, id);
    for (const key of ['n', 'ControlOrMeta+d']) {
      await page.keyboard.press(key);
      const after = await drawnSteps(page);
      expect(spoilage(before, after, canvas), `${key} on ${id}`).toEqual([]);
      expect(after.toSpliced(index + 1, 1).map(({ name }) => name)).toEqual(before.map(({ name }) => name));
      await page.keyboard.press('ControlOrMeta+z');
    }
  }
  expect(await savedHtml(page)).toBe(source);
}

test('N and Mod+D on each slide of the starter spoil nothing', async ({ page, site, edit }) => {
  await impresario(['new', site.path('talk')]);
  await visit(page, (await edit(site.path('talk'))).url);
  await expectAddingSpoilsNothing(page, WIDE_CANVAS);
});

test('nor on a chain of slides whose styles give them other sizes and places, where later slides follow', async ({
  page,
  site,
}) => {
  const steps = `<div id="a" class="step" data-x="0" data-y="0"><h1>A</h1></div>
<div id="small" class="step" data-rel-x="700"><h1>Its copy is larger</h1></div>
<div id="close" class="step" data-rel-x="50" data-scale="0.2" style="background: none"></div>
<div id="c" class="step" data-rel-x="650"><h1>C</h1></div>
<div id="shifted" class="step" data-rel-x="0" data-rel-y="0" style="margin-left: 1000px"><h1>D</h1></div>
<div id="overview" class="step" data-x="1200" data-y="0" data-scale="4"></div>`;
  await openEditor(page, site, steps, { css: '#small { width: 400px } #overview { background: none }' });
  await chooseFromMenu(page, 'Arrange', 'Later slides follow');
  await expectAddingSpoilsNothing(page, CANVAS);

  await page.keyboard.press('ControlOrMeta+d');
  await expect(page.locator('#overview-2')).toHaveCSS('background-color', 'rgba(0, 0, 0, 0)');
});

test('after a view of a map comes a slide of the theme, or the same view', async ({ page, site, edit }) => {
  await visit(page, (await edit(copyCase(site, 'map/index.html', 'map/style.css', 'map/map.svg'))).url);
  const before = await drawnSteps(page);
  await page.getByRole('option').nth(3).click();
  await page.keyboard.press('n');
  await expect(page.locator('.step').nth(4)).toHaveText('New slide');
  await expect(page.locator('.step').nth(4)).toHaveCSS('width', '1200px');
  expect(spoilage(before, await drawnSteps(page), WIDE_CANVAS)).toEqual([]);

  await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.press('ControlOrMeta+d');
  expect((await drawnSteps(page))[4]).toMatchObject({ isView: true, matrix: before[3]!.matrix });
});

test('the copy of a drawing keeps its colours when the original is deleted', async ({ page, site, edit }) => {
  await visit(page, (await edit(copyCase(site, 'copy-svg-style.html'))).url);
  await select(page, 'a');
  await page.keyboard.press('ControlOrMeta+d');
  await select(page, 'a');
  await page.keyboard.press('Delete');
  await expect(page.locator('#impress linearGradient')).toHaveId('sky-2');
  await expect(page.locator('#bar-2')).toHaveCSS('fill', 'url("#sky-2")');
  await expect(notices(page)).not.toContainText('do not reach');
});

test('a copy that loses the styles of an id inside it says so', async ({ page, site }) => {
  await openEditor(page, site, '<div id="a" class="step"><h1 id="red">A</h1></div>', {
    css: '#red { color: red }',
  });
  await select(page, 'a');
  await page.keyboard.press('ControlOrMeta+d');
  await expect(notices(page)).toContainText('the styles for #red do not reach it');
});

test('a pasted slide gets the room that it needs, in one undo step', async ({ page, site }) => {
  await openEditor(page, site, '<div id="wide" class="step" style="width: 2400px"><h1>Wide</h1></div>');
  await select(page, 'wide');
  await page.keyboard.press('ControlOrMeta+c');
  const source = await openEditor(page, site, ROW);
  const before = await drawnSteps(page);
  await select(page, 's2');
  await page.keyboard.press('ControlOrMeta+v');
  await expect(page.locator('.step').nth(2)).toHaveId('wide');
  expect(spoilage(before, await drawnSteps(page), CANVAS)).toEqual([]);
  await page.keyboard.press('ControlOrMeta+z');
  expect(await savedHtml(page)).toBe(source);
});

test('pictures that become slides cover no other', async ({ page, site }) => {
  await openEditor(page, site, ROW);
  const before = await drawnSteps(page);
  await choose(
    page,
    ['one.png', 'two.png'].map((name) => site.write(name, PIXEL_PNG)),
    () => chooseFromMenu(page, 'Slide', /image/i),
  );
  await expect(page.locator('#impress .step')).toHaveCount(6);
  expect(spoilage(before, await drawnSteps(page), CANVAS)).toEqual([]);
});

test('Delete and Cut select the next slide, or else the last, and undo selects what was deleted', async ({
  page,
  site,
}) => {
  await openEditor(page, site, ROW);
  await select(page, 's1', 's2');
  await page.keyboard.press('Delete');
  await expect(selected(page)).toHaveText(['#s3']);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(selected(page)).toHaveText(['#s1', '#s2']);
  await select(page, 's4');
  await page.keyboard.press('ControlOrMeta+x');
  await expect(selected(page)).toHaveText(['#s3']);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(selected(page)).toHaveText(['#s4']);
});

test('arrange names the slides that it lands on', async ({ site }) => {
  const path = site.write('deck.html', deckHtml(['data-x="0"', 'data-y="900"', 'data-x="900" data-y="0"']));
  expect(await impresario(['arrange', path, 'row', '--steps', 's1,s2', '--slide', '800x500'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(
      /^impresario: .*deck.html: This layout puts slides on top of “Slide 3”.\n$/,
    ),
  });
});
