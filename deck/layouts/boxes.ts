import { roundWithin, tidy } from '../numbers';
import type { Pose, Size } from '../placement/pose';
import {
  add,
  boxCorners,
  coordinates,
  invert,
  magnitude,
  poseMatrix,
  positionOf,
  rotationMatrix,
  subtract,
  transformPoint,
  type Vector,
} from '../placement/space';
import type { PlacedBox } from './overlap';
import type { Measured } from './overview';

/** A slide where the page draws it. */
export interface SlideBox extends PlacedBox {
  readonly corners: readonly Vector[];
  /** The distance from its centre to its corners. */
  readonly radius: number;
}

/** The pixels by which rounding may shift a slide against one that it moves with. */
const ROUNDING_PX = 0.5;

export function shifted(pose: Pose, by: Vector): Pose {
  const [x, y, z] = add(positionOf(pose), by).map((value) => tidy(value)) as [number, number, number];
  return { ...pose, x, y, z };
}

/** A vector in the roundest numbers that are within `tolerance` of it on each axis. */
export const rounded = ([x, y, z]: Vector, tolerance: number): Vector => [
  roundWithin(x, tolerance),
  roundWithin(y, tolerance),
  roundWithin(z, tolerance),
];

export function boxAt(written: Pose, { width, height, offset }: Measured): SlideBox {
  const pose = offset ? { ...written, ...coordinates(add(positionOf(written), offset)) } : written;
  const size = { width, height };
  const radius = (Math.hypot(width, height) * Math.abs(pose.scale)) / 2;
  return { pose, size, radius, corners: boxCorners(poseMatrix(pose), size) };
}

/** The same box, grown about its centre to at least this size. */
export const grownTo = ({ pose, size }: SlideBox, least: Size): SlideBox =>
  boxAt(pose, { width: Math.max(size.width, least.width), height: Math.max(size.height, least.height) });

/** A distance from its centre that a box keeps within, with the depth that counts as lying on it. */
export const reachOf = ({ radius }: SlideBox): number => radius * Math.SQRT2;

/** Points in the axes of a step at `pose`, counted from its centre. */
export function seenFrom(pose: Pose, points: readonly Vector[]): Vector[] {
  const unturn = invert(rotationMatrix(pose));
  return points.map((point) => transformPoint(unturn, subtract(point, positionOf(pose))));
}

/** Whether a slide looks the same from a pose after both have moved. Each pair is before and after. */
export function movesWith([from, to]: [Pose, Pose], [before, after]: [SlideBox, SlideBox]): boolean {
  const [was, is] = [seenFrom(from, before.corners), seenFrom(to, after.corners)];
  const tolerance = ROUNDING_PX * Math.abs(from.scale);
  return was.every((corner, at) => magnitude(subtract(corner, is[at]!)) <= tolerance);
}
