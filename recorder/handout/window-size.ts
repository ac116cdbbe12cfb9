import { impressNumber } from '../../deck/placement/config';
import type { Size } from '../../deck/placement/pose';
import type { Attributes } from '../../deck/source/attributes';

const USUAL: Size = { width: 1920, height: 1080 };
const MIN_SIDE_PX = 16;
const MAX_SIDE_PX = 3840;
const MAX_SCALE = 4;

/**
 * The window for a deck when no size is given: the one that its root states, so that the deck fills it whatever its
 * `data-max-scale` is. A root that does not state both sides gets 1920 × 1080.
 */
export function windowFor(root: Attributes): Size {
  const width = impressNumber(root['data-width']);
  const height = impressNumber(root['data-height']);
  if (![width, height].every((side) => side > 0 && side < Infinity)) return USUAL;
  const most = impressNumber(root['data-max-scale']);
  const allowed = Math.max(most > 0 ? Math.min(1, most) : 1, impressNumber(root['data-min-scale']));
  const factor = Math.min(allowed, MAX_SIDE_PX / Math.max(width, height));
  const side = (length: number): number => Math.max(MIN_SIDE_PX, Math.round(length * factor));
  return { width: side(width), height: side(height) };
}

/** How many pixels of a picture there are to each of the window's, for the picture to fill a full-HD screen. */
export function screenScale({ width, height }: Size): number {
  const [long, short] = [Math.max(width, height), Math.min(width, height)];
  return Math.max(1, Math.min(MAX_SCALE, USUAL.width / long, USUAL.height / short));
}
