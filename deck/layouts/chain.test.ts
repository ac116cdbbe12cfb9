import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deckAround, keyOf, reopened, savedSteps } from '../../e2e/support/structure';
import { type Deck, stepOf } from '../model/deck';
import { ORIGIN, type Pose, samePose } from '../placement/pose';
import { RELEASES } from '../placement/release';
import { blankClip } from '../structure/add';
import { clipOf, copySteps, readClip } from '../structure/clips';
import { overlap } from './overlap';
import { insertBeside } from './room';

const SIZE = { width: 600, height: 320 };
const sourceOf = (places: string[]) =>
  places.map((place, at) => `<div class="step" id="${'abcdefghij'[at]}"${place && ` ${place}`}>X</div>`);
const open = (places: string[], release: keyof typeof RELEASES = '1.1') =>
  deckAround(sourceOf(places).join('\n'), { release: RELEASES[release] });

const CLIPS = {
  new: (deck: Deck, after: number) =>
    blankClip(deck, { after, pose: stepOf(deck, after).pose, title: 'New' }),
  duplicate: (deck: Deck, after: number) => clipOf(deck, [after]),
  paste: (deck: Deck) => readClip(deck, copySteps(deck, [deck.steps[0]!.key, deck.steps.at(-1)!.key])),
};
const WAYS = Object.keys(CLIPS) as (keyof typeof CLIPS)[];

const insert = (deck: Deck, id: string, way: keyof typeof CLIPS, laterFollow = true) =>
  insertBeside(deck, keyOf(deck, id), CLIPS[way](deck, keyOf(deck, id)), () => SIZE, { laterFollow });
const places = (deck: Deck) => reopened(deck).steps.map(({ pose }) => `${pose.x},${pose.y}`);
const oldLines = (deck: Deck) =>
  savedSteps(deck)
    .split('\n')
    .filter((line) => / id="[a-j]"/.test(line));
const lieOnEachOther = (one: Partial<Pose>, other: Partial<Pose>) =>
  overlap({ pose: { ...ORIGIN, ...one }, size: SIZE }, { pose: { ...ORIGIN, ...other }, size: SIZE });
const landedOn = ({ deck, keys }: { deck: Deck; keys: number[] }) =>
  deck.steps
    .filter(
      ({ key, pose }) =>
        !keys.includes(key) && keys.some((added) => lieOnEachOther(stepOf(deck, added).pose, pose)),
    )
    .map(({ id }) => id);

const CORNER = ['data-x="0" data-y="0"', 'data-rel-x="800"', '', 'data-rel-x="0" data-rel-y="500"', ''];
const ARC = [
  'data-rel-position="relative" data-x="0" data-y="0"',
  'data-rel-x="800" data-rel-rotate-z="30"',
  '',
  '',
  '',
];

test.each([
  [{ x: 599 - 5 }, true],
  [{ x: 600 }, false],
  [{ y: 400 }, false],
  [{ y: 400, rotateZ: 90 }, true],
  [{ x: 520, y: 380, rotateZ: -45 }, false],
  [{ z: -200 }, false],
  [{ rotateY: 90 }, true],
  [{ x: 300, z: -300, rotateY: 90 }, false],
  [{ x: 250, scale: 0.01 }, true],
])('a slide at %o lies on one at the origin: %s', (pose, expected) => {
  expect([lieOnEachOther({}, pose), lieOnEachOther(pose, {})]).toEqual([expected, expected]);
});

describe('inserting into a chain', () => {
  test.each(['new', 'duplicate'] as const)(
    'a %s slide moves the later ones on, round a corner too',
    (way) => {
      for (const id of ['a', 'b']) {
        const { deck } = insert(open(CORNER), id, way);
        expect(places(deck).join(' ')).toBe('0,0 800,0 1600,0 2400,0 2400,500 2400,1000');
        expect(oldLines(deck)).toEqual(sourceOf(CORNER));
      }
    },
  );

  test('pasted slides give up their own offsets', () => {
    const { deck } = insert(open(CORNER), 'b', 'paste');
    expect(places(deck).join(' ')).toBe('0,0 800,0 1600,0 2400,0 3200,0 3200,500 3200,1000');
    expect(oldLines(deck)).toEqual(sourceOf(CORNER));
  });

  test.each(['a', 'b', 'e'])('a new slide after %s carries an arc on', (id) => {
    const { deck } = insert(open(ARC, '2.0'), id, 'new');
    expect(reopened(deck).steps.map(({ pose }) => pose)).toEqual(
      open([...ARC, ''], '2.0').steps.map(({ pose }) => pose),
    );
    expect(oldLines(deck)).toEqual(sourceOf(ARC));
  });

  test('without followers the arc stays, and the new slide is on none of it', () => {
    const before = open(ARC, '2.0');
    const inserted = insert(before, 'b', 'new', false);
    expect(landedOn(inserted)).toEqual([]);
    for (const { key, pose } of before.steps) expect(stepOf(inserted.deck, key).pose).toEqual(pose);
  });

  test('turns with the chain where going straight on is taken', () => {
    const source = [...CORNER, 'data-x="2400" data-y="0"'];
    const { deck } = insert(open(source), 'c', 'new');
    expect(places(deck).join(' ')).toBe('0,0 800,0 1600,0 1600,500 1600,1000 1600,1500 2400,0');
    expect(oldLines(deck)).toEqual(sourceOf(source));
  });

  test('leaves a chain whose slides overlap as it is, and adds to no pile', () => {
    expect(places(insert(open(['', 'data-rel-x="100"', '']), 'b', 'new').deck).join(' ')).toBe(
      '0,0 100,0 100,360 200,0',
    );
  });

  test('keeps every other tag of any chain that has room', () => {
    const link = fc.constantFrom(
      '',
      '',
      'data-rel-x="900"',
      'data-rel-x="1w" data-rel-y="0"',
      'data-rel-x="800" data-rel-y="500"',
      'data-rel-z="-700"',
      'data-rel-rotate-z="5"',
      'data-rel-rotate-y="-5"',
      'data-rotate="10"',
    );
    const chains = fc.record({
      first: fc.constantFrom('data-x="0"', 'data-rel-position="relative"'),
      links: fc.array(link, { minLength: 1, maxLength: 6 }),
      release: fc.constantFrom('1.0', '1.1', '2.0', 'master'),
      at: fc.nat(),
      way: fc.constantFrom(...WAYS),
    });
    const property = fc.property(chains, ({ first, links, release, at, way }) => {
      const source = [first, 'data-rel-x="1000"', ...links];
      const before = open(source, release);
      const inserted = insert(before, before.steps[at % (source.length - 1)]!.id, way);
      expect(oldLines(inserted.deck)).toEqual(sourceOf(source));
      expect(landedOn(inserted)).toEqual([]);
      const reloaded = reopened(inserted.deck).steps;
      expect(inserted.deck.steps.every(({ pose }, nth) => samePose(pose, reloaded[nth]!.pose, 0.02))).toBe(
        true,
      );
    });
    fc.assert(property, { seed: 14, numRuns: 200 });
  });
});

test('a new slide lands on no other, however they are turned and scaled', () => {
  const cell = fc.integer({ min: -3, max: 3 });
  const spot = fc.tuple(
    cell,
    cell,
    fc.constantFrom(0, 0, 30, 90, 135),
    fc.constantFrom(0, 0, 60),
    fc.constantFrom(1, 1, 0.5, 3),
  );
  const spots = fc.array(spot, { minLength: 2, maxLength: 9 });
  const property = fc.property(
    spots,
    fc.nat(),
    fc.constantFrom(...WAYS),
    fc.boolean(),
    (all, at, way, follows) => {
      const before = open(
        all.map(
          ([x, y, turn, tilt, scale]) =>
            `data-x="${x * 700}" data-y="${y * 400}" data-rotate="${turn}" data-rotate-y="${tilt}" data-scale="${scale}"`,
        ),
      );
      const anchor = before.steps[at % all.length]!;
      expect(landedOn(insert(before, anchor.id, way, follows))).toEqual([]);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 200 });
});
