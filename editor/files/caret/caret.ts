/**
 * Carries the caret over a reload for a change on disk. Without it, somebody who goes on typing would find that letters
 * run commands and that Backspace deletes the slide.
 */
import type { Editor } from '../../core/editor';
import type { Side } from '../../ui/panels';
import { noteSlideCaret, placeSlideCaret, type SlideCaret } from './slide-caret';
import { findPlace, placeIn, type TextPlace } from './text-place';

/** What an `<input>`, a `<textarea>` and the HTML panel's code have in common. */
type TextControl = Pick<HTMLInputElement, 'value' | 'selectionStart' | 'selectionEnd' | 'setSelectionRange'>;

interface PanelElement extends HTMLElement {
  readonly updateComplete?: Promise<unknown>;
  /** For a panel whose field is no form control: that field while it has the focus, and the way to give it the focus. */
  readonly focusedField?: TextControl;
  focusField?(): Promise<void>;
}

interface PanelCaret {
  readonly side: Side;
  /** Of an `<input>` or a `<textarea>`. */
  readonly name?: string;
  /** Just after the last character before the caret that is no white space. */
  readonly place: TextPlace;
  /** The white space from there to the caret, which the deck may not keep. */
  readonly space: string;
  readonly selectedLength: number;
  /** What was being typed into an `<input>`. It may be half a value, such as "1." or "-", which the deck does not hold. */
  readonly typed?: string;
}

export type Caret = PanelCaret | SlideCaret;

const SIDES: readonly Side[] = ['right', 'bottom'];
export const TEXT_CONTROLS = 'textarea, input:is(:not([type]), [type=text], [type=number], [type=url])';

const nameOf = (field: Element): string => field.getAttribute('name') ?? field.ariaLabel ?? '';

const panelOn = ({ panels }: Editor, side: Side): PanelElement | undefined =>
  panels.shownOn(side)?.element.get();

function fieldsIn(element: Element): (HTMLInputElement | HTMLTextAreaElement)[] {
  return [...(element.shadowRoot?.querySelectorAll('*') ?? [])].flatMap((each) =>
    each.matches(TEXT_CONTROLS) ? [each as HTMLInputElement] : fieldsIn(each),
  );
}

/** The element that has the focus, inside any shadow roots. It is also known while another window is in front. */
export function focusedElement(): Element | null {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused;
}

function typedSlide({ stepElements }: Editor): HTMLElement | undefined {
  const focused = document.activeElement as HTMLElement | null;
  return focused?.isContentEditable && stepElements.keyOf(focused) !== undefined ? focused : undefined;
}

/** Where the person is typing, if that is on a slide or in a panel. */
export function noteCaret(editor: Editor): Caret | undefined {
  const slide = typedSlide(editor);
  if (slide) return noteSlideCaret(slide);
  for (const side of editor.mode.isOpen ? SIDES : []) {
    const panel = panelOn(editor, side);
    const named = panel && fieldsIn(panel).find((each) => each === focusedElement());
    const field = named ?? panel?.focusedField;
    if (!field) continue;
    const { value } = field;
    const [start, end] = [field.selectionStart ?? value.length, field.selectionEnd ?? value.length];
    const wordsEnd = value.slice(0, start).trimEnd().length;
    return {
      side,
      name: named && nameOf(named),
      place: placeIn(value, wordsEnd),
      space: value.slice(wordsEnd, start),
      selectedLength: end - start,
      typed: named instanceof HTMLInputElement && editor.deckStore.edits.open ? value : undefined,
    };
  }
  return undefined;
}

async function placePanelCaret(editor: Editor, caret: PanelCaret): Promise<boolean> {
  await new Promise(requestAnimationFrame);
  const panel = panelOn(editor, caret.side);
  await panel?.updateComplete;
  const named = panel && fieldsIn(panel).find((each) => nameOf(each) === caret.name);
  if (caret.name === undefined) await panel?.focusField?.();
  else named?.focus();
  const field = named ?? panel?.focusedField;
  if (!field || !noteCaret(editor)) return false;
  if (caret.typed !== undefined) {
    named!.select();
    document.execCommand(caret.typed ? 'insertText' : 'delete', false, caret.typed);
  } else if (named instanceof HTMLInputElement) return true;
  // A spin button does not let its caret be set.
  if (field.selectionStart === null) return true;
  const offset = findPlace(field.value, caret.place);
  if (offset === undefined) return false;
  const hasSpace = field.value.startsWith(caret.space, offset);
  const start = offset + (hasSpace ? caret.space.length : 0);
  field.setSelectionRange(start, start + (hasSpace ? caret.selectedLength : 0));
  if (!hasSpace) document.execCommand('insertText', false, caret.space);
  return true;
}

/** Goes on typing where `noteCaret` found the caret, in the slide that is selected. False where that place is gone. */
export async function placeCaret(editor: Editor, caret: Caret): Promise<boolean> {
  if ('side' in caret) return placePanelCaret(editor, caret);
  await editor.actions.run('edit-text');
  const slide = typedSlide(editor);
  return slide !== undefined && placeSlideCaret(slide, caret);
}
