/**
 * The arithmetic behind `data-rel-position="relative"` in impress.js 2.0. That release rounds every turned
 * vector to two decimals, unit vectors included, so a turn of 30° comes out as 29.89°. To land where it lands,
 * this rounds at the same points and sums in the same order, which is why it uses no matrix library.
 */
import { type Axis, AXES } from './pose';

export type Triple = Readonly<Record<Axis, number>>;

/** Degrees about each axis, and the order as the author wrote it. */
export interface Turn extends Triple {
  readonly order: string;
}

type Quaternion = readonly [real: number, i: number, j: number, k: number];
type Basis = Readonly<Record<Axis, Triple>>;

export function triple(valueOf: (axis: Axis) => number): Triple {
  return { x: valueOf('x'), y: valueOf('y'), z: valueOf('z') };
}

const WORLD: Basis = { x: { x: 1, y: 0, z: 0 }, y: { x: 0, y: 1, z: 0 }, z: { x: 0, y: 0, z: 1 } };
const ORDERS = ['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx'];

const round = (value: number): number => Math.round((value + Number.EPSILON) * 100) / 100;
const dot = (one: Triple, other: Triple): number => one.x * other.x + one.y * other.y + one.z * other.z;
const length = (vector: Triple): number => Math.sqrt(dot(vector, vector));

function cross(one: Triple, other: Triple): Triple {
  return {
    x: one.y * other.z - one.z * other.y,
    y: one.z * other.x - one.x * other.z,
    z: one.x * other.y - one.y * other.x,
  };
}

function multiply([r1, i1, j1, k1]: Quaternion, [r2, i2, j2, k2]: Quaternion): Quaternion {
  return [
    r1 * r2 - i1 * i2 - j1 * j2 - k1 * k2,
    i1 * r2 + r1 * i2 - k1 * j2 + j1 * k2,
    j1 * r2 + k1 * i2 + r1 * j2 - i1 * k2,
    k1 * r2 - j1 * i2 + i1 * j2 + r1 * k2,
  ];
}

function apply(turn: Quaternion, vector: Triple): Triple {
  const conjugate: Quaternion = [turn[0], -turn[1], -turn[2], -turn[3]];
  const [, x, y, z] = multiply(multiply(turn, [0, vector.x, vector.y, vector.z]), conjugate);
  return { x: round(x), y: round(y), z: round(z) };
}

function quaternionOf(turn: Turn, basis: Basis): Quaternion {
  let total: Quaternion = [1, 0, 0, 0];
  for (const [index, axis] of ([...turn.order] as Axis[]).entries()) {
    if (!(Math.abs(turn[axis]) >= 0.0001)) continue;
    const pivot = index === 0 ? basis[axis] : apply(total, basis[axis]);
    const half = (turn[axis] * Math.PI) / 180 / 2;
    const factor = Math.sin(half) / length(pivot);
    total = multiply([Math.cos(half), pivot.x * factor, pivot.y * factor, pivot.z * factor], total);
  }
  return total;
}

function turnBasis(basis: Basis, turn: Turn): Basis {
  const quaternion = quaternionOf(turn, basis);
  return { x: apply(quaternion, basis.x), y: apply(quaternion, basis.y), z: apply(quaternion, basis.z) };
}

function signedAngle(from: Triple, to: Triple, about: Triple): number {
  if (!length(from) || !length(to)) return 0;
  const degrees = (Math.acos(dot(from, to) / length(from) / length(to)) * 180) / Math.PI;
  return dot(cross(from, to), about) > 0 ? degrees : -degrees;
}

function anglesOf(basis: Basis, order: string): Triple {
  const [first, second, third] = [...order] as [Axis, Axis, Axis];
  const normal = cross(basis[third], WORLD[first]);
  const last = AXES.some((axis) => round(normal[axis]))
    ? 90 - signedAngle(basis[first], normal, basis[third])
    : 0;
  const unwound = turnBasis(basis, { x: 0, y: 0, z: 0, [third]: -last, order: third });
  const angles = {
    [first]: signedAngle(WORLD[second], unwound[second], WORLD[first]),
    [second]: signedAngle(WORLD[first], unwound[first], unwound[second]),
    [third]: last,
  };
  return triple((axis) => round(angles[axis]!));
}

/** `degrees`, give or take full turns, within half a turn of `near`. */
export function nearestTurn(degrees: number, near: number): number {
  const excess = Math.abs(degrees - near) - 180;
  return excess > 0 ? degrees - Math.sign(degrees - near) * 360 * Math.ceil(excess / 360) : degrees;
}

/** An offset given in a turned step's own axes, in the world's. */
export function offsetInFrame(offset: Triple, frame: Turn): Triple {
  return apply(quaternionOf(frame, WORLD), offset);
}

/** The angles of `frame` turned further by `turn`: of all six orders, those nearest to the frame's own. */
export function turnInFrame(turn: Turn, frame: Turn): Triple {
  const basis = turnBasis(turnBasis(WORLD, frame), turn);
  const distance = (angles: Triple): number =>
    AXES.reduce((sum, axis) => sum + Math.abs(angles[axis] - frame[axis]), 0);
  return ORDERS.map((order) => anglesOf(basis, order))
    .map((angles) => triple((axis) => nearestTurn(angles[axis], frame[axis])))
    .reduce((best, angles) => (distance(angles) < distance(best) ? angles : best));
}
