import type { Editor } from '../core/editor';
import type { Entry } from './entries';
import { Palette } from './palette';

function openPalette(editor: Editor): void {
  const choose = (entry?: Entry, query = ''): void => {
    close();
    if (!entry) return;
    editor.deckStore.edits.finishTyping();
    editor.canvas.focus({ preventScroll: true });
    void editor.notices.attempt(() => entry.run(query));
  };
  const close = editor.dialogs.popUp('Find an action or a slide', new Palette(editor, choose));
}

export function install(editor: Editor): void {
  editor.actions.add({
    id: 'find',
    label: 'Find an action or a slide',
    menu: 'View',
    order: 499,
    icon: 'search',
    keys: ['Mod+K'],
    toolbar: 'tools',
    worksInFields: true,
    run: () => openPalette(editor),
  });
}
