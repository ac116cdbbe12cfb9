import { readdirSync, readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { PIXEL_PNG, test } from './support/edit-command';
import { chooseFromMenu, editorSettled, pointOn, savedHtml, stepsOf } from './support/editor';
import {
  choose,
  dropFiles,
  fussyDeck,
  notices,
  pressSave,
  saveStatus,
  visit,
  withoutPickers,
} from './support/files';
import { expect } from './support/fixtures';

const DECK = fussyDeck({ script: 'edit' });
const WIDE_SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"><rect width="9" height="9"/></svg>';

const images = (page: Page) => page.locator('#impress img');
const shown = (page: Page) =>
  expect.poll(() =>
    images(page).evaluateAll((all: any[]) => all.map((image) => [image.alt, image.naturalWidth])),
  );

test('under edit, dropped images are uploaded beside the deck and become slides at that spot', async ({
  site,
  edit,
  page,
}) => {
  const source = DECK.replace('"impress.js"', '"../impress.js"');
  site.write('talk/photo.png', 'mine');
  await visit(page, (await edit(site.write('talk/talk.html', source))).url);
  let release!: () => void;
  const released = new Promise<void>((done) => (release = done));
  await page.route('**/images?name=wide*', (route) => released.then(() => route.continue()));
  await page.keyboard.press('4');
  await editorSettled(page);

  const spot = { x: 780, y: 90 };
  const files = {
    'photo.png': PIXEL_PNG,
    'wide #1 & ü.svg': WIDE_SVG,
    'notes.png': 'words',
    'cut.png': PIXEL_PNG.subarray(0, 20),
  };
  await dropFiles(
    page,
    Object.entries(files).map(([name, content]) => site.write(`desk/${name}`, content)),
    spot,
  );
  await expect(notices(page)).toContainText(/Uploading image 4 of 4: \d+%/);
  release();
  await expect(notices(page)).toContainText(
    'cut.png was left out: it is damaged. notes.png was left out: it is not a PNG',
  );
  await shown(page).toEqual([
    ['photo', 1],
    ['wide #1 & ü', 200],
  ]);
  const centre = await pointOn(page, 'image-photo');
  expect(Math.hypot(centre.x - spot.x, centre.y - spot.y)).toBeLessThan(1);
  expect(
    await images(page)
      .last()
      .evaluate((image: any) => image.width / image.height),
  ).toBeCloseTo(2, 1);
  expect(readdirSync(site.path('talk')).sort()).toEqual([
    'photo-2.png',
    'photo.png',
    'talk.html',
    'wide #1 & ü.svg',
  ]);
  expect([site.read('talk/photo.png'), readFileSync(site.path('talk/photo-2.png'))]).toEqual([
    'mine',
    PIXEL_PNG,
  ]);

  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  expect(site.read('talk/talk.html').replace(/ *<div id="image-.*\r\n/g, '')).toBe(source);
  const steps = await stepsOf(page);
  await page.reload();
  await shown(page).toEqual([
    ['photo', 1],
    ['wide #1 & ü', 200],
  ]);
  await editorSettled(page);
  expect(await stepsOf(page)).toEqual(steps);
});

test('elsewhere they are embedded: picked, pasted, or a whole folder in order', async ({
  site,
  page,
  context,
}) => {
  page.on('dialog', (dialog) => dialog.accept());
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  site.write('talk.html', DECK);
  const paths = ['10', '2', 'more/30', '.hidden'].map((name) =>
    site.write(`pictures/${name}.png`, PIXEL_PNG),
  );
  const folder = site.path('pictures');
  const paste = async () => {
    await page.evaluate(async () => {
      const canvas = new OffscreenCanvas(1, 1);
      canvas.getContext('2d');
      await navigator.clipboard.write([new ClipboardItem({ 'image/png': canvas.convertToBlob() })]);
    });
    await page.keyboard.press('ControlOrMeta+v');
  };
  const expectSlides = async (give: () => Promise<unknown>, titles: string[]) => {
    const before = await savedHtml(page);
    await give();
    await shown(page).toEqual(titles.map((title) => [title, 1]));
    expect((await savedHtml(page)).match(/src="data:image\/png;base64,/g)).toHaveLength(titles.length);
    await page.keyboard.press('ControlOrMeta+z');
    expect(await savedHtml(page)).toBe(before);
  };

  await visit(page, site.fileUrl('talk.html'));
  await expectSlides(() => dropFiles(page, [folder]), ['2', '10', '30']);
  await withoutPickers(page);
  await visit(page, site.url('talk.html'));
  await expectSlides(() => dropFiles(page, [folder]), ['2', '10', '30']);
  await expectSlides(
    () => choose(page, folder, () => chooseFromMenu(page, 'Slide', 'folder of images')),
    ['2', '10', '30'],
  );
  await expectSlides(
    () => choose(page, paths.slice(0, 2), () => chooseFromMenu(page, 'Slide', 'Add images')),
    ['2', '10'],
  );
  await expectSlides(paste, ['image']);
});
