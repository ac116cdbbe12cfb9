import type { Editor } from '../core/editor';
import { HtmlPanel } from './html-panel';
import { editText } from './text-editing';

export function install(editor: Editor): void {
  const { actions, panels, selection } = editor;
  const panel = panels.add({
    id: 'html',
    label: 'HTML',
    side: 'right',
    order: 2,
    create: () => new HtmlPanel(editor),
  });
  const onOneSlide = {
    menu: 'Slide',
    inContextMenu: true,
    isEnabled: () => selection.keys.length === 1,
  } as const;
  const editHtml = (): void => {
    panels.show('html');
    void panel.get().focusField();
  };
  actions.add(
    {
      ...onOneSlide,
      id: 'edit-text',
      label: 'Edit text',
      order: 110,
      icon: 'text',
      keys: ['Enter', 'T'],
      run: () => editText(editor, selection.keys[0]!),
    },
    {
      ...onOneSlide,
      id: 'edit-html',
      label: 'Edit HTML',
      order: 120,
      icon: 'code',
      keys: ['Shift+Enter'],
      run: editHtml,
    },
  );
}
