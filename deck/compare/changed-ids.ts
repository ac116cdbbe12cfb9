import { type Deck, indexOfKey, type Step, type StepKey } from '../model/deck';
import { samePose } from '../placement/pose';
import { contentSource } from '../structure/content';
import { outOfOrder } from '../structure/reorder';

const attributeList = ({ attributes }: Step): string => JSON.stringify(Object.entries(attributes).sort());

function isUnchanged(oldDeck: Deck, old: Step, deck: Deck, step: Step): boolean {
  return (
    old === step ||
    (old.id === step.id &&
      samePose(old.pose, step.pose) &&
      attributeList(old) === attributeList(step) &&
      contentSource(oldDeck, old) === contentSource(deck, step))
  );
}

/** The steps that an edit added, changed or moved in the order, and then those that it removed. */
export function changedSteps(oldDeck: Deck, deck: Deck): Step[] {
  const rankOf = (key: StepKey): number => indexOfKey(oldDeck, key);
  const kept = deck.steps.map(({ key }) => key).filter((key) => rankOf(key) >= 0);
  const moved = new Set(outOfOrder(kept, rankOf));
  const changed = deck.steps.filter((step) => {
    const old = oldDeck.steps[rankOf(step.key)];
    return !old || moved.has(step.key) || !isUnchanged(oldDeck, old, deck, step);
  });
  const removed = oldDeck.steps.filter(({ key }) => indexOfKey(deck, key) < 0);
  return [...changed, ...removed];
}

export const changedIds = (oldDeck: Deck, deck: Deck): string[] =>
  changedSteps(oldDeck, deck).map(({ id }) => id);
