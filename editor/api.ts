import { stepOf } from '../deck/model/deck';
import { InputError } from '../deck/input-error';
import { changePose } from '../deck/placement/pose';
import { saveBytes, saveText } from '../deck/model/save';
import { supports } from '../deck/fields/support';
import { findStage, stageReady } from '../stage/connect';
import type { StageApi } from '../stage/public-types';
import type { StepRef } from '../stage/stage';
import type { Editor } from './core/editor';
import type { EditorApi } from './public-types';

/** The editor's calls. `getEditor` throws the reason where the deck has not started. */
export function editorApi(
  getEditor: () => Editor,
  setOpen: (on: boolean) => void,
): EditorApi & Pick<StageApi, 'update'> {
  const keyOf = (reference: StepRef): number => {
    const { stepElements, stage } = getEditor();
    const step = stage.find(reference);
    if (stepElements.keyOf(step) === undefined) stepElements.findUnknownSteps();
    return stepElements.keyOf(step)!;
  };
  const settled = async (): Promise<Editor> => {
    if (!findStage()) await stageReady;
    await getEditor().deckStore.sourceSought;
    return getEditor();
  };
  return {
    update(reference, change) {
      const { deckStore } = getEditor();
      deckStore.edits.finishPreview();
      const { key, pose } = stepOf(deckStore.deck, keyOf(reference));
      deckStore.move(
        'Update',
        new Map([[key, changePose(pose, change, supports(deckStore.deck, 'data-rotate-order'))]]),
      );
    },
    edit(on = true) {
      if (typeof on !== 'boolean') throw new InputError(`on must be true or false, not ${String(on)}`);
      setOpen(on);
    },
    select(steps) {
      const isList =
        typeof steps === 'object' &&
        steps !== null &&
        !(steps instanceof Element) &&
        Symbol.iterator in steps;
      getEditor().selection.set((isList ? [...steps] : [steps as StepRef]).map(keyOf));
    },
    undo: () => getEditor().deckStore.undo(),
    redo: () => getEditor().deckStore.redo(),
    async html() {
      const { deck } = (await settled()).deckStore.edits;
      return deck.codec.readable(saveText(deck));
    },
    async file() {
      const { deck } = (await settled()).deckStore.edits;
      return new File([saveBytes(deck)], deck.name, { type: 'text/html' });
    },
  };
}
