/** Reads from the browser where the elements of a slide are, however it and they are transformed. */
import { NO_OFFSET, type Offset } from '../../deck/elements/offset';
import type { Size } from '../../deck/placement/pose';
import { compose, IDENTITY, type Matrix, scaling, translation } from '../../deck/placement/space';
import type { Rectangle } from '../view/plane';
import { type ElementBox, offsetMatrix } from './geometry';

const REPLACED =
  'img, svg, video, audio, canvas, iframe, embed, object, input, select, textarea, button, math';
const FLATTEN = scaling([1, 1, 0]);
/** Not `none`, which would change what positioned elements are placed against. */
const UNTRANSFORMED = { transform: 'translate(0px)', translate: 'none', rotate: 'none', scale: 'none' };

const matrixOf = (matrix: DOMMatrixInit | string): Matrix => [
  ...(typeof matrix === 'string' ? new DOMMatrix(matrix) : DOMMatrix.fromMatrix(matrix)).toFloat64Array(),
];
const numbersIn = (text: string): number[] => text.split(' ').map(parseFloat);

export const isInsideSvg = (element: Element): element is SVGGraphicsElement =>
  element instanceof SVGElement &&
  element.parentElement instanceof SVGElement &&
  element.parentElement.localName !== 'foreignObject';

/** Whether an element runs with the text around it, so that no transform applies to it. */
export const isInline = (element: Element): boolean =>
  !isInsideSvg(element) && getComputedStyle(element).display === 'inline' && !element.matches(REPLACED);

export function isTransformed(element: Element): boolean {
  const { transform, translate, rotate, scale } = getComputedStyle(element);
  return (
    [transform, translate, rotate, scale].some((value) => value && value !== 'none') && !isInline(element)
  );
}

/** Whether `rotate` names an axis other than z, which an offset cannot hold. */
export const turnsOutOfPlane = (element: Element): boolean =>
  /^(?!z ).+ /.test(getComputedStyle(element).rotate);

/** Takes transitions to their ends, so that what is read is where things come to rest. */
export function endTransitions(element: Element, subtree = true): void {
  for (const animation of element.getAnimations({ subtree }))
    if (animation instanceof CSSTransition) animation.cancel();
}

/** `size` is what percentages are of. */
export function readOffset(element: Element, size: Size): Offset {
  const { translate, rotate, scale } = getComputedStyle(element);
  const lengths = (
    translate === 'none' ? [] : (translate.match(/[\w.%+-]+(?:\((?:[^()]|\([^()]*\))*\))?/g) ?? [])
  ).map((length, axis) =>
    length.replace(/([\d.e+-]+)%/g, (_, share) => `${(share * (axis ? size.height : size.width)) / 100}px`),
  );
  const { m41, m42, m43 } = new DOMMatrix(
    `translate3d(${[0, 1, 2].map((axis) => lengths[axis] ?? '0px').join()})`,
  );
  const [scaleX = 1, scaleY = scaleX] = scale === 'none' ? [] : numbersIn(scale);
  const degrees = turnsOutOfPlane(element) ? 0 : parseFloat(rotate.replace('z ', '')) || 0;
  return { x: m41, y: m42, z: m43, degrees, scaleX, scaleY };
}

function ownTransform(element: Element, { transform, rotate }: CSSStyleDeclaration): Matrix {
  const axis = rotate.replace(/^x/, '1 0 0').replace(/^y/, '0 1 0').replaceAll(' ', ',');
  const turn = turnsOutOfPlane(element) ? matrixOf(`rotate3d(${axis})`) : IDENTITY;
  // Older browsers leave SVG's attribute out of the computed style.
  const listed = transform === 'none' && isInsideSvg(element) ? [...(element.transform?.baseVal ?? [])] : [];
  return compose(turn, matrixOf(transform), ...listed.map(({ matrix }) => matrixOf(matrix)));
}

/** The elements around this one inside the step, from the outermost, and last itself. */
function lineage(step: Element, element: Element): Element[] {
  const line: Element[] = [];
  for (let each: Element | null = element; each && each !== step; each = each.parentElement)
    line.unshift(each);
  return line;
}

function isStill(element: Element): boolean {
  const { transform, translate, rotate, scale } = getComputedStyle(element);
  return new DOMMatrix(transform).isIdentity && [translate, rotate, scale].every((value) => value === 'none');
}

/** Gives the way back. */
function forceStill(element: HTMLElement): () => void {
  const { style } = element;
  const own = Object.keys(UNTRANSFORMED).map(
    (name) => [name, style.getPropertyValue(name), style.getPropertyPriority(name)] as const,
  );
  for (const [name, value] of Object.entries(UNTRANSFORMED)) style.setProperty(name, value, 'important');
  endTransitions(element, false);
  return () => {
    for (const [name, value, priority] of own) style.setProperty(name, value, priority);
    if (element.getAttribute('style') === '') element.removeAttribute('style');
    endTransitions(element, false);
  };
}

/** Runs `read` while the camera, the step and these elements are not transformed, so that boxes are the layout's. */
export function untransformed<Result>(
  root: Element,
  step: Element,
  elements: readonly Element[],
  read: () => Result,
): Result {
  const all = new Set([step, ...elements].flatMap((element) => [root, ...lineage(root, element)]));
  const transformed = [...all].filter(
    (element) => isTransformed(element) && !isInsideSvg(element),
  ) as HTMLElement[];
  // An animation leaves the page's attributes alone and starts no transition, but an important style beats it.
  const animations = transformed.map((element) => element.animate([UNTRANSFORMED, UNTRANSFORMED], 1e6));
  const giveBack = transformed.filter((element) => !isStill(element)).map((element) => forceStill(element));
  try {
    return read();
  } finally {
    for (const each of giveBack) each();
    for (const animation of animations) animation.cancel();
  }
}

/** What an element does to those inside it, beyond its own transform. */
function handedDown(element: Element, { left, top }: Rectangle): Matrix {
  const { transformStyle, overflow, perspective, perspectiveOrigin } = getComputedStyle(element);
  const flat = transformStyle === 'preserve-3d' && overflow === 'visible' ? IDENTITY : FLATTEN;
  if (perspective === 'none') return flat;
  const [x = 0, y = 0] = numbersIn(perspectiveOrigin);
  const eye = matrixOf(`perspective(${perspective})`);
  return compose(flat, translation([left + x, top + y, 0]), eye, translation([-left - x, -top - y, 0]));
}

/** The boxes of some elements of a step, and the step's own size. `root` is the deck's. */
export function measureElements(
  root: Element,
  step: Element,
  elements: readonly Element[],
): { boxes: ElementBox[]; size: Size } {
  endTransitions(step);
  const all = [...new Set(elements.flatMap((element) => lineage(step, element)))];
  const layout = untransformed(root, step, all, () => {
    const { x, y, width, height } = step.getBoundingClientRect();
    const rectangles = new Map<Element, Rectangle>([
      [step, { left: 0, top: 0, right: width, bottom: height }],
    ]);
    const viewports = new Map<Element, Matrix>();
    for (const element of all) {
      const box = isInsideSvg(element)
        ? (element.getBBox?.() ?? new DOMRect())
        : element.getBoundingClientRect();
      const [left, top] = isInsideSvg(element) ? [box.x, box.y] : [box.x - x, box.y - y];
      rectangles.set(element, { left, top, right: left + box.width, bottom: top + box.height });
      const toScreen = element instanceof SVGSVGElement && element.getScreenCTM();
      if (toScreen) viewports.set(element, compose(translation([-x, -y, 0]), matrixOf(toScreen)));
    }
    return { rectangles, viewports, size: { width, height } };
  });

  const boxes = new Map<Element, ElementBox>();
  /** For each element, from the space of those inside it to the slide's pixels; in SVG, also the same for its `<svg>`. */
  const spaces = new Map<Element, { inside: Matrix; html: Matrix }>();
  const first = handedDown(step, layout.rectangles.get(step)!);
  spaces.set(step, { inside: first, html: first });
  for (const element of all) {
    const style = getComputedStyle(element);
    const rectangle = layout.rectangles.get(element)!;
    const around = spaces.get(element.parentElement!)!;
    const zoom = isInsideSvg(element) ? 1 : (element.currentCSSZoom ?? 1);
    const [x = 0, y = 0, z = 0] = numbersIn(style.transformOrigin).map((length) => length * zoom);
    const isFromViewBox = isInsideSvg(element) && !/fill|stroke|content|border/.test(style.transformBox);
    const [left, top] = isFromViewBox ? [0, 0] : [rectangle.left, rectangle.top];
    const size = {
      width: (rectangle.right - rectangle.left) / zoom,
      height: (rectangle.bottom - rectangle.top) / zoom,
    };
    const box = {
      outer: compose(around.inside, translation([left + x, top + y, z]), scaling([zoom, zoom, 1])),
      offset: isInline(element) ? NO_OFFSET : readOffset(element, size),
      inner: compose(
        isInline(element) ? IDENTITY : ownTransform(element, style),
        scaling([1 / zoom, 1 / zoom, 1]),
        translation([-left - x, -top - y, -z]),
      ),
      rectangle,
    };
    boxes.set(element, box);
    const own = compose(box.outer, offsetMatrix(box.offset), box.inner, handedDown(element, rectangle));
    const html = isInsideSvg(element) ? around.html : own;
    const viewport = layout.viewports.get(element);
    spaces.set(element, { inside: viewport ? compose(html, viewport) : own, html });
  }
  return { boxes: elements.map((element) => boxes.get(element)!), size: layout.size };
}
