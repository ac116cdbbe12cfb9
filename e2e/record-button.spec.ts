import type { Page } from '@playwright/test';
import { colourDeck, describeFile, ffmpeg, Video } from './support/record';
import { test } from './support/edit-command';
import { axeViolations, editorSettled, openEditor, select } from './support/editor';
import { expect } from './support/fixtures';

async function openForm(page: Page) {
  await page.locator('impresario-toolbar').getByRole('button', { name: 'Record', exact: true }).click();
  const form = page.getByRole('dialog', { name: 'Record a video' });
  await form.getByLabel('Size').selectOption('640 × 360');
  await form.getByLabel('Frames a second').selectOption('15');
  await form.getByLabel('Load nothing').check();
  return form;
}

test('records unsaved edits with the narration, after a recording that was cancelled', async ({
  site,
  page,
  edit,
}) => {
  const html = colourDeck(['data-duration="1000"', 'data-duration="3600000"'], {
    rootAttributes: 'data-transition-duration="0"',
    after: 'setTimeout(() => setInterval(() => (s2.textContent = Date.now()), 50), 2000)',
  });
  site.write('my tälk.html', html);
  await page.goto((await edit('my tälk.html')).url);
  await editorSettled(page);

  let form = await openForm(page);
  expect(await axeViolations(page)).toEqual([]);
  await form.getByRole('button', { name: 'Record' }).click();
  const progress = page.getByRole('dialog', { name: 'Recording' });
  await expect(progress).toContainText(/Frame \d+ of 54015/, { timeout: 60_000 });
  expect(await axeViolations(page)).toEqual([]);
  await progress.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('The recording was cancelled.')).toBeVisible();

  // The second slide now covers the first.
  await page.evaluate(() => (window as any).ImpressJS.update('s2', { x: 0 }));
  await select(page, 's1');
  ffmpeg('-f', 'lavfi', '-i', 'sine=d=1', site.path('voice.wav'));
  await page.getByRole('button', { name: 'Timing', exact: true }).click();
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('menuitem', { name: 'Narration…' }).click(),
  ]);
  await chooser.setFiles(site.path('voice.wav'));
  await expect(page.getByRole('button', { name: 'Tap along' })).toBeVisible();

  form = await openForm(page);
  await form.getByLabel('Only slide s1').check();
  await expect(form.getByLabel('Add the narration, voice.wav')).toBeChecked();
  const [download] = await Promise.all([
    page.waitForEvent('download', { timeout: 60_000 }),
    form.getByRole('button', { name: 'Record' }).click(),
  ]);
  expect(download.suggestedFilename()).toBe('my tälk.mp4');
  const video = new Video(await download.path());
  expect([video.frames.length, video.width, video.shownAt(0)]).toEqual([15, 640, 1]);
  expect(describeFile(video.path)).toContain('Audio: aac');
  await expect(progress).toBeHidden();
  expect(site.read('my tälk.html')).toBe(html);
});

test('says why a recording cannot be made', async ({ site, page, edit }) => {
  site.write('talk.html', colourDeck(['']));
  const command = await edit('talk.html');
  await page.goto(command.url);
  await editorSettled(page);
  const form = await openForm(page);
  await form.getByLabel('Format').selectOption('gif');
  await form.getByLabel('Frames a second').selectOption('60');
  await form.getByRole('button', { name: 'Record' }).click();
  await expect(page.getByText('a GIF plays at most 50 frames a second')).toBeVisible();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  expect((await command.call('record', { method: 'POST' })).status).toBe(400);
  expect((await command.call('video?id=none')).status).toBe(404);
});

test('has no Record button without impresario edit', async ({ site, page }) => {
  await openEditor(page, site, ['']);
  await expect(page.locator('impresario-toolbar').getByRole('button', { name: 'Present' })).toBeVisible();
  await expect(
    page.locator('impresario-toolbar').getByRole('button', { name: 'Record', exact: true }),
  ).toHaveCount(0);
});
