import { tidy } from '../../deck/numbers';
import { type Angles, DEGREE, rotationMatrix } from '../../deck/placement/space';
import type { Projection } from './projection';
import type { Shape } from './scene';
import { FRONT } from './viewport';

const SAME_DIRECTION = 1e-6;

/** Whether the camera has a slide's own angles, as after flying to it. */
export function faces({ camera, rotation }: Projection, { pose }: Shape): boolean {
  return (
    !camera.isFlat &&
    rotationMatrix(pose).every((value, index) => Math.abs(value - rotation[index]!) < SAME_DIRECTION)
  );
}

/**
 * The angles from which to look at the deck as a whole. Those that the camera took from a slide give way to the
 * front. Any others were chosen by the person, and lose only their roll.
 */
export function uprightAngles(projection: Projection, shapes: readonly Shape[]): Angles {
  if (shapes.some((shape) => faces(projection, shape))) return FRONT;
  const [x, y, z] = projection.outward;
  const across = Math.hypot(x, z);
  return {
    rotateX: tidy(Math.atan2(-y, across) / DEGREE),
    rotateY: across < SAME_DIRECTION ? 0 : tidy(Math.atan2(x, z) / DEGREE),
    rotateZ: 0,
    rotateOrder: 'yxz',
  };
}
