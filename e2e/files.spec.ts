import { readFileSync, writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { deckHtml } from './support/decks';
import { PIXEL_PNG, test } from './support/edit-command';
import { axeViolations, chooseFromMenu, drag, offset, savedHtml } from './support/editor';
import {
  choose,
  downloadOf,
  dropFiles,
  fussyDeck,
  move,
  notices,
  press,
  pressSave,
  saveStatus,
  visit,
  withoutPickers,
} from './support/files';
import { expect } from './support/fixtures';

const DECK = fussyDeck({ script: 'edit' });
const MOVED = DECK.replace('data-x=1000', 'data-x=1234');
const chip = (page: Page) => page.locator('impresario-file-chip button');

async function openAndMove(page: Page, url: string) {
  await visit(page, url);
  await move(page, 's2', { x: 1234 });
}

test.beforeEach(({ site }) => void site.write('talk.html', DECK));

test('from any server: download, copy, console, and without the editor', async ({ site, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const name = process.platform === 'win32' ? 'доклад.html' : '<b>доклад "1".html';
  site.write(name, DECK);
  await openAndMove(page, site.url(encodeURIComponent(name)));
  await expect(chip(page)).toHaveText(name);
  const download = await downloadOf(page, () => press(page, 'Download'));
  expect([download.name, String(download.bytes)]).toEqual([expect.stringContaining('доклад'), MOVED]);

  await chooseFromMenu(page, 'File', 'Copy the HTML');
  await expect(notices(page)).toContainText('Copied');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(MOVED);

  const logged = page.waitForEvent('console', (message) => message.type() === 'log');
  await chooseFromMenu(page, 'File', 'console');
  expect((await logged).text()).toBe(MOVED);

  const presenting = await downloadOf(page, () => chooseFromMenu(page, 'File', 'Export for presenting'));
  expect(String(presenting.bytes)).toBe(MOVED.replace(/<script src="impresario.*\r\n/, ''));
});

test('the chip carries the file when it is dragged, whatever its size and text', async ({ site, page }) => {
  for (const padding of ['', ' '.repeat(3e6)]) {
    site.write('talk.html', DECK + padding);
    await openAndMove(page, site.url('talk.html'));
    await page.evaluate(() =>
      addEventListener(
        'dragstart',
        (event) => ((window as any).dragged = event.dataTransfer!.getData('DownloadURL')),
      ),
    );
    const box = (await chip(page).boundingBox())!;
    await drag(page, offset(box, 20, 10), offset(box, -100, 200));
    const [, start, url] = /^([^:]*:[^:]*):(.*)$/.exec(await page.evaluate(() => (window as any).dragged))!;
    expect(start).toBe('text/html:talk.html');
    expect(url!.length).toBeLessThan(2 ** 21);
    expect((await page.evaluate(async (url) => (await fetch(url)).text(), url!)) === MOVED + padding).toBe(
      true,
    );
  }
});

test.describe('in a browser with no drag-out, no pickers and no clipboard API', () => {
  test.use({ userAgent: 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0' });

  test('they give way to a download, and copying still works', async ({ site, page, context }) => {
    await context.grantPermissions(['clipboard-read']);
    await withoutPickers(page);
    await openAndMove(page, site.url('talk.html'));
    const box = (await chip(page).boundingBox())!;
    for (const way of [
      () => drag(page, offset(box, 20, 10), offset(box, -100, 200)),
      () => chooseFromMenu(page, 'File', 'Save as'),
    ]) {
      expect(String((await downloadOf(page, way)).bytes)).toBe(MOVED);
    }
    await page.evaluate(() => delete (Clipboard.prototype as any).writeText);
    await chooseFromMenu(page, 'File', 'Copy the HTML');
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(MOVED);
  });
});

test('Save as remembers the handle, and never overwrites a change made through it', async ({
  site,
  page,
}) => {
  // No test can press a native picker's buttons, so it answers with a real handle from the origin's private files.
  await page.addInitScript(() => {
    const host = window as any;
    host.picked = async () =>
      (await navigator.storage.getDirectory()).getFileHandle('copy.html', { create: true });
    host.showSaveFilePicker = (options: any) => ((host.suggested = options.suggestedName), host.picked());
  });
  const picked = () => page.evaluate(async () => (await (await (window as any).picked()).getFile()).text());
  await openAndMove(page, site.url('talk.html'));
  await page.keyboard.press('ControlOrMeta+Shift+s');
  await expect(saveStatus(page)).toHaveText('Saved');
  expect([await page.evaluate('suggested'), await picked()]).toEqual(['talk.html', MOVED]);

  site.write('talk.html', MOVED);
  await visit(page, site.url('talk.html'));
  await move(page, 's3', { x: 2222 });
  await pressSave(page);
  // Reading throws while the file is being replaced, which would end a poll.
  await expect(async () => expect(await picked()).toBe(MOVED.replace('2000', '2222'))).toPass({
    timeout: 15_000,
  });
  expect(await page.evaluate('window.suggested')).toBeUndefined();

  await page.evaluate(async () => {
    const stream = await (await (window as any).picked()).createWritable();
    await stream.write('theirs');
    await stream.close();
  });
  await move(page, 's3', { x: 3333 });
  await pressSave(page);
  await expect(notices(page)).toContainText('copy.html was not saved: something else has changed it');
  expect(await picked()).toBe('theirs');
});

test.describe('on file://', () => {
  test('without the file, a download works and says that formatting was not kept', async ({ site, page }) => {
    await openAndMove(page, site.fileUrl('talk.html'));
    expect(await axeViolations(page)).toEqual([]);
    const { bytes } = await downloadOf(page, () => pressSave(page));
    expect(String(bytes)).toContain('data-x="1234"');
    await expect(notices(page)).toContainText('formatting was not kept');
  });

  test('the file is given by picker, drop or paste, and earlier edits carry over', async ({
    site,
    page,
    context,
  }) => {
    page.on('dialog', (dialog) => dialog.accept());
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    const path = site.path('talk.html');
    const paste = async () => {
      await page.evaluate((text) => navigator.clipboard.writeText(text), DECK);
      await page.keyboard.press('ControlOrMeta+v');
    };
    const pick = async () => {
      await page.evaluate(() => ((window as any).showOpenFilePicker = undefined));
      await choose(page, path, () => press(page, 'Use the original file…'));
    };
    for (const give of [pick, paste, () => dropFiles(page, [path])]) {
      await openAndMove(page, site.fileUrl('talk.html'));
      expect(await savedHtml(page)).not.toBe(MOVED);
      await give();
      await expect.poll(() => savedHtml(page)).toBe(MOVED);
    }
    await expect(notices(page)).toContainText('Save writes to it');
  });

  test('a file that is not this deck is refused with the reason', async ({ site, page }) => {
    await openAndMove(page, site.fileUrl('talk.html'));
    const before = await savedHtml(page);
    for (const [content, reason] of [
      [deckHtml('<div class="step" id="other">Quite another talk</div>'), 'other.html is not this deck'],
      ['<p>Hello', 'no steps'],
      [PIXEL_PNG, 'binary file'],
    ] as const) {
      await dropFiles(page, [site.write('other.html', content)]);
      await expect(notices(page)).toContainText(reason);
    }
    expect(await savedHtml(page)).toBe(before);
  });

  test("it saves in place through the file's handle, and merges what changed there", async ({
    site,
    page,
  }) => {
    const path = site.path('talk.html');
    // A headless browser refuses every request to write, so this handle reaches the file through the test.
    await page.exposeFunction('readDisk', () => readFileSync(path, 'utf8'));
    await page.exposeFunction('writeDisk', (bytes: number[]) => writeFileSync(path, Buffer.from(bytes)));
    await page.addInitScript(() => {
      const host = window as any;
      const createWritable = async (bytes: number[] = []) => ({
        write: (chunk: Uint8Array) => bytes.push(...chunk),
        close: () => host.writeDisk(bytes),
        abort() {},
      });
      const getFile = async () => new File([await host.readDisk()], 'talk.html');
      host.showOpenFilePicker = async () => [{ name: 'talk.html', getFile, createWritable }];
    });
    const giveAndSave = async () => {
      await chooseFromMenu(page, 'File', 'Use the original file');
      await press(page, 'Save');
      await expect(saveStatus(page)).toHaveText('Saved');
    };
    await openAndMove(page, site.fileUrl('talk.html'));
    await giveAndSave();
    expect(site.read('talk.html')).toBe(MOVED);

    const theirs = MOVED.replace('Slide 1', 'Theirs');
    site.write('talk.html', theirs);
    await move(page, 's3', { x: 2222 });
    await pressSave(page);
    await expect(notices(page)).toContainText('Nothing was saved yet');
    expect(site.read('talk.html')).toBe(theirs);
    await giveAndSave();
    expect(site.read('talk.html')).toBe(theirs.replace('2000', '2222'));
  });
});

test('the editor makes the same zip under edit, from a server and from a picked folder', async ({
  site,
  edit,
  page,
}) => {
  const extras = '<img alt="" src="a%20b.png"><a href="https://site.example/">far</a></h1>';
  const source = DECK.replace('</h1>', extras).replaceAll('src="impres', 'src="../impres');
  const path = site.write('talk/talk.html', source);
  for (const name of ['a b', 'unused']) site.write(`talk/${name}.png`, PIXEL_PNG);
  for (const url of [(await edit(path)).url, site.url('talk/talk.html'), site.fileUrl('talk/talk.html')]) {
    await openAndMove(page, url);
    const { name, bytes } = await downloadOf(page, async () => {
      await chooseFromMenu(page, 'File', 'Export a zip');
      if (url.startsWith('file:')) await choose(page, site.folder, () => press(page, 'Choose the folder…'));
    });
    const entries = unzipSync(bytes);
    expect([name, ...Object.keys(entries).sort()]).toEqual([
      'talk.zip',
      'impress.js',
      'talk/a b.png',
      'talk/talk.html',
    ]);
    expect(strFromU8(entries['talk/talk.html']!)).toMatch(/data-x="?1234/);
    expect(strFromU8(entries['talk/talk.html']!)).not.toContain('impresario');
    await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText(['https://site.example/']);
  }
  expect(await axeViolations(page)).toEqual([]);
});
