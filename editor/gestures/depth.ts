import { tidy } from '../../deck/numbers';
import { UNIT } from '../../deck/placement/space';
import type { GestureParts } from './parts';
import { type Feedback, type Pointer, PoseGesture } from './gesture';
import { along, type NewPoses, toleranceAt, translated } from './transforms';

const COARSE_STEP = 100;
/** Below this share of its length on the screen, the z axis points at the eye and cannot be followed. */
const MIN_SHOWN_SHARE = 0.35;

/** Moves the selection along z: with the pointer where that axis can be seen, else nearer for a drag down. */
export class DepthGesture extends PoseGesture {
  readonly cursor = 'ns-resize';
  protected readonly label = 'Move in depth';

  constructor(
    editor: GestureParts,
    private readonly start: Pointer,
  ) {
    super(editor);
  }

  #depthAt(pointer: Pointer): number {
    const { projection, box, start } = this;
    const [rightPx, downPx] = [pointer.x - start.x, pointer.y - start.y];
    const [right, down, outward] = projection.toView(UNIT.z);
    if (Math.hypot(right, down) < MIN_SHOWN_SHARE)
      return (downPx * Math.sign(outward)) / projection.scaleAt(box.centre);
    // Perspective makes the axis uneven on the screen, which a few corrections make up for.
    const from = projection.toScreen(box.centre);
    let depth = 0;
    for (let round = 0; round < 4; round++) {
      const world = along(box.centre, UNIT.z, depth);
      const step = 1 / projection.scaleAt(world);
      const [here, next] = [projection.toScreen(world), projection.toScreen(along(world, UNIT.z, step))];
      const [slopeX, slopeY] = [next.x - here.x, next.y - here.y];
      const miss = (from.x + rightPx - here.x) * slopeX + (from.y + downPx - here.y) * slopeY;
      depth += (step * miss) / Math.max(slopeX ** 2 + slopeY ** 2, MIN_SHOWN_SHARE ** 2);
    }
    return depth;
  }

  protected follow(pointer: Pointer): { poses: NewPoses } & Feedback {
    const { key, pose } = this.shapes[0]!;
    const wanted = pose.z + this.#depthAt(pointer);
    const depth = (pointer.shift ? Math.round(wanted / COARSE_STEP) * COARSE_STEP : wanted) - pose.z;
    const poses = translated(this.shapes, [0, 0, depth], () => toleranceAt(this.projection, this.box.centre));
    return { poses, readout: `z ${tidy(poses.get(key)!.z, 3)}` };
  }
}
