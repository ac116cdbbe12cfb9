import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cornersOf, intersect, overlap, rectangleAround } from '../view/plane';
import { placeBadges } from './badges';

function slideAt(key, x, y, width, degrees = 0, isSelected = false) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const outline = cornersOf({ left: -width / 2, right: width / 2, top: -width / 3, bottom: width / 3 }).map(
    (corner) => ({ x: x + corner.x * cos - corner.y * sin, y: y + corner.x * sin + corner.y * cos }),
  );
  return { key, number: key + 1, outline, bounds: rectangleAround(outline), isBlank: false, isSelected };
}

test('no badge touches another, its own slide, or a slide that is a speck', () => {
  const place = fc.tuple(fc.nat(500), fc.nat(300), fc.integer({ min: 2, max: 200 }), fc.nat(359));
  fc.assert(
    fc.property(fc.array(place, { minLength: 1, maxLength: 90, size: 'max' }), (places) => {
      const slides = places.map((at, key) => slideAt(key, ...at));
      const badges = placeBadges(slides);
      for (const badge of badges) {
        expect(badges.filter((other) => overlap(badge, other))).toEqual([badge]);
        const touched = slides.filter(({ outline }) => intersect(cornersOf(badge), outline));
        expect(touched.filter(({ key }) => key === badge.key || places[key][2] < 4)).toEqual([]);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('slides with room all get a badge, and a stack gets a row', () => {
  const grid = Array.from({ length: 48 }, (_, at) =>
    slideAt(at, (at % 8) * 100, Math.floor(at / 8) * 80, 80),
  );
  expect(placeBadges(grid)).toHaveLength(48);
  const row = placeBadges([0, 1, 2].map((key) => slideAt(key, 300, 300, 200)));
  expect(row.map(({ top }) => top)).toEqual([row[0].top, row[0].top, row[0].top]);
  expect(row[0].right < row[1].left && row[1].right < row[2].left).toBe(true);
});

test('among specks, the selected one has its badge', () => {
  const specks = Array.from({ length: 400 }, (_, at) =>
    slideAt(at, (at % 20) * 8, Math.floor(at / 20) * 6, 6, 0, at === 210),
  );
  expect(placeBadges(specks).map(({ number }) => number)).toEqual([211]);
});
