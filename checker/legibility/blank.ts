import { areaOf, overlapOf } from '../measure/geometry';
import { blend, parseColour, windowColour } from './colour';
import { showsNothing, type Sides, type SlideContent } from './edges';
import { Pixels, type Rgb } from './pixels';

const PICTURES = 'img, svg, video, canvas, iframe, object, embed, input, textarea, select, math';

function pageColour(): Rgb {
  return [document.documentElement, document.body].reduce((behind, element) => {
    const colour = parseColour(getComputedStyle(element).backgroundColor);
    return colour ? blend(colour, behind) : behind;
  }, windowColour());
}

export function slideContent(step: HTMLElement): SlideContent {
  const window = { width: innerWidth, height: innerHeight };
  const content: SlideContent = { window, words: [], shapes: [], behind: pageColour() };
  const range = new Range();
  const add = (list: Sides[], box: DOMRect): void => {
    const { left, top, right, bottom } = box;
    if (areaOf(overlapOf(box, new DOMRect(0, 0, innerWidth, innerHeight))) > 1)
      list.push({ left, top, right, bottom });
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

/** Whether nothing of a slide can be made out in a PNG or JPEG of the window. */
export async function isBlank(step: HTMLElement, pictureBase64: string): Promise<boolean> {
  const pixels = await Pixels.decode(pictureBase64);
  return showsNothing(slideContent(step), (x, y) => pixels.at(x, y));
}
