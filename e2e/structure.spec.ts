import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { indexOfKey } from '../deck/model/deck';
import { detectRelease } from '../deck/placement/detect-release';
import { openDeck } from '../deck/model/open';
import { saveBytes } from '../deck/model/save';
import { BUILDS } from './support/builds';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';
import { presentedSteps } from './support/presented';
import { editLists, tangledSteps, withEdit } from './support/structure';

for (const build of BUILDS) {
  test(`after structural edits, ${build.name} shows each old step where it was`, async ({ page, site }) => {
    site.use(build);
    const release = detectRelease(readFileSync(build.path, 'utf8'));
    const complaints: string[] = [];
    page.on(
      'console',
      (message) => /rel plugin|goto plugin/.test(message.text()) && complaints.push(message.text()),
    );
    let count = 0;
    const show = async (bytes: Uint8Array) => {
      site.write(`${++count}.html`, bytes);
      await page.goto(site.url(`${count}.html`));
      return presentedSteps(page);
    };

    for (const [steps, edits] of fc.sample(fc.tuple(tangledSteps, editLists), { seed: 5, numRuns: 12 })) {
      const base = openDeck(Buffer.from(deckHtml(steps)), { release });
      const deck = edits.filter(([name]) => name !== 'place').reduce(withEdit, base);
      const [before, after] = [await show(saveBytes(base)), await show(saveBytes(deck))];
      expect(after.map(({ id }) => id)).toEqual(deck.steps.map(({ id }) => id));
      deck.steps.forEach(({ key, pose: { x, y, z } }, index) => {
        const old = before[indexOfKey(base, key)];
        expect(after[index]).toMatchObject(old ? { matrix: old.matrix } : { x, y, z });
      });
      const dangling = await page.$$eval(
        'a',
        (links) => links.filter(({ hash }) => !document.getElementById(hash.slice(2))).length,
      );
      expect({ dangling, complaints }).toEqual({ dangling: 0, complaints: [] });
    }
  });
}
