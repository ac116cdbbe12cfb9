/** Affine maps, which CSS calls 2D transforms, and how they stand in for a perspective. All are 4 × 4 matrices. */
import { type Matrix, transformPoint } from '../../../deck/placement/space';
import type { Point } from '../../view/plane';
import { centreOf, type HalfPlane } from './polygons';

/** Scales everything to a point, which hides an element and keeps it in the layout. */
export const VANISHING: Matrix = affine(0, 0, 0, 0, 0, 0);

function affine(a: number, b: number, c: number, d: number, e: number, f: number): Matrix {
  return [a, b, 0, 0, c, d, 0, 0, 0, 0, 1, 0, e, f, 0, 1];
}

/** One row of a matrix, as a function of a point of the plane z = 0. */
export const rowOf = (matrix: Matrix, row: number): HalfPlane => [
  matrix[row]!,
  matrix[row + 4]!,
  matrix[row + 12]!,
];

/** The same map of the plane z = 0 to the screen, without depth. It is what `transform-style: flat` does. */
export const withoutDepth = (matrix: Matrix): Matrix =>
  matrix.map((value, at) => (at === 10 ? 1 : at % 4 === 2 || at >> 2 === 2 ? 0 : value));

export const staysInPlane = (matrix: Matrix): boolean => rowOf(matrix, 2).every((value) => value === 0);

export function mapped(matrix: Matrix, { x, y }: Point): Point {
  const [across, down] = transformPoint(matrix, [x, y, 0]);
  return { x: across, y: down };
}

/** The affine map that agrees with `matrix` around one point. */
export function affineAt(matrix: Matrix, point: Point): Matrix {
  const weight = matrix[3]! * point.x + matrix[7]! * point.y + matrix[15]!;
  if (weight <= 0) return VANISHING;
  const { x, y } = mapped(matrix, point);
  const slope = (at: number, value: number): number => (matrix[at]! - value * matrix[at | 3]!) / weight;
  const [a, b, c, d] = [slope(0, x), slope(1, y), slope(4, x), slope(5, y)];
  return affine(a, b, c, d, x - a * point.x - c * point.y, y - b * point.x - d * point.y);
}

/** The affine map that takes some points nearest to others, by least squares. For three points it is exact. */
export function affineBetween(from: readonly Point[], to: readonly Point[]): Matrix {
  const [start, end] = [centreOf(from), centreOf(to)];
  const sum = (axis: keyof Point, others: readonly Point[], centre: Point, otherAxis: keyof Point): number =>
    from.reduce(
      (total, at, index) =>
        total + (at[axis] - start[axis]) * (others[index]![otherAxis] - centre[otherAxis]),
      0,
    );
  const [xx, xy, yy] = [sum('x', from, start, 'x'), sum('x', from, start, 'y'), sum('y', from, start, 'y')];
  const determinant = xx * yy - xy * xy;
  if (!(determinant > 0)) return VANISHING;
  const solve = (axis: keyof Point): [number, number] => {
    const [byX, byY] = [sum('x', to, end, axis), sum('y', to, end, axis)];
    return [(byX * yy - byY * xy) / determinant, (byY * xx - byX * xy) / determinant];
  };
  const [[a, c], [b, d]] = [solve('x'), solve('y')];
  return affine(a, b, c, d, end.x - a * start.x - c * start.y, end.y - b * start.x - d * start.y);
}

/** Whether an affine map leaves next to no area, as that of a plane seen edge-on does. */
export function isEdgeOn(map: Matrix): boolean {
  const [a, b, c, d] = [map[0]!, map[1]!, map[4]!, map[5]!];
  return !(Math.abs(a * d - b * c) > 1e-5 * (a * a + b * b + c * c + d * d));
}

/** Chromium would give an element that is scaled to nothing a layer, and so too whatever is painted over it. */
const OUT_OF_SIGHT = 'matrix(0.001,0,0,0.001,-1e7,-1e7)';

/** A map as a value of `transform`. */
export function cssOf(map: Matrix): string {
  return isEdgeOn(map) ? OUT_OF_SIGHT : `matrix(${[0, 1, 4, 5, 12, 13].map((at) => map[at]).join()})`;
}
