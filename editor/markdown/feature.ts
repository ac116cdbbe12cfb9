import { type Step, stepOf } from '../../deck/model/deck';
import { isMarkdownPart, splitMarkdown } from '../../deck/structure/split-markdown';
import type { Editor } from '../core/editor';

/** Adds the action that gives each part of a Markdown block a step of its own. */
export function install({ actions, deckStore, selection }: Editor): void {
  /** Among the selected slides, or among all while none is selected. */
  const parts = (): Step[] => {
    const { deck } = deckStore;
    return (selection.keys.length > 0 ? selection.keys.map((key) => stepOf(deck, key)) : deck.steps).filter(
      isMarkdownPart,
    );
  };
  actions.add({
    id: 'split-markdown',
    label: 'Split Markdown into slides',
    menu: 'Slide',
    order: 140,
    inContextMenu: true,
    isOffered: () => deckStore.deck.splitsMarkdown && parts().length > 0,
    run: () =>
      deckStore.commit(
        'Split Markdown',
        parts().reduce((deck, { key }) => splitMarkdown(deck, key), deckStore.deck),
      ),
  });
}
