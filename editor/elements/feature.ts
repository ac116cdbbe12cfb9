import { substepOrder } from '../../deck/elements/substeps';
import { stepOf } from '../../deck/model/deck';
import { ALIGNMENTS } from '../actions/align-actions';
import type { Editor } from '../core/editor';
import type { Action } from '../ui/action-registry';
import { addTextTo } from './adding-text';
import { ElementClipboard } from './clipboard';
import * as edits from './edits';
import { ElementEditor } from './element-editor';
import { ElementTool } from './tool';

/** While elements are selected, the actions for slides work on those. */
function divertActions(elements: ElementEditor): void {
  const { actions, canvas, deckStore } = elements.editor;
  const clipboard = new ElementClipboard(elements);
  const divert = (id: string, run: Action['run'], isEnabled?: () => boolean): void =>
    actions.divert(id, { applies: () => elements.selected !== undefined, run, isEnabled });

  divert('delete', () => edits.remove(elements));
  divert('duplicate', () => edits.duplicate(elements));
  divert('copy', () => clipboard.copy(false));
  divert('cut', () => clipboard.copy(true));
  actions.divert('paste', { applies: () => clipboard.canPaste, run: () => clipboard.paste() });
  divert('deselect', () => edits.selectParent(elements));
  divert('select-all', () => edits.selectSiblings(elements));
  divert('select-next', () => edits.selectBeside(elements, 1));
  divert('select-previous', () => edits.selectBeside(elements, -1));
  for (const pixels of [1, 10]) {
    divert(`nudge-${pixels}`, (event) => {
      const along = (less: string, more: string): number =>
        pixels * (+(event!.key === more) - +(event!.key === less));
      edits.nudge(
        elements,
        { x: along('ArrowLeft', 'ArrowRight'), y: along('ArrowUp', 'ArrowDown') },
        canvas.keyRun(event),
      );
    });
  }
  for (const [id, label, , direction, shiftsOf] of ALIGNMENTS) {
    const isEnabled = (): boolean =>
      !elements.selected!.whyFixed && elements.selected!.members.length >= (id.startsWith('spread') ? 3 : 1);
    divert(id, () => edits.align(elements, label, direction, shiftsOf), isEnabled);
  }
  for (const [id, by] of [
    ['earlier', -1],
    ['later', 1],
  ] as const) {
    const hasTurnBeside = (): boolean => {
      const { key, members } = elements.selected!;
      const turns = substepOrder(deckStore.deck, stepOf(deckStore.deck, key));
      const own = turns.findIndex((turn) => turn.includes(members[0]!.index!));
      return members.length === 1 && own >= 0 && turns[own + by] !== undefined;
    };
    divert(id, () => edits.reorderSubstep(elements, by), hasTurnBeside);
  }
}

export function install(editor: Editor): void {
  const { actions, canvas, selection } = editor;
  const elements = ElementEditor.of(editor);
  canvas.input.tool = new ElementTool(elements);
  editor.elementSelection.changed.listen(() => actions.changed.emit());
  divertActions(elements);

  const inSlide = {
    menu: 'Slide',
    inContextMenu: true,
    isEnabled: () => selection.keys.length === 1,
  } as const;
  actions.add(
    {
      ...inSlide,
      id: 'select-element',
      label: 'Select an element',
      order: 310,
      icon: 'M6 4v15l4-4 3 6 2-1-3-6h6z',
      keys: ['Mod+Enter'],
      run: () => edits.selectBeside(elements, 1),
    },
    {
      ...inSlide,
      id: 'add-text',
      label: 'Add text',
      order: 320,
      icon: 'M3 7V5h12v2M9 5v14M6 19h6M18 13v6M15 16h6',
      keys: ['Shift+T'],
      run: () => addTextTo(editor, selection.keys[0]!),
    },
    {
      ...inSlide,
      id: 'substep',
      label: 'Substep',
      order: 340,
      keys: ['Shift+S'],
      isEnabled: () => elements.selected?.whyUnwritten === null,
      isChecked: () => elements.selected !== undefined && edits.areSubsteps(elements.selected),
      run: () => edits.toggleSubstep(elements),
    },
    {
      ...inSlide,
      id: 'reset-element',
      label: 'Reset element',
      order: 350,
      icon: 'M5 12a7 7 0 1 0 2.5-5.4M7 3v4h4M12 12h.1',
      keys: ['Shift+R'],
      isEnabled: () => elements.selected !== undefined && edits.hasOffset(elements.selected),
      run: () => edits.reset(elements),
    },
  );
}
