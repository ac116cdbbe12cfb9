import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deckAround, idsOf, keyOf, reopened, savedSteps } from '../../e2e/support/structure';
import type { Deck } from '../model/deck';
import { ORIGIN, type Pose } from '../placement/pose';
import {
  boundsOf,
  boxCorners,
  compose,
  dot,
  invert,
  poseMatrix,
  positionOf,
  rotationMatrix,
  subtract,
  transformPoint,
  type Vector,
} from '../placement/space';
import { blankClip } from '../structure/add';
import { clipOf } from '../structure/clips';
import { arrangedPoses } from './arrange';
import { layOut, type LayoutName, LAYOUTS, type LayoutItem } from './layouts';
import { fitOverview, overviewOf } from './overview';
import { insertBeside } from './room';

const SIZE = { width: 800, height: 500 };
const NAMES = Object.keys(LAYOUTS) as LayoutName[];
const equal = (count: number): LayoutItem[] =>
  Array.from({ length: count }, () => ({ pose: ORIGIN, size: SIZE }));
const positions = (poses: Pose[]) => poses.map(positionOf);

const mixedSlides = fc.array(
  fc.record({
    pose: fc
      .record({ scale: fc.constantFrom(0.5, 1, 1, 2), rotateZ: fc.nat(90) })
      .map((own) => ({ ...ORIGIN, x: 70, ...own })),
    size: fc.record({
      width: fc.integer({ min: 200, max: 1900 }),
      height: fc.integer({ min: 100, max: 1100 }),
    }),
  }),
  { minLength: 1, maxLength: 30, size: 'max' },
);

/** Whether a plane along one of either slide's own axes has one slide on each side. */
function areApart(one: LayoutItem, other: LayoutItem): boolean {
  const isBeyond = (from: LayoutItem, to: LayoutItem) => {
    const { min, max } = boundsOf(
      boxCorners(compose(invert(poseMatrix(from.pose)), poseMatrix(to.pose)), to.size),
    );
    return [from.size.width / 2, from.size.height / 2, 0].some(
      (half, axis) => min[axis]! > half || max[axis]! < -half,
    );
  };
  return isBeyond(one, other) || isBeyond(other, one);
}

test.each(NAMES.filter((name) => name !== 'zoom-in'))(
  '%s keeps slides of any size apart, and the first in place',
  (name) => {
    const settings = fc.record({
      gap: fc.integer({ min: 20, max: 400 }),
      upright: fc.boolean(),
      snake: fc.boolean(),
      box: fc.boolean(),
      arc: fc.integer({ min: 30, max: 360 }),
      angle: fc.integer({ min: 30, max: 180 }),
    });
    const property = fc.property(mixedSlides, settings, (slides, given) => {
      const placed = layOut(name, slides, given).map((pose, index) => ({ ...slides[index]!, pose }));
      expect(placed[0]!.pose).toMatchObject({ x: 70, y: 0, z: 0, rotateZ: 0 });
      expect(
        placed.every((one, index) => placed.slice(0, index).every((other) => areApart(one, other))),
      ).toBe(true);
      expect(layOut(name, placed, given)).toEqual(placed.map(({ pose }) => pose));
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  },
);

test('a row is spaced by the sizes and scales', () => {
  const slides = [
    ...equal(1),
    { pose: { ...ORIGIN, scale: 2 }, size: { width: 300, height: 9 } },
    ...equal(1),
  ];
  expect(layOut('row', slides, { gap: 50 }).map(({ x }) => x)).toEqual([0, 750, 1500]);
  expect(layOut('row', slides, { gap: 50, sameScale: true }).map(({ x }) => x)).toEqual([0, 600, 1200]);
});

test('a grid can snake', () => {
  expect(positions(layOut('grid', equal(4), { snake: true }))).toEqual([
    [0, 0, 0],
    [900, 0, 0],
    [900, 600, 0],
    [0, 600, 0],
  ]);
});

test.each(['cube', 'carousel'] as const)('the faces of a %s look away from its middle', (name) => {
  const poses = layOut(name, equal(6));
  const { centre } = boundsOf(positions(poses));
  for (const pose of poses) {
    const outwards = subtract(positionOf(pose), centre);
    expect(dot(transformPoint(rotationMatrix(pose), [0, 0, 1]), outwards)).toBeCloseTo(
      Math.hypot(...outwards),
      0,
    );
  }
});

test('the pages of a book have their left edges on one spine', () => {
  for (const pose of layOut('book', equal(9), { gap: 0, angle: 70 })) {
    const [x, , z] = boxCorners(poseMatrix(pose), SIZE)[0]!;
    expect(Math.hypot(x + 400, z)).toBeLessThan(1);
  }
});

test('zoom-in puts each slide inside the one before, and starts afresh before it gets too small', () => {
  const poses = layOut('zoom-in', equal(6), { ratio: 10, levels: 10 });
  expect(poses.map(({ scale }) => scale)).toEqual([1, 0.1, 0.01, 0.001, 1, 0.1]);
  for (const index of [1, 2, 3, 5]) {
    const corners = boxCorners(
      compose(invert(poseMatrix(poses[index - 1]!)), poseMatrix(poses[index]!)),
      SIZE,
    );
    expect(corners.every(([x, y]: Vector) => Math.abs(x) < 400 && Math.abs(y) < 250)).toBe(true);
  }
});

const steps = (...attributes: string[]) =>
  attributes.map((each, index) => `<div id="s${index}" class="step" ${each}>${index}</div>`).join('\n');

describe('the overview', () => {
  test('is added once and then updated', () => {
    const { deck, key } = fitOverview(
      deckAround(steps('data-x=0', 'data-x=2000 data-rotate=90')),
      () => SIZE,
    );
    expect(reopened(deck).steps[2]).toMatchObject({ id: 'overview', pose: { x: 925, y: 0, scale: 2.74 } });
    expect(fitOverview(deck, () => SIZE)).toEqual({ deck, key });
  });

  test('is not an agenda of that name', () => {
    const deck = deckAround(`${steps('data-x=0')}<div id="overview" class="step" data-x=900>Agenda</div>`);
    expect(overviewOf(deck)).toBeUndefined();
    expect(idsOf(fitOverview(deck, () => SIZE).deck)).toEqual(['s0', 'overview', 'overview-2']);
  });

  test('frames a slide that only its styles fill, where the page draws it', () => {
    const deck = deckAround(`${steps('data-x=0')}<div class="step"></div>`);
    const corners = boxCorners(poseMatrix({ ...ORIGIN, x: 4000 }), SIZE);
    const fitted = fitOverview(deck, ({ id }) => (id === 's0' ? SIZE : { ...SIZE, isBlank: false, corners }));
    expect(fitted.deck.steps[2]!.pose.x).toBe(2000);
  });

  test('of another name is left where it is by a layout', () => {
    const deck = deckAround(`${steps('', '')}<div id="all" class="step" data-scale="9"></div>`);
    expect(arrangedPoses(deck, { layout: 'row' }, () => SIZE).has(keyOf(deck, 'all'))).toBe(false);
  });

  test('stays out of a layout and frames it', () => {
    const deck = deckAround(`${steps('', '', '')}<div id="overview" class="step"></div>`);
    const poses = arrangedPoses(deck, { layout: 'row' }, () => SIZE);
    expect([...poses.values()].map(({ x }) => x)).toEqual([0, 900, 1800, 900]);
  });
});

describe('making room', () => {
  const addAfter = (deck: Deck, id: string) => {
    const after = keyOf(deck, id);
    const clip = blankClip(deck, { after, pose: ORIGIN, title: 'New' });
    return insertBeside(deck, after, clip, () => SIZE).deck;
  };
  const places = (deck: Deck) =>
    reopened(deck)
      .steps.map(({ pose }) => `${pose.x},${pose.y}`)
      .join(' ');
  const at = (...spots: string[]) =>
    deckAround(steps(...spots.map((spot) => spot.replace(/(.*),/, 'data-x=$1 data-y='))));

  test.each([
    [
      'moves the rest of the row and no other',
      ['0,0', '1000,0', '2000,0', '0,700'],
      's0',
      '0,0 1000,0 2000,0 3000,0 0,700',
    ],
    [
      'carries a row on at its end',
      ['0,0', '1000,0', '0,700', '1000,700'],
      's1',
      '0,0 1000,0 2000,0 0,700 1000,700',
    ],
    ['works down a column', ['0,0', '0,600'], 's0', '0,0 0,600 0,1200'],
    ['fills a hole', ['0,0', '1000,0', '3000,0'], 's1', '0,0 1000,0 2000,0 3000,0'],
    ['avoids a slide that is in the way', ['900,0', '5000,3000', '0,0'], 's2', '900,0 5000,3000 0,0 0,560'],
    [
      'goes up where that is nearer',
      ['0,560', '900,0', '5000,9000', '0,0'],
      's3',
      '0,560 900,0 5000,9000 0,0 0,-560',
    ],
  ])('%s', (_, spots, id, expected) => expect(places(addAfter(at(...spots), id))).toBe(expected));

  test('touches no other tag of a relative row', () => {
    const source = steps('data-rel-x="1000"', '', '');
    const added = '<div id="slide" class="step"><h2>New</h2></div>\n';
    expect(savedSteps(addAfter(deckAround(source), 's1'))).toBe(source.replace('<div id="s2"', `${added}$&`));
  });

  test('is as wide as several copies need', () => {
    const deck = at('0,0', '1000,0', '2000,0');
    const clip = clipOf(deck, [keyOf(deck, 's0'), keyOf(deck, 's1')]);
    expect(places(insertBeside(deck, keyOf(deck, 's1'), clip, () => SIZE).deck)).toBe(
      '0,0 1000,0 2000,0 3000,0 4000,0',
    );
  });
});
