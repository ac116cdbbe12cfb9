/** Where an element is in its slide for any offset, and which offset puts it somewhere. */
import type { Offset } from '../../deck/elements/offset';
import { roundWithin } from '../../deck/numbers';
import {
  compose,
  DEGREE,
  type Matrix,
  rotationAbout,
  scaling,
  transformPoint,
  translation,
  UNIT,
  type Vector,
} from '../../deck/placement/space';
import { between, cornersOf, distance, type Point, type Rectangle } from '../view/plane';

/** An element as the browser lays it out. The slide's pixels count from the top left of the slide's box. */
export interface ElementBox {
  /** From the space that its offset counts in to the slide's pixels. */
  readonly outer: Matrix;
  readonly offset: Offset;
  /** From its own pixels to the space that its offset acts on: its `transform`, about its `transform-origin`. */
  readonly inner: Matrix;
  /** In its own pixels. */
  readonly rectangle: Rectangle;
}

/** A change in the slide's plane: turning and scaling about `pivot`, and then a shift. */
export interface Change {
  readonly pivot?: Point;
  readonly degrees?: number;
  readonly factor?: number;
  readonly shift?: Point;
}

const SOLVING_STEPS = 30;
const SOLVED = 1e-6;
/** Keeps the answer finite on a plane that is seen edge-on. */
const DAMPING = 1e-7;

export const pointOf = ([x, y]: Vector): Point => ({ x, y });
export const apply = (matrix: Matrix, { x, y }: Point): Vector => transformPoint(matrix, [x, y, 0]);
export const centreOf = ({ left, top, right, bottom }: Rectangle): Point =>
  between({ x: left, y: top }, { x: right, y: bottom });

export function offsetMatrix({ x, y, z, degrees, scaleX, scaleY }: Offset): Matrix {
  return compose(translation([x, y, z]), rotationAbout(UNIT.z, degrees), scaling([scaleX, scaleY, 1]));
}

/** From an element's own pixels to the slide's. */
export const boxMatrix = (box: ElementBox, offset = box.offset): Matrix =>
  compose(box.outer, offsetMatrix(offset), box.inner);

/** In the slide's pixels, clockwise from the element's top left. */
export function cornersInSlide(box: ElementBox, offset?: Offset): Vector[] {
  const matrix = boxMatrix(box, offset);
  return cornersOf(box.rectangle).map((corner) => apply(matrix, corner));
}

/** How far `map` takes a step to the right and a step down from a point. */
export function slopesAt(map: (point: Point) => Point, { x, y }: Point): [Point, Point] {
  const [here, step] = [map({ x, y }), 0.01];
  const slope = (there: Point): Point => ({ x: (there.x - here.x) / step, y: (there.y - here.y) / step });
  return [slope(map({ x: x + step, y })), slope(map({ x, y: y + step }))];
}

/** The point that `map` takes to `target`, or as near to it as it gets, by Newton's method from `start`. */
export function solve(map: (point: Point) => Point, target: Point, start: Point): Point {
  let point = start;
  for (let count = 0; count < SOLVING_STEPS; count++) {
    const here = map(point);
    const error = distance(here, target);
    if (error < SOLVED) break;
    const [right, down] = slopesAt(map, point);
    const dot = (one: Point, other: Point): number => one.x * other.x + one.y * other.y;
    const missing = { x: target.x - here.x, y: target.y - here.y };
    const damping = (dot(right, right) + dot(down, down)) * DAMPING;
    const [across, mixed, downwards] = [
      dot(right, right) + damping,
      dot(right, down),
      dot(down, down) + damping,
    ];
    const determinant = across * downwards - mixed * mixed;
    const next = {
      x: point.x + (downwards * dot(right, missing) - mixed * dot(down, missing)) / determinant,
      y: point.y + (across * dot(down, missing) - mixed * dot(right, missing)) / determinant,
    };
    // In perspective a whole step can overshoot.
    const better = [1, 1 / 2, 1 / 4, 1 / 16]
      .map((share) => between(point, next, share))
      .find((each) => distance(map(each), target) < error);
    if (!better) break;
    point = better;
  }
  return point;
}

/** Where a point of an element is in the slide, for each `translate` that the element could have. */
export const positionBy =
  (box: ElementBox, offset: Offset, own: Point) =>
  (translate: Point): Vector =>
    apply(boxMatrix(box, { ...offset, ...translate }), own);

/**
 * The offset that makes a change to an element, whatever its own transform and those around it. Its point `exact`
 * goes just where the change takes it, to within `tolerance` pixels of the slide on each axis.
 */
export function offsetAfter(
  box: ElementBox,
  { pivot = { x: 0, y: 0 }, degrees = 0, factor = 1, shift = { x: 0, y: 0 } }: Change,
  tolerance: number,
  exact = centreOf(box.rectangle),
): Offset {
  const old = box.offset;
  const position = (offset: Offset) => (translate: Point) =>
    pointOf(positionBy(box, offset, exact)(translate));
  const [right, down] = slopesAt(position(old), old);
  const isMirrored = right.x * down.y < right.y * down.x;
  const offset = {
    ...old,
    degrees: old.degrees + (isMirrored ? -degrees : degrees),
    scaleX: old.scaleX * factor,
    scaleY: old.scaleY * factor,
  };
  const from = position(old)(old);
  const [armX, armY] = [(from.x - pivot.x) * factor, (from.y - pivot.y) * factor];
  const [cosine, sine] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  const target = {
    x: pivot.x + armX * cosine - armY * sine + shift.x,
    y: pivot.y + armX * sine + armY * cosine + shift.y,
  };
  const { x, y } = solve(position(offset), target, { x: old.x, y: old.y });
  const round = (value: number, was: number, slope: Point): number => {
    const within = tolerance / (Math.hypot(slope.x, slope.y) || 1);
    return Math.abs(value - was) <= Math.min(within, 0.5) ? was : roundWithin(value, within);
  };
  return { ...offset, x: round(x, old.x, right), y: round(y, old.y, down) };
}
