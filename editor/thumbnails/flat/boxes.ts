/** Reads from the browser where the transformed elements of a copy are in space. */
import { compose, IDENTITY, invert, type Matrix, translation } from '../../../deck/placement/space';
import type { Rectangle } from '../../view/plane';
import { withoutDepth } from './affine';
import type { Copy, Steps } from './copy';
import { stillingStyles, stillPseudoElements } from './stilling';

/** An element of a copy that has a transform, or a part in a 3D scene. */
export interface Box {
  readonly element: Element;
  /** The nearest box around it. */
  readonly parent: Box | undefined;
  /** A `carrier` only holds slides, as impress.js's root and canvas do. Its children are the planes of the scene. */
  readonly kind: 'carrier' | 'plane' | 'other';
  /** Whether it is in its parent's 3D scene, and not flattened into the parent. */
  readonly isInScene: boolean;
  readonly look: Look;
  /** Where it is on the screen while nothing is transformed. The matrices work on those coordinates. */
  bounds: Rectangle;
  /** To its parent, to the flat element that its scene is drawn into, and to the screen. */
  toParent: Matrix;
  toScene: Matrix;
  toScreen: Matrix;
}

/** The computed styles that matter here, as they were before any was changed. */
type Look = Pick<CSSStyleDeclaration, (typeof READ)[number]> & { readonly keepsDepth: boolean };

const READ = [
  'transform',
  'translate',
  'rotate',
  'scale',
  'transformOrigin',
  'perspective',
  'perspectiveOrigin',
  'backfaceVisibility',
  'opacity',
  'clipPath',
  'zIndex',
] as const;
const TRANSFORMS = ['transform', 'translate', 'rotate', 'scale', 'perspective'] as const;
/** An identity, since `none` would stop an element from being the containing block of what is inside it. */
const UNMOVED =
  'transform:scale(1);translate:none;rotate:none;scale:none;perspective:none;transform-style:flat;transform-origin:0 0';
const NOWHERE: Rectangle = { left: 0, top: 0, right: 0, bottom: 0 };

/** Several styles flatten an element whatever its `transform-style` says. */
function keepsDepth(style: CSSStyleDeclaration): boolean {
  return (
    style.transformStyle === 'preserve-3d' &&
    style.opacity === '1' &&
    style.overflow === 'visible' &&
    style.isolation === 'auto' &&
    style.mixBlendMode === 'normal' &&
    [style.filter, style.clipPath, style.maskImage].every((value) => !value || value === 'none')
  );
}

const numbersIn = (text: string): number[] => text.split(' ').map(parseFloat);

/** An element's own transform about its origin, with `translate`, `rotate` and `scale`. */
function transformOf({ look, bounds }: Box): Matrix {
  const { left, top, right, bottom } = bounds;
  const matrix = new DOMMatrix();
  const shift = look.translate.split(' ').map((part, axis) => {
    const size = axis ? bottom - top : right - left;
    return (parseFloat(part) || 0) * (part.endsWith('%') ? size / 100 : 1);
  });
  matrix.translateSelf(shift[0], shift[1], shift[2]);
  if (look.rotate !== 'none') {
    const turn = numbersIn(
      look.rotate.replace(/^[xyz]/, (axis) => [...'xyz'].map((one) => +(one === axis)).join(' ')),
    );
    const [x = 0, y = 0, z = 1] = turn.slice(0, -1);
    matrix.rotateAxisAngleSelf(x, y, z, turn.at(-1));
  }
  if (look.scale !== 'none') matrix.scaleSelf(...(numbersIn(look.scale) as [number]));
  // Outside the layout the computed transform may hold percentages, which a matrix cannot take.
  if (look.transform.startsWith('matrix')) matrix.multiplySelf(new DOMMatrix(look.transform));
  return about(look.transformOrigin, bounds, [...matrix.toFloat64Array()]);
}

function about(origin: string, { left, top }: Rectangle, matrix: Matrix): Matrix {
  const [x = 0, y = 0, z = 0] = numbersIn(origin);
  return compose(translation([left + x, top + y, z]), matrix, translation([-left - x, -top - y, -z]));
}

function perspectiveOf({ look, bounds }: Box): Matrix {
  if (look.perspective === 'none') return IDENTITY;
  return about(
    look.perspectiveOrigin,
    bounds,
    IDENTITY.with(11, -1 / Math.max(1, parseFloat(look.perspective))),
  );
}

/** Whether the eye sees the back of a box that hides its back. */
export function isTurnedAway({ look, toScene }: Box): boolean {
  return look.backfaceVisibility === 'hidden' && invert(toScene)[10]! < 0;
}

/**
 * Finds the boxes of a copy that is laid out in `screen`, outermost first. It leaves every one of them untransformed,
 * and takes from all elements the other styles that would give them a compositor layer.
 */
export function* takeBoxes(copy: Copy, screen: HTMLElement): Steps<Box[]> {
  const boxes: Box[] = [];
  const directChildren = new Set<Box>();
  // A change between two readings would have the browser work out styles and layout again.
  const changes: [element: Element, styles: string, pseudoElement?: string][] = [];

  function* visit(element: Element, parent: Box | undefined, isDirect: boolean): Steps {
    if (copy.isLeftOut(element)) return;
    const style = getComputedStyle(element);
    if (style.display === 'none') return;
    const isInSvg = element instanceof SVGElement && element.ownerSVGElement !== null;
    const isCamera = element === copy.root || element === copy.canvas;
    const isCarried = isDirect && parent?.kind === 'carrier';
    const isTransformed =
      style.transformStyle !== 'flat' || TRANSFORMS.some((name) => style[name] !== 'none');
    let [box, styles] = [undefined as Box | undefined, element === copy.html ? '' : stillingStyles(style)];
    if (isCarried || isCamera || (isTransformed && !isInSvg && style.display !== 'inline')) {
      const look = {
        ...Object.fromEntries(READ.map((name) => [name, style[name]])),
        keepsDepth: keepsDepth(style),
      } as Look;
      const holdsSlides = look.keepsDepth && !element.matches('.step') && element.querySelector('.step');
      const kind = isCamera || (isCarried && holdsSlides) ? 'carrier' : isCarried ? 'plane' : 'other';
      const isInScene = isCarried || (isDirect && parent!.look.keepsDepth);
      box = {
        element,
        parent,
        kind,
        isInScene,
        look,
        bounds: NOWHERE,
        toParent: IDENTITY,
        toScene: IDENTITY,
        toScreen: IDENTITY,
      };
      boxes.push(box);
      if (isDirect) directChildren.add(box);
      styles += UNMOVED;
      if (style.display === 'inline') styles += ';display:inline-block';
      // For `z-index` to apply, and for a carrier to stay a containing block once its transform is gone.
      if ((isInScene || kind === 'carrier') && style.position === 'static')
        styles += ';position:relative;inset:auto';
    }
    if (styles) changes.push([element, styles]);
    if (!isInSvg) for (const change of stillPseudoElements(element)) changes.push([element, ...change]);
    yield;
    for (const child of copy.copier.childrenOf(element)) yield* visit(child, box ?? parent, Boolean(box));
  }
  yield* visit(copy.html, undefined, false);

  for (const change of changes) copy.copier.force(...change);
  const frame = screen.getBoundingClientRect();
  const scale = screen.offsetWidth / frame.width;
  for (const box of boxes) {
    const { x, y, width, height } = box.element.getBoundingClientRect();
    const [left, top] = [(x - frame.x) * scale, (y - frame.y) * scale];
    box.bounds = { left, top, right: left + width * scale, bottom: top + height * scale };
  }
  yield;

  const sceneToScreen = new Map<Box | undefined, Matrix>();
  for (const box of boxes) {
    const { parent, isInScene } = box;
    const base = isInScene ? sceneToScreen.get(parent)! : withoutDepth(parent?.toScreen ?? IDENTITY);
    sceneToScreen.set(box, base);
    box.toParent = compose(directChildren.has(box) ? perspectiveOf(parent!) : IDENTITY, transformOf(box));
    box.toScene = compose(isInScene ? parent!.toScene : IDENTITY, box.toParent);
    box.toScreen = compose(base, box.toScene);
  }
  return boxes;
}
