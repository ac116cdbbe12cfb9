import { expect, test } from 'vitest';
import { parseFrameRate } from '../settings';
import { LevelMeter } from './h264-level';

function levelOf(size: string, fps: string, frameBytes: number[]) {
  const [width, height] = size.split('x').map(Number) as [number, number];
  const meter = new LevelMeter({ size: { width, height }, rate: parseFrameRate(fps) });
  for (const bytes of frameBytes) meter.add(bytes);
  return meter.level();
}

const second = (megabits: number) => Array<number>(30).fill((megabits * 1e6) / 8 / 30);
const HOLD = Array<number>(60).fill(12);

test.each([
  ['1280x720', '30', 31],
  ['1280x720', '60', 32],
  ['1920x1080', '30000/1001', 40],
  ['1920x1080', '60', 42],
  ['3840x2160', '30', 51],
  ['7680x16', '1', 51],
  ['7680x4320', '120', 62],
  ['320x180', '240', 60],
  ['7680x4320', '240', undefined],
])('%s at %s is level %s by its size and rate', (size, fps, level) =>
  expect(levelOf(size, fps, HOLD)).toBe(level),
);

test('goes by the busiest second and the largest frame, however long the holds', () => {
  const around = (busy: number[]) => levelOf('1920x1080', '30', [...HOLD, ...busy, ...HOLD]);
  expect([24, 26, 69].map((megabits) => around(second(megabits)))).toEqual([40, 41, 50]);
  expect([700_000, 800_000].map((bytes) => around([bytes]))).toEqual([40, 41]);
});
