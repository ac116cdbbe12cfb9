import type { Page } from '@playwright/test';
import { test } from './support/edit-command';
import { axeViolations, poseOf, savedHtml } from './support/editor';
import {
  downloadOf,
  fussyDeck,
  move,
  notices,
  press,
  pressSave,
  saveStatus,
  storedDrafts,
  visit,
} from './support/files';
import { expect } from './support/fixtures';

const DECK = fussyDeck({ script: 'edit' });
const moved = (source: string) => source.replace('data-x=1000', 'data-x=1234');
const draftCount = (page: Page) => expect.poll(async () => (await storedDrafts(page)).length);

test('unsaved work warns on leaving, and is offered after a reload', async ({ site, page }) => {
  const questions: string[] = [];
  page.on('dialog', (dialog) => (questions.push(dialog.type()), dialog.accept()));
  site.write('talk.html', DECK);
  await visit(page, site.url('talk.html'));
  await page.mouse.click(600, 150);
  await move(page, 's2', { x: 1234 });
  await page.reload();
  expect(questions).toEqual(['beforeunload']);
  await expect(notices(page)).toContainText('There are unsaved edits from');
  await expect(notices(page)).not.toContainText('changed since');
  expect(await axeViolations(page)).toEqual([]);
  expect(await savedHtml(page)).toBe(DECK);
  await press(page, 'Restore');
  await expect.poll(() => savedHtml(page)).toBe(moved(DECK));

  // An edit that is taken back by hand leaves nothing to keep or to warn of.
  await move(page, 's2', { x: 1000 });
  await expect(saveStatus(page)).toHaveText('');
  await draftCount(page).toBe(0);
  await page.reload();
  expect(questions).toHaveLength(1);
});

test('a draft outlives a crash of the tab and of the server', async ({ site, edit, page, context }) => {
  const first = await edit(site.write('talk.html', DECK), { args: [] });
  await visit(page, first.url);
  await move(page, 's2', { x: 1234 });
  await expect.poll(() => storedDrafts(page)).toMatchObject([{ format: 1 }]);
  void (await context.newCDPSession(page)).send('Page.crash').catch(() => {});
  await page.waitForEvent('crash');
  await first.stop('SIGKILL');

  const next = await context.newPage();
  await visit(next, (await edit('talk.html', { args: [] })).url);
  await press(next, 'Restore');
  await expect(saveStatus(next)).toHaveText('Unsaved');
  await pressSave(next);
  await expect.poll(() => site.read('talk.html')).toBe(moved(DECK));
  await draftCount(next).toBe(0);
});

for (const address of ['url', 'fileUrl'] as const) {
  test(`a draft for a file that has changed says so (${address})`, async ({ site, page }) => {
    page.on('dialog', (dialog) => dialog.accept());
    site.write('talk.html', DECK);
    await visit(page, site[address]('talk.html'));
    await move(page, 's2', { x: 1234 });
    await draftCount(page).toBe(1);
    await page.reload();
    await expect(notices(page)).toContainText('unsaved edits');
    await expect(notices(page)).not.toContainText('changed since');
    site.write('talk.html', DECK.replace('2000', '3000'));
    await page.reload();
    await expect(notices(page)).toContainText('The file has changed since');
    await press(page, 'Restore');
    await expect.poll(() => poseOf(page, 's2')).toMatchObject({ x: 1234 });
    expect(await poseOf(page, 's3')).toMatchObject({ x: 3000 });
  });
}

test("an open tab's draft is its own, and a closed one's can be discarded", async ({
  site,
  page,
  context,
}) => {
  site.write('talk.html', DECK);
  site.write('other.html', DECK);
  await visit(page, site.url('talk.html'));
  await move(page, 's2', { x: 1234 });
  const second = await context.newPage();
  await visit(second, site.url('talk.html'));
  await move(second, 's3', { x: 2222 });
  await draftCount(second).toBe(2);
  await expect(notices(second)).not.toContainText('unsaved edits');
  await page.close();
  await second.close();

  const third = await context.newPage();
  await visit(third, site.url('other.html'));
  await draftCount(third).toBe(2);
  await expect(notices(third)).not.toContainText('unsaved edits');
  await visit(third, site.url('talk.html'));
  await press(third, 'Discard');
  await draftCount(third).toBe(1);
  await press(third, 'Restore');
  await expect.poll(() => savedHtml(third)).toBe(moved(DECK));
});

test("a download put in the file's place ends the draft", async ({ site, page }) => {
  site.write('talk.html', DECK);
  await visit(page, site.url('talk.html'));
  await move(page, 's2', { x: 1234 });
  site.write('talk.html', (await downloadOf(page, () => pressSave(page))).bytes);
  await expect(saveStatus(page)).toHaveText('Downloaded');
  await draftCount(page).toBe(1);
  await page.reload();
  await draftCount(page).toBe(0);
  await expect(notices(page)).not.toContainText('unsaved edits');
});

test('where the browser keeps no drafts, an outside change does not reload unasked', async ({
  site,
  edit,
  page,
}) => {
  await page.addInitScript(() => Object.defineProperty(window, 'indexedDB', { value: undefined }));
  await visit(page, (await edit(site.write('talk.html', DECK))).url);
  await move(page, 's2', { x: 1234 });
  await expect(notices(page)).toContainText('would not keep a draft');
  site.write('talk.html', `${DECK} `);
  await expect(notices(page)).toContainText('cannot carry your edits');
  expect(await savedHtml(page)).toBe(moved(DECK));
});
