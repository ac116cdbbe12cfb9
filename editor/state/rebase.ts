import { addedKeys, changesBetween } from '../../deck/changes/changes';
import { applyChanges } from '../../deck/changes/apply';
import type { Deck } from '../../deck/model/deck';

/** Lays the edits that led from `oldBase` to `deck` onto `base`, and names those that it has no place for. */
export function rebase(oldBase: Deck, base: Deck, deck: Deck): { deck: Deck; lost: string[] } {
  if (deck === oldBase) return { deck: base, lost: [] };
  const laid = applyChanges(base, changesBetween(oldBase, deck), {}, addedKeys(oldBase, deck));
  return {
    deck: laid.deck,
    lost: laid.conflicts.filter(({ canChoose }) => !canChoose).map(({ subject }) => subject),
  };
}
