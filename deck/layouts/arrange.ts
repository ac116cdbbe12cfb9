import type { Deck, Poses, Step } from '../deck';
import type { Settings } from './layout';
import { layOut, type LayoutName } from './layouts';
import { framingPose, overviewOf, shownSteps, type SizeOf } from './overview';

export interface Arrangement {
  readonly layout: LayoutName;
  readonly settings?: Partial<Settings>;
  /** The steps to lay out, in this order. Without them: all that can be moved, and the overview frames them. */
  readonly steps?: readonly Step[];
}

/** The steps that a layout of the whole deck places. */
export function arrangeable(deck: Deck): Step[] {
  const overview = overviewOf(deck);
  return deck.steps.filter((step) => !step.lock && step !== overview);
}

/** The poses that a layout gives to steps of a deck. */
export function arrangedPoses(deck: Deck, { layout, settings, steps }: Arrangement, sizeOf: SizeOf): Poses {
  const chosen = steps ?? arrangeable(deck);
  const placed = layOut(
    layout,
    chosen.map((step) => ({ pose: step.pose, size: sizeOf(step) })),
    settings,
  );
  const poses = new Map(chosen.map(({ key }, index) => [key, placed[index]!]));
  const overview = steps ? undefined : overviewOf(deck);
  if (overview && !overview.lock && chosen.length > 0) {
    const slides = shownSteps(deck).map((step) => ({
      pose: poses.get(step.key) ?? step.pose,
      size: sizeOf(step),
    }));
    poses.set(overview.key, framingPose(deck, slides, overview.pose));
  }
  return poses;
}
