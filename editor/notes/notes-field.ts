import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { live } from 'lit/directives/live.js';
import type { Step } from '../../deck/model/deck';
import { notesOf } from '../../deck/notes/notes';
import type { Editor } from '../core/editor';
import { TextBox } from '../state/text-box';
import { withNotes } from './notes-edits';

/** The text box for a slide's notes. */
export class NotesField {
  readonly #box: TextBox;

  constructor(editor: Editor) {
    this.#box = new TextBox(editor.deckStore, {
      kind: 'notes',
      label: 'Edit notes',
      read: notesOf,
      write: (deck, key, text) => withNotes(editor, deck, key, text),
    });
  }

  /** The notes as they stand in the box. */
  textOf(step: Step): string {
    return this.#box.contentFor(step).text;
  }

  render(step: Step): TemplateResult {
    const box = this.#box;
    const objection = box.objectionFor(step);
    // A box for each slide, or the browser's own undo would bring back another slide's words.
    return html`${keyed(
      step.key,
      html`<textarea
        aria-label="Notes"
        aria-invalid=${Boolean(objection)}
        placeholder="What you will say. The audience does not see it."
        dir="auto"
        .value=${live(this.textOf(step))}
        @input=${({ target }: Event) => box.type((target as HTMLTextAreaElement).value)}
        @blur=${() => box.endStretch()}
      ></textarea>`,
    )}${
      objection
        ? html`<div class="row">
            <p role="alert" class="grow bad">Not applied: ${objection}</p>
            <button @click=${() => box.discard(step)}>Discard</button>
          </div>`
        : nothing
    }`;
  }
}
