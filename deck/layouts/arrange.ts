import type { Deck, Poses, Step } from '../model/deck';
import { boxCorners, poseMatrix } from '../placement/space';
import type { Settings } from './layout';
import { layOut, type LayoutName } from './layouts';
import { framingPose, isView, overviewOf, shownSteps, type SizeOf, wideScale } from './overview';

export interface Arrangement {
  readonly layout: LayoutName;
  readonly settings?: Partial<Settings>;
  /** The steps to lay out, in this order. Without them: all that can be moved, and the overview frames them. */
  readonly steps?: readonly Step[];
}

/** The steps that a layout of the whole deck places. A wide view is no slide, and stays. */
export function arrangeable(deck: Deck, sizeOf?: SizeOf): Step[] {
  const [overview, wide] = [overviewOf(deck), wideScale(deck)];
  const isWideView = (step: Step): boolean => step.pose.scale > wide && isView(deck, step, sizeOf);
  return deck.steps.filter((step) => !step.lock && step !== overview && !isWideView(step));
}

/** The poses that a layout gives to steps of a deck. */
export function arrangedPoses(deck: Deck, { layout, settings, steps }: Arrangement, sizeOf: SizeOf): Poses {
  const chosen = steps ?? arrangeable(deck, sizeOf);
  const placed = layOut(
    layout,
    chosen.map((step) => ({ pose: step.pose, size: sizeOf(step) })),
    settings,
  );
  const poses = new Map(chosen.map(({ key }, index) => [key, placed[index]!]));
  const overview = steps ? undefined : overviewOf(deck);
  if (overview && !overview.lock && chosen.length > 0) {
    const corners = [...chosen, ...shownSteps(deck, sizeOf)].flatMap((step) =>
      boxCorners(poseMatrix(poses.get(step.key) ?? step.pose), sizeOf(step)),
    );
    poses.set(overview.key, framingPose(deck, corners, overview.pose));
  }
  return poses;
}
