import { tidy } from '../../deck/numbers';
import { AXES, type Axis, ROTATION_FIELD } from '../../deck/placement/pose';
import { nearestTurn } from '../../deck/placement/relative-frame';
import { cross, DEGREE, dot, magnitude, subtract, type Vector } from '../../deck/placement/space';
import type { GestureParts } from './parts';
import { distance } from '../view/plane';
import type { Projection } from '../view/projection';
import type { Shape } from '../view/scene';
import { type Feedback, type Pointer, PoseGesture } from './gesture';
import { axisOfAngle, handleBox, type NewPoses, rotated, toleranceAt, withAngle } from './transforms';

export const COARSE_STEP_DEG = 15;
/** Where the pointer cannot circle the axis, it turns the slide like a wheel, by this much. */
const WHEEL_DEG_PER_PX = 0.5;
/** Pressed nearer than this to the centre, circling it would be too twitchy. */
const MIN_ARM_PX = 12;

/** One slide turns by one of its own angles, whatever its order. Several turn as one, about the camera's axis. */
function turningAxis(shapes: readonly Shape[], axis: Axis, projection: Projection): Vector {
  if (shapes.length === 1) return axisOfAngle(shapes[0]!, axis);
  return [projection.right, projection.down, projection.outward][AXES.indexOf(axis)]!;
}

export function turned(
  shapes: readonly Shape[],
  axis: Axis,
  degrees: number,
  projection: Projection,
  near?: NewPoses,
): NewPoses {
  if (shapes.length === 1)
    return withAngle(shapes[0]!, axis, shapes[0]!.pose[ROTATION_FIELD[axis]] + degrees);
  const { centre } = handleBox(shapes, projection);
  const line = { through: centre, along: turningAxis(shapes, axis, projection) };
  return rotated(shapes, line, degrees, toleranceAt(projection, centre), near);
}

export class RotateGesture extends PoseGesture {
  readonly cursor = 'grabbing';
  protected readonly label = 'Rotate';
  private readonly line: Vector;
  readonly #circles: boolean;
  #sweptDeg = 0;

  /** `shiftIsTaken`: Shift chose this gesture, so it does not also ask for coarse steps. */
  constructor(
    editor: GestureParts,
    private readonly start: Pointer,
    private readonly axis: Axis,
    private readonly shiftIsTaken = false,
  ) {
    super(editor);
    const { projection, box } = this;
    this.line = turningAxis(this.shapes, axis, projection);
    const facing = Math.abs(dot(this.line, projection.towardsEye(box.centre)));
    this.#circles =
      facing > (axis === 'z' ? 0.2 : 0.7) && distance(start, projection.toScreen(box.centre)) > MIN_ARM_PX;
  }

  #sweep(pointer: Pointer): number {
    const { projection, box, line, start } = this;
    if (this.#circles) {
      const arm = (at: Pointer): Vector => subtract(projection.onPlane(at, box.centre, line), box.centre);
      const [from, to] = [arm(start), arm(pointer)];
      return (this.#sweptDeg = nearestTurn(
        Math.atan2(dot(cross(from, to), line), dot(from, to)) / DEGREE,
        this.#sweptDeg,
      ));
    }
    // The side of the wheel that faces the eye follows the pointer.
    const rim = projection.toView(cross(line, projection.towardsEye(box.centre)));
    const [right, down] = magnitude(rim) > 0.3 ? rim : [1, 0];
    return (
      (((pointer.x - start.x) * right + (pointer.y - start.y) * down) / Math.hypot(right, down)) *
      WHEEL_DEG_PER_PX
    );
  }

  protected follow(pointer: Pointer): { poses: NewPoses } & Feedback {
    const { shapes, axis } = this;
    const step = pointer.shift && !this.shiftIsTaken ? COARSE_STEP_DEG : 1;
    const from = shapes.length === 1 ? shapes[0]!.pose[ROTATION_FIELD[axis]] : 0;
    const to = Math.round((from + this.#sweep(pointer)) / step) * step;
    const poses = turned(shapes, axis, to - from, this.projection, this.poses);
    return { poses, readout: `${axis === 'z' ? '' : `${axis} `}${tidy(to)}°` };
  }
}
