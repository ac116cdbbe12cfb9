import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changedParts, unlikeParts } from './tiles';

const [WIDTH, HEIGHT] = [200, 140];

/** White, with a rectangle of one colour. */
function picture(x = 0, y = 0, width = 0, height = 0, colour = [0, 0, 0]) {
  const data = new Uint8ClampedArray(WIDTH * HEIGHT * 4).fill(255);
  for (let row = y; row < y + height; row++)
    for (let column = x; column < x + width; column++) data.set(colour, (row * WIDTH + column) * 4);
  return { width: WIDTH, height: HEIGHT, data };
}

const between = (min: number, max: number) => fc.integer({ min, max });
const rectangle = fc.tuple(between(8, 130), between(8, 70), between(2, 60), between(6, 60));

test('a shape that lies up to two pixels off looks alike', () => {
  const property = fc.property(rectangle, between(-2, 2), between(-2, 2), ([x, y, ...size], byX, byY) => {
    expect(unlikeParts(picture(x, y, ...size), picture(x + byX, y + byY, ...size))).toEqual([]);
  });
  fc.assert(property, { seed: 18, numRuns: 60 });
});

test('a shape that is missing from either picture is covered whole', () => {
  const property = fc.property(rectangle, fc.boolean(), ([x, y, width, height], isFirst) => {
    const pair = [picture(x, y, width, height), picture()] as const;
    for (const compare of [unlikeParts, changedParts]) {
      const parts = isFirst ? compare(...pair) : compare(pair[1], pair[0]);
      const isCovered = (atX: number, atY: number) =>
        parts.some(
          ({ left, top, right, bottom }) =>
            left <= atX / WIDTH && atX / WIDTH <= right && top <= atY / HEIGHT && atY / HEIGHT <= bottom,
        );
      expect([isCovered(x, y), isCovered(x + width - 1, y + height - 1)]).toEqual([true, true]);
    }
  });
  fc.assert(property, { seed: 18, numRuns: 60 });
});

test('tells a faint tint, and a colour from another that is as bright', () => {
  expect(unlikeParts(picture(0, 0, 100, 100, [244, 244, 244]), picture())).not.toEqual([]);
  expect(unlikeParts(picture(50, 50, 8, 8, [255, 0, 0]), picture(50, 50, 8, 8, [0, 130, 0]))).not.toEqual([]);
});
