import { withEdits } from '../source/attributes';
import type { Deck, Step, StepKey } from '../model/deck';
import { InputError } from '../input-error';
import { type Markup, parseMarkup, type Tag } from '../source/markup';
import { readSteps } from '../model/open';
import type { Pose } from '../placement/pose';
import { applySplices, type Splice } from '../source/splice';
import { holderOf } from './blocks';

/** A splice whose text may be the source's own, taken from the offset `from`. */
export interface Piece extends Splice {
  readonly from?: number;
}

/** A step that new markup brings. What is not given here is read from that markup. */
export interface Newcomer extends Partial<Pick<Step, 'notation'>> {
  readonly key: StepKey;
  readonly pose: Pose;
}

const isNewcomer = (step: Step | Newcomer): boolean => !('tag' in step);

/** For each tag of the spliced text, where it started in the original; -1 for a new one. */
function originsOf(spliced: Markup, pieces: readonly Piece[]): (tag: Tag) => number {
  const runs: { at: number; from: number | undefined }[] = [{ at: 0, from: 0 }];
  let growth = 0;
  for (const piece of pieces.toSorted((one, other) => one.start - other.start || one.end - other.end)) {
    runs.push({ at: piece.start + growth, from: piece.from });
    growth += piece.text.length - (piece.end - piece.start);
    runs.push({ at: piece.end + growth, from: piece.end });
  }
  const origins = new Map<number, number>();
  let run = 0;
  for (const start of spliced.tags.map((tag) => tag.start).sort((one, other) => one - other)) {
    while ((runs[run + 1]?.at ?? Infinity) <= start) run++;
    const { at, from } = runs[run]!;
    origins.set(start, from === undefined ? -1 : from + start - at);
  }
  return (tag) => origins.get(tag.start)!;
}

function broken(deck: Deck, line = deck.markup.root?.line): InputError {
  return new InputError(
    `${deck.name}:${line}: this change would make the browser read the slides around it differently. ` +
      'Look for a tag that is not closed, or closed twice.',
  );
}

/** Throws unless every element that was kept is still inside the step that it was in, and no other. */
function checkNesting(deck: Deck, spliced: Markup, originOf: (tag: Tag) => number): void {
  const firstAt = new Map(deck.markup.tags.toReversed().map((tag) => [tag.start, tag]));
  for (const tag of spliced.tags) {
    const old = firstAt.get(originOf(tag));
    if (!old) continue;
    firstAt.delete(old.start);
    const holder = holderOf(spliced, tag);
    if ((holder ? originOf(holder) : null) !== (holderOf(deck.markup, old)?.start ?? null)) {
      throw broken(deck, old.line);
    }
  }
}

/** Whether the page shows the steps in the order in which they are written. A script may have changed it. */
export function isInSourceOrder(steps: readonly Step[]): boolean {
  const orders = steps.flatMap(({ tag }) => (tag ? [tag.order] : []));
  return orders.every((order, index) => order >= (orders[index - 1] ?? 0));
}

/**
 * Splices a deck's source and reads it again. `wanted` lists the steps that must come out, in order: the deck's
 * own, which keep all but their tags, and newcomers. Throws where a browser would find any others.
 */
export function resplice(
  deck: Deck,
  pieces: readonly Piece[],
  wanted: readonly (Step | Newcomer)[] = deck.steps,
): Deck {
  const text = applySplices(deck.markup.text, pieces);
  const markup = parseMarkup(text, deck.markup.root?.attributes.id);
  const originOf = originsOf(markup, pieces);
  checkNesting(deck, markup, originOf);

  // A tag that the browser repeats is several steps with one start, which are paired in order.
  const waiting = new Map<number, Tag[]>();
  for (const tag of deck.markup.steps) waiting.set(tag.start, [...(waiting.get(tag.start) ?? []), tag]);
  const successors = new Map(markup.steps.map((tag) => [waiting.get(originOf(tag))?.shift(), tag]));
  const hasNewTags = successors.has(undefined);
  const kept = new Set([...successors].flatMap(([old, tag]) => (old ? [tag] : [])));
  const fresh = hasNewTags ? readSteps({ ...deck, markup }).filter(({ tag }) => !kept.has(tag!)) : [];
  if (fresh.length !== wanted.filter(isNewcomer).length) throw broken(deck);

  fresh.reverse();
  const steps = wanted.map((step): Step => {
    if (!('tag' in step)) {
      const read = fresh.pop()!;
      return { ...read, ...step, id: read.attributes.id ? read.id : '' };
    }
    if (!step.tag) return step;
    const tag = successors.get(step.tag);
    if (!tag) throw broken(deck, step.tag.line);
    const attributes = withEdits(tag.attributes, step.edits);
    // Of the slides of one Markdown block, only the first has the block's id.
    return {
      ...step,
      tag,
      attributes: step.sharesTag && !step.attributes.id ? { ...attributes, id: '' } : attributes,
    };
  });
  if (!isInSourceOrder(steps) && isInSourceOrder(deck.steps)) throw broken(deck);
  return { ...deck, markup, steps };
}
