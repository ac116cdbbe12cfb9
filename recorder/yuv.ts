/** Pictures as Chromium captures a tab: planar 4:2:0 in the limited range of BT.601, whatever it says of them. */
import type { Rgb } from '../checker/legibility/pixels';
import type { Size } from '../deck/placement/pose';

export const lumaOf = (red: number, green: number, blue: number): number =>
  (66 * red + 129 * green + 25 * blue + 0x1080) >> 8;
export const blueChromaOf = (red: number, green: number, blue: number): number =>
  (112 * blue - 74 * green - 38 * red + 0x8080) >> 8;
export const redChromaOf = (red: number, green: number, blue: number): number =>
  (112 * red - 94 * green - 18 * blue + 0x8080) >> 8;

export function yuvBytes({ width, height }: Size): number {
  return (width * height * 3) / 2;
}

/** Where a pixel's luma and its two chromas are. */
export function placesOf({ width, height }: Size, x: number, y: number): [number, number, number] {
  const blueAt = width * height + (y >> 1) * (width / 2) + (x >> 1);
  return [y * width + x, blueAt, blueAt + (width * height) / 4];
}

export function rgbAt(picture: Uint8Array, size: Size, x: number, y: number): Rgb {
  const [lumaAt, blueAt, redAt] = placesOf(size, x, y);
  const [luma, blue, red] = [1.164 * (picture[lumaAt]! - 16), picture[blueAt]! - 128, picture[redAt]! - 128];
  return [luma + 1.596 * red, luma - 0.392 * blue - 0.813 * red, luma + 2.017 * blue];
}

/** Fills `picture` from pixels of four bytes each, as a canvas has them. */
export function fillFromRgba(picture: Uint8Array, size: Size, rgba: Uint8ClampedArray): void {
  const { width, height } = size;
  for (let at = 0; at < width * height; at++)
    picture[at] = lumaOf(rgba[4 * at]!, rgba[4 * at + 1]!, rgba[4 * at + 2]!);
  const mean = (at: number): number =>
    (rgba[at]! + rgba[at + 4]! + rgba[at + 4 * width]! + rgba[at + 4 * width + 4]! + 2) >> 2;
  for (let y = 0; y < height; y += 2) {
    let [, blueAt, redAt] = placesOf(size, 0, y);
    for (let at = 4 * y * width; at < 4 * (y + 1) * width; at += 8) {
      const [red, green, blue] = [mean(at), mean(at + 1), mean(at + 2)];
      picture[blueAt++] = blueChromaOf(red, green, blue);
      picture[redAt++] = redChromaOf(red, green, blue);
    }
  }
}
