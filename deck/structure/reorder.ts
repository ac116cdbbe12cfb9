import { type Deck, indexOfKey, type Step, type StepKey, stepOf } from '../model/deck';
import { InputError } from '../input-error';
import type { Markup, Tag } from '../source/markup';
import { blockOf, holderOf, holdsSteps, refusal, separatorAt, tagsOf, wholeSteps } from './blocks';
import { settle, type StructureOptions } from './references';
import { removals } from './remove';
import { isInSourceOrder, type Piece, resplice } from './resplice';

function blockText(markup: Markup, tag: Tag): Pick<Piece, 'text' | 'from'> {
  const { start, end } = blockOf(markup, tag, true);
  return { text: markup.text.slice(start, end), from: start };
}

/** Has siblings take each other's places. All that is between them stays, so the way back gives the same bytes. */
function exchanges(markup: Markup, slots: Tag[], tags: Tag[]): Piece[] | undefined {
  const pieces: Piece[] = [];
  for (const [index, slot] of slots.entries()) {
    const tag = tags[index]!;
    if (tag === slot) continue;
    if (tag.parent !== slot.parent || holdsSteps(markup, tag)) return undefined;
    pieces.push({ ...blockOf(markup, slot, true), ...blockText(markup, tag) });
  }
  return pieces;
}

/** Takes the moved tags out and puts each beside a neighbour that stays, in that neighbour's wrapper. */
function transplants(deck: Deck, tags: Tag[], moved: Set<Tag>): Piece[] {
  const { markup } = deck;
  const pieces: Piece[] = removals(markup, [...moved], true);
  let previous: Tag | undefined;
  for (const [index, tag] of tags.entries()) {
    if (!moved.has(tag)) {
      previous = tag;
      continue;
    }
    const next = tags.find((later, at) => at > index && !moved.has(later));
    const fits = (neighbour?: Tag): neighbour is Tag =>
      neighbour !== undefined &&
      holderOf(markup, neighbour) === holderOf(markup, tag) &&
      (neighbour === next || !holdsSteps(markup, neighbour));
    const neighbours = [previous, next].filter(fits);
    const neighbour = neighbours.find(({ parent }) => parent === tag.parent) ?? neighbours[0];
    if (!neighbour) {
      const step = deck.steps.find((each) => each.tag === tag)!;
      throw refusal(
        deck,
        step,
        'moved there',
        'It would go into or out of another slide. Is an end tag missing?',
      );
    }
    const at = blockOf(markup, neighbour, true)[neighbour === previous ? 'end' : 'start'];
    const parts = [{ text: separatorAt(markup, neighbour) }, blockText(markup, tag)];
    if (neighbour === next) parts.reverse();
    pieces.push(...parts.map((part) => ({ start: at, end: at, ...part })));
  }
  return pieces;
}

/** The keys to move so that as many as can be stay: those outside a longest run that is in order already. */
export function outOfOrder(keys: readonly StepKey[], rankOf: (key: StepKey) => number): StepKey[] {
  const ends: StepKey[] = [];
  const earlier = new Map<StepKey, StepKey | undefined>();
  for (const key of keys) {
    const length = ends.findLastIndex((end) => rankOf(end) < rankOf(key)) + 1;
    earlier.set(key, ends[length - 1]);
    ends[length] = key;
  }
  const staying = new Set<StepKey>();
  for (let key = ends.at(-1); key !== undefined; key = earlier.get(key)) staying.add(key);
  return keys.filter((key) => !staying.has(key));
}

function reorder(deck: Deck, wanted: Step[], movedKeys: Iterable<StepKey>, options?: StructureOptions): Deck {
  if (wanted.every((step, index) => step === deck.steps[index])) return deck;
  if (!isInSourceOrder(deck.steps)) {
    throw new InputError(
      `${deck.name}: a script puts the slides in order, so the file's order does not count.`,
    );
  }
  const moved = wholeSteps(deck, movedKeys, 'reordered');
  const [slots, tags] = [tagsOf(deck.steps), tagsOf(wanted)];
  const lastIndexes = new Map(wanted.map(({ tag }, index) => [tag?.start, index]));
  const parted = wanted.find(
    ({ tag }, index) =>
      tag && index < lastIndexes.get(tag.start)! && wanted[index + 1]!.tag?.start !== tag.start,
  );
  if (parted) throw refusal(deck, parted, 'parted from the next slide', parted.lock ?? '');
  if (tags.every((tag, index) => tag === slots[index])) {
    throw refusal(deck, moved[0]!, 'moved there', 'A script decides where the slides that it makes come.');
  }
  const pieces = exchanges(deck.markup, slots, tags) ?? transplants(deck, tags, new Set(tagsOf(moved)));
  return settle(deck, resplice(deck, pieces, wanted), options);
}

/** Puts some steps before the one that has `index` now, or last. Every step keeps its place on the canvas. */
export function moveSteps(
  deck: Deck,
  keys: Iterable<StepKey>,
  index: number,
  options?: StructureOptions,
): Deck {
  const chosen = new Set(keys);
  const stays = ({ key }: Step): boolean => !chosen.has(key);
  const wanted = [
    ...deck.steps.slice(0, index).filter(stays),
    ...deck.steps.filter((step) => !stays(step)),
    ...deck.steps.slice(index).filter(stays),
  ];
  return reorder(deck, wanted, chosen, options);
}

/** Puts the steps in the order of `keys`, which names each of them once. */
export function orderSteps(deck: Deck, keys: readonly StepKey[], options?: StructureOptions): Deck {
  const wanted = keys.map((key) => stepOf(deck, key));
  return reorder(
    deck,
    wanted,
    outOfOrder(keys, (key) => indexOfKey(deck, key)),
    options,
  );
}
