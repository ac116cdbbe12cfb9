import { isFromStage } from '../../stage/running-stage';
import type { Editor } from '../core/editor';
import { DECK_EVENTS } from '../ui/overlay';
import { isTyping } from '../ui/keys';

/**
 * Sends keys to the registry, and while the editor is open keeps keys and clicks from reaching `document`, where
 * impress.js and its plugins listen. Whatever handles a key first, such as a list, calls `preventDefault`.
 */
export function listenToKeys(editor: Editor): void {
  const { actions, canvas, dialogs, mode } = editor;
  const { input } = canvas;
  const page = document.documentElement;
  /** Keys that went down in the editor, whose coming up would turn the page if the editor closed meanwhile. */
  const held = new Set<string>();

  const holdSpace = (isHeld: boolean): void => {
    input.isSpaceHeld = isHeld;
    canvas.requestUpdate();
  };

  page.addEventListener('keydown', (event) => {
    if (!mode.isOpen) return void (event.defaultPrevented || actions.press(event, true));
    event.stopPropagation();
    held.add(event.code);
    if (event.defaultPrevented || event.isComposing || dialogs.isOpen) return;
    const target = event.composedPath()[0] as Element;
    if (input.isDragging) {
      event.preventDefault();
      if (event.key === 'Escape') input.cancel();
      else input.noticeKeys(event);
    } else if (
      event.key === ' ' &&
      !isTyping(event) &&
      !target.matches(':is(button, input, summary):focus-visible')
    ) {
      event.preventDefault();
      canvas.focus();
      holdSpace(true);
    } else if (event.key === 'Escape' && isTyping(event)) {
      canvas.focus();
    } else if (
      !(event.key === 'Enter' && target.matches('button, a, summary')) &&
      !(event.key.startsWith('Arrow') && target.matches('input'))
    ) {
      actions.press(event, false);
    }
  });

  page.addEventListener('keyup', (event) => {
    if (held.delete(event.code) || mode.isOpen) event.stopPropagation();
    if (event.key === ' ') holdSpace(false);
    input.noticeKeys(event);
  });

  for (const type of ['keypress', ...DECK_EVENTS]) {
    page.addEventListener(type, (event) => mode.isOpen && !isFromStage(event) && event.stopPropagation(), {
      passive: true,
    });
  }
}
