import { type Deck, indexOfKey, type Step, type StepKey, withSteps } from '../model/deck';
import { InputError } from '../input-error';
import { tidy } from '../numbers';
import { type Pose, samePose, type Size } from '../placement/pose';
import {
  add,
  cross,
  dot,
  invert,
  magnitude,
  normalise,
  positionOf,
  rotationMatrix,
  subtract,
  times,
  transformPoint,
  type Vector,
} from '../placement/space';
import type { Clip } from '../structure/clips';
import { type Inserted, insertSteps } from '../structure/insert';
import type { StructureOptions } from '../structure/references';
import { isView, type SizeOf } from './overview';

/** The gap beside a slide that is in no row, as a share of its size. */
const GAP = 0.12;
/** The sine of the angle within which slides count as being in line. */
const STRAIGHT = 0.02;

function shifted(pose: Pose, by: Vector): Pose {
  const [x, y, z] = add(positionOf(pose), by).map((value) => tidy(value)) as [number, number, number];
  return { ...pose, x, y, z };
}

const between = (from: Pose, to: Pose): Vector => subtract(positionOf(to), positionOf(from));

const isAlong = (one: Vector, other: Vector): boolean =>
  dot(one, other) > 0 && magnitude(cross(normalise(one), normalise(other))) < STRAIGHT;

/** The way from the step at `index` to the next, if they are turned and scaled alike and apart. */
function strideAt({ steps }: Deck, index: number): Vector | undefined {
  const [from, to] = [steps[index]?.pose, steps[index + 1]?.pose];
  if (!from || !to || !samePose({ ...to, x: from.x, y: from.y, z: from.z }, from, 1e-6)) return undefined;
  return magnitude(between(from, to)) > 0 ? between(from, to) : undefined;
}

/** The stride of the row that a step is in: one along its own axes, or one that three slides share. */
function rowStride(deck: Deck, index: number): Vector | undefined {
  const unturn = invert(rotationMatrix(deck.steps[index]!.pose));
  const [earlier, back, forth, later] = [-2, -1, 0, 1].map((offset) => strideAt(deck, index + offset));
  const isSquare = (stride: Vector): boolean =>
    transformPoint(unturn, normalise(stride)).filter((part) => Math.abs(part) > STRAIGHT).length === 1;
  if (back && forth && isAlong(back, forth)) return magnitude(back) < magnitude(forth) ? back : forth;
  if (forth && (isSquare(forth) || (later && isAlong(forth, later)))) return forth;
  return back && (isSquare(back) || (earlier && isAlong(earlier, back))) ? back : undefined;
}

/** Moves poses down or up, whichever is nearer, in the anchor's own plane, until none lies on a step that is about as large. */
function clearOf(others: readonly Step[], poses: Pose[], anchor: Pose, size: Size, sizeOf: SizeOf): Pose[] {
  const rotation = rotationMatrix(anchor);
  const unturn = invert(rotation);
  const [width, height] = [size.width * Math.abs(anchor.scale), size.height * Math.abs(anchor.scale)];
  const local = (pose: Pose): Vector => transformPoint(unturn, between(anchor, pose));
  const obstacles = others.map((step) => ({
    at: local(step.pose),
    size: sizeOf(step),
    scale: step.pose.scale,
  }));
  const spots = poses.map(local);
  const isFree = (drop: number): boolean =>
    obstacles.every(
      ({ at, size: other, scale }) =>
        scale > 2 * anchor.scale ||
        spots.every(
          ([x, y, z]) =>
            Math.abs(at[0] - x) >= (width + other.width * scale) / 2 - 1 ||
            Math.abs(at[1] - y - drop) >= (height + other.height * scale) / 2 - 1 ||
            Math.abs(at[2] - z) >= height / 2,
        ),
    );
  const rowHeight = Math.ceil((height * (1 + GAP)) / 10) * 10;
  let drop = 0;
  while (!isFree(drop)) drop = drop > 0 ? -drop : rowHeight - drop;
  const down = transformPoint(rotation, [0, drop, 0]);
  return poses.map((pose) => shifted(pose, down));
}

/**
 * Inserts slides behind a step, in the order and on the canvas. In a row they take the next places, and the later
 * slides of that row move along; anywhere else they go to the nearest free spot beside it.
 */
export function insertBeside(
  deck: Deck,
  key: StepKey,
  clip: Clip,
  sizeOf: SizeOf,
  options?: StructureOptions,
): Inserted {
  const index = indexOfKey(deck, key);
  const anchor = deck.steps[index]!;
  const size = sizeOf(anchor);
  const width = Math.ceil((size.width * Math.abs(anchor.pose.scale) * (1 + GAP)) / 10) * 10;
  const inRow = rowStride(deck, index);
  const stride = inRow ?? transformPoint(rotationMatrix(anchor.pose), [Math.max(width, 10), 0, 0]);
  const direction = normalise(stride);

  // The slides keep their places among themselves, and the rearmost comes one stride after the anchor.
  const reachOf = (pose: Pose): number => dot(between(anchor.pose, pose), direction);
  const written = clip.steps.map(({ pose }) => pose);
  const rearmost = written.reduce(
    (rear, pose) => (reachOf(pose) < reachOf(rear) ? pose : rear),
    written[0] ?? anchor.pose,
  );
  const poses = written.map((pose) => shifted(pose, add(between(rearmost, anchor.pose), stride)));
  const end = poses.reduce((most, pose) => Math.max(most, reachOf(pose)), 0) + magnitude(stride);

  const followers: Step[] = [];
  for (let at = index; inRow && isAlong(strideAt(deck, at) ?? [0, 0, 0], stride); at++)
    followers.push(deck.steps[at + 1]!);
  const push = times(direction, Math.max(end - (followers[0] ? reachOf(followers[0].pose) : end), 0));

  const insert = (moving: Set<Step>): Inserted => {
    const roomy = withSteps(deck, (step) =>
      moving.has(step) ? { ...step, pose: shifted(step.pose, push) } : step,
    );
    const others = deck.steps.filter(
      (step) => step !== anchor && !moving.has(step) && !isView(deck, step, sizeOf),
    );
    const free = moving.size > 0 ? poses : clearOf(others, poses, anchor.pose, size, sizeOf);
    const steps = clip.steps.map((step, at) => ({ ...step, pose: free[at]! }));
    return insertSteps(roomy, [{ ...clip, steps, after: key }], options);
  };
  if (followers.some(({ sourcePose }) => sourcePose)) return insert(new Set());
  try {
    return insert(new Set(followers));
  } catch (error) {
    // A slide that has no tag of its own can only move along where it inherits its place.
    if (!(error instanceof InputError) || !followers.some(({ lock }) => lock)) throw error;
    return insert(new Set());
  }
}
