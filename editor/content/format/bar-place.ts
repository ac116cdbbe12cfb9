/** Where the formatting bar goes so that it hides none of the text. */
import { clamp } from '../../../deck/numbers';
import type { Size } from '../../../deck/placement/pose';
import { overlap, type Point, type Rectangle } from '../../view/plane';

const GAP_PX = 8;

/** The boxes on the screen of a slide's lines of text, and of its empty lines. */
export function linesOf(slide: Element): Rectangle[] {
  const range = document.createRange();
  const walker = document.createTreeWalker(slide, NodeFilter.SHOW_TEXT | NodeFilter.SHOW_ELEMENT);
  const lines: Rectangle[] = [];
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (node.nodeName !== 'BR' && !node.nodeValue?.trim()) continue;
    range.selectNode(node);
    lines.push(...range.getClientRects());
  }
  return lines;
}

/**
 * The top left of the bar: above the slide, else at the top of the canvas. Where there is text in both of
 * these, it lies over the toolbar, and with no toolbar at the end of the canvas that is further from the caret.
 */
export function placeBar(
  { width, height }: Size,
  free: Rectangle,
  slide: Rectangle,
  lines: readonly Rectangle[],
  caretY: number,
): Point {
  const centred = (left: number, right: number): number => (left + right - width) / 2;
  const x = clamp(
    clamp(centred(slide.left, slide.right), free.left + GAP_PX, Math.max(free.right - width - GAP_PX, 0)),
    0,
    Math.max(innerWidth - width, 0),
  );
  const [highest, lowest] = [free.top + GAP_PX, free.bottom - height - GAP_PX];
  const top = Math.min(slide.top, ...lines.map((line) => line.top));
  const isClear = (y: number): boolean =>
    !lines.some((line) => overlap(line, { left: x, top: y, right: x + width, bottom: y + height }));
  const y = [clamp(top - height - GAP_PX, highest, lowest), highest].find(isClear);
  if (y !== undefined) return { x, y };
  if (free.top >= height) return { x, y: (free.top - height) / 2 };
  return { x, y: isClear(lowest) || caretY < (free.top + free.bottom) / 2 ? lowest : highest };
}
