import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { deckHtml } from './support/decks';
import { test } from './support/edit-command';
import { axeViolations, chooseFromMenu, editorSettled, select } from './support/editor';
import { expect } from './support/fixtures';
import { Pdf, rowDeck } from './support/handout';

const SLIDES = [
  'First<div class="notes">Said first.</div>',
  'Second <b class="substep">later</b><div class="notes">Said second.</div>',
  'Third <img src="dot.svg"><img src="absent.png" alt="">',
];
const DOT = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';

async function openDialog(page: Page, format: string): Promise<Locator> {
  await chooseFromMenu(page, 'File', 'Export…');
  const dialog = page.getByRole('dialog', { name: 'Export', exact: true });
  await dialog.getByLabel('Format').selectOption(format);
  return dialog;
}

async function downloaded(page: Page, press: Promise<void>) {
  const [download] = await Promise.all([page.waitForEvent('download', { timeout: 90_000 }), press]);
  const path = await download.path();
  return { name: download.suggestedFilename(), path, bytes: readFileSync(path) };
}

const exportFrom = (dialog: Locator) =>
  downloaded(dialog.page(), dialog.getByRole('button', { name: 'Export', exact: true }).click());

test('exports the deck as it stands through the server, by keyboard too, and can be cancelled', async ({
  site,
  page,
  edit,
}) => {
  test.slow();
  const html = rowDeck(SLIDES, '.notes { display: none }');
  site.write('dot.svg', DOT);
  site.write('my tälk.html', html);
  const command = await edit('my tälk.html');
  await page.goto(command.url);
  await editorSettled(page);
  await select(page, 's1');
  await page.keyboard.press('Delete');

  await page.keyboard.press('ControlOrMeta+Shift+E');
  let dialog = page.getByRole('dialog', { name: 'Export', exact: true });
  await expect(dialog.getByLabel('Format')).toBeFocused();
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    expect(await axeViolations(page)).toEqual([]);
  }
  await dialog.getByLabel('Load nothing').check();
  await dialog.getByLabel('With the speaker notes').press('Space');
  // Left unanswered, so that there is time to cancel.
  await page.route(/\/export\?/, () => {}, { times: 1 });
  await page.keyboard.press('Enter');
  await page.getByRole('dialog', { name: 'Exporting' }).getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('The export was cancelled.')).toBeVisible();

  const pdf = await exportFrom(await openDialog(page, 'pdf'));
  expect([pdf.name, new Pdf(pdf.path).texts()]).toEqual([
    'my tälk.pdf',
    ['Second later Said second.', 'Third'],
  ]);
  await expect(page.getByText(/absent\.png did not load/)).toBeVisible();

  await select(page, 's2');
  dialog = await openDialog(page, 'png');
  await dialog.getByLabel('Size').selectOption('640 × 360');
  await dialog.getByLabel('With the speaker notes').uncheck();
  await dialog.getByLabel('A page for each substep').check();
  await dialog.getByLabel('Only slide s2').check();
  const pictures = await exportFrom(dialog);
  expect([pictures.name, ...Object.keys(unzipSync(pictures.bytes))]).toEqual([
    'my tälk-png.zip',
    'my tälk-01.png',
    'my tälk-02.png',
  ]);

  const captions = await exportFrom(await openDialog(page, 'vtt'));
  expect(captions.bytes.toString()).toMatch(/^WEBVTT\n\n00:00:00\.000 --> .*\nSaid second\.\n$/);

  const zip = await exportFrom(await openDialog(page, 'zip'));
  expect(Object.keys(unzipSync(zip.bytes))).toContain('dot.svg');
  await expect(page.getByRole('dialog', { name: 'What my tälk.zip does not hold' })).toContainText(
    'absent.png',
  );
  expect(await axeViolations(page)).toEqual([]);

  expect(site.read('my tälk.html')).toBe(html);
  const post = async (query: string) =>
    (await command.call(`export?${query}`, { method: 'POST', body: html })).status;
  expect([await post('format=../x'), await post('format=md&queue=[-1]')]).toEqual([400, 400]);
  expect((await command.call('exported?id=none')).status).toBe(404);
});

test('without the server it makes what a page can, and gives the command for the rest', async ({
  site,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const steps = SLIDES.map(
    (slide, at) => `<div class="step" id="s${at + 1}" data-x="${at * 900}">${slide}</div>`,
  );
  site.write('dot.svg', DOT);
  site.write('my talk.html', deckHtml(steps.join('\n'), { script: 'edit' }));
  await page.goto(site.url('my talk.html'));
  await editorSettled(page);
  await select(page, 's2');

  let dialog = await openDialog(page, 'mp4');
  await dialog.getByLabel('Captions', { exact: false }).last().selectOption('burn');
  await dialog.getByLabel('Sound and narration').uncheck();
  await expect(dialog.locator('code')).toHaveText(
    "impresario record 'my talk.html' -o 'my talk.mp4' --size 1920x1080 --fps 30 --captions burn --mute",
  );
  await dialog.getByLabel('Format').selectOption('pdf');
  await dialog.getByLabel('Colour scheme').selectOption('Dark');
  await dialog.getByLabel('Only slide s2').check();
  expect(await axeViolations(page)).toEqual([]);
  await dialog.getByRole('button', { name: 'Copy the command' }).click();
  await expect(page.getByText('Copied the command.')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    "impresario export 'my talk.html' -o 'my talk.pdf' --color-scheme dark --from s2 --to s2",
  );

  dialog = await openDialog(page, 'srt');
  await dialog.getByLabel('Only slide s2').check();
  const captions = await exportFrom(dialog);
  expect(captions.name).toBe('my talk.srt');
  expect(captions.bytes.toString()).toMatch(/^1\n00:00:00,000 --> .*\nSaid second\.\n$/);

  const script = await exportFrom(await openDialog(page, 'md'));
  expect(script.bytes.toString()).toMatch(/^# Test deck\n\n## 1\. First[^]*Said first\.[^]*Said second\./);

  const single = await exportFrom(await openDialog(page, 'html'));
  expect(single.name).toBe('my talk-standalone.html');
  expect(single.bytes.toString()).toMatch(/<img src="data:image\/svg\+xml/);
  await expect(page.getByRole('dialog', { name: /does not hold/ })).toContainText('absent.png');
});
