import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Box, type Direction, SnapTargets, type Span } from './snapping';

const span = fc
  .tuple(fc.integer({ min: -300, max: 300 }), fc.integer({ min: 1, max: 120 }))
  .map(([low, length]): Span => [low, low + length]);
const box = fc.tuple(span, span);
const lines = ([low, high]: Span) => [low, (low + high) / 2, high];

/** Every shift that lines a box up or evens out a gap, found by looking at all the others. */
function allShifts(others: Box[], moving: Box, direction: Direction): number[] {
  const [own, side] = [moving[direction], moving[1 - direction]!];
  const row = others
    .filter((other) => other[1 - direction]![0] < side[1] && other[1 - direction]![1] > side[0])
    .map((other) => other[direction])
    .sort((one, other) => one[0] - other[0]);
  const before = (from?: Span) => from && row.findLast((other) => other[1] < from[0]);
  const after = (from?: Span) => from && row.find((other) => other[0] > from[1]);
  const [farLeft, left, right, farRight] = [before(before(own)), before(own), after(own), after(after(own))];
  return [
    ...others.flatMap((other) =>
      lines(other[direction]).flatMap((at) => lines(own).map((line) => at - line)),
    ),
    left && right && (left[1] + right[0] - own[0] - own[1]) / 2,
    left && farLeft && left[1] + (left[0] - farLeft[1]) - own[0],
    right && farRight && right[0] - (farRight[0] - right[1]) - own[1],
  ].filter((shift) => shift !== undefined);
}

test('snaps by the least shift within reach, as a look at every slide would', () => {
  const others = fc.array(box, { maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(others, box, fc.constantFrom(0, 1), fc.nat(20), (boxes, moving, direction, reach) => {
      const shifts = allShifts(boxes, moving, direction).filter((shift) => Math.abs(shift) <= reach);
      const snap = new SnapTargets(boxes, undefined).snap(moving, direction, reach);
      expect(snap ? Math.abs(snap.shift) : Infinity).toBe(Math.min(...shifts.map(Math.abs)));
      if (snap) expect(shifts).toContain(snap.shift);
    }),
    { seed: 16, numRuns: 500 },
  );
});

test.each([
  ['between two', 103, [0, 200], 100, [20, 100, 120, 200]],
  ['after two', 163, [0, 80], 160, [20, 80, 100, 160]],
  ['before two', -83, [0, 80], -80, [-60, 0, 20, 80]],
])('evens out a gap %s, and draws the two that are equal', (_, left, others, snapped, ends) => {
  const at = (low: number): Box => [
    [low, low + 20],
    [0, 10],
  ];
  const snap = new SnapTargets(others.map(at), undefined).snap(at(left), 0, 5)!;
  expect(left + snap.shift).toBe(snapped);
  expect(snap.guides(at(snapped)).flat()).toEqual(ends.map((x) => [x, 5]));
});
