import { areaOf, overlapOf } from '../../handout/boxes';
import type { Box, Fit } from '../../handout/protocol';
import { type Part, shownParts } from './shown-parts';

/** A little air around a slide that had to shrink. */
const FILL = 0.97;
const SLACK_PX = 2;
/** What only comes into view below this factor was put there to hide it, unless the slide runs on to it. */
const HIDING_FACTOR = 0.3;
/** A slide runs on to a part that begins within this share beyond what is in view. */
const RUN_ON = 0.8;
const LEAST_FACTOR = 0.1;

const PICTURES =
  'img, svg, canvas, video, audio, iframe, object, embed, input, select, textarea, progress, meter,' +
  'path, rect, circle, ellipse, line, polyline, polygon, image, use';

/** Something that a slide draws. Paint is a background or a border, and content all else. */
interface Drawn {
  box: Box;
  isPaint: boolean;
}

function isPainted(style: CSSStyleDeclaration): boolean {
  const hasColour = !/^rgba\(.*, 0\)$|\/ 0\)$/.test(style.backgroundColor);
  return hasColour || style.backgroundImage !== 'none' || /[1-9]/.test(style.borderWidth);
}

/** Where `::before` or `::after` is. The browser tells that only of one that is placed against its own element. */
function pseudoBox(element: HTMLElement, outer: CSSStyleDeclaration, name: string): Box | undefined {
  const style = getComputedStyle(element, name);
  const isPlaced = style.position === 'absolute' && outer.position !== 'static' && style.transform === 'none';
  const isShown = style.display !== 'none' && style.opacity !== '0' && style.visibility === 'visible';
  if (style.content === 'none' || !isPlaced || !isShown) return undefined;
  if (style.content === '""' && !isPainted(style)) return undefined;
  const around = element.getBoundingClientRect();
  const px = (length: string): number => (parseFloat(length) * around.width) / element.offsetWidth;
  const left = around.left + px(style.left) + px(style.marginLeft);
  const top = around.top + px(style.top) + px(style.marginTop);
  return { left, top, right: left + px(style.width), bottom: top + px(style.height) };
}

function drawnBy({ kind, node, style }: Part): Drawn[] {
  if (kind === 'text' && node.nodeValue!.trim()) {
    const range = document.createRange();
    range.selectNodeContents(node);
    return [...range.getClientRects()].map((box) => ({ box, isPaint: false }));
  }
  if (kind !== 'element') return [];
  const element = node as HTMLElement;
  const isPicture = element.matches(PICTURES) || style.backgroundImage.includes('url(');
  const own = isPicture || isPainted(style) ? [element.getBoundingClientRect()] : [];
  const added = ['::before', '::after'].flatMap((name) => pseudoBox(element, style, name) ?? []);
  return [
    ...own.map((box) => ({ box, isPaint: !isPicture })),
    ...added.map((box) => ({ box, isPaint: true })),
  ];
}

/** What a slide draws, as far as its own boxes let it be seen. */
function drawnOn(step: Element): Drawn[] {
  return shownParts(step, true)
    .filter(({ isVisible }) => isVisible)
    .flatMap((part) => drawnBy(part).map((drawn) => ({ ...drawn, box: overlapOf(drawn.box, part.clip) })))
    .filter(({ box }) => areaOf(box) > 1);
}

/** Whether a step is only a place for the camera. */
export function isEmpty(step: Element): boolean {
  return drawnOn(step).length === 0;
}

/** The factors about the window's centre at which the first and the last of a box come into view. */
function factorsFor({ left, top, right, bottom }: Box): { first: number; whole: number } {
  const [centreX, centreY] = [innerWidth / 2, innerHeight / 2];
  const factor = (awayX: number, awayY: number): number =>
    Math.min((centreX + SLACK_PX) / Math.max(0, awayX), (centreY + SLACK_PX) / Math.max(0, awayY));
  return {
    first: factor(Math.max(left - centreX, centreX - right), Math.max(top - centreY, centreY - bottom)),
    whole: factor(Math.max(centreX - left, right - centreX), Math.max(centreY - top, bottom - centreY)),
  };
}

/** How far the view must shrink about its centre for a slide and all that it draws to be in it. */
export function fitOf(step: Element): Fit {
  const drawn = drawnOn(step);
  if (drawn.some(({ isPaint }) => !isPaint)) {
    const box = step.getBoundingClientRect();
    if (factorsFor(box).whole >= HIDING_FACTOR) drawn.push({ box, isPaint: false });
  }
  const measured = drawn.flatMap(({ box, isPaint }) => {
    const factors = factorsFor(box);
    const isVast = factors.whole < HIDING_FACTOR;
    const fillsWindow = box.left < 0 && box.top < 0 && box.right > innerWidth && box.bottom > innerHeight;
    // A colour behind everything, a band across the canvas or a map of the whole talk is meant to be cut.
    const isScenery = isPaint ? isVast || fillsWindow : isVast && fillsWindow;
    return isScenery ? [] : [factors];
  });
  let factor = 1;
  for (const { first, whole } of measured.sort((one, other) => Math.sign(other.first - one.first) || 0))
    if (first >= Math.min(HIDING_FACTOR, factor * RUN_ON)) factor = Math.min(factor, whole);
  return { factor: factor < 1 ? Math.max(LEAST_FACTOR, factor * FILL) : 1, isCut: factor < LEAST_FACTOR };
}
