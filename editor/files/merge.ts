import { css, html } from 'lit';
import { applyChanges } from '../../deck/changes/apply';
import type { Changes, Choices, Conflict } from '../../deck/changes/change-types';
import type { Editor } from '../core/editor';

const STYLES = css`
  fieldset {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 6px;
    margin: 0;
    padding: 0;
    border: 0;
    overflow-wrap: anywhere;
  }
  legend {
    padding: 0 0 4px;
    font-weight: 600;
  }
  label {
    padding: 8px;
    border-radius: 6px;
    background: var(--well);
  }
  label:has(:checked) {
    background: var(--accent-wash);
  }
`;

async function askChoices(editor: Editor, conflicts: Conflict[]): Promise<Choices | undefined> {
  const rows = conflicts.map(
    ({ id, subject, mine, theirs, canChoose }) =>
      html`<fieldset>
        <legend>${subject}</legend>
        <label class="row"
          ><input type="radio" name=${id} value="mine" ?checked=${canChoose} ?disabled=${!canChoose} />Yours:
          ${mine}</label
        >
        <label class="row"
          ><input type="radio" name=${id} value="theirs" ?checked=${!canChoose} />The file: ${theirs}</label
        >
      </fieldset>`,
  );
  const { answer, fields } = await editor.dialogs.ask({
    title: 'Changed both here and in the file',
    body: html`<p class="muted">Choose what to keep. All other changes of both sides are kept.</p>
      ${rows}`,
    styles: STYLES,
    buttons: [
      { label: "Take the file's for all", answer: 'theirs' },
      { label: 'Keep the chosen', answer: 'chosen' },
    ],
  });
  const sideOf = (id: string): Choices[string] =>
    answer === 'chosen' && fields.get(id) === 'mine' ? 'mine' : 'theirs';
  return answer ? Object.fromEntries(conflicts.map(({ id }) => [id, sideOf(id)])) : undefined;
}

/** Lays changes onto the deck as one undo step, and asks about those that clash. False if the person backs out. */
export async function layOn(editor: Editor, changes: Changes): Promise<boolean> {
  let choices: Choices = {};
  for (;;) {
    const { deck, conflicts } = applyChanges(editor.deckStore.deck, changes, choices);
    // One choice can bring up another.
    const open = conflicts.filter(({ id }) => !(id in choices));
    if (open.length === 0) {
      editor.deckStore.commit('Restore edits', deck);
      return true;
    }
    editor.mode.open();
    const more = await askChoices(editor, open);
    if (!more) return false;
    choices = { ...choices, ...more };
  }
}
