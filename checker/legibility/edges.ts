/** Whether a picture of the window shows anything of a slide. It needs no page. */
import type { Size } from '../../deck/placement/pose';
import type { Rgb } from './pixels';

/** An edge is a step of this many levels within this many pixels, which no gradient of a backdrop has. */
const EDGE_LEVELS = 12;
const EDGE_PX = 3;
const LEAST_EDGE_PIXELS = 6;

export type Sides = Record<'left' | 'top' | 'right' | 'bottom', number>;

export interface SlideContent {
  window: Size;
  /** Where its text, and where its pictures and filled boxes, are in the window. */
  words: Sides[];
  shapes: Sides[];
  /** The page's own colour. */
  behind: Rgb;
}

function differ(first: Rgb, second: Rgb): boolean {
  return first.some((level, channel) => Math.abs(level - second[channel]!) >= EDGE_LEVELS);
}

/**
 * Whether there is no edge where a slide's content is, or, if it has none in the window, anywhere. A slide without
 * words that fills the window with a colour is seen.
 */
export function showsNothing(
  { window, words, shapes, behind }: SlideContent,
  colourAt: (x: number, y: number) => Rgb,
): boolean {
  const holdsAround = (box: Sides, insetPx: number, test: (x: number, y: number) => boolean): boolean => {
    const endX = Math.min(window.width - insetPx, box.right + EDGE_PX);
    const endY = Math.min(window.height - insetPx, box.bottom + EDGE_PX);
    let found = 0;
    for (let y = Math.max(0, Math.floor(box.top - EDGE_PX)); y < endY; y++)
      for (let x = Math.max(0, Math.floor(box.left - EDGE_PX)); x < endX; x++)
        if (test(x, y) && ++found >= LEAST_EDGE_PIXELS) return true;
    return false;
  };
  const hasEdge = (box: Sides): boolean =>
    holdsAround(box, EDGE_PX, (x, y) => {
      const here = colourAt(x, y);
      return differ(here, colourAt(x + EDGE_PX, y)) || differ(here, colourAt(x, y + EDGE_PX));
    });
  if (words.some(hasEdge) || shapes.some(hasEdge)) return false;
  if (words.length > 0) return true;
  const standsOut = (box: Sides): boolean => holdsAround(box, 0, (x, y) => differ(colourAt(x, y), behind));
  return !shapes.some(standsOut) && !hasEdge({ left: 0, top: 0, right: window.width, bottom: window.height });
}
