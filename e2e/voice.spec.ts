import { readdirSync, readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { deckHtml } from './support/decks';
import { axeViolations, chooseFromMenu, savedHtml, select } from './support/editor';
import { downloadOf, notices, press, pressSave, saveStatus, visit } from './support/files';
import { expect } from './support/fixtures';
import { speak, test } from './support/microphone';
import { colourDeck, ffmpeg } from './support/record';
import { durations } from './support/timing';

/** A file's length, and the first and the last moment at which it sounds after `fromMs`, in milliseconds. */
function measure(path: string, fromMs = 0) {
  const samples = ffmpeg('-i', path, '-vn', '-ac', '1', '-ar', '8000', '-f', 'u8', '-').subarray(fromMs * 8);
  const isLoud = (sample: number) => Math.abs(sample - 128) > 5;
  return {
    lengthMs: samples.length / 8,
    firstMs: samples.findIndex(isLoud) / 8,
    lastMs: samples.findLastIndex(isLoud) / 8,
  };
}

const clipsOf = async (page: Page) =>
  [...(await savedHtml(page)).matchAll(/data-narration="(.*?)"/g)].map(([, src]) => src!);
const review = (page: Page) => page.getByRole('dialog', { name: /^Keep th/ });

async function keep(page: Page): Promise<void> {
  const before = await savedHtml(page);
  await review(page).getByRole('button', { name: 'Keep', exact: true }).click();
  await expect.poll(() => savedHtml(page)).not.toBe(before);
}

test('a talk is recorded, a slide is retaken across a reload, and the video has the voice', async ({
  page,
  context,
  site,
  edit,
}) => {
  await context.grantPermissions(['microphone']);
  const notes = '<div class="notes" hidden>First <b>words</b> [click] and more</div>';
  const slides: [string, string][] = [
    ['', `<p class="substep">1</p>${notes}`],
    ['', ''],
  ];
  site.write('talk.html', colourDeck(slides, { rootAttributes: 'data-transition-duration="0"' }));
  await visit(page, (await edit('talk.html')).url);

  await press(page, 'Record voice');
  const due = page.getByRole('region', { name: 'Prompter' }).locator('[aria-current]');
  await expect(due).toHaveText('First words');
  await speak(page);
  await page.keyboard.press('Space');
  await expect(due).toHaveText('and more');
  expect(await axeViolations(page)).toEqual([]);
  await page.keyboard.press('Space');
  await speak(page);
  await page.keyboard.press('Space');
  await expect(review(page).getByRole('checkbox', { checked: true })).toHaveCount(2);
  expect(await axeViolations(page)).toEqual([]);
  await keep(page);
  const first = await clipsOf(page);
  expect(first).toEqual([
    expect.stringMatching(/^voice\/s1-[\d-]+\.wav$/),
    expect.stringMatching(/^voice\/s2-/),
  ]);
  for (const src of first) {
    const { lengthMs, firstMs, lastMs } = measure(site.path(src));
    expect(firstMs, 'silence before the first sound').toBeLessThan(250);
    expect(lengthMs - lastMs, 'silence after the last').toBeLessThan(350);
  }
  expect((await durations(page))[2]).toBeCloseTo(measure(site.path(first[1]!)).lengthMs + 500, -1);
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  const firstBytes = readFileSync(site.path(first[1]!));

  // The page goes in the middle of a retake.
  await select(page, 's2');
  await page.getByRole('tab', { name: 'Notes' }).click();
  await press(page, 'Record this slide');
  await speak(page);
  await speak(page);
  await page.reload();
  await press(page, 'Review');
  await expect(review(page).getByRole('listitem')).toHaveText([/In place of its clip/]);
  const listen = review(page).getByRole('button', { name: /^Listen/ });
  await listen.click();
  await expect(listen).toHaveAttribute('aria-pressed', 'false');
  await press(page, 'Discard');
  await press(page, 'Bring back');

  // A take that cannot be stored goes on waiting.
  await page.route('**/clips?*', (route) => route.fulfill({ status: 422, body: 'the disk is full' }), {
    times: 1,
  });
  await review(page).getByRole('button', { name: 'Keep', exact: true }).click();
  await expect(notices(page)).toContainText(
    'could not be stored: the disk is full. 1 take of your voice is waiting',
  );
  await press(page, 'Review');
  await keep(page);
  const second = await clipsOf(page);
  expect([second[0], second[1] === first[1]]).toEqual([first[0], false]);
  expect(readFileSync(site.path(first[1]!)).equals(firstBytes)).toBe(true);
  expect(readdirSync(site.path('voice'))).toHaveLength(3);
  await expect(page.getByRole('img', { name: /^Waveform of s\d-[\d-]+\.wav$/ })).toHaveCount(2);

  await page.locator('impresario-toolbar').getByRole('button', { name: 'Record', exact: true }).click();
  await page.getByRole('dialog').getByLabel('Size').selectOption('640 × 360');
  await page.getByLabel('Frames a second').selectOption('15');
  await page.getByLabel('Load nothing').check();
  const [video] = await Promise.all([
    page.waitForEvent('download', { timeout: 80_000 }),
    page.getByRole('dialog').getByRole('button', { name: 'Record' }).click(),
  ]);
  const [slideMs, substepMs] = await durations(page);
  for (const [index, startMs] of [0, slideMs! + substepMs!].entries()) {
    const heardMs = measure(await video.path(), startMs).firstMs;
    expect(Math.abs(heardMs - measure(site.path(second[index]!)).firstMs)).toBeLessThan(66);
  }
});

test('without the server a take stays with the draft, and leaves in the zip', async ({
  page,
  context,
  site,
}) => {
  site.write('talk.html', deckHtml(['', 'data-x="1000"'], { script: 'edit' }));
  await visit(page, site.url('talk.html'));
  await context.grantPermissions([]);
  await press(page, 'Record voice');
  await expect(notices(page)).toContainText('not allowed to use the microphone');

  await context.grantPermissions(['microphone']);
  await press(page, 'Record voice');
  await speak(page);
  // Going back takes the slide again, and the first take is still there to choose.
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowLeft');
  await speak(page);
  await page.keyboard.press('Escape');
  await expect(review(page).getByRole('checkbox', { name: /Slide 1, take 2/ })).toBeChecked();
  await review(page)
    .getByRole('checkbox', { name: /Slide 1, take 1/ })
    .check();
  await expect(review(page).getByRole('checkbox', { name: /Slide 1, take 2/ })).not.toBeChecked();
  await keep(page);
  const [src] = await clipsOf(page);
  await expect(saveStatus(page)).toContainText('Unsaved');

  page.on('dialog', (dialog) => dialog.accept());
  await page.reload();
  await press(page, 'Restore');
  await expect(page.getByRole('img', { name: /^Waveform of s1-[\d-]+\.wav$/ })).toBeVisible();
  const zip = await downloadOf(page, () => chooseFromMenu(page, 'File', 'Export a zip'));
  const [, clip] = Object.entries(unzipSync(zip.bytes)).find(([name]) => name.endsWith(src!))!;
  expect(measure(site.write('unzipped.wav', clip)).lastMs).toBeGreaterThan(400);
});

test('an absent microphone is named as the cause', async ({ page, site }) => {
  const after = `navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('', 'NotFoundError'))`;
  site.write('talk.html', deckHtml([''], { script: 'edit', after }));
  await visit(page, site.url('talk.html'));
  await press(page, 'Record voice');
  await expect(notices(page)).toContainText('No microphone was found');
  await expect(page.locator('impresario-canvas')).toBeVisible();
});
