import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './support/builds';
import { savedHtml } from './support/editor';
import { press, visit } from './support/files';
import { expect, test } from './support/fixtures';

test('the draft, the clip and the takes that 0.2.0 left in the browser are all there', async ({
  page,
  site,
}) => {
  cpSync(join(PROJECT, 'deck/cases/stored-0.2.0'), site.folder, { recursive: true });
  site.write('blank.html', '');
  await page.goto(site.url('blank.html'));
  await page.evaluate(async (lines) => {
    const opening = indexedDB.open('impresario');
    opening.onupgradeneeded = () => opening.result.createObjectStore('decks');
    await new Promise((done) => (opening.onsuccess = done));
    const entries = opening.result.transaction('decks', 'readwrite').objectStore('decks');
    for (const { key, value, type, base64 } of lines.map((line) => JSON.parse(line))) {
      const bytes = Uint8Array.from(atob(base64 ?? ''), (letter) => letter.charCodeAt(0));
      entries.put(value ?? new Blob([bytes], { type }), key);
    }
    await new Promise((done) => (entries.transaction.oncomplete = done));
  }, site.read('browser.jsonl').trim().split('\n'));

  await visit(page, site.url('talk.html'));
  await press(page, 'Restore');
  await expect.poll(() => savedHtml(page)).toBe(site.read('talk.saved.html'));
  await expect(page.getByRole('img', { name: 'Waveform of music.wav' })).toBeVisible();

  await press(page, 'Review');
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText([/1\s+Intro/, /5\s+End/]);
  await press(page, 'Keep');
  await expect
    .poll(async () => (await savedHtml(page)).match(/voice\/[a-z]+-\d{8}-/g)?.map((src) => src.split('-')[0]))
    .toEqual(['voice/intro', 'voice/end']);
});
