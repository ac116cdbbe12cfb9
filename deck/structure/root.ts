import { InputError } from '../input-error';
import { type Deck, placerFor, withSteps } from '../model/deck';
import { attributeSplices, placementEdits } from '../model/save';
import { samePose } from '../placement/pose';
import { type AttributeEdits, withEdits } from '../source/attributes';
import { resplice } from './resplice';

/** Where `w` and `h` are fractions of the root's size, the steps that use them move with it, as they would on a reload. */
function followSize(before: Deck, deck: Deck): Deck {
  const edits = placementEdits(before);
  const placer = placerFor(deck);
  const poses = before.steps.map(
    (step, index) => placer.place(withEdits(step.attributes, edits[index]!)).pose,
  );
  const poseByKey = new Map(before.steps.map(({ key }, index) => [key, poses[index]!]));
  return withSteps(deck, (step) => {
    const pose = poseByKey.get(step.key)!;
    if (step.sourcePose) return { ...step, sourcePose: pose };
    return samePose(pose, step.pose, 0.02) ? step : { ...step, pose };
  });
}

/** Sets attributes of the root. Gives the same deck where nothing changes. */
export function setRootAttributes(deck: Deck, wanted: AttributeEdits): Deck {
  const { root } = deck.markup;
  const present = (name: string): string | null =>
    root?.attributes[name] === undefined ? null : deck.codec.readable(root.attributes[name]);
  const edits = Object.fromEntries(Object.entries(wanted).filter(([name, value]) => present(name) !== value));
  if (Object.keys(edits).length === 0) return deck;
  if (!root)
    throw new InputError(`${deck.name}: a script made the root, so the file has no tag to save this in`);
  const changed = resplice(
    deck,
    attributeSplices(deck, root, edits).map((splice) => ({ ...splice, from: root.start })),
  );
  const isResized = deck.release.units === 'canvas' && ('data-width' in edits || 'data-height' in edits);
  return isResized ? followSize(deck, changed) : changed;
}
