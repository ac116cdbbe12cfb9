/** How the parts of a merge report their conflicts. */
import { InputError } from '../input-error';
import { type Deck, indexOfKey, type Step, stepTitle } from '../model/deck';
import type { Conflict } from './change-types';
import type { Choice, Excerpt } from '../merge/clash';

/** Notes a conflict, and tells which side wins it. */
export type Judge = (conflict: Conflict) => Choice;

/** Makes an edit, or where the source refuses it, reports why and gives `deck` as it is. */
export function attempt(
  deck: Deck,
  judge: Judge,
  about: Pick<Conflict, 'id' | 'subject' | 'mine' | 'excerpts'>,
  edit: () => Deck,
): Deck {
  try {
    return edit();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    judge({ ...about, id: `${about.id} refused`, theirs: error.message, canChoose: false });
    return deck;
  }
}

/** What a conflict calls a step: its number in the list of slides, and its title. */
export const slideName = (deck: Deck, step: Step): string =>
  `Slide ${indexOfKey(deck, step.key) + 1}, "${stepTitle(deck, step) || step.id}"`;

/** The fields of a conflict that say what each side has. */
export function sides(
  mine: Excerpt | string,
  theirs: Excerpt | string,
): Pick<Conflict, 'mine' | 'theirs' | 'excerpts'> {
  const plain = (side: Excerpt | string): string =>
    typeof side === 'string' ? side : side.before + side.changed + side.after || 'nothing';
  const excerpts = {
    ...(typeof mine !== 'string' && { mine }),
    ...(typeof theirs !== 'string' && { theirs }),
  };
  return { mine: plain(mine), theirs: plain(theirs), excerpts };
}
