import type { Editor } from '../core/editor';
import { focusedElement, noteCaret, TEXT_CONTROLS } from './caret/caret';
import { isReloadHeld } from './reload-holds';

/** Tells whether a reload would cut into something that the person is doing. */
export class BusyWatch {
  #lastKeyAtMs = -Infinity;
  #lastPressAtMs = -Infinity;
  #isPressed = false;
  #isComposing = false;

  constructor(private readonly editor: Editor) {
    const listen = (types: string[], listener: () => unknown): void => {
      for (const type of types) addEventListener(type, listener, true);
    };
    listen(['keydown', 'beforeinput'], () => (this.#lastKeyAtMs = performance.now()));
    listen(['compositionstart'], () => (this.#isComposing = true));
    listen(['compositionend'], () => (this.#isComposing = false));
    listen(['pointerdown'], () => (this.#isPressed = true));
    listen(['pointerup'], () => (this.#lastPressAtMs = performance.now()));
    // A native menu, or a drag out of the window, takes the release away. The next key or window change tells.
    listen(['pointerup', 'pointercancel', 'contextmenu', 'keyup'], () => (this.#isPressed = false));
    addEventListener('blur', () => (this.#isPressed = false));
  }

  /** A drag, a dialog or a rehearsal is under way, or a box is open that a reload would close, such as a link's. */
  get isOccupied(): boolean {
    const { deckStore, dialogs } = this.editor;
    const focused = focusedElement();
    const isInBox =
      focused?.getRootNode() !== document && focused?.matches(TEXT_CONTROLS) && !noteCaret(this.editor);
    return (
      isReloadHeld() || dialogs.isOpen || this.#isPressed || deckStore.dragged.size > 0 || Boolean(isInBox)
    );
  }

  /** Whether there has been a key or a click within `pauseMs`. */
  isActive(pauseMs: number): boolean {
    return performance.now() - Math.max(this.#lastKeyAtMs, this.#lastPressAtMs) < pauseMs;
  }

  /** Whether the caret is in some text in the front window, and there has been input within `pauseMs`. */
  isTyping(pauseMs: number): boolean {
    const isRecent = this.#isComposing || this.isActive(pauseMs);
    return isRecent && document.hasFocus() && noteCaret(this.editor) !== undefined;
  }
}
