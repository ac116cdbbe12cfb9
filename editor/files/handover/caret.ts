/**
 * Carries the caret over a reload for a change on disk. Without it, somebody who goes on typing would find that letters
 * run commands and that Backspace deletes the slide.
 */
import type { Span } from '../../deck/structure/blocks';
import type { Editor } from '../core/editor';
import { hasMod } from '../ui/keys';
import type { Side } from '../ui/panels';
import { noteSlideCaret, placeSlideCaret, type SlideCaret } from './slide-caret';

/** A panel with a field that is no `<input>` or `<textarea>`. */
interface PanelWithCaret extends HTMLElement {
  readonly caret?: Span;
  placeCaret?(span: Span): Promise<void>;
  readonly updateComplete?: Promise<unknown>;
}

type TextControl = HTMLInputElement | HTMLTextAreaElement;

interface PanelCaret extends Span {
  readonly side: Side;
  /** The name and the text of an `<input>` or a `<textarea>`, and whether that text is an edit in progress. */
  readonly field?: { readonly name: string; readonly text: string; readonly isTyped: boolean };
}

export type Caret = PanelCaret | SlideCaret;

const SAME_SENTENCE_MS = 1000;
const SIDES: readonly Side[] = ['right', 'bottom'];

const nameOf = (field: TextControl): string => field.name || (field.ariaLabel ?? '');

const panelOn = ({ panels }: Editor, side: Side): PanelWithCaret | undefined =>
  panels.shownOn(side)?.element.get();

function fieldsIn(element: Element): TextControl[] {
  return [...(element.shadowRoot?.querySelectorAll('*') ?? [])].flatMap((each) =>
    each.matches('textarea, input:is([type=text], [type=number])') ? [each as TextControl] : fieldsIn(each),
  );
}

/** Where the person is typing, if anywhere. It is also known while another window has the focus. */
export function noteCaret(editor: Editor): Caret | undefined {
  const active = document.activeElement;
  if (
    active instanceof HTMLElement &&
    active.isContentEditable &&
    editor.stepElements.keyOf(active) !== undefined
  )
    return noteSlideCaret(active);
  for (const side of editor.mode.isOpen ? SIDES : []) {
    const panel = panelOn(editor, side);
    if (panel?.caret) return { side, ...panel.caret };
    const field =
      panel && fieldsIn(panel).find((each) => (each.getRootNode() as ShadowRoot).activeElement === each);
    if (!field) continue;
    const { value: text, selectionStart, selectionEnd } = field;
    const isTyped = editor.deckStore.edits.open !== undefined;
    return {
      side,
      start: selectionStart ?? 0,
      end: selectionEnd ?? 0,
      field: { name: nameOf(field), text, isTyped },
    };
  }
  return undefined;
}

/** Goes on typing where `noteCaret` found the caret, in the slide that is selected. False where that place is gone. */
export async function placeCaret(editor: Editor, caret: Caret): Promise<boolean> {
  if (!('side' in caret)) {
    await editor.actions.run('edit-text');
    const active = document.activeElement;
    if (!(active instanceof HTMLElement && active.isContentEditable)) return false;
    placeSlideCaret(active, caret);
    return true;
  }
  await new Promise(requestAnimationFrame);
  const panel = panelOn(editor, caret.side);
  await panel?.updateComplete;
  if (!caret.field) await panel?.placeCaret?.(caret);
  const field = panel && fieldsIn(panel).find((each) => nameOf(each) === caret.field?.name);
  field?.focus();
  // A one-line field's text may be half a value, such as "1." or "-", which the deck does not hold.
  if (field instanceof HTMLInputElement && caret.field!.isTyped) {
    field.select();
    document.execCommand(caret.field!.text ? 'insertText' : 'delete', false, caret.field!.text);
  }
  if (field && field.type !== 'number') field.setSelectionRange(caret.start, caret.end);
  return noteCaret(editor) !== undefined;
}

/** Holds back what is typed until the caret is in its place again. */
export class HeldKeys {
  readonly #keys: string[] = [];
  readonly #listening = new AbortController();

  constructor({ dialogs }: Editor) {
    let lastAtMs = -Infinity;
    const hold = (event: KeyboardEvent): void => {
      const types = [...event.key].length === 1 || ['Backspace', 'Enter'].includes(event.key);
      // A dialog about a conflict may open meanwhile. A space in the middle of a sentence must not press its button.
      const pressesButton =
        [' ', 'Enter'].includes(event.key) && event.timeStamp - lastAtMs > SAME_SENTENCE_MS;
      if (dialogs.isOpen && (!types || pressesButton)) return;
      if (hasMod(event) && !event.getModifierState('AltGraph')) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      lastAtMs = event.timeStamp;
      if (types) this.#keys.push(event.key);
    };
    addEventListener('keydown', hold, { capture: true, signal: this.#listening.signal });
  }

  /** Stops holding keys back. Gives those that were typed. */
  release(): string[] {
    this.#listening.abort();
    return this.#keys;
  }
}

/** Types keys at the caret. */
export function replay(keys: readonly string[]): void {
  const commands: Record<string, string> = { Backspace: 'delete', Enter: 'insertParagraph' };
  for (const key of keys) document.execCommand(commands[key] ?? 'insertText', false, key);
}
