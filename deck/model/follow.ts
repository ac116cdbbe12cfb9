import { withEdits } from '../source/attributes';
import { type Deck, placerFor, type Poses, setPoses, type StepKey, withSteps } from './deck';
import { messageOf } from '../input-error';
import { samePose } from '../placement/pose';
import { placementEdits } from './save';

/** Differences below this are left over from rounding, and move nothing. */
const STILL = 0.012;

/**
 * Gives a function that adds to some moved steps the later ones that hang on them, by inheritance or through
 * `data-rel-to`. Each keeps its own offsets, so it goes along by the same distance.
 */
export function followers(deck: Deck): (moved: Poses) => Poses {
  const edits = placementEdits(deck);
  const written = deck.steps.map((step, index) => withEdits(step.attributes, edits[index]!));
  return (moved) => {
    const poses = new Map(moved);
    const placer = placerFor(deck);
    deck.steps.forEach((step, index) => {
      const { pose } = placer.place(written[index]!, moved.get(step.key) ?? step.sourcePose);
      if (!step.sourcePose && !samePose(pose, step.pose, STILL)) poses.set(step.key, pose);
    });
    return poses;
  };
}

/** Moves some steps, and takes along those that hang on them. */
export function setPosesWithFollowers(deck: Deck, moved: Poses): Deck {
  const poses = followers(deck)(moved);
  return withSteps(setPoses(deck, moved), (step) => {
    const pose = poses.get(step.key);
    return pose && !moved.has(step.key) ? { ...step, pose } : step;
  });
}

/** Why moving these steps could not be saved, or `null` if it could. To be asked before a drag. */
export function whyImmovable(deck: Deck, keys: readonly StepKey[], laterFollow: boolean): string | null {
  const chosen = new Set(keys);
  const steps = deck.steps.filter((step) => chosen.has(step.key));
  const locked = steps.find((step) => step.lock);
  if (locked) return `"${locked.id}" cannot be moved. ${locked.lock}`;
  if (laterFollow || deck.steps.every((step) => step.tag && !step.sharesTag)) return null;
  const trial = steps.map(({ key, pose }) => [key, { ...pose, x: pose.x + 1, y: pose.y + 1 }] as const);
  try {
    placementEdits(setPoses(deck, new Map(trial)));
    return null;
  } catch (error) {
    return `${messageOf(error)} Or turn on “Later slides follow”.`;
  }
}
