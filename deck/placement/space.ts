/** Poses as matrices, in CSS's axes: x to the right, y down, z towards the viewer. Matrices are column-major. */
import { glMatrix, mat4, vec3 } from 'gl-matrix';
import { type Axis, AXES, type Pose, ROTATION_FIELD, type Size } from './pose';
import { nearestTurn } from './relative-frame';

// The default, Float32Array, is too coarse for a deck that is a million pixels wide.
glMatrix.setMatrixArrayType(Array);

export type Vector = readonly [x: number, y: number, z: number];
export type Matrix = Readonly<number[]>;
export type Angles = Pick<Pose, 'rotateX' | 'rotateY' | 'rotateZ' | 'rotateOrder'>;

export const DEGREE = Math.PI / 180;
export const IDENTITY: Matrix = mat4.create() as number[];
export const UNIT: Readonly<Record<Axis, Vector>> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

const vector = (): [number, number, number] => [0, 0, 0];

export const add = (one: Vector, other: Vector): Vector => vec3.add(vector(), one, other) as never;
export const subtract = (one: Vector, other: Vector): Vector => vec3.subtract(vector(), one, other) as never;
export const times = (one: Vector, factor: number): Vector => vec3.scale(vector(), one, factor) as never;
export const cross = (one: Vector, other: Vector): Vector => vec3.cross(vector(), one, other) as never;
export const normalise = (one: Vector): Vector => vec3.normalize(vector(), one) as never;
export const dot = (one: Vector, other: Vector): number => vec3.dot(one, other);
export const magnitude = (one: Vector): number => vec3.length(one);

export const positionOf = ({ x, y, z }: Pick<Pose, Axis>): Vector => [x, y, z];
export const coordinates = ([x, y, z]: Vector): Pick<Pose, Axis> => ({ x, y, z });

/** The product of matrices, the last applied first. */
export function compose(...matrices: Matrix[]): Matrix {
  let product = IDENTITY;
  for (const matrix of matrices) {
    if (matrix === IDENTITY) continue;
    product = product === IDENTITY ? matrix : (mat4.multiply([], product, matrix) as number[]);
  }
  return product;
}

/** The inverse, or the identity for a matrix that has none. */
export const invert = (matrix: Matrix): Matrix => (mat4.invert([], matrix) as number[] | null) ?? IDENTITY;
export const translation = (by: Vector): Matrix => mat4.fromTranslation([], by) as number[];
export const scaling = (by: Vector): Matrix => mat4.fromScaling([], by) as number[];
export const rotationAbout = (axis: Vector, degrees: number): Matrix =>
  (mat4.fromRotation([], degrees * DEGREE, axis) as number[] | null) ?? IDENTITY;

export const transformPoint = (matrix: Matrix, point: Vector): Vector =>
  vec3.transformMat4(vector(), point, matrix) as never;
export const transformDirection = (matrix: Matrix, direction: Vector): Vector =>
  subtract(transformPoint(matrix, direction), transformPoint(matrix, [0, 0, 0]));

export function rotationMatrix(angles: Angles): Matrix {
  if (!angles.rotateX && !angles.rotateY && !angles.rotateZ) return IDENTITY;
  const turns = ([...angles.rotateOrder] as Axis[]).filter((axis) => angles[ROTATION_FIELD[axis]] !== 0);
  return compose(...turns.map((axis) => rotationAbout(UNIT[axis], angles[ROTATION_FIELD[axis]])));
}

/** From a step's own pixels, counted from its centre, to the deck's. As in CSS, `scale` leaves depth alone. */
export function poseMatrix(pose: Pose): Matrix {
  // The product of a translation, the rotation and a scaling, written out since a drag needs it for each move.
  const matrix = rotationMatrix(pose).map((cell, at) => (at < 8 ? cell * pose.scale : cell));
  matrix[12] = pose.x;
  matrix[13] = pose.y;
  matrix[14] = pose.z;
  return matrix;
}

/** The corners of a box about the origin, clockwise from the top left, after `matrix`. */
export function boxCorners(matrix: Matrix, { width, height }: Size): Vector[] {
  const right = width / 2;
  const down = height / 2;
  return [
    transformPoint(matrix, [-right, -down, 0]),
    transformPoint(matrix, [right, -down, 0]),
    transformPoint(matrix, [right, down, 0]),
    transformPoint(matrix, [-right, down, 0]),
  ];
}

/** The least and the greatest coordinates of some points. */
export function boundsOf(points: readonly Vector[]): { min: Vector; max: Vector; centre: Vector } {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    vec3.min(min, min, point);
    vec3.max(max, max, point);
  }
  return { min, max, centre: times(add(min, max), 0.5) };
}

/** An order with the axes that it leaves out added at the end. */
export const fullOrder = (order: string): string =>
  order + AXES.filter((axis) => !order.includes(axis)).join('');

/**
 * The angles that give a rotation in `near`'s order, completed where it leaves out an axis that is needed. Of
 * the many that do, these are the nearest to `near`, so that a full turn stays a full turn.
 */
export function anglesOf(rotation: Matrix, near: Angles): Angles {
  const order = [...fullOrder(near.rotateOrder)] as Axis[];
  const [first, second, third] = order.map((axis) => AXES.indexOf(axis)) as [number, number, number];
  const at = (row: number, column: number): number => rotation[column * 4 + row]!;
  const sign = (second - first + 3) % 3 === 1 ? 1 : -1;
  const old = order.map((axis) => near[ROTATION_FIELD[axis]]);

  const cosine = Math.hypot(at(first, first), at(first, second));
  const middle = Math.atan2(sign * at(first, third), cosine) / DEGREE;
  let candidates: number[][];
  if (cosine > 1e-7) {
    const outer = Math.atan2(-sign * at(second, third), at(third, third)) / DEGREE;
    const inner = Math.atan2(-sign * at(first, second), at(first, first)) / DEGREE;
    candidates = [
      [outer, middle, inner],
      [outer + 180, 180 - middle, inner + 180],
    ];
  } else {
    // The first and the last axis coincide, so either can keep its angle.
    const both = Math.atan2(sign * at(third, second), at(second, second)) / DEGREE;
    const share = sign * Math.sign(middle);
    candidates = [
      [both - share * old[2]!, middle, old[2]!],
      [old[0]!, middle, share * (both - old[0]!)],
    ];
  }
  const distance = (angles: number[]): number =>
    angles.reduce((sum, angle, index) => sum + Math.abs(angle - old[index]!), 0);
  const [best] = candidates
    .map((angles) => angles.map((angle, index) => nearestTurn(angle, old[index]!)))
    .sort((one, other) => distance(one) - distance(other));
  const angle = (axis: Axis): number => Number(best![order.indexOf(axis)]!.toFixed(9)) + 0;
  const needsAll = AXES.some((axis) => !near.rotateOrder.includes(axis) && angle(axis) !== 0);
  return {
    rotateX: angle('x'),
    rotateY: angle('y'),
    rotateZ: angle('z'),
    rotateOrder: needsAll ? order.join('') : near.rotateOrder,
  };
}
