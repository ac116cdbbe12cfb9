import { deckHtml } from './support/decks';
import { test } from './support/edit-command';
import { chooseFromMenu, openEditor } from './support/editor';
import { press, visit } from './support/files';
import { expect } from './support/fixtures';

test('each format of the Export dialog keeps settings of its own', async ({ page, site }) => {
  await openEditor(page, site, ['', 'data-x="1000"']);
  const dialog = page.getByRole('dialog');
  const flagsOf = async (format: string) => {
    await dialog.getByLabel('Format').selectOption(format);
    return (await dialog.locator('code').innerText()).split(' ').slice(5).join(' ');
  };
  await chooseFromMenu(page, 'File', 'Export…');
  await dialog.getByLabel('With the speaker notes').check();
  await flagsOf('mp4');
  await dialog.getByLabel('Size').selectOption('640 × 360');
  await dialog.getByLabel('Frames a second').selectOption('60');
  await dialog.getByLabel('Colour scheme').selectOption('Dark');
  await dialog.getByLabel('Sound and narration').uncheck();
  expect(await flagsOf('pptx')).toBe('');
  await expect(dialog.getByLabel('Size')).toHaveValue('');
  expect(await flagsOf('webm')).toBe('--size 1920x1080 --fps 30');
  await dialog.getByLabel('Load nothing').check();

  await press(page, 'Cancel');
  await chooseFromMenu(page, 'File', 'Export…');
  expect(await flagsOf('pdf')).toBe('--notes --offline');
  expect(await flagsOf('mp4')).toBe('--size 640x360 --fps 60 --color-scheme dark --offline --mute');
  await expect(dialog.getByLabel('Size')).toHaveValue('640x360');
});

test('Record and Export each open on the format that they had', async ({ page, site, edit }) => {
  await visit(page, (await edit(site.write('talk.html', deckHtml([''])))).url);
  const format = page.getByRole('dialog').getByLabel('Format');
  await press(page, 'Record');
  await format.selectOption('webm');
  await press(page, 'Cancel');
  await chooseFromMenu(page, 'File', 'Export…');
  await expect(format).toHaveValue('pdf');
  await press(page, 'Cancel');
  await press(page, 'Record');
  await expect(format).toHaveValue('webm');
});
