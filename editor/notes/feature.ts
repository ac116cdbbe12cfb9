import type { Editor } from '../core/editor';
import { timingStateOf } from '../timing/timing-state';
import { timeFromWords } from './notes-edits';
import { NotesPanel } from './panel';

/** Speaker notes, and timing slides by them. */
export function install(editor: Editor): void {
  const { actions, panels, selection } = editor;
  const state = timingStateOf(editor);
  const panel = panels.add({
    id: 'notes',
    label: 'Notes',
    side: 'right',
    order: 1.5,
    create: () => new NotesPanel(editor),
  });
  actions.add(
    {
      id: 'edit-notes',
      label: 'Edit notes',
      menu: 'Slide',
      order: 125,
      icon: 'M5 4h14v11l-5 5H5zM14 20v-5h5M8.5 8.5h7M8.5 12h4',
      inContextMenu: true,
      isEnabled: () => selection.keys.length === 1,
      run() {
        panels.show('notes');
        void panel.get().focusField();
      },
    },
    {
      id: 'time-from-notes',
      label: 'Time from the notes',
      menu: 'Timing',
      order: 120,
      isEnabled: () => state.chosenSlides().length > 0,
      run: () => timeFromWords(editor, state, state.chosenSlides()),
    },
  );
}
