/** Moves, turns and scales slides in the deck's space, and gives their poses in numbers that a person would write. */
import type { StepKey } from '../../deck/model/deck';
import { roundWithin, tidy } from '../../deck/numbers';
import { type Axis, changePose, type Pose, ROTATION_FIELD } from '../../deck/placement/pose';
import {
  add,
  type Angles,
  anglesOf,
  boundsOf,
  compose,
  fullOrder,
  IDENTITY,
  invert,
  normalise,
  positionOf,
  rotationAbout,
  rotationMatrix,
  subtract,
  times,
  transformDirection,
  transformPoint,
  UNIT,
  type Vector,
} from '../../deck/placement/space';
import type { Projection } from '../view/projection';
import type { Shape } from '../view/scene';

export type NewPoses = Map<StepKey, Pose>;

/** A rounded number may be this far off on the screen. */
export const ROUNDING_PX = 0.5;
/** Less than this is no move at all, and leaves the author's number as it is. */
const UNMOVED = 1e-7;
const MIN_DRAGGED_SCALE = 0.001;

const intoFrame = (shape: Shape, direction: Vector): Vector =>
  shape.frame === IDENTITY ? direction : transformDirection(invert(shape.frame), direction);

/** The deck's point that a step's x, y and z stand for. */
const originOf = (shape: Shape): Vector => transformPoint(shape.frame, positionOf(shape.pose));

/** How far a number may be rounded unseen; never so far that it changes by more than to a whole pixel. */
export function toleranceAt(projection: Projection, world: Vector): number {
  return ROUNDING_PX / Math.max(projection.scaleAt(world), 1);
}

const stepped = (start: number, step: number, tolerance: number): number =>
  Math.abs(step) < UNMOVED ? start : roundWithin(start + step, tolerance);

/** A slide's pose after a shift in the deck, rounded within a tolerance for each axis. */
function shifted(shape: Shape, by: Vector, tolerance: (axis: number) => number): Pose {
  const { pose } = shape;
  const step = intoFrame(shape, by);
  return {
    ...pose,
    x: stepped(pose.x, step[0], tolerance(0)),
    y: stepped(pose.y, step[1], tolerance(1)),
    z: stepped(pose.z, step[2], tolerance(2)),
  };
}

/** Moves slides as one. The first lands on round numbers, within a tolerance for each axis, and the rest keep their distances. */
export function translated(
  shapes: readonly Shape[],
  by: Vector,
  tolerance: (axis: number) => number,
): NewPoses {
  const lead = shapes[0]!;
  const leadPose = shifted(lead, by, tolerance);
  const poses: NewPoses = new Map().set(lead.key, leadPose);
  if (shapes.length === 1) return poses;
  const step = transformDirection(lead.frame, subtract(positionOf(leadPose), positionOf(lead.pose)));
  for (const shape of shapes.slice(1))
    poses.set(
      shape.key,
      shifted(shape, step, () => (shape.frame === lead.frame ? UNMOVED : tolerance(0))),
    );
  return poses;
}

/** Scales slides, and their distances from `anchor`. */
export function scaled(
  shapes: readonly Shape[],
  anchor: Vector,
  factor: number,
  tolerance: number,
): NewPoses {
  const least = Math.min(...shapes.map(({ pose }) => Math.abs(pose.scale) || 1));
  const allowed = Math.max(factor, Math.min(MIN_DRAGGED_SCALE / least, 1));
  return new Map(
    shapes.map((shape) => {
      const by = times(subtract(originOf(shape), anchor), allowed - 1);
      const exact = (Math.abs(shape.pose.scale) || 1) * allowed;
      const scale = allowed === 1 ? shape.pose.scale : roundWithin(exact, exact * 1e-4);
      return [shape.key, { ...shifted(shape, by, () => tolerance), scale }];
    }),
  );
}

/** The line in the deck that one of a slide's angles turns it about, which the angles before it in the order have turned. */
export function axisOfAngle(shape: Shape, axis: Axis): Vector {
  const rotateOrder = fullOrder(shape.pose.rotateOrder).split(axis)[0]!;
  const before = rotationMatrix({ ...shape.pose, rotateOrder });
  return normalise(transformDirection(compose(shape.frame, before), UNIT[axis]));
}

export function withAngle(shape: Shape, axis: Axis, degrees: number): NewPoses {
  return new Map([[shape.key, changePose(shape.pose, { [ROTATION_FIELD[axis]]: tidy(degrees) })]]);
}

/** Turns slides as one about a line. `near` holds their angles of a moment ago, so that they count past a full turn. */
export function rotated(
  shapes: readonly Shape[],
  line: { through: Vector; along: Vector },
  degrees: number,
  tolerance: number,
  near?: ReadonlyMap<StepKey, Angles>,
): NewPoses {
  const turn = rotationAbout(line.along, degrees);
  return new Map(
    shapes.map((shape) => {
      if (degrees === 0) return [shape.key, shape.pose];
      const arm = subtract(originOf(shape), line.through);
      const pose = shifted(shape, subtract(transformPoint(turn, arm), arm), () => tolerance);
      const rotation = compose(
        rotationAbout(intoFrame(shape, line.along), degrees),
        rotationMatrix(shape.pose),
      );
      const { rotateX, rotateY, rotateZ, rotateOrder } = anglesOf(
        rotation,
        near?.get(shape.key) ?? shape.pose,
      );
      const angles = {
        rotateX: tidy(rotateX, 2),
        rotateY: tidy(rotateY, 2),
        rotateZ: tidy(rotateZ, 2),
        rotateOrder,
      };
      return [shape.key, { ...pose, ...angles }];
    }),
  );
}

/** The box that the handles sit on: one slide's own, or one around several that faces the camera. */
export function handleBox(
  shapes: readonly Shape[],
  projection: Projection,
): Pick<Shape, 'centre' | 'corners'> {
  if (shapes.length === 1) return shapes[0]!;
  const { min, max, centre } = boundsOf(
    shapes.flatMap(({ corners }) => corners.map((corner) => projection.toView(corner))),
  );
  const corner = (across: Vector, down: Vector): Vector =>
    projection.fromView([across[0], down[1], centre[2]]);
  return {
    centre: projection.fromView(centre),
    corners: [corner(min, min), corner(max, min), corner(max, max), corner(min, max)],
  };
}

export const along = (from: Vector, direction: Vector, length: number): Vector =>
  add(from, times(direction, length));
