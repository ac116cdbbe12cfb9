import { cornersOf, contains, type Point } from '../view/plane';
import { isInline, isInsideSvg } from './measure';

const PICKED = 'data-impresario-picked';
// Decks switch pointer events off, and the page's own plane would hide the slides behind it.
const SHEET = `@layer impresario {
  :where(:root:has([data-impresario-editing]) > body, [data-impresario-editing], [data-impresario-editing] .step) {
    pointer-events: none !important;
  }
  :where([${PICKED}] *) { pointer-events: auto !important }
}`;
const SVG_SHAPES =
  'g, a, path, rect, circle, ellipse, line, polyline, polygon, text, image, use, foreignObject';
const PICTURES =
  'img, svg *, video, audio, canvas, iframe, embed, object, input, select, textarea, button, hr';

let sheet: CSSStyleSheet | undefined;

/** Whether an element is one that can have an offset of its own, and shows. */
export function isSelectable(element: Element): boolean {
  const isPart = element.parentElement?.closest('math, foreignObject, select, video, audio, picture > *');
  if (isPart || element.closest('.notes') || element.matches('.step, br, wbr, picture, col, colgroup'))
    return false;
  if (
    isInsideSvg(element) &&
    (!element.matches(SVG_SHAPES) || element.parentElement!.closest('text, defs, symbol'))
  )
    return false;
  const { width, height } = element.getBoundingClientRect();
  return width + height > 0 && getComputedStyle(element).visibility === 'visible';
}

/** The nearest element that can be selected, from this one outwards, inside its step. */
export function selectableFrom(element: Element | null, takesInline = true): Element | undefined {
  let inline: Element | undefined;
  for (let each = element; each && !each.classList.contains('step'); each = each.parentElement) {
    if (!isSelectable(each)) continue;
    if (takesInline || !isInline(each)) return each;
    inline = each;
  }
  return inline;
}

/** The elements of a step that can be selected, in document order. */
export const selectablesIn = (step: Element): Element[] =>
  [...step.querySelectorAll('*')].filter(
    (element) => element.closest('.step') === step && isSelectable(element),
  );

/** Whether something of the element's own is drawn at a point, which a wide block of few words mostly is not. */
function isDrawnAt(element: Element, point: Point): boolean {
  const { backgroundColor, backgroundImage } = getComputedStyle(element);
  if (element.matches(PICTURES) || backgroundColor !== 'rgba(0, 0, 0, 0)' || backgroundImage !== 'none')
    return true;
  return hasWordsAt(element, point);
}

/** Whether words that stand directly in an element are at a point. */
export function hasWordsAt(element: Element, point: Point): boolean {
  const range = document.createRange();
  return [...element.childNodes].some((node) => {
    range.selectNode(node);
    return (
      node instanceof Text && [...range.getClientRects()].some((line) => contains(cornersOf(line), point))
    );
  });
}

/** The element of a step, or the step itself, whose own words show at a point. */
export const wordsAt = (step: Element, point: Point): Element | undefined =>
  [step, ...step.querySelectorAll('*')].findLast(
    (element) =>
      [...element.childNodes].some((node) => node instanceof Text && node.data.trim()) &&
      hasWordsAt(element, point) &&
      getComputedStyle(element).visibility === 'visible',
  );

/** The innermost element of a step at a point of the window, whatever lies in front of the step. */
export function elementAt(step: Element, point: Point): Element | undefined {
  if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(SHEET);
  if (!document.adoptedStyleSheets.includes(sheet)) document.adoptedStyleSheets.push(sheet);
  step.setAttribute(PICKED, '');
  const hits = document
    .elementsFromPoint(point.x, point.y)
    .filter((hit) => hit !== step && hit.closest('.step') === step);
  step.removeAttribute(PICKED);
  const innermost = hits.filter((hit) => !hits.some((other) => other !== hit && hit.contains(other)));
  return selectableFrom(innermost.find((hit) => isDrawnAt(hit, point)) ?? innermost[0] ?? null);
}
