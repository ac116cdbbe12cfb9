import type { StepKey } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import { hasMod, matches } from '../ui/keys';
import { DECK_EVENTS } from '../ui/overlay';
import { endingBlock } from './caret';
import type { FormatBar } from './format/bar';
import { openParagraph } from './format/blocks';
import { cellMove } from './format/cells';
import { FORMAT_COMMANDS } from './format/commands';
import type { Formatter } from './format/formatter';
import { paste } from './format/pasting';

/** A slide that is being typed in. */
export interface Typing {
  readonly key: StepKey;
  readonly formatter: Formatter;
  readonly bar: FormatBar;
  /** Ends the typing, and commits it. */
  finish(): void;
  /** Aborted when the typing has ended. */
  readonly signal: AbortSignal;
}

/** Handles the keys, pastes and drops in a slide that is being typed in, and keeps them from impress.js. */
export function listenToTyping(
  { actions, notices }: Editor,
  { formatter, bar, finish, signal }: Typing,
): void {
  const element = formatter.root;
  const typeAfter = (block: Element): void => {
    formatter.history.note();
    block.after(openParagraph());
    getSelection()!.collapse(block.nextSibling, 0);
  };
  const workOf = (event: KeyboardEvent): (() => void) | undefined => {
    if (event.key === 'Escape' || (event.key === 'Enter' && hasMod(event))) return finish;
    const isTab = matches('Tab', event) || matches('Shift+Tab', event);
    if (isTab && formatter.canIndent) return () => formatter.indent(event.shiftKey ? -1 : 1);
    const toCell = isTab && cellMove(element, formatter.range, event.shiftKey ? -1 : 1);
    if (toCell) return toCell;
    if (isTab || matches('Alt+F10', event)) return () => bar.focusFirst();
    const ending = matches('ArrowDown', event) && endingBlock(element, formatter.range);
    if (ending) return () => typeAfter(ending);
    if (matches('Mod+Z', event)) return () => formatter.history.undo();
    if (matches('Mod+Shift+Z', event) || matches('Mod+Y', event)) return () => formatter.history.redo();
    const isOnWords = !formatter.isPlain && (!formatter.range.collapsed || formatter.has('link'));
    if (matches('Mod+K', event) && isOnWords) return () => bar.open('link');
    // These leave the caret where it is. Saving takes in what has been typed.
    if (['Mod+K', 'Mod+S', 'Mod+Shift+S'].some((key) => matches(key, event)))
      return () => actions.press(event, false);
    const command = FORMAT_COMMANDS.find(({ key: binding }) => matches(binding, event));
    return command && (() => formatter.isPlain || command.run(formatter));
  };
  const onKey = (event: KeyboardEvent): void => {
    if (/^(Arrow|Home|End|Page)/.test(event.key)) formatter.endRun();
    // On some keyboards AltGr, which counts as Ctrl+Alt, types a character with a digit.
    const work = event.isComposing || event.getModifierState('AltGraph') ? undefined : workOf(event);
    if (!work) return;
    event.preventDefault();
    void notices.attempt(work);
  };
  const onPaste = (event: ClipboardEvent): void => {
    event.preventDefault();
    const [text = '', html = ''] = ['text/plain', 'text/html'].map((type) =>
      event.clipboardData?.getData(type),
    );
    void notices.attempt(() => paste(formatter, text, html));
  };
  // Pictures, pasted or dropped, are taken by `takeIncoming`.
  const onDrop = (event: DragEvent): unknown =>
    event.dataTransfer?.types.includes('Files') || event.preventDefault();

  // A paste can replace the element that it went to. Listeners further out would then take it for a paste of slides.
  for (const type of [...DECK_EVENTS, 'keydown', 'keyup', 'keypress', 'paste']) {
    element.addEventListener(type, (event) => event.stopPropagation(), { signal, passive: true });
  }
  element.addEventListener('keydown', onKey, { signal });
  element.addEventListener('paste', onPaste, { signal });
  element.addEventListener('drop', onDrop, { signal });
}
