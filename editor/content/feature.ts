import { stepOf } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import { HtmlPanel } from './html-panel';
import { holdsMarkdown, markdownToHtml } from './markdown';
import { editText } from './text-editing';

export function install(editor: Editor): void {
  const { actions, deckStore, elementSelection, hitTester, panels, scene, selection, viewport } = editor;
  const panel = panels.add({
    id: 'html',
    label: 'HTML',
    side: 'right',
    order: 2,
    widthPx: 440,
    create: () => new HtmlPanel(editor),
  });
  const onOneSlide = {
    menu: 'Slide',
    inContextMenu: true,
    isEnabled: () => selection.keys.length === 1,
  } as const;
  const editHtml = async (): Promise<void> => {
    const [key, { right }] = [selection.keys[0]!, viewport.freeArea()];
    panels.show('html');
    await panel.get().focusField();
    // The panel is wider than the others, and may now cover the slide.
    const edge = hitTester.see(scene.shape(key)).bounds.right;
    if (edge <= right && edge > viewport.freeArea().right)
      viewport.flyTo(viewport.fitting(scene.corners([key])));
  };
  actions.add(
    {
      ...onOneSlide,
      id: 'edit-text',
      label: 'Edit text',
      order: 110,
      icon: 'text',
      keys: ['Enter', 'T'],
      run: () => editText(editor, selection.keys[0]!, { within: elementSelection.elements[0] }),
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
    {
      ...onOneSlide,
      id: 'markdown-to-html',
      label: 'Turn Markdown into HTML',
      order: 125,
      isOffered: () =>
        selection.keys.length === 1 &&
        holdsMarkdown(deckStore.deck, stepOf(deckStore.deck, selection.keys[0]!)),
      run: () =>
        deckStore.commit('Turn Markdown into HTML', markdownToHtml(deckStore.deck, selection.keys[0]!)),
    },
  );
}
