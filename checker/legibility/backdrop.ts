/** What styles alone can tell of the colours behind a text, so that most slides need no picture. */
import { areaOf, overlapOf } from '../measure/geometry';
import { blend, type Colour, parseColour, windowColour } from './colour';
import { contrastOf, type Rgb } from './pixels';
import type { ShownText } from './texts';

const PICTURES = 'img, video, canvas, iframe, object, embed, svg :not(g, a, text, tspan, defs, defs *)';
/** Well above what the rule asks, since this is an estimate. */
const PLAIN_CONTRAST = 2;
const THICK_PX = 8;
const STOPS_BETWEEN = 4;
const MAX_COLOURS = 200;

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

/** The colours that a gradient runs through; nothing for a picture. */
function stopsOf(image: string): Colour[] | undefined {
  if (/url\(|paint\(|(lab|lch|color)\(/.test(image)) return undefined;
  const stops = (image.match(/rgba?\([^)]*\)/g) ?? []).map((text) => parseColour(text)!);
  return stops.flatMap((stop, index) =>
    Array.from({ length: STOPS_BETWEEN }, (_, step) => {
      const next = stops[index + 1] ?? stop;
      const share = step / STOPS_BETWEEN;
      return {
        rgb: blend({ rgb: next.rgb, alpha: share }, stop.rgb),
        alpha: Math.max(stop.alpha, next.alpha),
      };
    }),
  );
}

function holds(box: DOMRect, line: DOMRect): boolean {
  return areaOf(overlapOf(box, line)) > 0.99 * areaOf(line);
}

/** Whether the styles leave no doubt that a text stands out: nothing is there but the plain boxes around it. */
export function isPlainlyReadable(text: ShownText, near: Painter[]): boolean {
  if (near.some(({ element, isPseudo }) => isPseudo || !element.contains(text.element))) return false;
  const around: Element[] = [];
  for (let at: Element | null = text.element; at; at = at.parentElement) around.unshift(at);
  let behind: Rgb[] = [windowColour()];
  let opacity = 1;
  for (const element of around) {
    const style = getComputedStyle(element);
    const hasEffect = style.filter !== 'none' || style.mixBlendMode !== 'normal' || Number(style.zIndex) < 0;
    if (hasEffect || style.backgroundClip === 'text' || style.boxShadow.includes('inset')) return false;
    opacity *= Number(style.opacity);
    const painter = near.find((each) => each.element === element);
    if (!painter) continue;
    const [colour, stops] = [parseColour(style.backgroundColor), stopsOf(style.backgroundImage)];
    if (!colour || !stops || behind.length * stops.length > MAX_COLOURS) return false;
    const over = (layer: Colour, colours: Rgb[]): Rgb[] =>
      colours.map((each) => blend({ rgb: layer.rgb, alpha: layer.alpha * opacity }, each));
    const filled = over(colour, behind);
    const shaded = stops.flatMap((stop) => over(stop, filled));
    const isFullyShaded =
      stops.length > 0 && stops.every(({ alpha }) => alpha === 1) && style.backgroundRepeat === 'repeat';
    const isCovered = isPage(element) || text.lines.every((line) => holds(painter.box, line));
    behind = [...shaded, ...(isFullyShaded ? [] : filled), ...(isCovered ? [] : behind)];
  }
  const style = getComputedStyle(text.element);
  const ink = parseColour(text.element instanceof SVGElement ? style.fill : style.webkitTextFillColor);
  const alpha = opacity * (text.element instanceof SVGElement ? Number(style.fillOpacity) : 1);
  return (
    !!ink &&
    behind.every(
      (each) => contrastOf(blend({ ...ink, alpha: ink.alpha * alpha }, each), each) >= PLAIN_CONTRAST,
    )
  );
}
