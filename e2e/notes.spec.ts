import { readdirSync, readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { findProgram } from '../host/browser/program/find-browser';
import { deckHtml } from './support/decks';
import { test } from './support/edit-command';
import { axeViolations, chooseFromMenu, openEditor, savedHtml, select } from './support/editor';
import { choose, dropFiles, notices, press, pressSave, saveStatus, visit } from './support/files';
import { expect } from './support/fixtures';
import { durations, toneFile } from './support/timing';

const field = (page: Page) => page.getByRole('textbox', { name: 'Notes' });
const panel = (page: Page) => page.locator('impresario-notes-panel');
const undo = (page: Page) => page.evaluate('ImpressJS.undo()');

async function writeNotes(page: Page, id: string, text: string): Promise<void> {
  await select(page, id);
  await page.getByRole('tab', { name: 'Notes' }).click();
  await field(page).fill(text);
  await field(page).blur();
}

test('notes keep their markup, stay text and stay hidden, and time their slides', async ({ page, site }) => {
  const source = await openEditor(
    page,
    site,
    `<div id="a" class="step"><h1>One</h1><div class="notes">Say <em>this</em> first</div></div>
<div id="b" class="step" data-x="1000"><h1>Two</h1></div>
<div id="c" class="step" data-x="2000"><h1>Three</h1></div>
<div id="d" class="step" data-x="3000"><h1>Four</h1></div>
<div id="e" class="step" data-x="4000"><h1>Five</h1><p class="notes">A footnote</p></div>`,
    {
      css: '#c div { display: flex } #d .notes { display: none } #e .notes { color: gray }',
      after: 'document.querySelector("#b h1").append(" as drawn")',
    },
  );
  await select(page, 'a');
  await chooseFromMenu(page, 'Slide', 'Edit notes');
  await expect(field(page)).toBeFocused();
  await expect(field(page)).toHaveValue('Say this first');
  await writeNotes(page, 'a', 'Do say this, first of all');
  await writeNotes(page, 'b', `<img src=x onerror="alert(1)"> & ${'word '.repeat(20)}`);
  await writeNotes(page, 'c', 'c');
  await writeNotes(page, 'd', 'd');
  await writeNotes(page, 'e', 'A note');
  await expect(panel(page)).toContainText('The audience can see these notes');
  await press(page, 'Hide them');
  const html = await savedHtml(page);
  for (const written of [
    '<div class="notes" hidden>Do say <em>this,</em> first of all</div>',
    '<div class="notes" hidden>&lt;img src=x onerror="alert(1)"&gt; &amp; word ',
    '<div class="notes" hidden style="display:none!important">c</div>',
    '<div class="notes">d</div>',
    '<p class="notes" hidden>A note</p>',
  ])
    expect(html).toContain(written);
  await expect(page.locator('#impress .notes')).toHaveCount(5);
  await expect(page.locator('#impress .notes:visible')).toHaveCount(0);
  await expect(page.locator('#b h1'), 'what a script drew stays').toHaveText('Two as drawn');

  await select(page, 'a');
  await page.getByLabel('Words a minute').fill('60');
  await page.keyboard.press('Enter');
  await expect(panel(page)).toContainText('6 words, 0:06 to say');
  await press(page, 'Time this slide');
  expect(await durations(page)).toEqual([6000, 5000, 5000, 5000, 5000]);
  await press(page, 'Time all slides');
  expect(await durations(page)).toEqual([6000, 26_000, 1300, 1300, 2000]);
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    expect(await axeViolations(page)).toEqual([]);
  }
  for (let count = 0; count < 8; count++) await undo(page);
  expect(await savedHtml(page)).toBe(source);
  await expect(field(page)).toHaveValue('Say this first');
});

test('picked clips are stored beside the deck, and follow their slides', async ({ page, site, edit }) => {
  site.write('deck/talk.html', deckHtml(['', 'data-x="1000"']).replace('impress.js', '../impress.js'));
  site.write('deck/my #1.wav', 'another file');
  site.write('deck/whole.wav', toneFile(20));
  const server = await edit('deck/talk.html');
  await visit(page, server.url);
  const clips = async () =>
    (await savedHtml(page))
      .match(/id="[^"]*"[^>]* data-narration="[^"]*"/g)
      ?.map((tag) => tag.replace(/id="(.*?)".*="(.*)"/, '$1 $2'));

  const box = (await page.getByRole('button', { name: /^Slide 2,/ }).boundingBox())!;
  await dropFiles(page, [site.write('my #1.wav', toneFile(3))], { x: box.x + 20, y: box.y + 20 });
  await expect(page.getByRole('img', { name: 'Waveform of my #1-2.wav' })).toBeVisible();
  expect([await clips(), await durations(page)]).toEqual([['s2 my%20%231-2.wav'], [5000, 3500]]);
  expect(site.read('deck/my #1.wav')).toBe('another file');

  await select(page, 's2');
  await page.getByLabel('Duration of slide 2').fill('2');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('img', { name: /my #1-2.wav, which is 1 s too long/ })).toBeVisible();
  await chooseFromMenu(page, 'Slide', 'Earlier');
  await chooseFromMenu(page, 'Edit', 'Duplicate');
  await expect.poll(clips).toEqual(['s2 my%20%231-2.wav', expect.stringMatching(/^s2.+ my%20%231-2.wav$/)]);
  await undo(page);

  // A file that is beside the deck already is not copied.
  await choose(page, site.path('deck/whole.wav'), () => press(page, 'Narration…'));
  await expect.poll(() => durations(page)).toEqual([2000, 18_000]);
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');
  await page.reload();
  await expect(page.getByRole('img', { name: /^Waveform of/ })).toHaveCount(2);
  expect(await clips()).toEqual(['impress whole.wav', 's2 my%20%231-2.wav']);
  expect(readdirSync(site.path('deck')).sort()).toEqual([
    'my #1-2.wav',
    'my #1.wav',
    'talk.html',
    'whole.wav',
  ]);
  await press(page, 'Remove the narration');
  await expect(page.getByRole('img', { name: /^Waveform of/ })).toHaveCount(1);

  const stored = async (name: string, body: string | Uint8Array) =>
    String((await server.call(`clips?take&name=${encodeURIComponent(name)}`, { method: 'POST', body })).body);
  expect(await stored('../page.html', toneFile(1))).toBe('{"name":"voice/page.wav"}');
  expect(await stored('page.wav', '<script></script>')).toContain('it is not WAV');
});

test('the notes are spoken from the editor, as one undo step', async ({ page, site, edit }) => {
  test.skip(!findProgram('espeak-ng'), 'espeak-ng is not installed');
  site.write('talk.html', deckHtml(['', 'data-x="1000"']));
  await visit(page, (await edit('talk.html')).url);
  await chooseFromMenu(page, 'Timing', 'Speak the notes');
  await expect(notices(page)).toContainText('No slide has notes yet');
  await writeNotes(page, 's2', 'Good morning.');
  const before = await savedHtml(page);
  await press(page, 'Speak the notes…');
  await expect(page.getByRole('dialog').getByLabel('Voice')).toBeVisible();
  expect(await axeViolations(page)).toEqual([]);
  await press(page, 'Speak');
  await expect(page.getByRole('img', { name: /^Waveform of [^,]*$/ })).toBeVisible();
  const [, src] = /id="s2"[^>]* data-narration="(.*?)"/.exec(await savedHtml(page))!;
  expect(readFileSync(site.path(src!)).length).toBeGreaterThan(1000);
  expect((await durations(page))[0]).toBe(5000);
  await undo(page);
  expect(await savedHtml(page)).toBe(before);
});
