import { isView } from '../../deck/layouts/overview';
import { insertBeside, insertNewSlide, type Placed } from '../../deck/layouts/room';
import { configOf, type Deck, indexOfKey, type StepKey } from '../../deck/model/deck';
import type { Size } from '../../deck/placement/pose';
import { poseMatrix } from '../../deck/placement/space';
import { clipOf, copySteps, readClip } from '../../deck/structure/clips';
import { type Drawn, lieOnEachOther, spoilage } from './spoilage';
import { reopened } from './structure';

export const WAYS = ['new', 'duplicate', 'paste'] as const;
export type Way = (typeof WAYS)[number];

/** Adds after a step as N, Mod+D, or a paste of the first and the last step does. */
export function addTo(deck: Deck, key: StepKey, way: Way, size: Size, laterFollow = false): Placed {
  if (way === 'new') return insertNewSlide(deck, key, () => size, { laterFollow });
  const all = drawn(deck, size);
  // Copies keep their places among themselves, so those of two slides in a pile would be a pile.
  const ends = [deck.steps[0]!.key, deck.steps.at(lieOnEachOther(all[0]!, all.at(-1)!) ? 0 : -1)!.key];
  const clip = way === 'paste' ? readClip(deck, copySteps(deck, ends)) : clipOf(deck, [key]);
  return insertBeside(deck, key, clip, () => size, { laterFollow });
}

/** The steps of a deck where its saved file puts them. */
function drawn(deck: Deck, size: Size): Drawn[] {
  return reopened(deck).steps.map(({ pose }, at) => {
    const step = deck.steps[at]!;
    const name = `${step.attributes.id ?? ''}:${step.key}`;
    return { ...size, name, matrix: poseMatrix(pose), isView: isView(deck, step) };
  });
}

/** What is wrong after one addition to a deck whose slides have one size. */
export function faultsOfAdding(
  deck: Deck,
  index: number,
  way: Way,
  size: Size,
  laterFollow: boolean,
): string[] {
  const placed = addTo(deck, deck.steps[index]!.key, way, size, laterFollow);
  const faults = spoilage(drawn(deck, size), drawn(placed.deck, size), configOf(deck));
  if (indexOfKey(placed.deck, placed.keys[0]!) !== index + 1) faults.push('it is not the next step');
  if (placed.warning) faults.push(placed.warning);
  return faults.map(
    (fault) => `${way} after ${deck.steps[index]!.id}${laterFollow ? ', following' : ''}: ${fault}`,
  );
}

/** The same for each way to add, after each step, with and without "Later slides follow". */
export function faultsOfAddingAnywhere(deck: Deck, size: Size): string[] {
  return deck.steps.flatMap((_, index) =>
    WAYS.flatMap((way) =>
      [false, true].flatMap((follows) => faultsOfAdding(deck, index, way, size, follows)),
    ),
  );
}
