import { expect, test } from 'vitest';
import { copiesToAdd, CopyCount } from './copy-count';

test.each([
  ['busy cores', 0.3, 100, 0],
  ['a core that idles, and a short talk', 0.8, 3, 0],
  ['a core that idles, and a long talk', 0.8, 10, 1],
  ['many cores, and work that ends before a copy has opened', 6.5, 1, 0],
  ['many cores, and a short talk', 6.5, 2, 1],
  ['many cores, and a long talk', 6.5, 100, 4],
])('%s', (_name, idleCores, openings, added) => {
  expect(copiesToAdd(idleCores, openings)).toBe(added);
});

test('--jobs is heeded, but not with --every-frame', () => {
  const size = { width: 320, height: 180 };
  expect(new CopyCount({ size, copies: 9 }, 1000).wanted(0, 1)).toBe(9);
  expect(new CopyCount({ size, copies: 9, everyFrame: true }, 1000).wanted(0, 1000)).toBe(1);
});
