import { roundWithin, tidy } from '../../deck/numbers';
import { dot, subtract } from '../../deck/placement/space';
import type { GestureParts } from './parts';
import { distance } from '../view/plane';
import type { Shape } from '../view/scene';
import { normalOf } from '../view/hit-tester';
import { type Feedback, type Pointer, PoseGesture } from './gesture';
import { type NewPoses, ROUNDING_PX, scaled, toleranceAt } from './transforms';

/** Pressed nearer than this to the centre, a drag to the right grows the slide and one to the left shrinks it. */
export const MIN_ARM_PX = 16;
export const DOUBLING_PX = 120;

/** A factor that leaves one slide with a round scale, no further off than the screen shows on a box this wide. */
export function roundFactor(shapes: readonly Shape[], factor: number, widthPx: number): number {
  const base = shapes.length === 1 ? Math.abs(shapes[0]!.pose.scale) || 1 : 1;
  const wanted = base * Math.max(factor, 0);
  return roundWithin(wanted, Math.min((base * ROUNDING_PX) / Math.max(widthPx, 1), wanted / 20)) / base;
}

export function scaleText(shapes: readonly Shape[], poses: NewPoses): string {
  const { key, pose } = shapes[0]!;
  const { scale } = poses.get(key)!;
  return shapes.length === 1 ? `scale ${tidy(scale, 4)}` : `${tidy((scale / pose.scale) * 100, 1)}%`;
}

/** Scales by a corner about the opposite one, or with Alt or no corner about the centre. */
export class ScaleGesture extends PoseGesture {
  readonly cursor = 'nwse-resize';
  protected readonly label = 'Scale';

  constructor(
    editor: GestureParts,
    private readonly start: Pointer,
    private readonly corner?: number,
  ) {
    super(editor);
  }

  protected follow(pointer: Pointer): { poses: NewPoses } & Feedback {
    const { projection, box, corner, shapes, start } = this;
    const anchor = corner === undefined || pointer.alt ? box.centre : box.corners[(corner + 2) % 4]!;
    const anchorOnScreen = projection.toScreen(anchor);
    let factor: number;
    if (corner !== undefined) {
      const onBox = (at: Pointer): typeof anchor => projection.onPlane(at, box.centre, normalOf(box));
      const diagonal = subtract(box.corners[corner]!, anchor);
      factor = 1 + dot(subtract(onBox(pointer), onBox(start)), diagonal) / (dot(diagonal, diagonal) || 1);
    } else if (distance(start, anchorOnScreen) > MIN_ARM_PX) {
      factor = distance(pointer, anchorOnScreen) / distance(start, anchorOnScreen);
    } else {
      factor = 2 ** ((pointer.x - start.x) / DOUBLING_PX);
    }
    const widthPx = Math.max(
      ...box.corners.map((point) => distance(projection.toScreen(point), anchorOnScreen)),
    );
    const poses = scaled(
      shapes,
      anchor,
      roundFactor(shapes, factor, widthPx),
      toleranceAt(projection, anchor),
    );
    return { poses, readout: scaleText(shapes, poses) };
  }
}
