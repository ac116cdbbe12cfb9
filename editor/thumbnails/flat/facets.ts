/** Cuts planes in perspective into facets, each of which a 2D transform draws nearly right. */
import type { Size } from '../../../deck/placement/pose';
import { invert, type Matrix } from '../../../deck/placement/space';
import {
  area,
  between,
  cornersOf,
  distance,
  overlap,
  type Point,
  type Rectangle,
  rectangleAround,
} from '../../view/plane';
import { affineAt, affineBetween, isEdgeOn, mapped, rowOf, withoutDepth } from './affine';
import { centreOf, clipped, commonPart, type HalfPlane, opposite, sideOf, valueAt } from './polygons';

/** A rectangle in space, such as a slide. */
export interface Plane {
  /** From its own pixels to the screen, with depth and perspective. */
  readonly matrix: Matrix;
  readonly bounds: Rectangle;
  /** A faint plane may be drawn less exactly. */
  readonly opacity: number;
  /** What one more facet of it takes from the budget: the number of its elements. */
  readonly cost: number;
}

export interface Facet<Of extends Plane = Plane> {
  readonly plane: Of;
  /** Its side of each cut, on the screen. The facets of a plane share the whole screen among them. */
  readonly cuts: readonly HalfPlane[];
  /** The part of the plane's rectangle that it shows, on the screen. */
  readonly corners: readonly Point[];
  readonly bounds: Rectangle;
  /** The 2D transform that stands in for the plane's matrix. */
  readonly map: Matrix;
  /** How far `map` puts a point from its true place, at most. */
  readonly errorPx: number;
  /** How near to the eye the plane is, at a point of the screen. */
  readonly depth: HalfPlane;
}

/** Each cut is one more copy of a slide, to lay out once and to keep. */
export const MAX_CUTS = { crossings: 8, all: 24 };
const MAX_COST = 800;
/** These are in pixels of the finished picture. */
const TOLERANCE_PX = 0.6;
const LEAST_AREA_PX = { shown: 0.02, crossing: 3 };
/** Planes whose depths differ by less are one plane, in which the order of painting decides. */
const SAME_DEPTH = 0.05;

const difference = (one: HalfPlane, other: HalfPlane): HalfPlane => [
  one[0] - other[0],
  one[1] - other[1],
  one[2] - other[2],
];

/** The point of the screen that shows the middle of a stretch of a plane. */
function middleOf(toScreen: Matrix, from: Point, to: Point): Point {
  const toPlane = invert(toScreen);
  return mapped(toScreen, between(mapped(toPlane, from), mapped(toPlane, to)));
}

function facetOf<Of extends Plane>(
  plane: Of,
  outline: readonly Point[],
  cuts: readonly HalfPlane[],
): Facet<Of> {
  const toScreen = withoutDepth(plane.matrix);
  const toPlane = invert(toScreen);
  // A cut through a corner gives that corner twice.
  const corners = outline.filter((corner, at) => distance(corner, outline.at(at - 1)!) > 1e-3);
  const own = corners.map((corner) => mapped(toPlane, corner));
  const isTilted = Math.hypot(toScreen[3]!, toScreen[7]!) > 0 && own.length > 2;
  const map = isTilted ? affineBetween(own, corners) : affineAt(toScreen, centreOf(cornersOf(plane.bounds)));
  const probes = own.flatMap((corner, at) => own.slice(at).map((other) => between(corner, other)));
  const errorPx = Math.max(
    0,
    ...probes.map((probe) => distance(mapped(map, probe), mapped(toScreen, probe))),
  );
  const [x, y, constant] = rowOf(plane.matrix, 2);
  const slope = (at: number): number => x * toPlane[at]! + y * toPlane[at + 1]! + constant * toPlane[at + 3]!;
  const depth: HalfPlane = [slope(0), slope(4), slope(12)];
  return { plane, cuts, corners, bounds: rectangleAround(corners), map, errorPx, depth };
}

/** The part of a plane that is on the screen, and so in front of the eye. */
function outlineOf({ matrix, bounds }: Plane, { width, height }: Size): Point[] {
  const [across, down, weight] = [rowOf(matrix, 0), rowOf(matrix, 1), rowOf(matrix, 3)];
  const within = (row: HalfPlane, size: number): HalfPlane =>
    difference([weight[0] * size, weight[1] * size, weight[2] * size], row);
  const edges = [across, down, within(across, width), within(down, height)];
  return clipped(cornersOf(bounds), edges).map((corner) => mapped(matrix, corner));
}

/** The line that best lessens a facet's error: between two corners, or for a triangle through its worst side. */
function refiningCut({ corners, plane, map }: Facet): HalfPlane {
  const toScreen = withoutDepth(plane.matrix);
  const after = (at: number, count: number): Point => corners[(at + count) % corners.length]!;
  const choices = corners.map((corner, at) => {
    const across = after(at, corners.length >> 1);
    if (corners.length > 3) return { cut: sideOf(corner, across), gain: -distance(corner, across) };
    const middle = middleOf(toScreen, corner, across);
    const drawn = mapped(map, mapped(invert(toScreen), middle));
    return { cut: sideOf(middle, after(at, 2)), gain: distance(middle, drawn) };
  });
  return choices.reduce((best, choice) => (choice.gain > best.gain ? choice : best)).cut;
}

function sharedPart(one: Facet, other: Facet): readonly Point[] {
  return overlap(one.bounds, other.bounds) ? commonPart(one.corners, other.corners) : [];
}

/** Where two facets pass through each other, and the area that would be wrong if either were drawn over the other. */
function crossingOf(one: Facet, other: Facet): { cut: HalfPlane; wrongArea: number } {
  const cut = difference(one.depth, other.depth);
  const isSamePlane = one.corners.every((corner) => Math.abs(valueAt(cut, corner)) < SAME_DEPTH);
  const shared = isSamePlane ? [] : sharedPart(one, other);
  return { cut, wrongArea: Math.min(area(clipped(shared, [cut])), area(clipped(shared, [opposite(cut)]))) };
}

/** The farthest first. `facets` come in the order of painting, which decides within one plane. */
function inDepthOrder<Of extends Plane>(facets: readonly Facet<Of>[], leastArea: number): Facet<Of>[] {
  const nearness = ({ plane }: Facet): number => {
    const centre = centreOf(cornersOf(plane.bounds));
    return Math.round(valueAt(rowOf(plane.matrix, 2), centre) / SAME_DEPTH);
  };
  const isBehind = (one: Facet<Of>, other: Facet<Of>): boolean => {
    const shared = one.plane === other.plane ? [] : sharedPart(one, other);
    if (area(shared) < leastArea) return false;
    const lead = valueAt(difference(other.depth, one.depth), centreOf(shared));
    return Math.abs(lead) < SAME_DEPTH ? facets.indexOf(one) < facets.indexOf(other) : lead > 0;
  };
  const waiting = new Set(facets.toSorted((one, other) => nearness(one) - nearness(other)));
  const ordered: Facet<Of>[] = [];
  const place = (facet: Facet<Of>): void => {
    waiting.delete(facet);
    for (const other of waiting) if (isBehind(other, facet)) place(other);
    ordered.push(facet);
  };
  for (const facet of waiting) place(facet);
  return ordered;
}

/**
 * The facets that show some planes, in the order in which to paint them. A plane that does not show has none.
 * `pixel` is the size on the screen of one pixel of the finished picture.
 */
export function facetsOf<Of extends Plane>(planes: readonly Of[], screen: Size, pixel: number): Facet<Of>[] {
  const leastArea = LEAST_AREA_PX.shown * pixel ** 2;
  const facets = planes
    .map((plane) => facetOf(plane, outlineOf(plane, screen), []))
    // Content may hang into the screen from a box that is outside it, so a plane that faces the eye is always kept.
    .filter(({ plane, map, corners }) => !isEdgeOn(map) && (area(corners) > leastArea || facesEye(plane)));
  let [cutCount, budget] = [0, MAX_COST];
  const split = (facet: Facet<Of>, cut: HalfPlane): void => {
    const { plane, corners, cuts } = facet;
    const halves = [cut, opposite(cut)].map((side) =>
      facetOf(plane, clipped(corners, [side]), [...cuts, side]),
    );
    facets.splice(facets.indexOf(facet), 1, ...halves.filter(({ map }) => !isEdgeOn(map)));
    cutCount++;
    budget -= plane.cost;
  };

  while (cutCount < MAX_CUTS.crossings) {
    let worst: { facet: Facet<Of>; cut: HalfPlane } | undefined;
    let worstArea = LEAST_AREA_PX.crossing * pixel ** 2;
    for (const [index, one] of facets.entries())
      for (const other of facets.slice(index + 1)) {
        const facet = one.plane.cost < other.plane.cost ? one : other;
        if (facet.plane.cost > budget || !overlap(one.bounds, other.bounds)) continue;
        const { cut, wrongArea } = crossingOf(one, other);
        const seenArea = wrongArea * one.plane.opacity * other.plane.opacity;
        if (seenArea > worstArea) [worst, worstArea] = [{ facet, cut }, seenArea];
      }
    if (!worst) break;
    split(worst.facet, worst.cut);
  }

  const seenErrorPx = ({ errorPx, plane }: Facet): number =>
    plane.cost > budget ? 0 : errorPx * plane.opacity;
  while (cutCount < MAX_CUTS.all) {
    const wrong = facets.filter((facet) => seenErrorPx(facet) > TOLERANCE_PX * pixel);
    // Outlines come first. A triangle's is exact, and only what is inside it is out of place.
    const misshapen = wrong.filter(({ corners }) => corners.length > 3);
    const [worst] = (misshapen.length > 0 ? misshapen : wrong).sort(
      (one, other) => seenErrorPx(other) - seenErrorPx(one),
    );
    if (!worst) break;
    split(worst, refiningCut(worst));
  }
  return inDepthOrder(facets, leastArea);
}

function facesEye({ matrix }: Plane): boolean {
  return Math.hypot(matrix[3]!, matrix[7]!) < 1e-9 * matrix[15]!;
}
