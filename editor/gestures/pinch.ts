import { subtract, type Vector } from '../../deck/placement/space';
import type { GestureParts } from './parts';
import { distance } from '../view/plane';
import { type Feedback, type Pointer, PoseGesture } from './gesture';
import { roundFactor, scaleText } from './scale';
import { type NewPoses, rotated, scaled, toleranceAt, translated } from './transforms';

/** Two fingers move, turn and scale the selection together, with the point between them staying there. */
export class PinchGesture extends PoseGesture {
  readonly cursor = 'grabbing';
  protected readonly label = 'Move, rotate and scale';
  private readonly grabbed: Vector;

  constructor(editor: GestureParts, start: Pointer) {
    super(editor);
    this.grabbed = this.projection.atDepthOf(start, this.box.centre);
  }

  protected follow(pointer: Pointer): { poses: NewPoses } & Feedback {
    const { projection, grabbed, box } = this;
    const tolerance = toleranceAt(projection, grabbed);
    const widthPx = distance(projection.toScreen(box.corners[0]!), projection.toScreen(box.corners[2]!));
    const degrees = Math.round(pointer.twist ?? 0);
    const after = (poses: NewPoses): typeof this.shapes =>
      this.shapes.map((shape) => ({ ...shape, pose: poses.get(shape.key)! }));

    const grown = scaled(
      this.shapes,
      grabbed,
      roundFactor(this.shapes, pointer.spread ?? 1, widthPx),
      tolerance,
    );
    const turned = rotated(
      after(grown),
      { through: grabbed, along: projection.outward },
      degrees,
      tolerance,
      this.poses,
    );
    const poses = translated(
      after(turned),
      subtract(projection.atDepthOf(pointer, grabbed), grabbed),
      () => tolerance,
    );
    return { poses, readout: `${scaleText(this.shapes, poses)}   ${degrees}°` };
  }
}
