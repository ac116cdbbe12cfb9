import type { Action } from '../ui/action-registry';
import type { Editor } from '../core/editor';
import { SlideClipboard } from './clipboard';
import {
  addSlide,
  askForId,
  deleteSlides,
  duplicateSlides,
  reorderSlides,
  selectedIndexes,
} from './slide-edits';
import { SlideList } from './slide-list';

export function install(editor: Editor): void {
  const { actions, deckStore, panels, selection } = editor;
  const clipboard = new SlideClipboard(editor);
  const onSelection: Partial<Action> = { inContextMenu: true, isEnabled: () => selection.keys.length > 0 };
  const native = { menu: 'Edit', hasNativeKeys: true } as const;
  const isAtStart = (): boolean => selectedIndexes(editor).every((index, at) => index === at);
  const isAtEnd = (): boolean =>
    selectedIndexes(editor).every(
      (index, at, all) => index === deckStore.deck.steps.length - all.length + at,
    );

  actions.add(
    {
      ...onSelection,
      ...native,
      id: 'cut',
      label: 'Cut',
      order: 110,
      keys: ['Mod+X'],
      run: () => clipboard.copy(true),
    },
    {
      ...onSelection,
      ...native,
      id: 'copy',
      label: 'Copy',
      order: 120,
      keys: ['Mod+C'],
      run: () => clipboard.copy(false),
    },
    {
      ...native,
      id: 'paste',
      label: 'Paste',
      order: 130,
      keys: ['Mod+V'],
      inContextMenu: true,
      run: () => clipboard.paste(),
    },
    {
      ...onSelection,
      id: 'duplicate',
      label: 'Duplicate',
      menu: 'Edit',
      order: 140,
      icon: 'copy',
      keys: ['Mod+D'],
      run: () => duplicateSlides(editor),
    },
    {
      ...onSelection,
      id: 'delete',
      label: 'Delete',
      menu: 'Edit',
      order: 150,
      icon: 'trash',
      keys: ['Delete', 'Backspace'],
      run: () => deleteSlides(editor),
    },
    {
      id: 'add-slide',
      label: 'Add slide',
      menu: 'Slide',
      order: 10,
      icon: 'plus',
      keys: ['N'],
      inContextMenu: true,
      run: () => addSlide(editor),
    },
    {
      id: 'rename',
      label: 'Rename id…',
      menu: 'Slide',
      order: 130,
      keys: ['F2'],
      inContextMenu: true,
      isEnabled: () => selection.keys.length === 1,
      run: () => askForId(editor, selection.keys[0]!),
    },
    {
      id: 'earlier',
      label: 'Show earlier',
      menu: 'Slide',
      order: 210,
      keys: ['Alt+ArrowUp'],
      isEnabled: () => !isAtStart(),
      run: () => reorderSlides(editor, selectedIndexes(editor)[0]! - 1),
    },
    {
      id: 'later',
      label: 'Show later',
      menu: 'Slide',
      order: 220,
      keys: ['Alt+ArrowDown'],
      isEnabled: () => !isAtEnd(),
      run: () => reorderSlides(editor, selectedIndexes(editor).at(-1)! + 2),
    },
  );
  panels.add({ id: 'slides', label: 'Slides', side: 'left', order: 0, create: () => new SlideList(editor) });
}
