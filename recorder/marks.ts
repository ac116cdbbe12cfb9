/** A mark is a number that a page shows as the colour of its corner, so that a captured frame can be told from others. */
import type { Rgb } from '../checker/legibility/pixels';

/** The side of the square at the window's top left that has a mark's colour. */
export const MARK_PX = 2;

const LEVELS = 16;
/** Odd, so that the marks go through every colour, and large, so that each is far from the last. */
const STRIDE = 0x9e3;

export function colourOf(mark: number): Rgb {
  const code = (mark * STRIDE) % LEVELS ** 3;
  const level = (place: number): number => (Math.floor(code / LEVELS ** place) % LEVELS) * 17;
  return [level(0), level(1), level(2)];
}
