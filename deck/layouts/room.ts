import { type Deck, indexOfKey, type Poses, type Step, type StepKey, withSteps } from '../model/deck';
import { followers } from '../model/follow';
import { InputError } from '../input-error';
import { type Pose, samePose } from '../placement/pose';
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
import { chainings } from './chain';
import type { SizeOf } from './overview';
import { GAP, shifted, Surroundings } from './surroundings';

export interface InsertOptions extends StructureOptions {
  /** Whether the slides that hang on a moved or a new one go along, and so keep their tags. */
  readonly laterFollow?: boolean;
}

/** The sine of the angle within which slides count as being in line. */
const STRAIGHT = 0.02;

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

const withPoses = (deck: Deck, poses: Poses): Deck =>
  withSteps(deck, (step) => (poses.has(step.key) ? { ...step, pose: poses.get(step.key)! } : step));

/** Makes the slides links of the anchor's chain, if it is in one and that leaves them free. */
function insertInChain(
  deck: Deck,
  around: Surroundings,
  clip: Clip,
  options: InsertOptions,
): Inserted | undefined {
  const { anchor } = around;
  const index = indexOfKey(deck, anchor.key);
  for (const { clip: chained, moved } of chainings(deck, index, clip)) {
    // Where nothing hangs on them, several slides keep their places among themselves.
    if (moved.size > 0 ? !options.laterFollow : clip.steps.length > 1) continue;
    const isLink = (step: Step): boolean =>
      moved.has(step.key) ||
      (indexOfKey(deck, step.key) <= index && anchor.notation.isRelative) ||
      step === anchor;
    const poses = chained.steps.map(({ pose }) => pose);
    if (!around.isFree(poses, moved, around.isCrowded(isLink) ? isLink : undefined)) continue;
    return insertSteps(withPoses(deck, moved), [{ ...chained, after: anchor.key }], options);
  }
  return undefined;
}

/**
 * Inserts slides behind a step, in the order and on the canvas. In a chain of relative slides they become links of
 * it. In a row they take the next places, and the later slides of that row move along. Anywhere else, and where
 * either would put them on another slide, they go to the nearest free spot beside the step.
 */
export function insertBeside(
  deck: Deck,
  key: StepKey,
  clip: Clip,
  sizeOf: SizeOf,
  options: InsertOptions = {},
): Inserted {
  const index = indexOfKey(deck, key);
  const around = new Surroundings(deck, index, clip, sizeOf);
  const chained = insertInChain(deck, around, clip, options);
  if (chained) return chained;

  const { anchor } = around;
  const width = Math.ceil((sizeOf(anchor).width * Math.abs(anchor.pose.scale) * (1 + GAP)) / 10) * 10;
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

  const continuesRow = (at: number): boolean =>
    Boolean(inRow) && isAlong(strideAt(deck, at) ?? [0, 0, 0], stride);
  const later: Step[] = [];
  for (let at = index; continuesRow(at); at++) later.push(deck.steps[at + 1]!);
  const earlier = new Set([anchor]);
  for (let at = index - 1; continuesRow(at); at--) earlier.add(deck.steps[at]!);
  const row = new Set([...earlier, ...later]);
  const isCrowded = around.isCrowded((step) => row.has(step));

  const insert = (at: readonly Pose[], moved: Poses): Inserted => {
    const steps = clip.steps.map((step, nth) => ({ ...step, pose: at[nth]! }));
    return insertSteps(withPoses(deck, moved), [{ ...clip, steps, after: key }], options);
  };
  if (later.length > 0 && !later.some(({ sourcePose }) => sourcePose)) {
    const push = times(direction, Math.max(end - reachOf(later[0]!.pose), 0));
    const pushed = new Map(later.map((step) => [step.key, shifted(step.pose, push)]));
    const moved = options.laterFollow ? followers(deck)(pushed) : pushed;
    try {
      if (around.isFree(poses, moved, (step) => isCrowded && row.has(step))) return insert(poses, moved);
    } catch (error) {
      // A slide that has no tag of its own can only move along where it inherits its place.
      if (!(error instanceof InputError) || !later.some(({ lock }) => lock)) throw error;
    }
  }
  return insert(
    around.clear(poses, (step) => isCrowded && earlier.has(step)),
    new Map(),
  );
}
