/** Rows: runs of slides in one line that are turned and scaled alike. A column is one too. */
import type { Step } from '../model/deck';
import { type Pose, samePose } from '../placement/pose';
import {
  cross,
  dot,
  invert,
  magnitude,
  normalise,
  positionOf,
  rotationMatrix,
  subtract,
  transformPoint,
  type Vector,
} from '../placement/space';

export interface Row {
  /** The way from one slide to the next. */
  readonly stride: Vector;
  /** Its slides after the one that it was asked for. */
  readonly later: readonly Step[];
}

/** The sine of the angle within which slides count as being in line. */
const STRAIGHT = 0.02;

export const between = (from: Pose, to: Pose): Vector => subtract(positionOf(to), positionOf(from));

const isAlong = (one: Vector, other: Vector): boolean =>
  dot(one, other) > 0 && magnitude(cross(normalise(one), normalise(other))) < STRAIGHT;

/** The way from the step at `index` to the next, if they are turned and scaled alike and apart. */
function strideAt(steps: readonly Step[], index: number): Vector | undefined {
  const [from, to] = [steps[index]?.pose, steps[index + 1]?.pose];
  if (!from || !to || !samePose({ ...to, x: from.x, y: from.y, z: from.z }, from, 1e-6)) return undefined;
  return magnitude(between(from, to)) > 0 ? between(from, to) : undefined;
}

/** The stride of the row that a step is in: one along its own axes, or one that three slides share. */
function rowStride(steps: readonly Step[], index: number): Vector | undefined {
  const unturn = invert(rotationMatrix(steps[index]!.pose));
  const [earlier, back, forth, later] = [-2, -1, 0, 1].map((offset) => strideAt(steps, index + offset));
  const isSquare = (stride: Vector): boolean =>
    transformPoint(unturn, normalise(stride)).filter((part) => Math.abs(part) > STRAIGHT).length === 1;
  if (back && forth && isAlong(back, forth)) return magnitude(back) < magnitude(forth) ? back : forth;
  if (forth && (isSquare(forth) || (later && isAlong(forth, later)))) return forth;
  return back && (isSquare(back) || (earlier && isAlong(earlier, back))) ? back : undefined;
}

/** The row that the step at `index` is in, if it is in one. */
export function rowAt(steps: readonly Step[], index: number): Row | undefined {
  const stride = rowStride(steps, index);
  if (!stride) return undefined;
  const later: Step[] = [];
  for (let at = index; isAlong(strideAt(steps, at) ?? [0, 0, 0], stride); at++) later.push(steps[at + 1]!);
  return { stride, later };
}
