import { css, html, nothing, render, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { hasClass } from '../../deck/source/attributes';
import { NARRATION } from '../../deck/timing/narration';
import { clockText } from '../../deck/time-text';
import type { Editor } from '../core/editor';
import { editServer } from '../files/edit-server';
import { timingStateOf } from '../timing/timing-state';
import { choiceOf, choose } from './choices';
import { type Format, FORMATS, isPacked, isVideo, needsCommand, type Setting } from './formats';
import { commandFor, type Order } from './order';

const SIZES = ['1920x1080', '3840x2160', '1280x720', '640x360', '1440x1080', '1080x1080', '1080x1920'];
const RATES = ['30', '60', '50', '25', '24', '15'];

const NEEDS_COMMAND = 'A page cannot make this alone. Save the deck, and run this in its folder:';
const NEEDS_BUILD = "Vite makes this deck's files. Save the deck, and run this in the project's folder:";

const styles = css`
  .export {
    display: grid;
    gap: 10px;
  }
  .export .choice {
    display: grid;
    gap: 4px;
  }
  .export .choices {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 10px 8px;
  }
  .export code {
    padding: 8px;
    border-radius: 6px;
    background: var(--well);
    overflow-wrap: anywhere;
    user-select: all;
    -webkit-user-select: all;
  }
`;

/** The format that each dialog, by its title, opens with the next time. */
const lastFormats = new Map<string, Format>();

/** The values and the labels of each select. An empty value stands for the flag's default. */
function optionsOf(
  format: Format,
): Partial<Record<Setting, [label: string, ...options: [string, string][]]>> {
  const sizes = SIZES.map((size): [string, string] => [size, size.replace('x', ' × ')]);
  const track: [string, string][] = format.settings.includes('sound')
    ? [['track', 'As a subtitle track']]
    : [];
  const schemes: [string, string][] = [
    ['', 'Light'],
    ['dark', 'Dark'],
  ];
  return {
    size: isVideo(format) ? ['Size', ...sizes] : ['Size', ['', "The deck's own"], ...sizes],
    fps: ['Frames a second', ...RATES.map((rate): [string, string] => [rate, rate])],
    captions: ['Captions', ['', 'None'], ...track, ['burn', 'In the picture']],
    // At first, the scheme in which the person sees the deck.
    'color-scheme': [
      'Colour scheme',
      ...(matchMedia('(prefers-color-scheme: dark)').matches ? schemes.reverse() : schemes),
    ],
  };
}

/** The state of one open dialog, and its template. */
class ExportForm {
  readonly element = document.createElement('div');
  isConfirmed = false;

  constructor(
    private readonly editor: Editor,
    private readonly formats: readonly Format[],
    public format: Format,
  ) {
    choose(format, 'range', false);
    this.element.className = 'export';
    this.#update();
  }

  get order(): Order {
    const { format } = this;
    const flags: Record<string, string | true> = {};
    for (const [setting, , value] of this.#selects()) if (value) flags[setting] = value;
    for (const setting of ['notes', 'substeps', 'offline'] as const)
      if (this.#isOn(setting)) flags[setting] = true;
    if (format.settings.includes('sound') && !this.#isOn('sound')) flags.mute = true;
    const ids = this.#isOn('range') ? this.#selectedIds() : [];
    return { format, flags: ids.length > 0 ? { ...flags, from: ids[0]!, to: ids.at(-1)! } : flags };
  }

  /** Set where the page cannot make what is chosen. */
  get command(): string | undefined {
    if (editServer?.reloadsModule && isPacked(this.format))
      return `vite build; ${this.#commandOn(`dist/${this.editor.deckStore.deck.name}`)}`;
    if (editServer || !needsCommand(this.format)) return undefined;
    return this.#commandOn(this.editor.deckStore.deck.name);
  }

  #commandOn(deckPath: string): string {
    return commandFor(this.order, deckPath, navigator.userAgent.includes('Windows'));
  }

  #isOn(setting: Setting): boolean {
    const { format } = this;
    return format.settings.includes(setting) && Boolean(choiceOf(format, setting) ?? setting === 'sound');
  }

  /** Handouts go by the order of the file, and all else by the talk's. */
  #selectedIds(): string[] {
    const { editor } = this;
    const { steps, release } = editor.deckStore.deck;
    const inOrder =
      this.format.group === 'Handouts'
        ? steps.filter(({ tag }) => !(release.plugins && tag && hasClass(tag, 'skip')))
        : timingStateOf(editor).timeline.slides.map(({ stepIndex }) => steps[stepIndex]!);
    return inOrder.filter(({ key }) => editor.selection.has(key)).map(({ id }) => id);
  }

  #selects(): [Setting, label: string, value: string, options: [string, string][]][] {
    const { format } = this;
    const offered = Object.entries(optionsOf(format)).filter(([name]) =>
      format.settings.includes(name as Setting),
    );
    return offered.map(([name, [label, ...options]]) => {
      const [value] = options.find(([each]) => each === choiceOf(format, name as Setting)) ?? options[0]!;
      return [name as Setting, label, value, options];
    });
  }

  #change(apply: (field: HTMLInputElement) => unknown): (event: Event) => void {
    return (event) => {
      apply(event.target as HTMLInputElement);
      this.#update();
    };
  }

  #renderFormat(): TemplateResult {
    const option = (format: Format): TemplateResult =>
      html`<option value=${format.ending} ?selected=${format === this.format}>${format.label}</option>`;
    const groups = [...new Set(this.formats.map(({ group }) => group))].map(
      (name) =>
        html`<optgroup label=${name}>
          ${this.formats.filter(({ group }) => group === name).map(option)}
        </optgroup>`,
    );
    const onChange = this.#change(
      ({ value }) => (this.format = FORMATS.find(({ ending }) => ending === value)!),
    );
    return html`<label class="choice"
      ><span class="muted">Format</span
      ><select @change=${onChange}>
        ${groups}
      </select></label
    >`;
  }

  #renderSelects(): TemplateResult[] {
    return this.#selects().map(
      ([setting, label, value, options]) =>
        html`<label class="choice">
          <span class="muted">${label}</span>
          <select @change=${this.#change((field) => choose(this.format, setting, field.value))}>
            ${options.map(([each, text]) => html`<option value=${each} .selected=${live(each === value)}>${text}</option>`)}
          </select>
        </label>`,
    );
  }

  #renderSwitches(): TemplateResult[] {
    const ids = this.#selectedIds();
    const narration = this.editor.deckStore.deck.markup.root?.attributes[NARRATION]?.split('/').at(-1);
    const labels: [Setting, string | undefined][] = [
      ['notes', 'With the speaker notes'],
      ['substeps', 'A page for each substep'],
      ['sound', narration ? `Add the narration, ${narration}, and the deck's sound` : 'Sound and narration'],
      ['range', ids.length > 1 ? `Only slides ${ids[0]} to ${ids.at(-1)}` : ids[0] && `Only slide ${ids[0]}`],
      ['offline', 'Load nothing from the internet'],
    ];
    const { format } = this;
    return labels
      .filter(([setting, label]) => label && format.settings.includes(setting))
      .map(([setting, label]) => {
        const toggle = this.#change(({ checked }) => choose(format, setting, checked));
        return html`<label class="row"
          ><input type="checkbox" .checked=${live(this.#isOn(setting))} @change=${toggle} />${label}</label
        >`;
      });
  }

  #update(): void {
    const { format } = this;
    const { command } = this;
    const length = isVideo(format)
      ? ` The talk lasts ${clockText(timingStateOf(this.editor).timeline.totalMs)}.`
      : '';
    const selects = this.#renderSelects();
    const content = html`${this.#renderFormat()}
      <p class="muted" aria-live="polite">${format.about}${length}</p>
      ${selects.length > 0 ? html`<div class="choices">${selects}</div>` : nothing} ${this.#renderSwitches()}
      ${
        command
          ? html`<p>${editServer ? NEEDS_BUILD : NEEDS_COMMAND}</p>
              <code>${command}</code>`
          : html`<p class="muted">It has the deck as it is now, saved or not.</p>`
      }
      <div class="row answers">
        <button class="primary" @click=${() => (this.isConfirmed = true)}>
          ${command ? 'Copy the command' : isVideo(format) ? 'Record' : 'Export'}
        </button>
        <button>Cancel</button>
      </div>`;
    render(content, this.element);
  }
}

export interface Choice {
  order: Order;
  /** Set where the person is to run it. */
  command?: string;
}

/** Asks what to make. Gives nothing if the person thinks better of it. */
export async function askOrder(
  editor: Editor,
  title: string,
  formats: readonly Format[],
): Promise<Choice | undefined> {
  const form = new ExportForm(editor, formats, lastFormats.get(title) ?? formats[0]!);
  await editor.dialogs.ask({ title, styles, body: form.element });
  lastFormats.set(title, form.format);
  return form.isConfirmed ? { order: form.order, command: form.command } : undefined;
}
