import { expect, test } from 'vitest';
import { CapturePace } from './capture-pace';

/** The times after which it warns. */
function warningsAt(
  periodMs: number,
  frames: number,
  isMarked: (frame: number) => boolean = () => true,
  pace = new CapturePace(),
  fromMs = 0,
) {
  return Array.from({ length: frames }, (_, frame) => frame).flatMap((frame) => {
    pace.note(fromMs + frame * periodMs, isMarked(frame));
    return pace.mayPassOver ? frame * periodMs : [];
  });
}

test('warns around the end of the first second, and again after a pause', () => {
  const pace = new CapturePace();
  const expected = [800, 840, 880, 920, 960, 1000, 1040];
  expect(warningsAt(40, 200, undefined, pace)).toEqual(expected);
  expect(warningsAt(40, 200, undefined, pace, 9000)).toEqual(expected);
});

test('keeps warning at the slowest pace that is locked on to, and never below it', () => {
  expect(warningsAt(80, 100).at(-1)).toBe(99 * 80);
  expect(warningsAt(120, 100)).toEqual([]);
});

test('warns while many frames have no mark', () => {
  expect(warningsAt(40, 200, (frame) => frame % 2 === 0)).toHaveLength(199);
});
