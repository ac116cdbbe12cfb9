import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import {
  axeViolations,
  chooseFromMenu,
  drag,
  editorSettled,
  openEditor,
  savedHtml,
  select,
} from './support/editor';
import { expect, test } from './support/fixtures';
import { durations, dropFile, row, toneFile } from './support/timing';

const STEPS = `
<div id="a" class="step" data-duration="4000"><h1>Opening</h1></div>
<div id="b" class="step" data-x="1000" data-duration="6000"><h1>Points</h1><p class="substep">1</p><p class="substep">2</p></div>
<div id="c" class="step" data-x="2000"><h1>Close</h1></div>`;

const panel = (page: Page) => page.locator('impresario-timeline');
const block = (page: Page, name: string) => panel(page).getByRole('button', { name: new RegExp(`^${name}`) });
const edge = (page: Page, name: string) =>
  panel(page).getByRole('slider', { name: `End of ${name}`, exact: true });

/** Where a time is on the ruler of a deck whose first cue lasts 4 seconds, and how wide a second is. */
async function ruler(page: Page) {
  const { x, y } = (await panel(page).getByRole('slider', { name: 'Playhead' }).boundingBox())!;
  const secondPx = ((await block(page, 'Slide 2').boundingBox())!.x - x) / 4;
  return { at: (seconds: number, downPx = 10) => ({ x: x + seconds * secondPx, y: y + downPx }), secondPx };
}

async function typeDuration(page: Page, whose: string, text: string) {
  const field = panel(page).getByLabel(`Duration of ${whose}`);
  await field.fill(text);
  await field.press('Enter');
}

test('dragging an edge retimes, as one undo step that Esc cancels', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS);
  await expect(panel(page).getByTitle('Total')).toHaveText('0:15.0');
  const { at } = await ruler(page);
  await drag(page, at(4, 45), at(2.5, 45), { holds: true });
  await expect(panel(page).getByTitle('Total')).toHaveText('0:13.5');
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await expect(panel(page).getByTitle('Total')).toHaveText('0:15.0');

  await drag(page, at(4, 45), at(2.5, 45));
  expect(await savedHtml(page)).toBe(source.replace('"4000"', '"2500"'));
  await page.keyboard.press('ControlOrMeta+z');
  expect(await savedHtml(page)).toBe(source);

  await drag(page, at(6, 45), at(7, 45), { during: 'Alt' });
  expect(await durations(page)).toEqual([4000, 3000, 1000, 2000, 5000]);
  expect(await savedHtml(page)).toContain('<p class="substep" data-duration="1000">1</p>');
});

test('a typed duration goes to the substep, the selection or every slide', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS);
  await typeDuration(page, 'every slide', '3');
  expect(await durations(page)).toEqual([3000, 1000, 1000, 1000, 3000]);
  await block(page, 'Slide 1').click();
  await block(page, 'Slide 3').click({ modifiers: ['ControlOrMeta'] });
  await typeDuration(page, 'each of 2 slides', '1:00');
  await block(page, 'Substep 2').click();
  await typeDuration(page, 'substep 2', '2,5');
  expect(await durations(page)).toEqual([60_000, 1000, 1000, 2500, 60_000]);
  await typeDuration(page, 'substep 2', 'soon');
  await expect(page.getByRole('status').getByText('not "soon"')).toBeVisible();
  await expect(panel(page).getByLabel('Duration of')).toHaveValue('2.5');
  await select(page);
  await typeDuration(page, 'every slide', '7');
  await typeDuration(page, 'every slide', '');
  expect(await savedHtml(page)).toBe(source.replace(/ data-duration="\d+"/g, ''));
});

test('the keyboard reaches blocks and edges, and a slide shorter than its move is flagged', async ({
  page,
  site,
}) => {
  await openEditor(page, site, row('', 'data-duration="1000"'));
  await block(page, 'Slide 1').focus();
  await page.keyboard.press('ArrowRight');
  await expect(block(page, 'Slide 2')).toBeFocused();
  await expect(block(page, 'Slide 2')).not.toHaveAccessibleName(/Shorter/);
  await page.keyboard.press('Tab');
  await expect(edge(page, 'slide 2')).toBeFocused();
  await page.keyboard.press('ArrowLeft');
  await expect(block(page, 'Slide 2')).toHaveAccessibleName(/0\.9 s\. Shorter than its move of 1 s/);
  expect(await savedHtml(page)).toContain('data-x="1000" data-duration="900"');
});

test('scrubbing shows the talk at that moment, in the middle of a move too', async ({ page, site }) => {
  await openEditor(page, site, STEPS);
  const { at } = await ruler(page);
  const cameraX = () =>
    page.evaluate<number>(
      'new DOMMatrix(getComputedStyle(document.querySelector("#impress > div")).transform).e',
    );
  await drag(page, at(1), at(4.5), { holds: true });
  expect(await cameraX()).toBeCloseTo(-500, -2);
  await page.mouse.move(at(7).x, at(7).y);
  expect(await cameraX()).toBe(-1000);
  await expect(page.locator('#b .substep-visible')).toHaveCount(1);
  await page.mouse.up();
  await editorSettled(page);
  await expect(block(page, 'Slide 2')).toHaveAttribute('aria-pressed', 'true');
  await expect(panel(page)).toContainText('0:07.0');
});

test('a duration set here beats the page’s queue until it is undone, with a warning', async ({
  page,
  site,
}) => {
  await openEditor(page, site, row('', ''), { after: 'ImpressJS.play(700); ImpressJS.play(800)' });
  await expect(panel(page).getByTitle('Total')).toHaveText('0:01.5');
  await block(page, 'Slide 1').click();
  await typeDuration(page, 'slide 1', '2');
  await expect(page.getByText('play(ms) calls beat data-duration')).toBeVisible();
  expect(await durations(page)).toEqual([2000, 800]);
  await page.evaluate('ImpressJS.undo()');
  expect(await durations(page)).toEqual([700, 800]);
});

test('copy as script gives the play calls', async ({ page, site, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openEditor(page, site, STEPS);
  await chooseFromMenu(page, 'Timing', 'Copy as script');
  await expect
    .poll(() => page.evaluate('navigator.clipboard.readText()'))
    .toBe(
      'ImpressJS.play(4000); // a\nImpressJS.play(6000); // b\nImpressJS.play(5000); // c\nImpressJS.play();\n',
    );
});

test('a cue sheet goes out as chosen, and comes in whole or not at all', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS);
  await chooseFromMenu(page, 'Timing', 'Export a cue sheet');
  const dialog = page.getByRole('dialog');
  for (const name of ['y', 'z', 'rotateX', 'rotateY', 'rotateZ', 'scale', 'start', 'Header row']) {
    await dialog.getByLabel(name, { exact: true }).uncheck();
  }
  await dialog.getByLabel('Move title earlier').click();
  await dialog.getByLabel('Separator').selectOption('semicolon');
  expect(await axeViolations(page)).toEqual([]);
  const downloading = page.waitForEvent('download');
  await dialog.getByRole('button', { name: 'Download' }).click();
  const sheet = readFileSync(await (await downloading).path());
  expect(sheet.toString()).toBe('\ufeffOpening;a;0;4\r\nPoints;b;1000;6\r\nClose;c;2000;5\r\n');

  await dropFile(page, 'same.csv', sheet);
  await expect(page.getByText('same.csv: nothing differs')).toBeVisible();
  await dropFile(page, 'bad.csv', Buffer.from('id,duration\na,9\nb,x'));
  await expect(page.getByText('bad.csv: row 3, column B (duration)')).toBeVisible();
  expect(await savedHtml(page)).toBe(source);

  const choosing = page.waitForEvent('filechooser');
  await chooseFromMenu(page, 'Timing', 'Apply a cue sheet');
  await (await choosing).setFiles(site.write('new.csv', 'id;x;duration\na;;1,5\nc;2400;'));
  await dialog.getByRole('checkbox', { name: 'Positions' }).check();
  await dialog.getByRole('button', { name: 'Apply' }).click();
  await expect
    .poll(() => savedHtml(page))
    .toBe(source.replace('"4000"', '"1500"').replace('"2000"', '"2400"'));
  await page.evaluate('ImpressJS.undo()');
  expect(await savedHtml(page)).toBe(source);
});

test('dropped narration is drawn under the blocks where it sounds, and axe finds nothing', async ({
  page,
  site,
}) => {
  await openEditor(page, site, `${STEPS}<div class="step" data-x="3000" data-duration="900"></div>`);
  await dropFile(page, 'noise.mp3', Buffer.from('not sound'));
  await expect(page.getByText('noise.mp3 is not audio')).toBeVisible();
  await dropFile(page, 'voice.wav', toneFile(4));
  const waveform = page.getByRole('img', { name: 'Waveform of voice.wav' });
  await expect(waveform).toBeVisible();
  const { secondPx } = await ruler(page);
  const isLoud = await waveform.evaluate(
    (canvas: HTMLCanvasElement, secondPx) =>
      [0.5, 1.5, 2.5, 3.5, 4.5].map((seconds) =>
        canvas
          .getContext('2d')!
          .getImageData(seconds * secondPx, 4, 4, 1)
          .data.some(Boolean),
      ),
    secondPx,
  );
  expect(isLoud).toEqual([true, false, true, false, false]);
  await block(page, 'Slide 2').click();
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    expect(await axeViolations(page)).toEqual([]);
  }
});

test('a long deck draws only the blocks in sight, and follows the selection', async ({ page, site }) => {
  await openEditor(page, site, row(...Array(300).fill('')));
  await select(page, 's250');
  await expect(block(page, 'Slide 250,')).toBeInViewport();
  expect(await panel(page).locator('.block').count()).toBeLessThan(60);
});
