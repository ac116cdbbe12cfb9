import { expect, test } from 'vitest';
import { rangeEndOf } from './media-range';

test.each([
  ['a.mp4#t=5,7', 7],
  ['a.mp4#t=,0.25', 0.25],
  ['a.mp4#t=npt:1:02,1:03.5', 63.5],
  ['a.mp4#xywh=0,0,5,5&t=0,1:00:01', 3601],
  ['a.mp4#t=1,2&t=3%2C4', 4],
  ['a.mp4#t=5', Infinity],
  ['a.mp4#t=7,5', Infinity],
  ['a.mp4#t=1,2.3.4', Infinity],
  ['a.mp4?t=1,2', Infinity],
])('the range of %s ends at %d', (address, seconds) => {
  expect(rangeEndOf(address)).toBe(seconds);
});
