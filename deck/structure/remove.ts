import type { Deck, StepKey } from '../model/deck';
import { InputError } from '../input-error';
import type { Markup, Tag } from '../source/markup';
import type { Splice } from '../source/splice';
import { blockOf, spaceAfter, spaceBefore, tagsOf, wholeSteps } from './blocks';
import { settle, type StructureOptions } from './references';
import { resplice } from './resplice';

/** The splices that take steps out of the source, each with the white space on one side of it. */
export function removals(markup: Markup, tags: readonly Tag[], reachesFar = false): Splice[] {
  const { text } = markup;
  const runs: { start: number; end: number; parent: Tag | null }[] = [];
  for (const tag of tags.toSorted((one, other) => one.start - other.start)) {
    const { start, end } = blockOf(markup, tag, reachesFar);
    const run = runs.at(-1);
    if (run && run.end + spaceAfter(text, run.end).length >= start) run.end = end;
    else runs.push({ start, end, parent: tag.parent });
  }
  return runs.map(({ start, end, parent }) => {
    const from = start - spaceBefore(text, start).length;
    const to = end + spaceAfter(text, end).length;
    const opensParent = from === parent?.openEnd && to !== parent.closeStart;
    return opensParent ? { start, end: to, text: '' } : { start: from, end, text: '' };
  });
}

/** Deletes steps, each with the comment above it. What led to one leads to the step that followed it. */
export function removeSteps(deck: Deck, keys: Iterable<StepKey>, options?: StructureOptions): Deck {
  const gone = wholeSteps(deck, keys, 'deleted');
  if (gone.length === 0) return deck;
  const goneKeys = new Set(gone.map(({ key }) => key));
  const kept = deck.steps.filter(({ key }) => !goneKeys.has(key));
  if (!kept.some(({ tag }) => tag)) throw new InputError('A deck needs at least one slide.');
  return settle(deck, resplice(deck, removals(deck.markup, tagsOf(gone)), kept), options);
}
