import type { Pose, Size } from '../placement/pose';
import {
  add,
  boxCorners,
  invert,
  magnitude,
  poseMatrix,
  positionOf,
  rotationMatrix,
  subtract,
  times,
  transformPoint,
  type Vector,
} from '../placement/space';

/** A slide's box, before it is scaled, and where it stands. */
export interface PlacedBox {
  readonly pose: Pose;
  readonly size: Size;
}

/** Boxes that share less than this part of the smaller one's height only touch. */
const TOUCHING = 0.003;

const heightOf = ({ pose, size }: PlacedBox): number => size.height * Math.abs(pose.scale);
const widthOf = ({ pose, size }: PlacedBox): number => size.width * Math.abs(pose.scale);

/** The part of a convex polygon on one side of a plane. `roomAt` is a point's distance from it, above 0 on that side. */
export function clipPolygon(polygon: readonly Vector[], roomAt: (point: Vector) => number): Vector[] {
  return polygon.flatMap((from, index) => {
    const to = polygon[(index + 1) % polygon.length]!;
    const [fromRoom, toRoom] = [roomAt(from), roomAt(to)];
    const kept = fromRoom >= 0 ? [from] : [];
    if (fromRoom >= 0 === toRoom >= 0) return kept;
    return [...kept, add(from, times(subtract(to, from), fromRoom / (fromRoom - toRoom)))];
  });
}

/** Whether any of `other` is within the edges of `box`, and nearer to its plane than `depth`. */
function reachesInto(box: PlacedBox, other: PlacedBox, depth: number, margin: number): boolean {
  const unturn = invert(rotationMatrix(box.pose));
  let polygon = boxCorners(poseMatrix(other.pose), other.size).map((corner) =>
    transformPoint(unturn, subtract(corner, positionOf(box.pose))),
  );
  [widthOf(box) / 2, heightOf(box) / 2, depth].forEach((limit, axis) => {
    for (const sign of [1, -1])
      polygon = clipPolygon(polygon, (point) => limit - margin - sign * point[axis]!);
  });
  return polygon.length > 0;
}

/** Whether one slide lies on or cuts through another, however they are turned. Half a slide's height apart is clear. */
export function overlap(one: PlacedBox, other: PlacedBox): boolean {
  const height = Math.min(heightOf(one), heightOf(other));
  const reach = (box: PlacedBox): number => Math.hypot(widthOf(box), heightOf(box), height) / 2;
  const distance = magnitude(subtract(positionOf(one.pose), positionOf(other.pose)));
  if (distance >= reach(one) + reach(other)) return false;
  const margin = height * TOUCHING;
  return reachesInto(one, other, height / 2, margin) && reachesInto(other, one, height / 2, margin);
}
