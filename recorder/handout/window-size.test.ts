import { expect, test } from 'vitest';
import { screenScale, windowFor } from './window-size';

test.each([
  [{}, '1920x1080'],
  [{ width: '1024' }, '1920x1080'],
  [{ width: '', height: 'tall' }, '1920x1080'],
  [{ width: '-4', height: 'Infinity' }, '1920x1080'],
  [{ width: '1024', height: '768' }, '1024x768'],
  [{ width: ' 720.4 ', height: '1280', 'max-scale': '3' }, '720x1280'],
  [{ width: '1000', height: '500', 'max-scale': '0.5' }, '500x250'],
  [{ width: '1000', height: '500', 'min-scale': '2' }, '2000x1000'],
  [{ width: '16000', height: '9000' }, '3840x2160'],
])('a root with %j gets a window of %s', (root, size) => {
  const { width, height } = windowFor(
    Object.fromEntries(Object.entries(root).map(([name, value]) => [`data-${name}`, value])),
  );
  expect(`${width}x${height}`).toBe(size);
});

test('pictures fill a full-HD screen, upright or not, and are never smaller than the window', () => {
  const sizes = [
    [640, 360],
    [1024, 768],
    [540, 960],
    [3840, 2160],
    [16, 16],
  ] as const;
  expect(sizes.map(([width, height]) => screenScale({ width, height }))).toEqual([3, 1080 / 768, 2, 1, 4]);
});
