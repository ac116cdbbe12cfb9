import fc from 'fast-check';
import { setPoses } from '../deck/model/deck';
import { detectRelease } from '../deck/placement/detect-release';
import { setPosesWithFollowers } from '../deck/model/follow';
import { openDeck } from '../deck/model/open';
import { changePose } from '../deck/placement/pose';
import { saveBytes } from '../deck/model/save';
import { readFileSync } from 'node:fs';
import { BUILDS } from './support/builds';
import { deckHtml } from './support/decks';
import { openEditor, savedHtml } from './support/editor';
import { expect, test } from './support/fixtures';
import { expectSamePoses, expectToReload, shownPoses } from './support/plain';

declare const ImpressJS: any;

const RUNS = Number(process.env.PROPERTY_RUNS ?? 40);

const pixels = fc.integer({ min: -30, max: 30 }).map((hundreds) => hundreds * 100);
const length = fc.oneof({ weight: 4, arbitrary: pixels }, fc.constantFrom('1w', '-0.5h', '12.5'));
const angle = fc.constantFrom(0, 15, -30, 45, 90, 180, 400);
const order = fc.constantFrom('xyz', 'zyx', 'yxz', 'y');

function stepAttributes(takesJunk: boolean) {
  const coordinate = takesJunk
    ? fc.oneof({ weight: 6, arbitrary: length }, fc.constantFrom('', '9px'))
    : pixels;
  const attribute = fc.oneof(
    { weight: 3, arbitrary: fc.tuple(fc.constantFrom('x', 'y', 'z'), coordinate) },
    { weight: 4, arbitrary: fc.tuple(fc.constantFrom('rel-x', 'rel-y', 'rel-z'), length) },
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom('rotate', 'rotate-x', 'rotate-y', 'rotate-z'), angle) },
    fc.tuple(fc.constantFrom('rel-rotate-x', 'rel-rotate-y', 'rel-rotate-z'), angle),
    fc.constantFrom(
      ['rel-position', 'relative'],
      ['rel-position', 'absolute'],
      ['rel-reset', ''],
      ['rel-reset', 'all'],
    ),
    fc.tuple(fc.constant('rel-to'), fc.constantFrom('s1', 's2', 's4', 'nope')),
    fc.oneof(
      fc.tuple(fc.constant('scale'), fc.constantFrom(0.5, 3)),
      fc.tuple(fc.constant('rotate-order'), order),
    ),
  );
  return fc
    .array(attribute, { maxLength: 4 })
    .map((pairs) => pairs.map(([name, value]) => `data-${name}="${value}"`).join(' '));
}

const place = fc.oneof(
  pixels,
  fc.integer({ min: -300_000, max: 300_000 }).map((hundredths) => hundredths / 100),
);

function edits(canReorder: boolean) {
  const fields = {
    x: place,
    y: place,
    z: place,
    rotateX: angle,
    rotateY: angle,
    rotateZ: angle,
    scale: fc.constantFrom(0.25, 1, 2.5),
  };
  const change = fc.record(
    { ...fields, ...(canReorder ? { rotateOrder: order } : {}) },
    { requiredKeys: [] },
  );
  return fc.array(fc.record({ index: fc.nat(), change, follows: fc.boolean() }), {
    minLength: 1,
    maxLength: 5,
  });
}

for (const build of BUILDS) {
  const release = detectRelease(readFileSync(build.path, 'utf8'))!;
  // Before 0.4 a value that is no number spoils the whole transform.
  const decks = fc.array(stepAttributes(release.configurable), { minLength: 2, maxLength: 8 });

  test(`${build.name} agrees with every saved deck`, async ({ page, site }) => {
    test.setTimeout(90_000 + RUNS * 1000);
    site.use(build);
    await fc.assert(
      fc.asyncProperty(decks, edits(release.plugins), async (steps, changes) => {
        const original = Buffer.from(deckHtml(steps));
        const opened = openDeck(original, { release });
        let deck = opened;
        for (const { index, change, follows } of changes) {
          const { key, pose } = deck.steps[index % steps.length];
          deck = (follows ? setPosesWithFollowers : setPoses)(
            deck,
            new Map([[key, changePose(pose, change)]]),
          );
        }
        const saved = Buffer.from(saveBytes(deck));
        site.write('talk.html', saved);
        await page.goto(site.url('talk.html'));
        const wanted = deck.steps.map(({ pose }) => pose);
        expectSamePoses(await shownPoses(page), wanted);

        const undone = setPoses(deck, new Map(opened.steps.map(({ key, pose }) => [key, pose])));
        expect(original.equals(saveBytes(undone))).toBe(true);

        let again: Uint8Array = saved;
        for (let count = 0; count < 50; count++) {
          const reopened = openDeck(again, { release });
          again = saveBytes(
            setPoses(reopened, new Map(reopened.steps.map(({ key }, index) => [key, wanted[index]]))),
          );
        }
        expect(Buffer.from(again).toString()).toBe(saved.toString());
      }),
      { seed: 20_12, numRuns: RUNS },
    );
  });

  test(`${build.name} reloads what the editor showed, and undo gives the original`, async ({
    page,
    site,
  }) => {
    site.use(build);
    await fc.assert(
      fc.asyncProperty(decks, edits(release.plugins), async (steps, changes) => {
        await page.goto('about:blank');
        const source = await openEditor(page, site, steps);
        await page.evaluate((changes) => {
          for (const { index, change } of changes) ImpressJS.update(index % ImpressJS.steps().length, change);
        }, changes);
        await expectToReload(page, site);
        await page.evaluate((count) => Array.from({ length: count }, () => ImpressJS.undo()), changes.length);
        expect(await savedHtml(page)).toBe(source);
      }),
      { seed: 7, numRuns: Math.ceil(RUNS / 10), endOnFailure: true },
    );
  });
}
