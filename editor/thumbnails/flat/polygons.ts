/** Convex polygons, and the lines that cut them. */
import { between, type Point } from '../../view/plane';

/** The points where `x * point.x + y * point.y + constant` is not negative. */
export type HalfPlane = readonly [x: number, y: number, constant: number];

export const valueAt = ([x, y, constant]: HalfPlane, point: Point): number =>
  x * point.x + y * point.y + constant;

export const opposite = ([x, y, constant]: HalfPlane): HalfPlane => [-x, -y, -constant];

export const widened = ([x, y, constant]: HalfPlane, by: number): HalfPlane => [
  x,
  y,
  constant + by * Math.hypot(x, y),
];

/** One of the two sides of the line through two points. */
export function sideOf(from: Point, to: Point): HalfPlane {
  const [x, y] = [from.y - to.y, to.x - from.x];
  return [x, y, -x * from.x - y * from.y];
}

export function centreOf(polygon: readonly Point[]): Point {
  const mean = (axis: keyof Point): number => polygon.reduce((sum, at) => sum + at[axis], 0) / polygon.length;
  return { x: mean('x'), y: mean('y') };
}

/** The part of a polygon that lies in all of the half-planes. */
export function clipped(polygon: readonly Point[], halves: readonly HalfPlane[]): readonly Point[] {
  return halves.reduce(
    (corners, half) =>
      corners.flatMap((corner, index) => {
        const next = corners[(index + 1) % corners.length]!;
        const [here, there] = [valueAt(half, corner), valueAt(half, next)];
        const kept = here >= 0 ? [corner] : [];
        return here * there < 0 ? [...kept, between(corner, next, here / (here - there))] : kept;
      }),
    polygon,
  );
}

/** What two polygons have in common. */
export function commonPart(one: readonly Point[], other: readonly Point[]): readonly Point[] {
  const centre = centreOf(other);
  const sides = other.map((corner, index) => sideOf(corner, other[(index + 1) % other.length]!));
  return clipped(
    one,
    sides.map((side) => (valueAt(side, centre) < 0 ? opposite(side) : side)),
  );
}
