import { type Deck, indexOfKey, type Step, type StepKey } from '../model/deck';
import { InputError } from '../input-error';
import type { Tag } from '../source/markup';
import { newKey } from '../model/open';
import { applySplices } from '../source/splice';
import { blockOf, holdsSteps, refusal, separatorAt } from './blocks';
import { type Clip, looseDeck } from './clips';
import { claimId, takenIds } from './ids';
import { referenceSplices, timingIds } from './links';
import { settle, type StructureOptions } from './references';
import { type Newcomer, type Piece, resplice } from './resplice';

export interface Insertion extends Clip {
  /** The step that they follow; `null` puts them first. */
  readonly after: StepKey | null;
  /** The keys that the new steps are to have; new ones unless given. */
  readonly keys?: readonly StepKey[];
  /** Whether the markup was written for this very place, so that only another step's id is in its way. */
  readonly isSettled?: boolean;
}

/** A deck with new steps, and the keys of those. */
export interface Inserted {
  readonly deck: Deck;
  readonly keys: StepKey[];
}

/** Markup in which each id that is taken is replaced by a free one, with its own references to that id. */
export function withFreeIds(deck: Deck, source: string, taken: Set<string>, isSettled = false): string {
  const loose = looseDeck(deck, source);
  const { root, tags, text } = loose.markup;
  const renames = new Map<string, string>();
  const ownIds = new Map<Tag, string>();
  const written = new Set(isSettled ? deck.steps.map(({ attributes }) => attributes.id) : []);
  const seen = new Set<string>();
  const timed = timingIds(tags);
  for (const tag of tags) {
    if (tag === root || !tag.attributes.id) continue;
    const id = deck.codec.readable(tag.attributes.id);
    const free = isSettled && !written.has(id) ? id : claimId(id, taken, timed.has(id) ? '_' : '-');
    if (free !== id) ownIds.set(tag, free);
    if (free !== id && !seen.has(id)) renames.set(id, free);
    seen.add(id);
  }
  const renamed = applySplices(text, referenceSplices(loose, renames, true, ownIds));
  return renamed.slice(root!.openEnd + 1, renamed.lastIndexOf('\n'));
}

/** Where in the source, and at which index, steps go that follow the one at `index`. */
function spotAfter(deck: Deck, index: number): { tag: Tag; side: 'start' | 'end'; index: number } {
  const { steps, markup } = deck;
  const earlier = steps.findLast((step, at) => at <= index && step.tag);
  const tag = (earlier ?? steps.find((step) => step.tag))?.tag;
  if (!tag)
    throw new InputError(`${deck.name}: a script makes all the slides, so the file has no place for one.`);
  if (!earlier) return { tag, side: 'start', index: steps.findIndex((step) => step.tag) };
  if (holdsSteps(markup, tag)) {
    throw refusal(
      deck,
      earlier,
      'followed by a new slide',
      'Other slides are inside it. Is its end tag missing?',
    );
  }
  return { tag, side: 'end', index: steps.findLastIndex((step) => step.tag?.start === tag.start) + 1 };
}

/** Adds steps at the poses that are given, set apart as their neighbours are, with ids that are free. */
export function insertSteps(
  deck: Deck,
  insertions: readonly Insertion[],
  options?: StructureOptions,
): Inserted {
  if (insertions.length === 0) return { deck, keys: [] };
  const taken = takenIds(deck);
  const pieces: Piece[] = [];
  const settled = new Set<StepKey>();
  const arriving = new Map<number, Newcomer[]>();
  for (const { after, blocks, steps, keys, isSettled } of insertions) {
    const { tag, side, index } = spotAfter(deck, after === null ? -1 : indexOfKey(deck, after));
    const separator = separatorAt(deck.markup, tag);
    const source = withFreeIds(deck, blocks.join(separator), taken, isSettled);
    const at = blockOf(deck.markup, tag)[side];
    pieces.push({ start: at, end: at, text: side === 'end' ? separator + source : source + separator });
    const newcomers = steps.map((step, nth) => ({ ...step, key: keys?.[nth] ?? newKey() }));
    if (isSettled) for (const { key } of newcomers) settled.add(key);
    arriving.set(index, [...(arriving.get(index) ?? []), ...newcomers]);
  }
  const wanted = [...deck.steps, []].flatMap((step, index): (Step | Newcomer)[] =>
    [arriving.get(index) ?? [], step].flat(),
  );
  const changed = settle(deck, resplice(deck, pieces, wanted), options, settled);
  return { deck: changed, keys: wanted.map(({ key }) => key).filter((key) => indexOfKey(deck, key) < 0) };
}
