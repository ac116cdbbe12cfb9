import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { deckHtml } from './support/decks';
import { editorSettled, openEditor, savedHtml, stepsOf } from './support/editor';
import { expect, test } from './support/fixtures';

declare const ImpressJS: any;

for (const [name, limit] of [
  ['edit', 700_000],
  ['play', 25_000],
] as const) {
  test(`impresario.${name}.js is at most ${limit} bytes gzipped`, ({ site }) =>
    expect(gzipSync(readFileSync(site.path(`impresario.${name}.js`))).length).toBeLessThanOrEqual(limit));
}

for (const encoding of ['windows-1252', 'gbk']) {
  test(`the editor's own words do not take on a deck's ${encoding}`, async ({ page, site }) => {
    site.write(
      'talk.html',
      iconv.encode(deckHtml([''], { script: 'edit' }).replace('utf-8', encoding), encoding),
    );
    await page.goto(site.fileUrl('talk.html'));
    await expect(page.getByRole('button', { name: 'Use the original file…', exact: true })).toBeVisible();
  });
}

test('the two scripts on one page share the queue and the playback', async ({ page, site }) => {
  const html = deckHtml(['', 'data-x="1000"'], {
    script: 'play',
    after: 'ImpressJS.play(60000); ImpressJS.play(1000); ImpressJS.play()',
  });
  site.write(
    'talk.html',
    html.replace('</body>', '<script src="impresario.edit.js" data-start="present"></script></body>'),
  );
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(site.url('talk.html'));
  expect(await page.evaluate(() => ImpressJS.timeline().map(({ duration }) => duration))).toEqual([
    60_000, 1000,
  ]);
  const ended = page.evaluate(
    () =>
      new Promise((done) => document.addEventListener('impresario:end', (event: any) => done(event.detail))),
  );
  await page.evaluate(() => (ImpressJS.pause(), ImpressJS.seek(60_500), ImpressJS.resume()));
  expect(await ended).toEqual({ stopped: false });
  await page.keyboard.press('e');
  await editorSettled(page);
  await page.evaluate(() => ImpressJS.update('s2', { x: 1100 }));
  expect(await savedHtml(page)).toContain('data-x="1100"');
  expect(errors).toEqual([]);
});

test('character references in the source are read as the browser reads them', async ({ page, site }) => {
  const piece = fc.constantFrom(
    ...'&amp; &amp &not &notin; &notit; &#x41 &#66; &#0; &#150; &#x1F600; &fjlig; & &# &x; = ; a 1'.split(
      ' ',
    ),
  );
  const ids = fc.sample(fc.array(piece, { minLength: 1, maxLength: 4 }), { seed: 1, numRuns: 60 });
  const steps = ids.map(
    (pieces, index) =>
      `<div class="step" id="n${index}${pieces.join('')}" data-x="&#49;${index}">${pieces.join('')}</div>`,
  );
  const source = await openEditor(page, site, steps.join('\n'));
  for (const { id } of await stepsOf(page)) await page.evaluate((id) => ImpressJS.update(id, { y: 5 }), id);
  const saved = await savedHtml(page);
  expect(saved.match(/ data-y="5"/g)?.length).toBeGreaterThan(0);
  expect(saved.replaceAll(' data-y="5"', '')).toBe(source);
  await expect(page.locator('impresario-slide-list [role=option]').nth(1)).toContainText(
    await page.locator('.step').nth(1).textContent(),
  );
});
