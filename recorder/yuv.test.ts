import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fillFromRgba, rgbAt, yuvBytes } from './yuv';

test('blocks of colour come back in their places', () => {
  const level = fc.integer({ min: 0, max: 255 });
  const size = { width: 6, height: 4 };
  fc.assert(
    fc.property(fc.array(fc.tuple(level, level, level), { minLength: 6, maxLength: 6 }), (blocks) => {
      const pixels = Array.from({ length: 24 }, (_, at) => ({ x: at % 6, y: Math.floor(at / 6) }));
      const colourAt = ({ x, y }: { x: number; y: number }) => blocks[(y >> 1) * 3 + (x >> 1)]!;
      const picture = new Uint8Array(yuvBytes(size));
      fillFromRgba(
        picture,
        size,
        Uint8ClampedArray.from(pixels.flatMap((pixel) => [...colourAt(pixel), 255])),
      );
      for (const pixel of pixels)
        for (const [channel, found] of rgbAt(picture, size, pixel.x, pixel.y).entries())
          expect(Math.abs(found - colourAt(pixel)[channel]!)).toBeLessThan(3);
    }),
    { seed: 16 },
  );
});
