import { areaOf, overlapOf } from '../measure/geometry';
import { parseColour } from './colour';

/** Text that a slide means to show, with where its lines are in the window. */
export interface ShownText {
  readonly node: Text;
  readonly element: Element;
  readonly lines: DOMRect[];
  /** What the window and the boxes around it leave of it. */
  readonly room: DOMRect;
}

/** What is there for somebody else, or is yet to come. */
const NOT_FOR_THE_EYE =
  '.notes, [aria-hidden=true], .substep:not(.substep-visible), script, style, textarea, select, title, desc, defs';
/** Smaller than this it is a part of an overview, or folded away. */
const LEAST_LINE_PX = 7;
const READABLE = /[\p{L}\p{N}]/u;
const PIECES = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]{0,2}/gu;
const CHANGES_LEGIBILITY =
  /opacity|color|visibility|filter|clip|mask|transform|translate|left|top|width|height/i;

/** The elements that an endless animation keeps changing, so that no one picture speaks for them. */
function restlessElements(): Set<Element> {
  const effects = document
    .getAnimations()
    .filter(({ playState }) => playState === 'running')
    .map(({ effect }) => effect as KeyframeEffect)
    .filter((effect) =>
      effect.getKeyframes().some((frame) => CHANGES_LEGIBILITY.test(Object.keys(frame).join())),
    );
  return new Set(effects.flatMap(({ target, pseudoElement }) => (target && !pseudoElement ? target : [])));
}

function isHiddenOnPurpose(element: Element, style: CSSStyleDeclaration, step: Element): boolean {
  if (style.display === 'none' || style.contentVisibility === 'hidden') return true;
  if (element === step) return false;
  const isTurnedAway = style.backfaceVisibility === 'hidden' && style.transform.startsWith('matrix3d');
  const isCut = style.clip !== 'auto' || style.clipPath !== 'none' || style.maskImage !== 'none';
  return style.opacity === '0' || isTurnedAway || isCut || element.matches(`.step, ${NOT_FOR_THE_EYE}`);
}

/** A picture stands in for such words. */
function isReplacedByPicture(style: CSSStyleDeclaration): boolean {
  return (
    parseColour(style.color)?.alpha === 0 &&
    style.backgroundImage !== 'none' &&
    style.backgroundClip !== 'text'
  );
}

/** The middle of a line or of a part of one, where no other line's letters reach. */
function middleOf({ x, y, width, height }: DOMRect): DOMRect {
  return new DOMRect(x, y + height / 4, width, height / 2);
}

/** The texts of the step on show. Those that the author has hidden, and those outside the window, are left out. */
export function shownTexts(step: HTMLElement): ShownText[] {
  const texts: ShownText[] = [];
  const range = new Range();
  const restless = restlessElements();
  const walk = (element: Element, outerRoom: DOMRect): void => {
    const style = getComputedStyle(element);
    if (isHiddenOnPurpose(element, style, step) || restless.has(element) || isReplacedByPicture(style))
      return;
    const clips = style.overflow !== 'visible' && !/^(inline|contents)$/.test(style.display);
    const room =
      clips || element.localName === 'svg'
        ? overlapOf(outerRoom, element.getBoundingClientRect())
        : outerRoom;
    const isFolded = element.matches('details:not([open])');
    for (const node of element.childNodes) {
      if (isFolded && node.nodeName !== 'SUMMARY') continue;
      if (node instanceof Element) walk(node, room);
      if (!(node instanceof Text && style.visibility === 'visible' && READABLE.test(node.data))) continue;
      range.selectNodeContents(node);
      const lines = [...range.getClientRects()]
        .filter(({ width, height }) => Math.max(width, height) >= LEAST_LINE_PX && height >= LEAST_LINE_PX)
        .map((line) => overlapOf(middleOf(line), room))
        .filter((line) => areaOf(line) > 1);
      if (lines.length > 0) texts.push({ node, element, lines, room });
    }
  };
  const isBackdropRestless = [...restless].some((element) => element.contains(step));
  if (!isBackdropRestless) walk(step, new DOMRect(0, 0, innerWidth, innerHeight));
  return texts;
}

export interface Piece {
  /** Where it begins in the text. */
  readonly index: number;
  readonly box: DOMRect;
}

/** A text in pieces of up to three letters, each of which lies wholly in its room. */
export function piecesOf({ node, room }: ShownText): Piece[] {
  const range = new Range();
  return [...node.data.matchAll(PIECES)].flatMap(({ index, 0: letters }) => {
    range.setStart(node, index);
    range.setEnd(node, index + letters.length);
    const [first] = range.getClientRects();
    const box = first && middleOf(first);
    return box && areaOf(box) > 1 && areaOf(overlapOf(box, room)) > 0.9 * areaOf(box) ? { index, box } : [];
  });
}
