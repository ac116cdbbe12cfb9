import type { Deck } from '../../model/deck';
import { notesLang, scriptOf } from '../script';
import { languageTag } from './sentences';
import type { StepScript } from './time';

/** What a deck's source has to be said on each step. */
export function scriptsOf(deck: Deck): StepScript[] {
  return deck.steps.map((step) => ({
    parts: scriptOf(deck, step),
    lang: languageTag(notesLang(deck, step)),
  }));
}
