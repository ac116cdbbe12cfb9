import { html, noChange, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Deck, StepKey } from '../../deck/model/deck';
import type { DeckStore } from '../state/deck-store';
import type { EditInProgress } from '../state/edits-in-progress';
import type { Notices } from './notices';

/** A one-line field, and the edit that its text stands for. */
export interface TextField {
  readonly name: string;
  /** The edit's name in the undo history. */
  readonly label: string;
  /** The slides that it edits. */
  readonly keys: readonly StepKey[];
  /** One for each of them. The field says "Mixed" where they differ. */
  readonly texts: readonly string[];
  readonly placeholder?: string;
  /** For a field with no `<label>` of its own. */
  readonly ariaLabel?: string;
  readonly title?: string;
  readonly isSpinButton?: boolean;
  /** Whether the caret stays in it after Enter. Otherwise the keys go back to the canvas. */
  readonly keepsFocus?: boolean;
  /** Why it is disabled. */
  readonly whyFixed?: string | null;
  /** Offered while it has the focus. */
  readonly suggest?: () => readonly string[];
  /** The deck with this text taken. It changes nothing, and tells `remark` of anything that the person may not expect. */
  applyTo(deck: Deck, text: string, remark: (sentence: string) => void): Deck;
  /** Takes the place of committing what `applyTo` gave, for an edit that has more to do or to say. */
  commit?(text: string, run?: object): void;
  /** The text after a press of the up or down key: `by` is ±1, or ±10 with Shift. */
  stepped?(text: string, by: number): string;
}

interface FieldParts {
  readonly deckStore: DeckStore;
  readonly notices: Notices;
  readonly canvas: { focus(): void; keyRun(event: KeyboardEvent): object };
}

const MAX_SUGGESTIONS = 500;
const MIXED = 'Mixed';

const differ = (texts: readonly string[]): boolean => texts.some((other) => other !== texts[0]);

/**
 * Draws a panel's one-line fields. From the first keystroke a field's text is an edit in progress, for the slides that
 * the field showed then. Enter or leaving the field commits it, and Esc puts the value back.
 */
export class TextFields {
  #typing?: { readonly name: string; readonly edit: EditInProgress };
  #focused?: string;

  constructor(
    private readonly editor: FieldParts,
    private readonly redraw: () => void,
  ) {}

  text(field: TextField): TemplateResult {
    const { name, texts, whyFixed, suggest } = field;
    const isMixed = differ(texts);
    const onFocus = ({ target }: Event): void => {
      (target as HTMLInputElement).select();
      this.#focused = name;
      if (suggest) this.redraw();
    };
    const onBlur = (): void => {
      this.#focused = undefined;
      this.#finish();
    };
    const suggestions = this.#focused === name ? suggest?.().slice(0, MAX_SUGGESTIONS) : undefined;
    return html`<input
        type=${field.isSpinButton ? 'number' : 'text'}
        step=${field.isSpinButton ? 'any' : nothing}
        name=${name}
        aria-label=${field.ariaLabel ?? nothing}
        inputmode=${field.stepped ? 'decimal' : nothing}
        autocomplete="off"
        spellcheck="false"
        list=${suggest ? `${name}-list` : nothing}
        title=${whyFixed ?? field.title ?? nothing}
        placeholder=${live(isMixed ? MIXED : (field.placeholder ?? ''))}
        .value=${this.#typing?.name === name ? noChange : live(isMixed ? '' : (texts[0] ?? ''))}
        ?disabled=${Boolean(whyFixed)}
        @focus=${onFocus}
        @input=${({ target }: Event) => this.#type(field, target as HTMLInputElement)}
        @change=${() => this.#finish()}
        @blur=${onBlur}
        @keydown=${(event: KeyboardEvent) => this.#onKey(field, event)}
      />${suggest ? html`<datalist id="${name}-list">${suggestions?.map((value) => html`<option value=${value}></option>`)}</datalist>` : nothing}`;
  }

  /** Writes other texts into a field that `text` has drawn, until it is drawn again. */
  show(element: HTMLInputElement, texts: readonly string[]): void {
    const shown = differ(texts) ? '' : texts[0]!;
    if (this.#typing?.name === element.name || element.value === shown) return;
    element.value = shown;
    element.placeholder = shown ? '' : MIXED;
  }

  #type(field: TextField, element: HTMLInputElement): void {
    if (this.#typing?.name !== field.name) {
      this.#finish();
      // A spin button gives no text for what is not a number, which must not be taken for emptying it.
      const typed = (): string => (element.validity.badInput ? '?' : element.value.trim());
      this.#typing = { name: field.name, edit: this.#editOf(field, typed) };
    }
    this.editor.deckStore.edits.update(this.#typing.edit);
  }

  #editOf(field: TextField, typed: () => string, run?: object): EditInProgress {
    const { deckStore, notices } = this.editor;
    let [text, remarks] = ['', [] as string[]];
    return {
      label: field.label,
      keys: field.keys,
      applyTo(deck) {
        [text, remarks] = [typed(), []];
        return field.applyTo(deck, text, (remark) => remarks.push(remark));
      },
      close: () => {
        this.#typing = undefined;
        this.redraw();
      },
      commit(deck) {
        if (field.commit) field.commit(text, run);
        else deckStore.commit(field.label, deck, { run });
        for (const remark of remarks) notices.show(remark, { kind: 'warning' });
      },
    };
  }

  #finish(): void {
    if (this.#typing) this.editor.deckStore.edits.finish(this.#typing.edit);
  }

  #onKey(field: TextField, event: KeyboardEvent): void {
    const { canvas, deckStore, notices } = this.editor;
    const element = event.target as HTMLInputElement;
    const by = field.stepped && { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (event.isComposing) return;
    if (by || event.key === 'Enter') event.preventDefault();
    if (event.key === 'Escape') deckStore.edits.drop(this.#typing?.edit);
    if (event.key === 'Enter') this.#finish();
    if (event.key === 'Enter' && !field.keepsFocus) canvas.focus();
    if (!by || (differ(field.texts) && !this.#typing)) return;
    void notices.attempt(() => {
      const text = field.stepped!(element.value.trim(), by * (event.shiftKey ? 10 : 1));
      const edit = this.#editOf(field, () => text, canvas.keyRun(event));
      deckStore.edits.drop(this.#typing?.edit);
      deckStore.edits.update(edit);
      deckStore.edits.finish(edit);
    });
  }
}
