import { clamp } from '../../deck/numbers';
import { area, contains, distance, type Point } from '../view/plane';
import type { Handle } from './choose';

/** A handle, and its centre on the screen. */
export interface PlacedHandle extends Point {
  readonly handle: Handle;
}

/** A slide on the screen. */
interface Outline {
  readonly outline: readonly Point[];
  readonly isSelected: boolean;
}

const FINGER_REACH_PX = 20;
/** How far from its centre a handle is drawn. */
const DRAWN_PX = { corner: 4, knob: 10 };
/** A handle reaches into a slide by at most this share of the slide's shorter side. */
const SHARE_OF_SIDE = 0.2;

function shorterSide(outline: readonly Point[]): number {
  const sides = outline.map((corner, index) => distance(corner, outline.at(index - 1)!));
  return area(outline) / Math.max(...sides);
}

/**
 * The handle that a finger means, if any. A finger is blunt, so a handle reaches further than it is drawn, but less
 * far into a small slide, which the handles would otherwise cover.
 */
export function handleUnderFinger(
  finger: Point,
  handles: readonly PlacedHandle[],
  slides: readonly Outline[],
): Handle | undefined {
  const isCorner = ({ handle }: PlacedHandle): boolean => handle.startsWith('scale');
  const frame = { outline: handles.filter(isCorner), isSelected: true };
  const touched = [frame, ...slides].filter(({ outline }) => contains(outline, finger));
  const reachOf = (placed: PlacedHandle): number => {
    // A drag on the selection moves it anyway, so there the handle for moving takes nothing away.
    const rivals = touched.filter(({ isSelected }) => !isSelected || placed.handle !== 'move');
    const roomPx = Math.min(...rivals.map(({ outline }) => shorterSide(outline) * SHARE_OF_SIDE));
    return clamp(roomPx, DRAWN_PX[isCorner(placed) ? 'corner' : 'knob'], FINGER_REACH_PX);
  };
  return handles
    .filter((placed) => distance(placed, finger) <= reachOf(placed))
    .sort((one, other) => distance(one, finger) - distance(other, finger))[0]?.handle;
}
