import type { StepKey } from '../../deck/model/deck';
import type { SizeOf } from '../../deck/layouts/overview';
import { positionOf, subtract } from '../../deck/placement/space';
import type { Editor } from '../core/editor';
import { anglesOfPose } from '../view/viewport';

/** The slides' sizes as the page lays them out. */
export const realSizes =
  ({ scene }: Editor): SizeOf =>
  ({ key }) => {
    const { size, isBlank, corners, centre, pose } = scene.shape(key);
    return { ...size, isBlank, corners, offset: subtract(centre, positionOf(pose)) };
  };

/** Flies to face one slide. */
export function face({ scene, viewport }: Editor, key: StepKey): void {
  viewport.flyTo(viewport.fitting(scene.corners([key]), anglesOfPose(scene.shape(key).pose)));
}

/** Brings slides into view, unless they are there, and zooms no further in for it. */
export function reveal({ scene, viewport }: Editor, keys: readonly StepKey[]): void {
  const { projection, camera } = viewport;
  const { left, top, right, bottom } = viewport.freeArea();
  const isSeen = keys.every((key) => {
    const { centre } = scene.shape(key);
    const { x, y } = projection.toScreen(centre);
    return projection.isInFront(centre) && x > left && x < right && y > top && y < bottom;
  });
  if (isSeen) return;
  const fitted = viewport.fitting(scene.corners(keys));
  const middle = { x: (left + right) / 2, y: (top + bottom) / 2 };
  const panned = (): typeof camera =>
    viewport.project(fitted).pinning(scene.shape(keys[keys.length >> 1]!).centre, middle, camera.zoom);
  viewport.flyTo(fitted.zoom > camera.zoom ? panned() : fitted);
}
