import { readFileSync } from 'node:fs';
import { minifySync } from 'vite';
import { BUILDS, IMPRESS_0_6, IMPRESS_1_1 } from './support/builds';
import { deckHtml, START, stepsHtml } from './support/decks';
import { drag, editorSettled, offset, openEditor, pointOn, savedHtml, stepsOf } from './support/editor';
import { expect, test } from './support/fixtures';
import { expectPresented, expectToReload } from './support/plain';

declare const ImpressJS: any;

const ROW = [
  'data-x="0" data-y="0"',
  'data-x="1000" data-y="0" data-rotate="20"',
  'data-x="2000" data-y="0" data-scale="2"',
];
const QUICK = 'data-transition-duration="100"';

for (const build of BUILDS) {
  test.describe(build.name, () => {
    test.beforeEach(({ site }) => site.use(build));

    test('the API reads, moves and goes', async ({ page, site }) => {
      site.write('talk.html', deckHtml(ROW, { script: 'play', rootAttributes: QUICK }));
      await page.goto(site.url('talk.html'));
      const rest = { y: 0, z: 0, rotateX: 0, rotateY: 0, rotateZ: 0, rotateOrder: 'xyz', scale: 1 };
      expect(await stepsOf(page)).toEqual([
        { ...rest, id: 's1', index: 0, x: 0 },
        { ...rest, id: 's2', index: 1, x: 1000, rotateZ: 20 },
        { ...rest, id: 's3', index: 2, x: 2000, scale: 2 },
      ]);
      await page.evaluate(() =>
        ImpressJS.update('s2', { y: 1234567.25, rotateZ: 75, rotateX: 10, scale: 3 }),
      );
      expect((await stepsOf(page))[1]).toMatchObject({ x: 1000, y: 1234567.25, rotateZ: 75, scale: 3 });
      await page.evaluate(() => ImpressJS.update(1, { y: 900 }));
      await page.keyboard.press('ArrowRight');
      await expectPresented(page, 's2');
      await page.evaluate(() => ImpressJS.update(document.getElementById('s2'), { x: -500 }));
      await expectPresented(page, 's2');

      const visited = await page.evaluate(() =>
        [ImpressJS.next(), ImpressJS.next(), ImpressJS.prev(), ImpressJS.goto(-2, 0)].map((step) => step.id),
      );
      expect(visited).toEqual(['s3', 's1', 's3', 's2']);
      await expectPresented(page, 's2');
    });

    test('a dragged slide is presented and reloads in its new place', async ({ page, site }) => {
      await openEditor(page, site, ROW, { rootAttributes: QUICK });
      const from = await pointOn(page, 's2', 0.3, 0.3);
      await drag(page, from, offset(from, 10, 120));
      await page.keyboard.press('Escape');
      const before = await pointOn(page, 's1');
      for (const key of ['ArrowRight', 'Space', 'b']) await page.keyboard.press(key);
      expect(await pointOn(page, 's1')).toEqual(before);
      expect((await stepsOf(page))[1].y).toBeGreaterThan(300);
      await expectToReload(page, site);

      await page.keyboard.press('e');
      await expectPresented(page, 's1');
      await page.keyboard.press('ArrowRight');
      await expectPresented(page, 's2');
      await page.keyboard.press('e');
      await editorSettled(page);
      expect(await pointOn(page, 's1')).toEqual(before);
    });

    test('starts minified, late, and after our script', async ({ page, site }) => {
      site.write('impress.js', minifySync('impress.js', readFileSync(build.path, 'utf8')).code);
      const late = `setTimeout(() => { const tag = document.createElement('script'); tag.src = 'impress.js';
        tag.onload = () => { ${START} }; document.body.append(tag); }, 150)`;
      const source = `<div id="impress">${stepsHtml(ROW)}</div><script src="impresario.edit.js"></script><script>${late}</script>`;
      site.write('talk.html', source);
      await page.goto(site.url('talk.html'));
      await page.evaluate(() => ImpressJS.ready.then(() => ImpressJS.update('s2', { x: 5 })));
      await editorSettled(page);
      expect(await savedHtml(page)).toBe(source.replace('"1000"', '"5"'));
    });
  });
}

for (const build of [IMPRESS_0_6, IMPRESS_1_1]) {
  for (const order of ['before', 'after']) {
    test(`${build.name} under another root id, with our script ${order} init()`, async ({ page, site }) => {
      site.use(build);
      const tags = ['<script src="impresario.edit.js"></script>', '<script>impress("talk").init()</script>'];
      const source = `<div id="talk">${stepsHtml(ROW)}</div><script src="impress.js"></script>${(order === 'before' ? tags : tags.toReversed()).join('')}
        <script>ImpressJS.update('s2', { x: 5 })</script><p>The end</p>`;
      site.write('talk.html', source);
      await page.goto(site.url('talk.html'));
      await editorSettled(page);
      expect(await savedHtml(page)).toBe(source.replace('"1000"', '"5"'));
      await page.evaluate(() => ImpressJS.undo());
      expect(await savedHtml(page)).toBe(source);
    });
  }
}

test('a patched copy keeps its own navigation and its own fit to the window', async ({ page, site }) => {
  const patched = readFileSync(IMPRESS_0_6.path, 'utf8')
    .replace('width: 1024', 'width: 2000')
    .replace('steps.indexOf( activeStep ) + 1', 'steps.indexOf( activeStep ) + 2');
  site.write('impress.js', patched);
  site.write('talk.html', deckHtml(ROW, { script: 'play', rootAttributes: QUICK }));
  await page.goto(site.url('talk.html'));
  await page.evaluate(() => ImpressJS.update('s3', { y: 700 }));
  await page.keyboard.press('ArrowRight');
  await expectPresented(page, 's3');
  await expect
    .poll(async () => (await page.locator('#s3').boundingBox())!.width)
    .toBeCloseTo((800 * 1280) / 2000, 0);
});

test('a wrong argument is named', async ({ page, site }) => {
  await openEditor(page, site, ROW);
  const calls = {
    'update("nope", {})': '"nope"',
    'update(7, {})': 'step 7',
    'update(0, { x: "1" })': 'x must be a number',
    'update(0, { scale: 0 })': 'scale must be above 0',
    'update(0, { left: 1 })': '"left"',
    'update(0, { rotateOrder: "xx" })': 'rotateOrder',
    'update(0)': 'pose must be an object',
    'goto(0, -1)': 'ms must be',
    'select(["s1", "gone"])': '"gone"',
    'edit("yes")': 'on must be',
  };
  for (const [call, cause] of Object.entries(calls))
    await expect(page.evaluate(`ImpressJS.${call}`)).rejects.toThrow(cause);
});
