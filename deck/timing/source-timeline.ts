import { type Deck, setAttributes, setSubstepAttributes, substepAttributes } from '../model/deck';
import { buildTimeline, type Timeline, type TimingDeck } from './timeline';
import type { TimingEdits } from './retime';

/** What a deck's source, with its edits, says about timing. It knows nothing of the deck's scripts. */
export function timingOf(deck: Deck): TimingDeck {
  return {
    release: deck.release,
    root: deck.markup.root?.attributes ?? {},
    steps: deck.steps.map((step) => ({
      id: step.id,
      pose: step.pose,
      attributes: step.attributes,
      substeps: substepAttributes(deck, step),
    })),
  };
}

export function timelineOf(deck: Deck): Timeline {
  return buildTimeline(timingOf(deck));
}

/** Writes timing edits into a deck. Throws for a step or substep that has no tag of its own in the file. */
export function applyTiming(deck: Deck, edits: TimingEdits): Deck {
  const byKey = [...edits].map(([index, timing]) => [deck.steps[index]!.key, timing] as const);
  let timed = setAttributes(deck, new Map(byKey.map(([key, { step }]) => [key, step])));
  for (const [key, { substeps }] of byKey) {
    for (const [index, change] of substeps ?? []) timed = setSubstepAttributes(timed, key, index, change);
  }
  return timed;
}
