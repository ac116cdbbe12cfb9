import {
  html,
  nothing,
  type ReactiveController,
  type ReactiveControllerHost,
  type TemplateResult,
} from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { live } from 'lit/directives/live.js';
import { messageOf } from '../../deck/input-error';
import { indexOfKey, type Step, type StepKey, stepOf } from '../../deck/model/deck';
import { notesOf } from '../../deck/notes/notes';
import type { Editor } from '../core/editor';
import { hasMod } from '../ui/keys';
import { withNotes } from './notes-edits';

const PAUSE_MS = 350;

/** What has been typed for one slide. It outlives the selection for as long as it is refused. */
interface Typing {
  readonly key: StepKey;
  text: string;
  /** The slide's notes when this was last committed. Any others mean that they were changed elsewhere. */
  notes: string;
  error?: string;
}

/** The text box for a slide's notes. The deck follows whenever typing pauses, and a stretch of typing is one undo step. */
export class NotesField implements ReactiveController {
  readonly #typings = new Map<StepKey, Typing>();
  readonly #onLeaving = (): void => this.#flush();
  private pending?: Typing;
  #timer = 0;
  #run = {};

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly editor: Editor,
  ) {
    host.addController(this);
  }

  hostConnected(): void {
    // Before the draft is written.
    addEventListener('beforeunload', this.#onLeaving, true);
  }

  hostDisconnected(): void {
    removeEventListener('beforeunload', this.#onLeaving, true);
    this.#flush();
  }

  /** The notes as they stand in the box. */
  textOf(step: Step): string {
    return this.#typingOf(step).text;
  }

  render(step: Step): TemplateResult {
    const typing = this.#typingOf(step);
    const onInput = ({ target }: Event): void => {
      if (this.pending !== typing) this.#flush();
      typing.text = (target as HTMLTextAreaElement).value;
      this.pending = typing;
      clearTimeout(this.#timer);
      this.#timer = window.setTimeout(() => this.#flush(), PAUSE_MS);
      this.host.requestUpdate();
    };
    const onBlur = (): void => {
      this.#flush();
      this.#run = {};
    };
    // A box for each slide, or the browser's own undo would bring back another slide's words.
    return html`${keyed(
      step.key,
      html`<textarea
        aria-label="Notes"
        aria-invalid=${Boolean(typing.error)}
        placeholder="What you will say. The audience does not see it."
        dir="auto"
        .value=${live(typing.text)}
        @input=${onInput}
        @blur=${onBlur}
        @keydown=${(event: KeyboardEvent) => hasMod(event) && this.#flush()}
      ></textarea>`,
    )}${typing.error ? html`<p role="alert" class="bad">Not applied: ${typing.error}</p>` : nothing}`;
  }

  #typingOf(step: Step): Typing {
    const notes = notesOf(this.editor.deckStore.deck, step);
    if (this.#typings.get(step.key)?.notes !== notes)
      this.#typings.set(step.key, { key: step.key, text: notes, notes });
    return this.#typings.get(step.key)!;
  }

  #flush(): void {
    const { editor, pending: typing } = this;
    this.pending = undefined;
    clearTimeout(this.#timer);
    if (!typing || indexOfKey(editor.deckStore.deck, typing.key) < 0) return;
    try {
      const deck = withNotes(editor, typing.key, typing.text);
      editor.deckStore.commit('Edit notes', deck, { run: this.#run });
      typing.notes = notesOf(deck, stepOf(deck, typing.key));
      typing.error = undefined;
    } catch (error) {
      typing.error = messageOf(error).replace(/^.*?:\d+: /, '');
    }
    this.host.requestUpdate();
  }
}
