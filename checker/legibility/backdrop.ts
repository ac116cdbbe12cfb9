/** What styles alone can tell of the colours behind a text, so that most slides need no picture. */
import { areaOf, overlapOf } from '../measure/geometry';
import { blend, type Colour, parseColour, windowColour } from './colour';
import { contrastOf, luminanceOf, type Rgb } from './pixels';
import type { ShownText } from './texts';

const PICTURES = 'img, video, canvas, iframe, object, embed, svg :not(g, a, text, tspan, defs, defs *)';
/** Above what the rule asks, since this is an estimate. */
const PLAIN_CONTRAST = 1.6;
const THICK_PX = 8;
const BLACK: Rgb = [0, 0, 0];
const WHITE: Rgb = [255, 255, 255];

/** An element, or a pseudo-element of it, that paints more than letters. */
export interface Painter {
  readonly element: Element;
  readonly box: DOMRect;
  readonly isPseudo: boolean;
  readonly addresses: string[];
}

function addressesIn(style: CSSStyleDeclaration): string[] {
  return [...(style.backgroundImage + style.content).matchAll(/url\("(.+?)"\)/g)].map(([, url]) => url!);
}

export function paints(style: CSSStyleDeclaration): boolean {
  return (
    parseColour(style.backgroundColor)?.alpha !== 0 ||
    style.backgroundImage !== 'none' ||
    style.backdropFilter !== 'none' ||
    style.content.includes('url(') ||
    style.borderWidth.split(' ').some((width) => parseFloat(width) >= THICK_PX)
  );
}

export function isPicture(element: Element): boolean {
  return element.matches(PICTURES);
}

/** Everything in the window that paints, on any slide or around them. */
export function findPainters(): Painter[] {
  const window = new DOMRect(0, 0, innerWidth, innerHeight);
  const painters: Painter[] = [];
  const walk = (element: Element): void => {
    const box = element.getBoundingClientRect();
    const isStep = element.classList.contains('step');
    if (isStep && !element.matches('.active, :has(.active)') && areaOf(overlapOf(box, window)) === 0) return;
    const style = getComputedStyle(element);
    if (style.display === 'none' || (style.opacity === '0' && !element.matches('.active'))) return;
    if (style.visibility === 'visible' && (paints(style) || isPicture(element))) {
      const own = element instanceof HTMLImageElement ? [element.currentSrc] : [];
      painters.push({ element, box, isPseudo: false, addresses: [...own, ...addressesIn(style)] });
    }
    for (const pseudo of ['::before', '::after']) {
      const part = getComputedStyle(element, pseudo);
      if (part.content === 'none' || part.position === 'static' || !paints(part)) continue;
      // It has no box to ask for. A small one, such as a bullet, can hide no word.
      if (Math.min(parseFloat(part.width), parseFloat(part.height)) < THICK_PX) continue;
      painters.push({ element, box: window, isPseudo: true, addresses: addressesIn(part) });
    }
    for (const child of element.children) walk(child);
  };
  walk(document.documentElement);
  return painters;
}

function isPage(element: Element): boolean {
  return element === document.documentElement || element === document.body;
}

/** Those of the painters that may be behind or in front of a text. */
export function paintersAt({ lines }: ShownText, painters: Painter[]): Painter[] {
  return painters.filter(
    ({ element, box }) => isPage(element) || lines.some((line) => areaOf(overlapOf(line, box)) > 0),
  );
}

/** The darkest and the lightest colour that can be somewhere. */
type Range = readonly [Rgb, Rgb];

function rangeOf(colours: Rgb[]): Range {
  const sorted = colours.toSorted((first, second) => luminanceOf(first) - luminanceOf(second));
  return [sorted[0]!, sorted.at(-1)!];
}

export function opacityOf(element: Element | null): number {
  return element ? Number(getComputedStyle(element).opacity) * opacityOf(element.parentElement) : 1;
}

/** What can be seen once a painter has painted over `behind`: all of it if `coversAll`, else perhaps a part. */
function paintedOver(behind: Range, { element, isPseudo }: Painter, coversAll: boolean): Range {
  const style = getComputedStyle(element);
  const colour = parseColour(style.backgroundColor);
  const isUnknown =
    isPseudo || isPicture(element) || /url\(|paint\(|(lab|lch|color)\(/.test(style.backgroundImage);
  const opacity = opacityOf(element);
  const over = ({ rgb, alpha }: Colour, colours: readonly Rgb[]): Rgb[] =>
    colours.map((each) => blend({ rgb, alpha: alpha * opacity }, each));
  if (!colour || isUnknown)
    return rangeOf([...behind, ...[BLACK, WHITE].flatMap((rgb) => over({ rgb, alpha: 1 }, behind))]);
  const filled = over(colour, behind);
  const stops = (style.backgroundImage.match(/rgba?\([^)]*\)/g) ?? []).map((text) => parseColour(text)!);
  const isFullyShaded = stops.length > 0 && style.backgroundRepeat === 'repeat';
  const shaded = stops.flatMap((stop) => over(stop, filled));
  return rangeOf([...shaded, ...(isFullyShaded ? [] : filled), ...(coversAll ? [] : behind)]);
}

function holds(box: DOMRect, line: DOMRect): boolean {
  return areaOf(overlapOf(box, line)) > 0.99 * areaOf(line);
}

function hasEffect(element: Element | null): boolean {
  if (!element) return false;
  const { filter, mixBlendMode, zIndex, backgroundClip, boxShadow } = getComputedStyle(element);
  const isPlain = filter === 'none' && mixBlendMode === 'normal' && !(Number(zIndex) < 0);
  return (
    !isPlain || backgroundClip === 'text' || boxShadow.includes('inset') || hasEffect(element.parentElement)
  );
}

/**
 * Whether the styles leave no doubt that a text stands out: nothing is there but the boxes around it and other slides,
 * and its colour is well outside all that those can come to.
 */
export function isPlainlyReadable(text: ShownText, near: Painter[]): boolean {
  const step = text.element.closest('.step')!;
  const isAround = ({ element, isPseudo }: Painter): boolean => !isPseudo && element.contains(text.element);
  const isElsewhere = ({ element }: Painter): boolean => element.closest('.step')?.contains(step) === false;
  if (hasEffect(text.element) || !near.every((each) => isAround(each) || isElsewhere(each))) return false;
  const own = near.filter(({ element }) => step.contains(element));
  const layers = [
    ...near.filter((each) => !own.includes(each) && isAround(each)),
    ...near.filter(isElsewhere),
    ...own,
  ];
  const [darkest, lightest] = layers.reduce<Range>(
    (behind, painter) => {
      const covers =
        isPage(painter.element) ||
        (isAround(painter) && text.lines.every((line) => holds(painter.box, line)));
      return paintedOver(behind, painter, covers);
    },
    rangeOf([windowColour()]),
  );

  const style = getComputedStyle(text.element);
  const isDrawn = text.element instanceof SVGElement;
  const ink = parseColour(isDrawn ? style.fill : style.webkitTextFillColor);
  if (!ink) return false;
  const alpha = ink.alpha * opacityOf(text.element) * (isDrawn ? Number(style.fillOpacity) : 1);
  const isBetween =
    luminanceOf(ink.rgb) > luminanceOf(darkest) && luminanceOf(ink.rgb) < luminanceOf(lightest);
  return (
    !isBetween &&
    [darkest, lightest].every(
      (each) => contrastOf(blend({ rgb: ink.rgb, alpha }, each), each) >= PLAIN_CONTRAST,
    )
  );
}
