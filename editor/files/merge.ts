import { css, html, nothing, type TemplateResult } from 'lit';
import { applyChanges } from '../../deck/changes/apply';
import type { Changes, Choices, Conflict } from '../../deck/changes/change-types';
import type { Choice, Excerpt } from '../../deck/merge/clash';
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
  label.row {
    align-items: start;
    padding: 8px;
    border-radius: 6px;
    background: var(--well);
  }
  label.row:has(:checked) {
    background: var(--accent-wash);
  }
  label.both {
    grid-column: 1 / -1;
  }
  input {
    flex: none;
  }
  .words {
    white-space: pre-line;
  }
  mark {
    padding: 0 2px;
    border-bottom: 2px solid #b97800;
    border-radius: 3px 3px 0 0;
    background: #ffe08a;
    color: #1c1c1c;
  }
`;

/** A side's words. Where it has none in the place of the other's, the mark is an empty gap. */
function words(text: string, excerpt?: Excerpt): TemplateResult | string {
  if (!excerpt || !(excerpt.before + excerpt.changed + excerpt.after)) return text;
  return html`${excerpt.before}<mark>${excerpt.changed}</mark>${excerpt.after}`;
}

function conflictRow({
  id,
  subject,
  mine,
  theirs,
  excerpts,
  canChoose,
  canKeepBoth,
}: Conflict): TemplateResult {
  const usual: Choice = !canChoose ? 'theirs' : canKeepBoth ? 'both' : 'mine';
  const option = (choice: Choice, name: string, text: TemplateResult | string): TemplateResult =>
    html`<label class="row ${choice}">
      <input
        type="radio"
        name=${id}
        value=${choice}
        ?checked=${choice === usual}
        ?disabled=${choice === 'mine' && !canChoose}
      />
      <span><b>${name}:</b> <span class="words">${text}</span></span>
    </label>`;
  return html`<fieldset>
    <legend>${subject}</legend>
    ${option('mine', 'Yours', words(mine, excerpts?.mine))}
    ${option('theirs', 'The file', words(theirs, excerpts?.theirs))}
    ${canKeepBoth ? option('both', 'Both', "the file's, then yours") : nothing}
  </fieldset>`;
}

async function askChoices(editor: Editor, conflicts: Conflict[]): Promise<Choices | undefined> {
  const { answer, fields } = await editor.dialogs.ask({
    title: 'Changed both here and in the file',
    body: html`<p class="muted">Choose what to keep. All other changes of both sides are kept.</p>
      ${conflicts.map(conflictRow)}`,
    isWide: conflicts.some(({ excerpts }) => excerpts?.mine ?? excerpts?.theirs),
    styles: STYLES,
    buttons: [
      { label: "Take the file's for all", answer: 'theirs' },
      { label: 'Keep the chosen', answer: 'chosen' },
    ],
  });
  const sideOf = (id: string): Choice => (answer === 'chosen' ? (fields.get(id) as Choice) : 'theirs');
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
