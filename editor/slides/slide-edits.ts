import { html } from 'lit';
import { indexOfKey, type StepKey, stepOf } from '../../deck/model/deck';
import { insertBeside, insertNewSlide } from '../../deck/layouts/room';
import { refusal } from '../../deck/structure/blocks';
import { clipOf } from '../../deck/structure/clips';
import { removeSteps } from '../../deck/structure/remove';
import { renameStep, whyNotId } from '../../deck/structure/rename';
import { moveSteps } from '../../deck/structure/reorder';
import type { Editor } from '../core/editor';
import { reveal } from './framing';
import { anchorOf, insertSlides } from './inserting';
import { idWithLostStyles, structureOptions, styledIds } from './outside-styles';

/** The places of the selected steps in the order, from first to last. */
export function selectedIndexes({ deckStore, selection }: Editor): number[] {
  return selection.keys.map((key) => indexOfKey(deckStore.deck, key)).sort((one, other) => one - other);
}

export function addSlide(editor: Editor): void {
  const { key } = anchorOf(editor);
  insertSlides(editor, 'Add slide', (deck, sizeOf, options) => insertNewSlide(deck, key, sizeOf, options));
}

export function duplicateSlides(editor: Editor): void {
  const { key } = anchorOf(editor);
  const clip = clipOf(editor.deckStore.deck, editor.selection.keys);
  const copies = insertSlides(editor, 'Duplicate', (deck, sizeOf, options) =>
    insertBeside(deck, key, clip, sizeOf, options),
  );
  const lost = idWithLostStyles(
    editor,
    clip.originals!.map(({ key }) => key),
    copies,
  );
  if (lost) editor.notices.show(`The copy has ids of its own, so the styles for #${lost} do not reach it.`);
}

/** Deletes the selected slides, and selects the next one, or at the end the one before. */
export function deleteSlides(editor: Editor, label = 'Delete'): void {
  const { deckStore, selection } = editor;
  const last = selectedIndexes(editor).at(-1);
  if (last === undefined) return;
  const deck = removeSteps(deckStore.deck, selection.keys, structureOptions(editor));
  const { key } = deckStore.deck.steps[last + 1] ?? deck.steps.at(-1)!;
  deckStore.commit(label, deck, { select: [key] });
  reveal(editor, [key]);
}

/** Puts the selected slides before the one that has `index` now. */
export function reorderSlides(editor: Editor, index: number): void {
  const { deckStore, selection } = editor;
  deckStore.commit(
    'Reorder',
    moveSteps(deckStore.deck, selection.keys, Math.max(index, 0), structureOptions(editor)),
  );
}

export async function askForId(editor: Editor, key: StepKey): Promise<void> {
  const { deckStore, dialogs } = editor;
  const step = stepOf(deckStore.deck, key);
  if (!step.tag || step.sharesTag) throw refusal(deckStore.deck, step, 'renamed', step.lock ?? '');
  const check = ({ target }: Event): void => {
    const field = target as HTMLInputElement;
    field.setCustomValidity(whyNotId(deckStore.deck, key, field.value.trim()) ?? '');
    field.nextElementSibling!.textContent = field.validationMessage;
  };
  const { answer, fields } = await dialogs.ask({
    title: 'Rename slide',
    body: html`<p class="muted">The id is the slide’s address. Links and jumps to it follow.</p>
      <input
        name="id"
        aria-label="Id"
        autocomplete="off"
        spellcheck="false"
        .value=${step.id}
        @input=${check}
        @focus=${({ target }: Event) => (target as HTMLInputElement).select()}
      />
      <p class="bad" role="status"></p>`,
    buttons: [{ label: 'Rename', answer: true }],
  });
  const id = String(fields.get('id')).trim();
  if (answer) rename(editor, key, id);
}

/** Gives a slide another id, and says where something still names the old one. */
export function rename(editor: Editor, key: StepKey, id: string): void {
  const { deckStore, notices } = editor;
  const step = stepOf(deckStore.deck, key);
  if (id === step.id) return;
  const wasStyled = styledIds(editor, [step]).length > 0;
  const { tags, text } = deckStore.deck.markup;
  const contentsOf = (name: string): string[] =>
    tags.filter((tag) => tag.name === name).map((tag) => text.slice(tag.openEnd, tag.closeStart));
  const handlers = tags.map(({ attributes }) => attributes.onclick ?? '');
  const isInScript = [...contentsOf('script'), ...handlers].some((code) =>
    code.match(/(?<=["'`#]|#\/)[^\s"'`#/.,:()]+/g)?.includes(step.id),
  );
  const isInOwnStyles = contentsOf('style').some((css) => css.includes(`#${step.id}`));
  deckStore.commit('Rename', renameStep(deckStore.deck, key, id));
  if (isInScript || (wasStyled && !isInOwnStyles)) {
    const holder = isInScript ? 'A script' : 'Another file’s style sheet';
    notices.show(`${holder} still names "${step.id}". Change that to "${id}" by hand.`, { kind: 'warning' });
  }
}
