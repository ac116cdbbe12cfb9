import { type Step, stepTitle } from '../../deck/model/deck';
import { shortTitle } from '../../deck/source/markup';
import type { Editor } from '../core/editor';

/** A slide's heading or first words: from the source, unless the page has made its content. May be empty. */
export function slideTitle({ deckStore, stepElements }: Editor, step: Step): string {
  const element = stepElements.elementOf(step.key);
  const isMadeInPage = !step.tag || step.sharesTag || element.classList.contains('markdown');
  return isMadeInPage
    ? shortTitle((element.querySelector('h1, h2, h3') ?? element).textContent)
    : stepTitle(deckStore.deck, step);
}
