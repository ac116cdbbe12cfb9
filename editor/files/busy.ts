import type { Editor } from '../core/editor';
import { isReloadHeld } from './reload-holds';

/** Keys that are pressed while the page loads reach nothing, so a reload waits for a pause of this length. */
const TYPING_PAUSE_MS = 1500;

/** Gives a function that tells whether a reload would cut into something that the person is doing. */
export function watchBusy({ deckStore, dialogs }: Editor): () => boolean {
  let lastKeyAtMs = -Infinity;
  let isPressed = false;
  let isComposing = false;
  const listen = (type: string, listener: () => unknown): void => addEventListener(type, listener, true);
  listen('beforeinput', () => (lastKeyAtMs = performance.now()));
  listen('compositionstart', () => (isComposing = true));
  listen('compositionend', () => (isComposing = false));
  listen('pointerdown', () => (isPressed = true));
  // A native menu, or a drag out of the window, takes the release away. The next key or window change tells.
  for (const type of ['pointerup', 'pointercancel', 'contextmenu', 'keyup'])
    listen(type, () => (isPressed = false));
  addEventListener('blur', () => (isPressed = false));
  return () =>
    isReloadHeld() ||
    dialogs.isOpen ||
    isPressed ||
    deckStore.dragged.size > 0 ||
    (document.hasFocus() && (isComposing || performance.now() - lastKeyAtMs < TYPING_PAUSE_MS));
}
