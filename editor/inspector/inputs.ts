import { html, noChange, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Field } from '../../deck/fields/fields';
import { parseNumber, typedText, typedUnitMs } from '../../deck/fields/values';
import { clamp, tidy } from '../../deck/numbers';
import type { Editor } from '../core/editor';

export interface TextInput {
  readonly name: string;
  /** One for each selected slide. */
  readonly texts: readonly string[];
  readonly placeholder?: string;
  /** Why it is disabled. */
  readonly whyFixed?: string | null;
  /** Offered while it has the focus. */
  readonly suggest?: () => readonly string[];
  take(text: string): void;
  /** For the up and down keys: `by` is ±1, or ±10 with Shift. */
  nudge?(text: string, by: number, run?: object): void;
}

export interface NumberInput extends Pick<TextInput, 'whyFixed'> {
  readonly field: Field;
  readonly values: readonly (number | undefined)[];
  /** What an empty field stands for. Only a field with one can be emptied. */
  readonly fallback?: { readonly value: number; readonly text?: string };
  /** What the up and down keys add. */
  readonly step?: number;
  set(value: number | undefined, run?: object): void;
}

const MAX_SUGGESTIONS = 500;
const MIXED = 'Mixed';

const differ = (texts: readonly string[]): boolean => texts.some((other) => other !== texts[0]);

function usualStep(field: Field): number {
  if (field.kind === 'ms') return typedUnitMs(field) === 1 ? 100 : 500;
  return field.kind === 'factor' ? 0.1 : 1;
}

/** Draws the inspector's text fields. A value is taken on Enter or on leaving, and Esc puts it back. */
export class Inputs {
  /** The field that holds text not yet taken, which drawing again must leave alone. */
  #typedIn?: string;
  #focused?: string;

  constructor(
    private readonly editor: Pick<Editor, 'canvas' | 'notices'>,
    private readonly redraw: () => void,
  ) {}

  text(input: TextInput): TemplateResult {
    const { canvas, notices } = this.editor;
    const { name, texts, whyFixed } = input;
    const isMixed = differ(texts);
    const shown = isMixed ? '' : texts[0]!;
    const settle = ({ target }: Event, work?: (text: string) => void): void => {
      const element = target as HTMLInputElement;
      const text = element.value.trim();
      element.value = shown;
      this.#typedIn = undefined;
      if (work) void notices.attempt(() => work(text));
      this.redraw();
    };
    const take = (event: Event): void => {
      if ((event.target as HTMLInputElement).value !== shown) settle(event, input.take);
    };
    const onKey = (event: KeyboardEvent): void => {
      const by = input.nudge && { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (event.key === 'Escape') settle(event);
      if (event.key === 'Enter') take(event);
      if (event.key === 'Enter') canvas.focus();
      if (by && !isMixed)
        settle(event, (text) => input.nudge!(text, by * (event.shiftKey ? 10 : 1), canvas.keyRun(event)));
      if (by || event.key === 'Enter') event.preventDefault();
    };
    const onFocus = ({ target }: Event): void => {
      (target as HTMLInputElement).select();
      this.#focused = name;
      if (input.suggest) this.redraw();
    };
    const suggestions = this.#focused === name ? input.suggest?.().slice(0, MAX_SUGGESTIONS) : undefined;
    return html`<input
        type="text"
        name=${name}
        inputmode=${input.nudge ? 'decimal' : nothing}
        autocomplete="off"
        spellcheck="false"
        list=${input.suggest ? `${name}-list` : nothing}
        title=${whyFixed ?? nothing}
        placeholder=${live(isMixed ? MIXED : (input.placeholder ?? ''))}
        .value=${this.#typedIn === name ? noChange : live(shown)}
        ?disabled=${Boolean(whyFixed)}
        @focus=${onFocus}
        @change=${take}
        @input=${() => (this.#typedIn = name)}
        @blur=${() => (this.#typedIn = this.#focused = undefined)}
        @keydown=${onKey}
      />${input.suggest ? html`<datalist id="${name}-list">${suggestions?.map((value) => html`<option value=${value}></option>`)}</datalist>` : nothing}`;
  }

  /** Writes other values into a field that `number` has drawn, until it is drawn again. */
  showNumbers(element: HTMLInputElement, field: Field, values: readonly number[]): void {
    const texts = values.map((value) => typedText(field, value));
    const shown = differ(texts) ? '' : texts[0]!;
    if (this.#typedIn === field.name || element.value === shown) return;
    element.value = shown;
    element.placeholder = shown ? '' : MIXED;
  }

  /** A number is read by the field's parser, and kept within its range. */
  number({ field, values, fallback, step = usualStep(field), whyFixed, set }: NumberInput): TemplateResult {
    const onRemark = (remark: string): unknown => this.editor.notices.show(remark, { kind: 'warning' });
    const read = (text: string): number => parseNumber(field, text, { onRemark });
    const put = (value: number, run?: object): void => set(clamp(tidy(value), ...field.range!), run);
    return this.text({
      name: field.name,
      whyFixed,
      texts: values.map((value) => (value === undefined ? '' : typedText(field, value))),
      placeholder: fallback && (fallback.text ?? typedText(field, fallback.value)),
      take: (text) => (text ? put(read(text)) : fallback && set(undefined)),
      nudge: (text, by, run) =>
        (text || fallback) && put((text ? read(text) : fallback!.value) + by * step, run),
    });
  }
}
