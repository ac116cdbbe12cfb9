import { type Deck, type StepKey, stepOf } from '../model/deck';
import { InputError } from '../input-error';
import { placementEdits } from '../model/save';
import { refusal } from './blocks';
import { takenIds } from './ids';
import { GOTO_ATTRIBUTES, referenceSplices } from './links';
import { resplice } from './resplice';

/** Why a step cannot have this id, or `null` if it can. */
export function whyNotId(deck: Deck, key: StepKey, id: string): string | null {
  if (id === stepOf(deck, key).id) return null;
  if (!/^[^\s#/%"'<>&()]+$/.test(id)) return 'An id is one word, without # / % & quotes or brackets.';
  if (!Number.isNaN(Number(id)))
    return 'impress.js would take a number for a position. Start it with a letter.';
  return takenIds(deck).has(id) ? `The id "${id}" is in use.` : null;
}

/** Gives a step another id. Links, `data-rel-to`, `data-goto…` and the selectors of the file's styles follow. */
export function renameStep(deck: Deck, key: StepKey, id: string): Deck {
  const step = stepOf(deck, key);
  if (id === step.id) return deck;
  if (!step.tag || step.sharesTag) throw refusal(deck, step, 'renamed', step.lock ?? '');
  const objection = whyNotId(deck, key, id);
  if (objection) throw new InputError(objection);

  // Of several steps with one id, references mean the first.
  const isMeant = deck.steps.find((other) => other.id === step.id) === step;
  const renames = new Map(isMeant ? [[step.id, id]] : []);
  const steps = deck.steps.map((each) => {
    const edits = { ...each.edits };
    for (const name of GOTO_ATTRIBUTES) {
      if (edits[name]) edits[name] = edits[name].replace(/\S+/g, (target) => renames.get(target) ?? target);
    }
    if (each === step) delete edits.id;
    return { ...each, edits, id: each === step ? id : each.id };
  });
  const renamed = resplice(deck, referenceSplices(deck, renames, true, new Map([[step.tag, id]])), steps);
  placementEdits(renamed);
  return renamed;
}
