import type { Page } from '@playwright/test';
import { BUILDS, IMPRESS_0_6 } from './support/builds';
import { impresario } from './support/command';
import { deckHtml, START } from './support/decks';
import {
  drag,
  editorSettled,
  handle,
  offset,
  openEditor,
  pointOn,
  poseOf,
  savedHtml,
  select,
  stepsOf,
} from './support/editor';
import { expect, test } from './support/fixtures';
import { expectPresented, expectToReload, openPlain } from './support/plain';
import type { Site } from './support/site';

declare const ImpressJS: any;

const ROW = ['data-x="0" data-y="0"', 'data-x="1200" data-y="0"', 'data-x="2400" data-y="0"'];

/** Opens a deck whose own script runs before impress.js starts. */
async function openScripted(page: Page, site: Site, steps: string | string[], script: string) {
  const source = deckHtml(steps, { script: 'edit' }).replace(
    '<script src="impress.js">',
    () => `<script>${script}</script><script src="impress.js">`,
  );
  site.write('talk.html', source);
  await page.goto(site.url('talk.html'));
  await editorSettled(page);
  await savedHtml(page);
  return source;
}

/** Clicks a slide where the browser draws it, and checks that the handles come to its real corners and it follows a drag. */
async function expectToDrag(page: Page, id: string): Promise<void> {
  const from = await pointOn(page, id, 0.2, 0.25);
  await page.mouse.click(from.x, from.y);
  const [corner, wanted] = [await handle(page, 'Scale from the bottom right'), await pointOn(page, id, 1, 1)];
  expect([corner.x, corner.y]).toEqual([wanted.x, wanted.y].map((value) => expect.closeTo(value, -0.3)));
  await drag(page, from, offset(from, 12, 31), { during: 'Control' });
  const to = await pointOn(page, id, 0.2, 0.25);
  expect([to.x - from.x, to.y - from.y]).toEqual([12, 31].map((value) => expect.closeTo(value, -0.3)));
}

/** Checks that a slide can be selected, says why it is fixed before any drag, and stays put. */
async function expectFixed(page: Page, id: string, reason: RegExp): Promise<void> {
  const [from, before] = [await pointOn(page, id, 0.2, 0.25), await stepsOf(page)];
  await page.mouse.click(from.x, from.y);
  await expect(page.locator('impresario-canvas .fixed')).toHaveText(reason);
  await drag(page, from, offset(from, 40, 40));
  expect(await stepsOf(page)).toEqual(before);
}

test("the deck's CSS hides no slide, changes none from how it is presented, and cannot reach the overlay", async ({
  page,
  site,
}) => {
  const css = `body { pointer-events: none } #impress .step:not(.active) { display: none !important; opacity: 0 !important; visibility: hidden }
    .step.active { display: flex; width: 900px } .step:not(.present) h1 { opacity: 0; font-size: 5px }
    html > *, button, impresario-editor { font-size: 90px !important; --panel: red; letter-spacing: 9px !important }
    html > :not(body, head) { display: none !important; transform: scale(2) !important }`;
  await openEditor(page, site, ROW, { css });
  const look = (id: string) =>
    page.$eval(`#${id}`, (step: HTMLElement) => [
      step.offsetWidth,
      step.querySelector('h1')!.offsetHeight,
      step.querySelector('h1')!.checkVisibility({ opacityProperty: true, visibilityProperty: true }),
    ]);
  const edited = await look('s3');
  expect((await page.locator('impresario-toolbar').boundingBox())!).toEqual({
    x: 0,
    y: 0,
    width: 1280,
    height: 44,
  });
  await expect(page.getByRole('button', { name: 'Present' })).toHaveCSS('font-size', '12px');
  await expectToDrag(page, 's3');

  await page.keyboard.press('e');
  await expectPresented(page, 's3');
  await expect.poll(() => look('s3')).toEqual(edited);
  expect(edited).toEqual([900, expect.any(Number), true]);
  await expect(page.locator('#s2')).toBeHidden();
  expect(await page.content()).not.toContain('data-impresario');
});

test('steps in wrappers, in other steps, with margins and with another origin are handled where they are drawn', async ({
  page,
  site,
}) => {
  const steps = `<section style="position:relative;left:300px;top:-200px"><div id="wrapped" class="step" data-x="-1400" data-y="0"></div></section>
    <div id="outer" class="step" data-x="0" data-y="900" data-rotate="30" data-scale="2">never closed
    <div id="inner" class="step" data-x="500" data-y="250" data-scale="0.4"></div></div>
    <div id="shifted" class="step" style="margin:150px;transform-origin:0 0" data-x="1800" data-y="0" data-rotate="20"></div>`;
  await openEditor(page, site, steps);
  for (const id of ['wrapped', 'inner', 'shifted', 'outer']) await expectToDrag(page, id);
  await expectToReload(page, site);
});

test('duplicate ids, ids that are no selector, and steps with no position are each saved in their own tag', async ({
  page,
  site,
}) => {
  const steps = `<div id="a" class="step" data-x="0">One</div><div id="a" class="step" data-x="1000">Two</div>
    <div id="1 b:c.é" class="step" data-x="2000">Three</div><div class="step">Four</div>`;
  const source = await openEditor(page, site, steps);
  await page.evaluate(() => [
    ImpressJS.update(1, { x: 7 }),
    ImpressJS.update('1 b:c.é', { x: 8 }),
    ImpressJS.update('step-4', { x: 9 }),
  ]);
  expect(await expectToReload(page, site)).toBe(
    source.replace('"1000"', '"7"').replace('"2000"', '"8"').replace('"step">Four', '"step" data-x="9">Four'),
  );
});

test('an injected slide says why it is fixed, and the others are saved in the right tags', async ({
  page,
  site,
}) => {
  const steps = ROW.map((place, index) => `<div class="step" ${place}>Slide ${index}</div>`).join('\n');
  const inject = `impress.insertAdjacentHTML('afterbegin', '<div id="made" class="step" data-x="0" data-y="900">Made</div>')`;
  const source = await openScripted(page, site, steps, inject);
  await expectFixed(page, 'made', /A script made it/);
  await page.evaluate(() => ImpressJS.update('step-3', { x: 1111 }));
  expect(await expectToReload(page, site)).toBe(source.replace('"1200"', '"1111"'));
});

test('a slide that is injected long after the start can be seen and selected too', async ({ page, site }) => {
  await openEditor(page, site, ROW);
  await page.evaluate(() => ImpressJS.update('s2', { y: 50 }));
  await page.evaluate(() =>
    document
      .getElementById('s1')!
      .insertAdjacentHTML('afterend', '<div id="made" class="step" data-x="1200" data-y="-600">Made</div>'),
  );
  await expectFixed(page, 'made', /A script made it/);
  expect(await poseOf(page, 'made')).toMatchObject({ x: 1200, y: -600 });
  expect(await savedHtml(page)).toContain('data-x="1200" data-y="50"');
});

test('positions that a script computes or shifts are fixed, and their timing can still be saved', async ({
  page,
  site,
}) => {
  await openScripted(page, site, ROW, `s2.dataset.y = +s2.dataset.y + 700`);
  await expectFixed(page, 's2', /A script places it/);
  await expect(page.evaluate(() => ImpressJS.update('s2', { x: 1 }))).rejects.toThrow(
    /talk.html:\d+: "s2" cannot be moved/,
  );
  await page.getByLabel('Transition (ms)').fill('250');
  await page.keyboard.press('Enter');
  await expectToDrag(page, 's1');
  expect(await expectToReload(page, site)).toContain(
    'data-x="1200" data-y="0" data-transition-duration="250"',
  );
});

for (const build of BUILDS.filter(({ hasPlugins }) => hasPlugins)) {
  test(`slides split from Markdown are fixed on ${build.name}, and the next is saved`, async ({
    page,
    site,
  }) => {
    site.use(build);
    const steps =
      '<div id="md" class="step markdown" data-rel-x="1000">\nOne\n-----\nTwo\n</div><div id="after" class="step">Three</div>';
    const source = await openScripted(
      page,
      site,
      steps,
      `window.markdown = { toHTML: (text) => '<h1>' + text + '</h1>' }`,
    );
    await expectFixed(page, 'step-2', /Markdown/);
    await page.evaluate(() => ImpressJS.update('after', { x: 3200 }));
    expect(await expectToReload(page, site)).toBe(
      source.replace('class="step">Three', 'class="step" data-rel-x="1200">Three'),
    );
  });
}

for (const build of BUILDS) {
  test(`a file saved from the live page of ${build.name} is edited like any other`, async ({
    page,
    site,
  }) => {
    site.use(build);
    site.write('live.html', deckHtml(ROW));
    await page.goto(site.url('live.html#/s2'));
    await expectPresented(page, 's2');
    const start = `<script>${START}</script>`;
    const source = (await page.content()).replace(
      start,
      () => `<script src="impresario.edit.js"></script>${start}`,
    );
    site.write('talk.html', source);
    await page.goto(site.url('talk.html'));
    await editorSettled(page);
    await expectToDrag(page, 's3');
    const thirdTag = /<div id="s3"[^>]*>/;
    expect((await expectToReload(page, site)).replace(thirdTag, '')).toBe(source.replace(thirdTag, ''));
  });
}

test('a patched impress.js that fails without its options is edited and filmed like any other', async ({
  page,
  site,
}) => {
  site.use(IMPRESS_0_6);
  site.write(
    'impress.js',
    site
      .read('impress.js')
      .replace(
        /window.impress = function\( rootId/,
        '$&, options ) { options.onEnter; return make(rootId) }; var make = function( rootId',
      )
      .replaceAll('impress();', 'impress(undefined, {});'),
  );
  const source = deckHtml(ROW, { script: 'edit' }).replace('impress();', 'impress(undefined, {});');
  site.write('talk.html', source);
  await page.goto(site.url('talk.html'));
  await expect(page.evaluate('impress()')).rejects.toThrow('onEnter');
  await editorSettled(page);
  await expectToDrag(page, 's2');
  await expectToReload(page, site);
  const flags = ['-o', site.path('talk.mp4'), '--size', '160x90', '--fps', '1', '--to', '1', '--offline'];
  expect(await impresario(['record', site.path('talk.html'), ...flags])).toMatchObject({ status: 0 });
});

test('a selected slide shows through those in front of it, and is the one that a drag moves', async ({
  page,
  site,
}) => {
  await openEditor(page, site, [
    'data-z="-900"',
    'data-z="200"',
    'data-z="-1500"',
    'data-z="-899" data-scale="0.2"',
    'data-x="1500" data-z="0"',
  ]);
  const faint = () =>
    page.$$eval('.step', (steps) =>
      steps.filter((step) => getComputedStyle(step).opacity !== '1').map(({ id }) => id),
    );
  await select(page, 's1');
  await expect.poll(faint).toEqual(['s2']);
  const [from, before] = [await pointOn(page, 's1', 0.2, 0.25), await stepsOf(page)];
  await drag(page, from, offset(from, 12, 31));
  expect((await stepsOf(page)).map(({ y }, index) => y !== before[index].y)).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
  await page.keyboard.press('Escape');
  await expect.poll(faint).toEqual([]);
  await select(page, 's1');
  await page.keyboard.press('e');
  await expectPresented(page, 's1');
  expect(await page.content()).not.toContain('data-impresario');
});

test('a patched impress.js that hangs slides by their top edge keeps them so, new ones included', async ({
  page,
  site,
}) => {
  site.use(IMPRESS_0_6);
  site.write('impress.js', site.read('impress.js').replace('translate(-50%,-50%)', 'translate(-50%,0%)'));
  await openEditor(page, site, ROW);
  await expectToDrag(page, 's2');
  await page.keyboard.press('n');
  await expect(page.locator('.step')).toHaveCount(4);
  const transforms = (of: Page) =>
    of.$$eval('.step', (steps) => steps.map((step) => getComputedStyle(step).transform));
  expect(await transforms(page)).toEqual(
    await transforms(await openPlain(page, site, await savedHtml(page))),
  );
});
