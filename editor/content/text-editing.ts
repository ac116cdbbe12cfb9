import { type StepKey, stepOf } from '../../deck/model/deck';
import { refusal } from '../../deck/structure/blocks';
import { applyPageEdit, whyUneditable } from '../../deck/structure/content';
import { hasMod, matches } from '../ui/keys';
import type { Editor } from '../core/editor';
import { face } from '../slides/framing';
import { DECK_EVENTS } from '../ui/overlay';
import { EditedTree } from './edited-tree';

const TYPING = 'data-impresario-typing';
// Decks switch pointer events and selection off, and other slides may lie in front of this one.
const SHEET = `@layer impresario {
  .step { pointer-events: none !important }
  [${TYPING}], [${TYPING}] * {
    pointer-events: auto !important; user-select: text !important; -webkit-user-select: text !important;
    cursor: text !important;
  }
  [${TYPING}] { outline: 2px solid #2f63e8 !important; outline-offset: 4px !important }
}`;

function placeCaretAtEnd(element: HTMLElement): void {
  const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  let first: Text | undefined;
  while (!first && texts.nextNode()) {
    const text = texts.currentNode as Text;
    if (text.data.trim() && text.parentElement!.getClientRects().length > 0) first = text;
  }
  getSelection()!.collapse(first ?? element, first?.data.trimEnd().length ?? 0);
}

/** Lets the person type in a slide on the canvas. Leaving it, in any way, commits the change as one undo step. */
export function editText(editor: Editor, key: StepKey): void {
  const { actions, canvas, stepElements, mode, notices, panels } = editor;
  const step = stepOf(editor.deckStore.deck, key);
  const reason = whyUneditable(editor.deckStore.deck, step);
  if (reason) throw refusal(editor.deckStore.deck, step, 'edited', reason);

  const element = stepElements.elementOf(key);
  const tree = new EditedTree(element);
  const ownEditable = element.contentEditable;
  const sheet = new CSSStyleSheet();
  const listening = new AbortController();
  const { signal } = listening;
  const dismissHint = notices.show('Type on the slide. Esc or a click outside it finishes.', { stays: true });

  const finish = (): void => {
    if (signal.aborted) return;
    listening.abort();
    stopWatchingMode();
    dismissHint();
    const typed = tree.typed();
    tree.restore();
    getSelection()!.removeAllRanges();
    element.contentEditable = ownEditable;
    element.removeAttribute(TYPING);
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
    canvas.style.removeProperty('display');
    canvas.focus();
    try {
      const deck = applyPageEdit(editor.deckStore.deck, key, tree.html, typed.html);
      if (deck === editor.deckStore.deck) return;
      editor.deckStore.commit('Edit text', deck);
      if (element.classList.contains('markdown')) return;
      // The page was filled from the source, which lacks what scripts drew, such as formulas and coloured code.
      typed.restore();
      stepElements.restructured.emit();
    } catch (error) {
      notices.fail(error);
      panels.show('html');
    }
  };
  const onKey = (event: KeyboardEvent): void => {
    const saves = matches('Mod+S', event);
    if (
      event.isComposing ||
      !(saves || /^(Escape|Tab)$/.test(event.key) || (event.key === 'Enter' && hasMod(event)))
    )
      return;
    event.preventDefault();
    finish();
    if (saves) actions.press(event, false);
  };
  const onPaste = (event: ClipboardEvent): void => {
    event.preventDefault();
    document.execCommand('insertText', false, event.clipboardData?.getData('text/plain'));
  };

  const stopWatchingMode = mode.changed.listen(finish);
  for (const type of [...DECK_EVENTS, 'keydown', 'keyup', 'keypress']) {
    element.addEventListener(type, (event) => event.stopPropagation(), { signal, passive: true });
  }
  element.addEventListener('keydown', onKey, { signal });
  element.addEventListener('paste', onPaste, { signal });
  element.addEventListener('drop', (event) => event.preventDefault(), { signal });
  // Going to another window leaves the slide the active element, and the typing open.
  element.addEventListener('blur', () => document.activeElement === element || finish(), { signal });
  addEventListener('pointerdown', ({ target }) => element.contains(target as Node) || finish(), {
    signal,
    capture: true,
  });

  sheet.replaceSync(SHEET);
  document.adoptedStyleSheets.push(sheet);
  element.setAttribute(TYPING, '');
  element.contentEditable = 'true';
  document.execCommand('defaultParagraphSeparator', false, 'p');
  face(editor, key);
  element.focus({ preventScroll: true });
  canvas.style.display = 'none';
  placeCaretAtEnd(element);
}
