import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { addTo, faultsOfAdding, faultsOfAddingAnywhere, WAYS } from '../../e2e/support/adding';
import { deckAround, idsOf, keyOf, reopened, savedSteps } from '../../e2e/support/structure';
import { type Deck, findStep, stepOf } from '../model/deck';
import { openDeck } from '../model/open';
import { ORIGIN } from '../placement/pose';
import { RELEASES } from '../placement/release';
import { blankClip } from '../structure/add';
import { clipOf } from '../structure/clips';
import { arrangedPoses } from './arrange';
import { landingWarning } from './landing';
import { fitOverview } from './overview';
import { insertBeside, insertInPlace } from './room';

const SIZE = { width: 900, height: 600 };
const slide = (id: string, place: string) =>
  `<div id="${id}" class="step" ${place}>${id.toUpperCase()}</div>`;
const view = (id: string, place: string) => `<div id="${id}" class="step" ${place}></div>`;
const at = (x: number, y = 0, scale = 1) => `data-x="${x}" data-y="${y}" data-scale="${scale}"`;
const open = (...steps: string[]) => deckAround(steps.join('\n'));
const places = (deck: Deck) =>
  reopened(deck)
    .steps.map(({ id, pose }) => `${id}@${pose.x},${pose.y}`)
    .join(' ');
const addAfter = (deck: Deck, id: string, follows = false) =>
  addTo(deck, keyOf(deck, id), 'new', SIZE, follows).deck;

describe('a row', () => {
  const ROW = [slide('a', at(0)), slide('b', at(2000))];

  test('is not pushed onto another slide', () => {
    expect(places(addAfter(open(...ROW, slide('c', at(0, 5000)), slide('d', at(4000))), 'a'))).toBe(
      'a@0,0 slide@0,690 b@2000,0 c@0,5000 d@4000,0',
    );
  });

  test('is not pushed from under a detail that lies on it', () => {
    const deck = addAfter(open(...ROW, slide('detail', at(2200, 100, 0.2))), 'a');
    expect(findStep(deck, 'b').pose.x).toBe(2000);
  });

  test('takes along the view of a slide that it pushes', () => {
    expect(places(addAfter(open(...ROW, view('close', at(2200, 100, 0.2)), slide('c', at(4000))), 'a'))).toBe(
      'a@0,0 slide@2000,0 b@4000,0 close@4200,100 c@6000,0',
    );
  });

  test('makes room after a view, which stays with its slide', () => {
    expect(
      places(addAfter(open(...ROW, view('close', at(2200, 100, 0.2)), slide('c', at(4000))), 'close')),
    ).toBe('a@0,0 b@2000,0 close@2200,100 slide@4000,0 c@6000,0');
  });

  test('widens an overview that showed every slide, and no other', () => {
    const whole = addAfter(fitOverview(open(...ROW), () => SIZE).deck, 'a');
    expect(places(whole)).toBe('a@0,0 slide@2000,0 b@4000,0 overview@2000,0');
    expect(findStep(whole, 'overview').pose.scale * 1024).toBeGreaterThan(4900);
    expect(findStep(whole, 'overview').pose.scale * 1024).toBeLessThan(5400);

    const part = open(...ROW, slide('far', at(0, 9000)), view('overview', at(1000, 0, 3)));
    expect(places(addAfter(part, 'a'))).toBe('a@0,0 slide@0,690 b@2000,0 far@0,9000 overview@1000,0');
  });
});

test('in a chain, a new slide does not take the place of a view', () => {
  const deck = open(
    slide('a', 'data-rel-x="2000"'),
    slide('b', ''),
    view('close', 'data-rel-x="-200" data-rel-y="100" data-scale="0.2"'),
    slide('c', 'data-rel-to="b" data-rel-x="2000" data-rel-y="0"'),
  );
  expect(places(addAfter(deck, 'b', true))).toBe('a@2000,0 b@4000,0 slide@6000,0 close@3800,100 c@8000,0');
});

test('a new slide does not stand between another and its camera', () => {
  const deck = open(slide('behind', `${at(1010)} data-z="-500"`), slide('a', `${at(0)} data-z="0"`));
  expect(places(addAfter(deck, 'a'))).toBe('behind@1010,0 a@0,0 slide@0,690');
});

test('a view that is copied with its slide shows the copy, and else what it showed', () => {
  const deck = open(
    slide('a', at(0)),
    view('near-a', at(100, 0, 0.2)),
    slide('b', at(2000)),
    view('near-b', at(2100, 0, 0.2)),
  );
  const clip = clipOf(deck, [keyOf(deck, 'near-a'), keyOf(deck, 'b'), keyOf(deck, 'near-b')]);
  expect(places(insertBeside(deck, keyOf(deck, 'near-b'), clip, () => SIZE).deck)).toContain(
    'near-a-2@100,0 b-2@4000,0 near-b-2@4100,0',
  );
});

test('a slide that is put at a place stays there if that is free, and else moves aside', () => {
  const deck = open(slide('a', at(0)));
  const putAt = (x: number) => {
    const clip = blankClip(deck, { pose: { ...ORIGIN, x }, title: 'New' });
    return places(insertInPlace(deck, keyOf(deck, 'a'), clip, () => SIZE).deck);
  };
  expect([putAt(3000), putAt(500)]).toEqual(['a@0,0 slide@3000,0', 'a@0,0 slide@1005,0']);
});

test('where views see every free place, it says so and still covers no slide', () => {
  const turns = ['y="90"', 'y="-90"', 'x="90"', 'x="-90"'];
  const source = [
    slide('a', at(0)),
    ...turns.map((turn, nth) => view(`v${nth}`, `${at(0)} data-rotate-${turn}`)),
  ];
  const deck = openDeck(Buffer.from(`<div id="impress" data-perspective="100">${source.join('')}</div>`));
  const { deck: added, warning } = addTo(deck, keyOf(deck, 'a'), 'new', SIZE);
  expect(places(added)).toMatch(/^a@0,0 slide@1010,0 /);
  expect(warning).toBe('Every free place is seen from some view, so this now shows in “v1”, “v2” and “v3”.');
});

describe('after the second view of a map', () => {
  const deck = openDeck(readFileSync('deck/cases/adding/map/index.html'));
  const size = { width: 1200, height: 675 };

  test('a new slide is the next step, and has the theme', () => {
    const added = addTo(deck, keyOf(deck, 'view-2'), 'new', size).deck;
    expect(idsOf(added)).toEqual(['your-talk', 'image-map', 'view', 'view-2', 'slide']);
    expect(findStep(added, 'slide').attributes.class).toBe('step slide lead');
  });

  test('a copy is the next step, and the same view', () => {
    const { deck: added, keys } = addTo(deck, keyOf(deck, 'view-2'), 'duplicate', size);
    expect(added.steps[4]).toBe(stepOf(added, keys[0]!));
    expect(reopened(added).steps[4]!.pose).toEqual(deck.steps[3]!.pose);
  });

  test('or after any other step, nothing is spoiled', () =>
    expect(faultsOfAddingAnywhere(deck, size)).toEqual([]));
});

test.each(readdirSync('examples'))('adding to %s spoils nothing', (name) => {
  expect(faultsOfAddingAnywhere(openDeck(readFileSync(`examples/${name}`)), SIZE)).toEqual([]);
});

test('adding to a generated deck spoils nothing', () => {
  const cell = fc.integer({ min: -2, max: 3 });
  const absolute = fc.tuple(cell, cell).map(([x, y]) => `data-x="${x * 1100}" data-y="${y * 800}"`);
  const relative = fc.constantFrom(
    '',
    '',
    'data-rel-x="1100" data-rel-y="0"',
    'data-rel-x="0" data-rel-y="800"',
    'data-rel-x="-1100"',
    'data-rel-x="1100" data-rel-rotate-z="30" data-rel-position="relative"',
    'data-rel-to="s0" data-rel-x="0" data-rel-y="1600"',
    'data-rel-z="-1500"',
  );
  const look = fc.constantFrom(
    '',
    '',
    '',
    '',
    '',
    'data-rotate="90"',
    'data-rotate="25"',
    'data-rotate-y="60"',
    'data-rotate-x="90" data-z="-400"',
    'data-scale="3"',
    'data-scale="0.25"',
  );
  const closeUp = fc.option(fc.tuple(fc.boolean(), fc.constantFrom(0.2, 0.5, 1.2)), {
    freq: 4,
    nil: undefined,
  });
  const steps = fc.array(fc.tuple(fc.oneof(absolute, relative, relative), look, closeUp, fc.boolean()), {
    minLength: 4,
    maxLength: 9,
  });
  const runs = fc.record({
    steps,
    release: fc.constantFrom('1.1', '2.0', 'master'),
    hasOverview: fc.boolean(),
    index: fc.nat(),
    way: fc.constantFrom(...WAYS),
    follows: fc.boolean(),
  });
  const property = fc.property(runs, ({ steps, release, hasOverview, index, way, follows }) => {
    const source = steps.flatMap(([place, turn, close, hasView], nth) => {
      const own = slide(`s${nth}`, `${nth === 0 ? 'data-rel-x="1100"' : place} ${turn}`);
      if (!close || !hasView) return [own];
      const spot = close[0]
        ? `data-rel-to="s${nth}" data-rel-x="150" data-rel-y="100"`
        : at(nth * 1100).replace(/data-scale.*/, '');
      return [own, view(`v${nth}`, `${spot} data-scale="${close[1]}"`)];
    });
    let deck = deckAround(source.join('\n'), { release: RELEASES[release] });
    if (hasOverview) deck = reopened(fitOverview(deck, () => SIZE).deck);
    expect(faultsOfAdding(deck, index % deck.steps.length, way, SIZE, follows), savedSteps(deck)).toEqual([]);
  });
  fc.assert(property, { seed: 24, numRuns: Number(process.env.PROPERTY_RUNS ?? 300) });
});

describe('a layout', () => {
  const warningFor = (deck: Deck, layout: 'row' | 'zoom-in', ...ids: string[]) => {
    const poses = arrangedPoses(deck, { layout, steps: ids.map((id) => findStep(deck, id)) }, () => SIZE);
    return landingWarning(deck, poses, poses, () => SIZE);
  };
  const column = ['a', 'b', 'c'].map((id, nth) => slide(id, at(0, nth * 1000)));

  test('names the slides that it lands on', () => {
    const deck = open(...column, slide('d', at(1200)), slide('e', at(2300)), slide('f', at(4000)));
    expect(warningFor(deck, 'row', 'a', 'b', 'c')).toBe('This layout puts slides on top of “D” and “E”.');
  });

  test('says nothing of views, of its own slides, or of what it lay on before', () => {
    const deck = open(...column, view('v', at(1000)), slide('backdrop', at(0, 0, 20)));
    expect([warningFor(deck, 'row', 'a', 'b'), warningFor(deck, 'zoom-in', 'a', 'b')]).toEqual([null, null]);
  });
});
