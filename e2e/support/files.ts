import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { deckHtml, type DeckOptions } from './decks';
import { editorSettled, type Point, savedHtml } from './editor';

/** Three slides in a row, with formatting and text that a careless save would lose. */
export function fussyDeck(options?: DeckOptions): string {
  return deckHtml([`data-x='0'`, 'data-x=1000   data-y="0"', 'data-x="2000" data-y="0"'], options)
    .replace('Slide 1', 'Slide 1 &mdash; Привет 日本語 🙂<!-- note -->')
    .replaceAll('\n', '\r\n');
}

export async function visit(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await editorSettled(page);
  await savedHtml(page);
}

export const move = (page: Page, id: string, pose: object) =>
  page.evaluate(([id, pose]) => (window as any).ImpressJS.update(id, pose), [id, pose]);

/** A slide's pose, or nothing while the page is reloading. */
export const poseNow = (page: Page, id: string) =>
  page
    .evaluate((id) => (window as any).ImpressJS.steps().find((step: any) => step.id === id), id)
    .catch(() => ({}));

export const notices = (page: Page) => page.locator('impresario-notices');
export const saveStatus = (page: Page) => page.locator('impresario-file-chip [role=status]');
export const pressSave = (page: Page) => page.keyboard.press('ControlOrMeta+s');
export const press = (page: Page, name: string) =>
  page.getByRole('button', { name, exact: true }).last().click();

export async function downloadOf(page: Page, cause: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent('download'), cause()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function choose(
  page: Page,
  paths: string | string[],
  cause: () => Promise<unknown>,
): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), cause()]);
  await chooser.setFiles(paths);
}

/** Drops real files or folders, as from the desktop. */
export async function dropFiles(page: Page, files: string[], at: Point = { x: 600, y: 150 }): Promise<void> {
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', {
      type,
      ...at,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
}

/** Takes the File System Access API away, as in Firefox and Safari. */
export const withoutPickers = (page: Page) =>
  page.addInitScript(() => {
    Object.assign(window, { showOpenFilePicker: undefined, showSaveFilePicker: undefined });
    delete (DataTransferItem.prototype as any).getAsFileSystemHandle;
  });

/** The drafts that the browser holds for this origin. */
export const storedDrafts = (page: Page): Promise<any[]> =>
  page.evaluate(async () => {
    const result = (request: IDBRequest) =>
      new Promise<any>((done) => (request.onsuccess = () => done(request.result)));
    const database = await result(indexedDB.open('impresario'));
    const values = await result(database.transaction('decks').objectStore('decks').getAll());
    return values.filter((value: any) => 'format' in value);
  });
