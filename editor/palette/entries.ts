import type { StepKey } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import { face } from '../slides/framing';
import { slideTitle } from '../slides/slide-title';
import type { Icon } from '../ui/icons';
import { keyLabel } from '../ui/keys';
import type { Findable } from './search';
import { OTHER_NAMES } from './vocabulary';
import { namesSlide } from './wording';

/** A row of the palette. */
export interface Entry extends Findable {
  /** Its menu, or a slide's id. */
  readonly detail: string;
  readonly icon?: Icon;
  readonly keys?: string;
  readonly slide?: { readonly key: StepKey; readonly number: number };
  readonly isEnabled: boolean;
  /** `query` is what was typed to find it. */
  run(query: string): unknown;
}

const INLINE = /^(a|abbr|b|code|em|font|i|mark|s|small|span|strong|sub|sup|u)$/;

/** A slide's text, with its notes and its pictures' descriptions, and without the slides inside it. */
function wordsOf(element: Element): string {
  let text = element.getAttribute('alt') ?? '';
  for (let node = element.firstChild; node; node = node.nextSibling) {
    if (node instanceof Text) text += node.data;
    else if (node instanceof Element && !node.matches('script, style, noscript, .step'))
      text += INLINE.test(node.localName) ? wordsOf(node) : ` ${wordsOf(node)} `;
  }
  return text;
}

export function slideEntries(editor: Editor): Entry[] {
  return editor.deckStore.deck.steps.map((step, index) => ({
    name: slideTitle(editor, step) || step.id,
    words: `${wordsOf(editor.stepElements.elementOf(step.key))} #${step.id}`.replace(/\s+/g, ' ').trim(),
    detail: `#${step.id}`,
    slide: { key: step.key, number: index + 1 },
    isEnabled: true,
    run() {
      editor.selection.set([step.key]);
      face(editor, step.key);
    },
  }));
}

const otherNamesOf = (id: string): string[] => OTHER_NAMES[id]?.split(',') ?? [];

/** Every action that is more than a key, and every tab, those that can be done now first. */
export function actionEntries({ actions, elementSelection, panels }: Editor): Entry[] {
  const offered = actions
    .list((action) => !action.isKeyOnly && action.id !== 'find')
    .map((action): Entry => ({
      name: action.label,
      words: `${action.keywords ?? ''} ${action.menu}`,
      otherNames: otherNamesOf(action.id),
      detail: action.menu,
      icon: action.isChecked?.() ? 'check' : action.icon,
      keys: action.keys?.[0] && keyLabel(action.keys[0]),
      isEnabled: action.isEnabled?.() !== false,
      run(query) {
        // Delete takes the selected element, but "delete slide" means the slide.
        if (namesSlide(query) && actions.isDiverted(action.id)) elementSelection.clear();
        return actions.run(action);
      },
    }));
  const tabs = panels.on('right').map(({ id, label }): Entry => ({
    name: `${label} panel`,
    words: 'View open show',
    otherNames: otherNamesOf(`${id}-panel`),
    detail: 'View',
    icon: 'right',
    isEnabled: true,
    run: () => panels.show(id),
  }));
  return [...offered, ...tabs].sort((one, other) => +other.isEnabled - +one.isEnabled);
}
