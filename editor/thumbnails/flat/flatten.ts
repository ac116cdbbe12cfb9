/**
 * Redraws a copy of the page with 2D transforms alone. A browser gives each element in 3D a compositor layer of its
 * full size, and without a GPU draws all of those again for every frame. What is in 2D it paints once, at the size shown.
 */
import type { Size } from '../../../deck/placement/pose';
import {
  compose,
  IDENTITY,
  invert,
  type Matrix,
  transformPoint,
  translation,
} from '../../../deck/placement/space';
import { cornersOf, type Point, type Rectangle, rectangleAround } from '../../view/plane';
import { affineAt, cssOf, isEdgeOn, mapped, staysInPlane, VANISHING, withoutDepth } from './affine';
import { type Box, isTurnedAway, takeBoxes } from './boxes';
import type { Copy, Steps } from './copy';
import { type Facet, facetsOf, type Plane } from './facets';
import { centreOf, clipped, widened } from './polygons';

interface BoxPlane extends Plane {
  readonly box: Box;
}

/** The declaration that gives a box a 2D map of the screen's coordinates. Its origin is at its top left. */
function transformStyle({ bounds: { left, top } }: Box, map: Matrix): string {
  return `transform:${cssOf(compose(translation([-left, -top, 0]), map, translation([left, top, 0])))};`;
}

const middleOf = ({ bounds }: Box): Point => centreOf(cornersOf(bounds));

/** The 2D transforms that boxes have been given, and so what each of them shows where. */
class Placing {
  readonly #shown = new Map<Box | undefined, Matrix>();
  /** The boxes that are not drawn in their own plane, so that their children have to make up for it. */
  readonly #displaced = new Set<Box | undefined>();

  /** From the screen to the coordinates that a box's transform must lead to. */
  fromScreen({ parent }: Box): Matrix {
    return invert(this.#shown.get(parent) ?? IDENTITY);
  }

  /** Gives the 2D transform of a box that is not cut into facets. */
  place(box: Box): Matrix {
    const around = this.#shown.get(box.parent) ?? IDENTITY;
    const toScreen = withoutDepth(box.toScreen);
    if (box.kind !== 'other') {
      this.#shown.set(box, box.kind === 'plane' ? toScreen : around);
      return IDENTITY;
    }
    const hasDepth = box.isInScene && (!staysInPlane(box.toParent) || this.#displaced.has(box.parent));
    const toParent = hasDepth ? compose(this.fromScreen(box), toScreen) : withoutDepth(box.toParent);
    let map = isTurnedAway(box) ? VANISHING : affineAt(toParent, middleOf(box));
    if (isEdgeOn(map) && box.look.keepsDepth) {
      map = IDENTITY;
      this.#displaced.add(box);
    } else if (hasDepth) this.#displaced.add(box);
    this.#shown.set(box, compose(around, map));
    return map;
  }
}

/** A plane's box, with the slides and whatever else hangs out of it to the right and below. */
function extentOf(box: Box, slides: readonly Box[]): Rectangle {
  const { element, bounds } = box;
  const far = { x: bounds.left + element.scrollWidth, y: bounds.top + element.scrollHeight };
  const inner = slides
    .filter(({ parent }) => parent === box)
    .flatMap((slide) => cornersOf(slide.bounds).map((corner) => mapped(slide.toParent, corner)));
  return rectangleAround([...cornersOf(bounds), far, ...inner]);
}

function planesOf(boxes: readonly Box[], { canvas }: Copy): BoxPlane[] {
  const innerSlides = boxes.filter(({ kind, element }) => kind === 'other' && element.matches('.step'));
  // A facet's clip would replace the element's own, and only the canvas can be repeated.
  const canBeCut = ({ look, element }: Box): boolean => look.clipPath === 'none' && canvas.contains(element);
  const level = ({ look }: Box): number => Number(look.zIndex) || 0;
  return boxes
    .filter((box) => box.kind === 'plane' && Number(box.look.opacity) > 0 && !isTurnedAway(box))
    .sort((one, other) => level(one) - level(other))
    .map((box) => ({
      box,
      matrix: box.toScreen,
      bounds: extentOf(box, innerSlides),
      opacity: Number(box.look.opacity),
      cost: canBeCut(box) ? 1 + box.element.getElementsByTagName('*').length : Infinity,
    }));
}

/** Within a slide, the order by depth of the elements that share a 3D scene. */
function depthLevels(boxes: readonly Box[]): Map<Box, number> {
  const raised = boxes.filter((box) => box.kind === 'other' && box.isInScene && !staysInPlane(box.toParent));
  const nearness = new Map(
    raised.map((box) => {
      const { x, y } = middleOf(box);
      return [
        box,
        transformPoint(box.toScene, [x, y, 0])[2] - transformPoint(box.parent!.toScene, [x, y, 0])[2],
      ];
    }),
  );
  raised.sort((one, other) => nearness.get(one)! - nearness.get(other)!);
  const firstInFront = raised.filter((box) => nearness.get(box)! < -1e-3).length;
  return new Map(raised.map((box, index) => [box, index - firstInFront]));
}

function clipStyle({ cuts, map, plane }: Facet<BoxPlane>, { width, height }: Size, pixel: number): string {
  if (cuts.length === 0) return '';
  // Two smoothed edges leave a light seam between opaque facets. An overlap leaves a dark one between faint ones.
  const overlapPx = 0.5 * pixel * plane.opacity ** 3;
  const screen = cornersOf({ left: 0, top: 0, right: width, bottom: height });
  const toPlane = invert(map);
  const { left, top } = plane.box.bounds;
  const corners = clipped(
    screen,
    cuts.map((cut) => widened(cut, overlapPx)),
  ).map((corner) => mapped(toPlane, corner));
  return `clip-path:polygon(${corners.map(({ x, y }) => `${x - left}px ${y - top}px`).join()});`;
}

/** Flattens a copy that is laid out in `screen`. `pixel` is the size there of one pixel of the thumbnail. */
export function* flatten(copy: Copy, screen: HTMLElement, pixel: number): Steps {
  const { copier } = copy;
  const boxes = yield* takeBoxes(copy, screen);
  const facets = facetsOf(planesOf(boxes, copy), copy.size, pixel);
  yield;

  const placing = new Placing();
  const levels = depthLevels(boxes);
  for (const box of boxes) {
    const map = placing.place(box);
    const styles = {
      // With no transform it is no stacking context, so the planes of several carriers can take turns.
      carrier: box.element === copy.root ? '' : 'transform:none;z-index:auto',
      plane: transformStyle(box, VANISHING),
      other: transformStyle(box, map) + (levels.has(box) ? `z-index:${levels.get(box)}` : ''),
    };
    copier.force(box.element, styles[box.kind]);
  }

  // The second facet of each plane is in a second copy of the canvas, and so on.
  const rounds: Map<Element, Facet<BoxPlane>>[] = [];
  for (const facet of facets) {
    const { element } = facet.plane.box;
    const round = rounds.find((taken) => !taken.has(element));
    if (round) round.set(element, facet);
    else rounds.push(new Map([[element, facet]]));
  }
  for (const [index, round] of rounds.entries()) {
    const twins = index > 0 ? copy.repeat([...round.keys()]) : undefined;
    for (const [element, facet] of round) {
      const { box } = facet.plane;
      const transform = transformStyle(box, compose(placing.fromScreen(box), facet.map));
      const styles = `${transform}${clipStyle(facet, copy.size, pixel)}z-index:${facets.indexOf(facet) + 1}`;
      const target = twins ? twins.get(element) : element;
      if (target) copier.force(target, styles);
    }
    yield;
  }
}
