/** How far a slide paints, in its own pixels. It errs on the large side, and gives up on what it cannot measure. */
import { type Box, mapBox, offsetOf, ownTransform, perspectiveOf } from './transforms';

export interface Extent {
  box: Box;
  /** Whether something in it is turned out of its plane. */
  hasTilt: boolean;
}

/** Offsets are rounded, and edges are smoothed. */
const SLACK_PX = 2;
/** A blur shows up to three times as far as its radius. */
const BLUR_REACH = 3;
/** How far letters and a list's markers stand out of their box, in em. */
const LETTER_REACH = 0.5;
const MARKER_REACH = 4;

class Unmeasurable extends Error {}

function pixelsIn(value: string): number[] {
  return value === 'none' ? [] : (value.match(/-?[\d.]+(e[-+]?\d+)?(?=px)/g) ?? []).map(Number);
}

/** The largest reach among a list of shadows. */
function shadowReach(shadows: string): number {
  const reaches = shadows.split(/px,/).map((shadow) => {
    const [x = 0, y = 0, blur = 0, spread = 0] = pixelsIn(`${shadow}px`);
    return Math.max(Math.abs(x), Math.abs(y)) + 1.5 * blur + Math.max(0, spread);
  });
  return Math.max(...reaches);
}

/** How far shadows, outlines, filters and letters reach past a box. */
function effectsReach(style: CSSStyleDeclaration): number {
  const { filter, boxShadow, textShadow } = style;
  if (
    filter.includes('url(') ||
    /^(above|below|left|right)/.test(style.getPropertyValue('-webkit-box-reflect'))
  )
    throw new Unmeasurable();
  const fontSize = parseFloat(style.fontSize);
  const outline =
    style.outlineStyle === 'none' ? 0 : parseFloat(style.outlineWidth) + parseFloat(style.outlineOffset);
  const letters =
    fontSize * (style.display === 'list-item' ? MARKER_REACH : LETTER_REACH) +
    Math.max(0, -parseFloat(style.textIndent)) +
    (textShadow === 'none' ? 0 : shadowReach(textShadow));
  const frame = Math.max(0, ...pixelsIn(style.borderImageOutset));
  const blur = pixelsIn(filter).reduce((sum, px) => sum + BLUR_REACH * Math.abs(px), 0);
  return Math.max(outline, letters, frame, boxShadow === 'none' ? 0 : shadowReach(boxShadow)) + blur;
}

/**
 * For what has no offsets to ask for: a pseudo-element, a drawing, a formula. How far it may be from the box that it
 * is placed in, to the top and left; scrolling sizes have the other two sides.
 */
function strayReach(style: CSSStyleDeclaration): number {
  if (style.position === 'fixed') throw new Unmeasurable();
  const px = (value: string): number => parseFloat(value) || 0;
  const shift = Math.max(0, -px(style.left) - px(style.marginLeft), -px(style.top) - px(style.marginTop));
  const matrix = style.display === 'inline' && style.width === 'auto' ? undefined : ownTransform(style);
  if (!matrix) return shift + effectsReach(style);
  const reach = effectsReach(style);
  const [width, height] = [px(style.width) + reach, px(style.height) + reach];
  const moved = matrix.is2D ? mapBox([-reach, -reach, 0, width, height, 0], matrix) : undefined;
  if (!moved) throw new Unmeasurable();
  return shift + Math.max(0, -moved[0], -moved[1], moved[3] - width + reach, moved[4] - height + reach);
}

/** How far a drawing that does not hide its overflow reaches past its box. */
function drawingReach(svg: SVGSVGElement): number {
  const drawn = svg.getBBox();
  const { clientWidth: width, clientHeight: height } = svg;
  const view = svg.viewBox.baseVal.width > 0 ? svg.viewBox.baseVal : new DOMRect(0, 0, width, height);
  const past = Math.max(
    view.x - drawn.x,
    view.y - drawn.y,
    drawn.x + drawn.width - view.x - view.width,
    drawn.y + drawn.height - view.y - view.height,
  );
  return Math.max(0, past) * (Math.max(width / view.width, height / view.height) || 1);
}

function union(first: Box, second: Box | undefined): Box {
  return first.map((side, at) => (at < 3 ? Math.min : Math.max)(side, second?.[at] ?? side)) as Box;
}

function grown([left, top, back, right, bottom, front]: Box, px: number): Box {
  return [left - px, top - px, back, right + px, bottom + px, front];
}

class Measurer {
  hasTilt = false;
  /** What has been found within each offset parent, in its pixels. */
  readonly #contents = new Map<Element, Box>();
  readonly #strays = new Map<Element, number>();

  constructor(private readonly step: HTMLElement) {}

  /** `holder` is the nearest element around, or this one, that others are placed in. */
  boxOf(element: HTMLElement, style: CSSStyleDeclaration, outerHolder: Element): Box {
    if (element.shadowRoot || style.offsetPath !== 'none' || style.zoom !== '1') throw new Unmeasurable();
    const isHolder = element === this.step || style.position !== 'static';
    const holder = isHolder ? element : outerHolder;
    const { offsetWidth: width, offsetHeight: height } = element;
    const own: Box = [0, 0, 0, width, height, 0];
    const clips =
      style.overflowX !== 'visible' && style.overflowY !== 'visible' && style.display !== 'inline';
    if (clips && isHolder) return grown(own, effectsReach(style));

    for (const pseudo of ['::before', '::after']) {
      const pseudoStyle = getComputedStyle(element, pseudo);
      if (pseudoStyle.content !== 'none') this.#addStray(element, holder, pseudoStyle);
    }
    for (const child of element.children) this.#add(child, element, holder);
    const [fullWidth, fullHeight] = clips ? [width, height] : [element.scrollWidth, element.scrollHeight];
    // Text that is written from the right, or in columns, overflows to the left.
    const isFromLeft = style.direction === 'ltr' && style.writingMode === 'horizontal-tb';
    const flow: Box = [isFromLeft ? 0 : width - fullWidth, 0, 0, fullWidth, fullHeight, 0];
    const stray = this.#strays.get(element) ?? 0;
    const isFiltered = style.filter !== 'none';
    const inside = this.#contents.get(element);
    const box = grown(union(union(own, flow), isFiltered ? inside : undefined), effectsReach(style) + stray);
    return union(box, inside);
  }

  #addStray(parent: Element, holder: Element, style: CSSStyleDeclaration, extraPx = 0): void {
    const within = style.position === 'absolute' ? [parent, holder] : [parent];
    const reach = strayReach(style) + extraPx;
    for (const each of within) this.#strays.set(each, Math.max(reach, this.#strays.get(each) ?? 0));
  }

  #add(element: Element, parent: HTMLElement, holder: Element): void {
    if (element.localName === 'br') return;
    const style = getComputedStyle(element);
    if (style.display === 'none') return;
    if (style.display === 'contents') {
      for (const child of element.children) this.#add(child, parent, holder);
      return;
    }
    if (!(element instanceof HTMLElement)) {
      const overflows = element instanceof SVGSVGElement && style.overflow === 'visible';
      return this.#addStray(parent, holder, style, overflows ? drawingReach(element) : 0);
    }
    const { offsetParent } = element;
    // Such as a video's source, or what a closed <details> holds.
    if (!offsetParent && !element.checkVisibility()) return;
    if (!(offsetParent instanceof HTMLElement && this.step.contains(offsetParent))) throw new Unmeasurable();
    const box = this.#placed(this.boxOf(element, style, holder), element, style, offsetParent);
    this.#contents.set(offsetParent, union(box, this.#contents.get(offsetParent)));
  }

  #placed(box: Box, element: HTMLElement, style: CSSStyleDeclaration, parent: HTMLElement): Box {
    const [x, y] = offsetOf(element, parent);
    const own = ownTransform(style);
    if (!own && box[2] === box[5]) return [box[0] + x, box[1] + y, 0, box[3] + x, box[4] + y, 0];
    if (own && (own.m13 !== 0 || own.m23 !== 0)) this.hasTilt = true;
    const matrix = new DOMMatrix().translateSelf(x, y).multiplySelf(own);
    const mapped = mapBox(box, matrix.preMultiplySelf(perspectiveOf(getComputedStyle(parent))));
    if (!mapped) throw new Unmeasurable();
    return mapped;
  }
}

/** The box around all that a step paints, whether or not its content is flattened; nothing if that cannot be told. */
export function measureExtent(step: HTMLElement): Extent | undefined {
  const measurer = new Measurer(step);
  try {
    const box = grown(measurer.boxOf(step, getComputedStyle(step), step), SLACK_PX);
    return box.every(Number.isFinite) ? { box, hasTilt: measurer.hasTilt } : undefined;
  } catch (error) {
    if (error instanceof Unmeasurable || error instanceof DOMException) return undefined;
    throw error;
  }
}
