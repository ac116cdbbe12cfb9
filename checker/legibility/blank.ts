import { areaOf, overlapOf } from '../measure/geometry';
import { blend, parseColour, windowColour } from './colour';
import { Pixels, type Rgb } from './pixels';

const PICTURES = 'img, svg, video, canvas, iframe, object, embed, input, textarea, select, math';
/** An edge is a step of this many levels within this many pixels, which no gradient of a backdrop has. */
const EDGE_LEVELS = 12;
const EDGE_PX = 3;
const LEAST_EDGE_PIXELS = 6;

interface Content {
  /** Where its text, and where its pictures and filled boxes, are in the window. */
  words: DOMRect[];
  shapes: DOMRect[];
}

function contentOf(step: HTMLElement, window: DOMRect): Content {
  const content: Content = { words: [], shapes: [] };
  const range = new Range();
  const add = (list: DOMRect[], box: DOMRect): void => {
    const around = new DOMRect(
      box.x - EDGE_PX,
      box.y - EDGE_PX,
      box.width + 2 * EDGE_PX,
      box.height + 2 * EDGE_PX,
    );
    if (areaOf(overlapOf(box, window)) > 1) list.push(around);
  };
  for (const element of [step, ...step.querySelectorAll('*')]) {
    if (!element.checkVisibility({ opacityProperty: true, visibilityProperty: true })) continue;
    const { backgroundColor, backgroundImage } = getComputedStyle(element);
    if (element.matches(PICTURES) || backgroundImage !== 'none' || parseColour(backgroundColor)?.alpha !== 0)
      add(content.shapes, element.getBoundingClientRect());
    for (const child of element.childNodes) {
      if (!(child instanceof Text && child.data.trim())) continue;
      range.selectNodeContents(child);
      add(content.words, range.getBoundingClientRect());
    }
  }
  return content;
}

function differ(first: Rgb, second: Rgb): boolean {
  return first.some((level, channel) => Math.abs(level - second[channel]!) >= EDGE_LEVELS);
}

function pageColour(): Rgb {
  return [document.documentElement, document.body].reduce((behind, element) => {
    const colour = parseColour(getComputedStyle(element).backgroundColor);
    return colour ? blend(colour, behind) : behind;
  }, windowColour());
}

/**
 * Whether nothing of a slide can be made out in a picture of the window: there is no edge where its content is, or,
 * if it has none in the window, anywhere. A slide without words that fills the window with a colour is seen.
 */
export async function isBlank(step: HTMLElement, pictureBase64: string): Promise<boolean> {
  const pixels = await Pixels.decode(pictureBase64);
  const window = new DOMRect(0, 0, innerWidth, innerHeight);
  const inner = new DOMRect(0, 0, innerWidth - EDGE_PX, innerHeight - EDGE_PX);
  const hasEdge = (box: DOMRect): boolean =>
    pixels.has(LEAST_EDGE_PIXELS, overlapOf(box, inner), (x, y) => {
      const here = pixels.at(x, y);
      return differ(here, pixels.at(x + EDGE_PX, y)) || differ(here, pixels.at(x, y + EDGE_PX));
    });
  const { words, shapes } = contentOf(step, window);
  if (words.some(hasEdge) || shapes.some(hasEdge)) return false;
  if (words.length > 0) return true;
  const behind = pageColour();
  const standsOut = (box: DOMRect): boolean =>
    pixels.has(LEAST_EDGE_PIXELS, box, (x, y) => differ(pixels.at(x, y), behind));
  return !shapes.some(standsOut) && !hasEdge(window);
}
