import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './support/builds';
import { deckHtml } from './support/decks';
import {
  chooseFromMenu,
  drag,
  editorSettled,
  handle,
  offset,
  pointOn,
  poseOf,
  savedHtml,
} from './support/editor';
import { expect, test } from './support/fixtures';
import { expectSamePoses, expectToReload, openPlain, shownPoses } from './support/plain';

declare const ImpressJS: any;

const TAG = '<script src="impresario.edit.js"></script>';

test("impress.js's own demo: drag, rotate, scale, download, and reload without the editor", async ({
  page,
  site,
}) => {
  const demo = join(PROJECT, 'node_modules', 'impress.js');
  for (const folder of ['css', 'js']) cpSync(join(demo, folder), site.path(folder), { recursive: true });
  const impressTag = '<script src="js/impress.js"></script>';
  const source = readFileSync(join(demo, 'index.html'), 'utf8').replace(impressTag, impressTag + TAG);
  site.write('index.html', source);
  await page.goto(site.url('index.html'));
  await editorSettled(page);

  const before = await poseOf(page, 'title');
  const from = await pointOn(page, 'title', 0.3, 0.5);
  await drag(page, from, offset(from, -60, 70));
  const knob = await handle(page, 'Rotate');
  await drag(page, knob, offset(knob, 40, 10));
  const corner = await handle(page, 'Scale');
  await drag(page, corner, offset(corner, 25, 25));
  const dropped = await poseOf(page, 'title');
  for (const field of ['x', 'y', 'rotateZ', 'scale']) expect(dropped[field], field).not.toBe(before[field]);

  const downloading = page.waitForEvent('download');
  await chooseFromMenu(page, 'File', /^\s*Download\s*(\S*\+\S*)?\s*$/);
  const saved = readFileSync(await (await downloading).path(), 'utf8');
  const startTag = /<div id="title"[^>]*>/;
  expect(saved.replace(startTag, '')).toBe(source.replace(startTag, ''));

  const plain = await openPlain(page, site, saved);
  const poses = await shownPoses(plain);
  expectSamePoses(poses, await shownPoses(page));
  expectSamePoses([poses.find(({ id }) => id === 'title')], [dropped]);
});

const UNEDITABLE = {
  'no impress.js': `<body><div id="impress"><div class="step">One</div></div>${TAG}</body>`,
  'no steps': `<body><div id="impress"></div><script src="impress.js"></script><script>impress().init()</script>${TAG}</body>`,
};

for (const [cause, source] of Object.entries(UNEDITABLE)) {
  test(`a page with ${cause} gets a message and is left as it was`, async ({ page, site }) => {
    const look = () =>
      page.evaluate(() =>
        document.body.outerHTML
          .replace(/<script src="impresario[^]*?<\/script>/, '')
          .replace(' impress-mouse-timeout', ''),
      );
    site.write('without.html', source.replace(TAG, ''));
    await page.goto(site.url('without.html'));
    const untouched = await look();
    site.write('talk.html', source);
    await page.goto(site.url('talk.html'));
    await expect(page.getByRole('status')).toContainText(cause);
    expect(await look()).toBe(untouched);
    await expect(page.evaluate(() => ImpressJS.steps())).rejects.toThrow(cause);
  });
}

test('with data-start="present" the editor waits for E, except in a field', async ({ page, site }) => {
  site.write(
    'talk.html',
    deckHtml('<div class="step"><input></div>', { script: 'edit', scriptAttributes: 'data-start="present"' }),
  );
  await page.goto(site.url('talk.html'));
  await page.locator('input').press('e');
  await expect(page.locator('impresario-canvas')).toHaveCount(0);
  await page.locator('input').blur();
  await page.keyboard.press('e');
  await editorSettled(page);
});

test('from file:// with no file given, the page is saved without a trace of impress.js or the editor', async ({
  page,
  site,
}) => {
  const steps = `<div class="step" data-x="0" data-y="0">Grüße <i class="substep">🎉</i></div>
<div class="step slide" style="color: red;" data-rel-x="1000">Two</div>
<div id="last" class="step">Three</div>`;
  const source = `<!DOCTYPE html>
<html><head><meta charset="utf-8"></head><body><div id="impress">${steps}</div><div id="impress-toolbar"></div><div class="impress-progress"></div>
<script src="impress.js"></script><script>impress().init()</script>${TAG}</body></html>`;
  site.write('talk.html', source);
  await page.goto(site.fileUrl('talk.html'));
  await editorSettled(page);
  expect((await savedHtml(page)).trim()).toBe(source);
  await page.evaluate(() => ImpressJS.update('last', { x: 2500 }));
  expect((await expectToReload(page, site)).trim()).toBe(
    source.replace('"last" class="step"', '"last" class="step" data-rel-x="1500"'),
  );
});
