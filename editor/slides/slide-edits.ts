import { html } from 'lit';
import { indexOfKey, type Step, type StepKey, stepOf } from '../../deck/model/deck';
import { insertBeside } from '../../deck/layouts/room';
import { blankClip } from '../../deck/structure/add';
import { refusal } from '../../deck/structure/blocks';
import { type Clip, clipOf } from '../../deck/structure/clips';
import type { Inserted } from '../../deck/structure/insert';
import { removeSteps } from '../../deck/structure/remove';
import { renameStep, whyNotId } from '../../deck/structure/rename';
import { moveSteps } from '../../deck/structure/reorder';
import type { Editor } from '../core/editor';
import { realSizes, reveal } from './framing';
import { structureOptions, styledIds } from './outside-styles';

/** The places of the selected steps in the order, from first to last. */
export function selectedIndexes({ deckStore, selection }: Editor): number[] {
  return selection.keys.map((key) => indexOfKey(deckStore.deck, key)).sort((one, other) => one - other);
}

/** The slide that new ones follow: the last selected, or the last of all. A view such as the overview is passed over. */
export function anchorOf(editor: Editor): Step {
  const { deck } = editor.deckStore;
  const last = selectedIndexes(editor).at(-1) ?? deck.steps.length - 1;
  return (
    deck.steps.findLast(
      (step, index) => index <= last && step.tag && !editor.scene.shape(step.key).isBlank,
    ) ?? deck.steps[last]!
  );
}

export function withClip(editor: Editor, clip: Clip): Inserted {
  return insertBeside(editor.deckStore.deck, anchorOf(editor).key, clip, realSizes(editor), {
    ...structureOptions(editor),
    laterFollow: editor.settings.values.laterFollow,
  });
}

/** Commits new slides, selects them and shows them. */
export function commitInserted(editor: Editor, label: string, { deck, keys }: Inserted): void {
  editor.deckStore.commit(label, deck, { select: keys });
  reveal(editor, keys);
}

export function addSlide(editor: Editor): void {
  const { key, pose } = anchorOf(editor);
  const clip = blankClip(editor.deckStore.deck, { after: key, pose, title: 'New slide' });
  commitInserted(editor, 'Add slide', withClip(editor, clip));
}

export function duplicateSlides(editor: Editor): void {
  const { deck } = editor.deckStore;
  const { keys } = editor.selection;
  const [styled] = styledIds(
    editor,
    keys.map((key) => stepOf(deck, key)),
  );
  commitInserted(editor, 'Duplicate', withClip(editor, clipOf(deck, keys)));
  if (styled)
    editor.notices.show(`The copy has an id of its own, so the styles for #${styled} do not reach it.`);
}

export function deleteSlides(editor: Editor, label = 'Delete'): void {
  const { deckStore, selection } = editor;
  deckStore.commit(label, removeSteps(deckStore.deck, selection.keys, structureOptions(editor)));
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
