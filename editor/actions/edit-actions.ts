import { indexOfKey } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import { movableShapes } from '../gestures/gesture';
import { handleBox, toleranceAt, translated } from '../gestures/transforms';
import type { Action } from '../ui/action-registry';
import { showingChange } from './show-change';

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] } as const;

function nudge(editor: Editor, event: KeyboardEvent, distancePx: number): void {
  const { projection } = editor.viewport;
  const shapes = movableShapes(editor);
  const { centre } = handleBox(shapes, projection);
  const length = distancePx / projection.scaleAt(centre);
  const [right, down] = ARROWS[event.key as keyof typeof ARROWS];
  const by = projection.fromView([right * length, down * length, 0]);
  const poses = translated(shapes, by, () => toleranceAt(projection, centre) * (length < 1 ? 0.5 : 1));
  editor.deckStore.move('Nudge', poses, { run: editor.canvas.keyRun(event) });
}

/** Undo and redo, selecting, and nudging. */
export function editActions(editor: Editor): Action[] {
  const { deckStore, selection, settings } = editor;
  const hasSelection = (): boolean => selection.keys.length > 0;
  const firstSelected = (): number =>
    Math.min(...selection.keys.map((key) => indexOfKey(deckStore.deck, key)));
  const selectFrom = (index: number): void =>
    selection.set(deckStore.deck.steps.slice(index).map(({ key }) => key));
  const selectBeside = (by: number): void => {
    const { steps } = deckStore.deck;
    const { key } = steps.at(hasSelection() ? (firstSelected() + by) % steps.length : Math.min(by, 0))!;
    selection.set([key]);
    // The audience's view follows the selection by itself.
    if (!editor.viewport.isAudienceView && !editor.hitTester.inView().some(({ shape }) => shape.key === key))
      void editor.actions.run('fit-selection');
  };
  const nudging = (label: string, modifier: string, distancePx: number): Action => ({
    id: `nudge-${distancePx}`,
    label,
    menu: 'Arrange',
    order: 900,
    keys: Object.keys(ARROWS).map((key) => modifier + key),
    isKeyOnly: true,
    isEnabled: hasSelection,
    run: (event) => nudge(editor, event!, distancePx),
  });
  const edit = { menu: 'Edit' } as const;
  return [
    {
      ...edit,
      id: 'undo',
      label: 'Undo',
      order: 0,
      icon: 'undo',
      keys: ['Mod+Z'],
      toolbar: 'tools',
      isEnabled: () => deckStore.undoLabel !== undefined,
      run: () => showingChange(editor, () => deckStore.undo()),
    },
    {
      ...edit,
      id: 'redo',
      label: 'Redo',
      order: 1,
      icon: 'redo',
      keys: ['Mod+Shift+Z', 'Mod+Y'],
      toolbar: 'tools',
      isEnabled: () => deckStore.history.redoLabel !== undefined,
      run: () => showingChange(editor, () => deckStore.redo()),
    },
    {
      ...edit,
      id: 'select-all',
      leavesEditsOpen: true,
      label: 'Select all',
      order: 500,
      keys: ['Mod+A'],
      inContextMenu: true,
      run: () => selectFrom(0),
    },
    {
      ...edit,
      id: 'select-later',
      leavesEditsOpen: true,
      label: 'Select all later slides',
      order: 501,
      keys: ['Shift+L'],
      inContextMenu: true,
      isEnabled: hasSelection,
      run: () => selectFrom(firstSelected()),
    },
    {
      ...edit,
      id: 'select-next',
      leavesEditsOpen: true,
      label: 'Select the next slide',
      order: 502,
      keys: [']', 'PageDown'],
      run: () => selectBeside(1),
    },
    {
      ...edit,
      id: 'select-previous',
      leavesEditsOpen: true,
      label: 'Select the previous slide',
      order: 503,
      keys: ['[', 'PageUp'],
      run: () => selectBeside(-1),
    },
    {
      ...edit,
      id: 'deselect',
      leavesEditsOpen: true,
      label: 'Cancel, or select nothing',
      order: 504,
      keys: ['Escape'],
      isKeyOnly: true,
      run: () => selection.set([]),
    },
    nudging('Nudge by 1 pixel', '', 1),
    nudging('Nudge by 10 pixels', 'Shift+', 10),
    {
      id: 'snap',
      leavesEditsOpen: true,
      label: 'Snap to slides',
      menu: 'Arrange',
      order: 800,
      icon: 'magnet',
      toolbar: 'tools',
      isChecked: () => settings.values.snaps,
      run: () => settings.set({ snaps: !settings.values.snaps }),
    },
    {
      id: 'later-follow',
      leavesEditsOpen: true,
      label: 'Later slides follow',
      menu: 'Arrange',
      order: 801,
      icon: 'link',
      toolbar: 'tools',
      isChecked: () => settings.values.laterFollow,
      run: () => settings.set({ laterFollow: !settings.values.laterFollow }),
    },
  ];
}
