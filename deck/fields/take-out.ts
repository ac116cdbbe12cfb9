/** Takes attributes out of the file that a step's pose or id stands for, as emptying their fields does. */
import { InputError } from '../input-error';
import { type Deck, indexOfKey, type StepKey, stepOf, withSteps } from '../model/deck';
import { attributeSplices, placementEdits, savedPose } from '../model/save';
import type { NumberField, Pose } from '../placement/pose';
import { renameStep } from '../structure/rename';
import { resplice } from '../structure/resplice';

/** The attributes that can give each field of a pose. */
const ATTRIBUTES: Record<NumberField, readonly string[]> = {
  x: ['data-x', 'data-rel-x'],
  y: ['data-y', 'data-rel-y'],
  z: ['data-z', 'data-rel-z'],
  rotateX: ['data-rotate-x', 'data-rel-rotate-x'],
  rotateY: ['data-rotate-y', 'data-rel-rotate-y'],
  rotateZ: ['data-rotate-z', 'data-rotate', 'data-rel-rotate-z'],
  scale: ['data-scale', 'data-scale-x', 'data-scale-y'],
};

function withoutAttributes(deck: Deck, keys: readonly StepKey[], names: readonly string[]): Deck {
  const splices = keys.flatMap((key) => {
    const { id, lock, sharesTag, tag } = stepOf(deck, key);
    if (!tag || sharesTag) throw new InputError(`"${id}" cannot be changed. ${lock}`);
    const written = names.filter((name) => name in tag.attributes);
    return attributeSplices(deck, tag, Object.fromEntries(written.map((name) => [name, null])));
  });
  // With `from`, each new tag counts as the same step as the old one.
  const pieces = splices.map((splice) => ({ ...splice, from: splice.start }));
  return pieces.length > 0 ? resplice(deck, pieces) : deck;
}

/**
 * Takes one field of their poses out of some steps' tags. They get what impress.js gives a step without it, which from
 * 1.0 on is the position of the step before. Other steps stay where they are.
 */
export function takeOutPoseField(deck: Deck, keys: readonly StepKey[], field: NumberField): Deck {
  const bare = withoutAttributes(deck, keys, ATTRIBUTES[field]);
  const chosen = new Set(keys);
  const poses = new Map<StepKey, Pose>();
  placementEdits(bare, (step, unedited) => {
    if (!chosen.has(step.key)) return savedPose(step);
    if (step.pose[field] !== unedited[field]) poses.set(step.key, { ...step.pose, [field]: unedited[field] });
    return poses.get(step.key) ?? step.pose;
  });
  return withSteps(bare, (step) => (poses.has(step.key) ? { ...step, pose: poses.get(step.key)! } : step));
}

/** Takes a step's id out of its tag, so that it goes by `step-N`. Throws where the file refers to that id. */
export function takeOutId(deck: Deck, key: StepKey): Deck {
  const { id, attributes } = stepOf(deck, key);
  if (!attributes.id) return deck;
  const unnamed = (each: Deck): Deck => withoutAttributes(each, [key], ['id']);
  const renamed = unnamed(renameStep(deck, key, `step-${indexOfKey(deck, key) + 1}`));
  if (renamed.markup.text !== unnamed(deck).markup.text)
    throw new InputError(`A link, a jump or a style names "${id}", so this slide needs an id.`);
  return renamed;
}
