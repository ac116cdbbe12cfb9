import { html, nothing, type TemplateResult } from 'lit';
import { messageOf } from '../../../deck/input-error';
import { EditorElement } from '../../core/editor-element';
import type { Signal } from '../../events/signal';
import { define } from '../../ui/define';
import { icon } from '../../ui/icons';
import { keyLabel, matches } from '../../ui/keys';
import { controls } from '../../ui/styles';
import { linesOf, placeBar } from './bar-place';
import { barStyles } from './bar.styles';
import { BLOCK_COMMANDS, type FormatCommand, MARK_COMMANDS } from './commands';
import type { Formatter } from './formatter';

/** The selection stays marked under this name while the focus is in one of the bar's fields. */
export const HIGHLIGHT = 'impresario-selection';

const MAX_DECK_COLOURS = 4;
const MAX_SAMPLED_ELEMENTS = 400;
const COLOURS = {
  Red: '#e03131',
  Orange: '#e8890c',
  Green: '#2f9e44',
  Blue: '#1c7ed6',
  Purple: '#9c36b5',
  Grey: '#868e96',
};

/** The colours that the deck's text has most often. */
function deckColours(): string[] {
  const counts = new Map<string, number>();
  for (const element of [...document.querySelectorAll('.step *')].slice(0, MAX_SAMPLED_ELEMENTS)) {
    const hex = hexOf(getComputedStyle(element).color);
    if (hex && element.textContent.trim()) counts.set(hex, (counts.get(hex) ?? 0) + 1);
  }
  const others = [...counts].filter(([hex]) => !Object.values(COLOURS).includes(hex));
  return others
    .sort((one, other) => other[1] - one[1])
    .slice(0, MAX_DECK_COLOURS)
    .map(([hex]) => hex);
}

function hexOf(colour: string): string | undefined {
  const parts = /^rgb\((\d+), (\d+), (\d+)\)$/.exec(colour)?.slice(1);
  return parts && `#${parts.map((part) => Number(part).toString(16).padStart(2, '0')).join('')}`;
}

/** The small bar over the slide that is being typed in. */
export class FormatBar extends EditorElement {
  static override styles = [controls, barStyles];
  private formatter?: Formatter;
  private opened?: 'link' | 'colour';
  #error = '';
  #stopWatching?: () => void;

  protected override watches(): Signal[] {
    return [this.editor.viewport.changed];
  }

  /** Shows the bar for a formatter, or hides it. */
  attach(formatter?: Formatter): void {
    this.#stopWatching?.();
    this.formatter = formatter;
    this.#stopWatching = formatter?.changed.listen(() => this.requestUpdate());
    this.open(undefined);
  }

  focusFirst(): void {
    this.renderRoot.querySelector('button')?.focus();
  }

  open(part: 'link' | 'colour' | undefined): void {
    this.opened = part;
    this.#error = '';
    if (part) CSS.highlights?.set(HIGHLIGHT, new Highlight(this.formatter!.range));
    else CSS.highlights?.delete(HIGHLIGHT);
    this.requestUpdate();
    if (!part) return;
    void this.updateComplete.then(() => {
      const first = this.renderRoot.querySelector<HTMLElement>('.part :is(input, button)');
      first?.focus();
      if (first instanceof HTMLInputElement) first.select();
    });
  }

  #choose(work: (formatter: Formatter) => void): void {
    try {
      work(this.formatter!);
      this.open(undefined);
      this.formatter!.focus();
    } catch (error) {
      this.#error = messageOf(error);
      this.requestUpdate();
    }
  }

  /** Esc and Tab lead back to the text, and the arrows from button to button. */
  #onKey(event: KeyboardEvent): void {
    event.stopPropagation();
    const target = event.target as HTMLElement;
    const by = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (matches('Mod+S', event)) {
      event.preventDefault();
      this.formatter!.root.dispatchEvent(new KeyboardEvent('keydown', event));
    } else if (event.key === 'Escape' || (event.key === 'Tab' && !this.opened)) {
      event.preventDefault();
      this.#choose(() => {});
    } else if (by && target.matches('button')) {
      const buttons = [...target.parentElement!.querySelectorAll('button')];
      buttons.at((buttons.indexOf(target as HTMLButtonElement) + by) % buttons.length)!.focus();
    }
  }

  #renderCommand({ label, key, icon: mark, isOn, run }: FormatCommand): TemplateResult {
    return html`<button
      class="tool"
      aria-label=${label}
      title="${label} (${keyLabel(key)})"
      aria-pressed=${isOn(this.formatter!)}
      @click=${() => this.#choose(run)}
    >
      ${icon(mark)}
    </button>`;
  }

  #renderLinkForm(formatter: Formatter): TemplateResult {
    const address = formatter.markAtStart('link')?.getAttribute('href');
    const onSubmit = (event: Event): void => {
      event.preventDefault();
      this.#choose(() => formatter.setLink(this.renderRoot.querySelector('input')!.value));
    };
    return html`<form class="row part" @submit=${onSubmit}>
      <input
        class="grow"
        aria-label="Link address"
        placeholder="https://… or #/slide"
        list="slides"
        autocomplete="off"
        spellcheck="false"
        .value=${address ?? ''}
      />
      <datalist id="slides">
        ${this.editor.deckStore.deck.steps.map(({ id }) => html`<option value="#/${id}"></option>`)}
      </datalist>
      <button class="primary">Apply</button>
      ${address ? html`<button type="button" @click=${() => this.#choose(() => formatter.setLink(''))}>Remove</button>` : nothing}
    </form>`;
  }

  #renderColours(formatter: Formatter, present: string): TemplateResult {
    const swatches = [
      ...Object.entries(COLOURS),
      ...deckColours().map((hex) => [`The deck’s ${hex}`, hex] as const),
    ];
    const pick = (colour: string): void => this.#choose(() => formatter.setColour(colour));
    return html`<div class="row part" role="group" aria-label="Colours">
      ${swatches.map(([name, hex]) => html`<button class="tool swatch" aria-label=${name} title=${name} .style=${`--swatch:${hex}`} @click=${() => pick(hex)}></button>`)}
      <input
        type="color"
        aria-label="Another colour"
        title="Another colour"
        .value=${hexOf(present) ?? '#000000'}
        @change=${({ target }: Event) => pick((target as HTMLInputElement).value)}
      />
      <span class="grow"></span>
      <button class="quiet" @click=${() => pick('')}>Default</button>
    </div>`;
  }

  override render(): unknown {
    const { formatter, opened } = this;
    if (!formatter) return nothing;
    const hint = html`<span class="hint">${keyLabel('Escape')} finishes</span>`;
    if (formatter.isPlain) return html`<div class="bar">${hint}</div>`;
    const { startContainer: start } = formatter.range;
    const colour = getComputedStyle(
      formatter.markAtStart('colour') ?? (start instanceof Element ? start : start.parentElement!),
    ).color;
    const toggle = (part: 'link' | 'colour'): void =>
      opened === part ? this.#choose(() => {}) : this.open(part);
    const rule = html`<span class="rule"></span>`;
    // A press on a button leaves the focus, and so the selection, in the slide.
    const keepFocus = (event: Event): unknown =>
      (event.target as Element).matches('input') || event.preventDefault();
    return html`<div
      class="bar"
      @mousedown=${keepFocus}
      @keydown=${(event: KeyboardEvent) => this.#onKey(event)}
    >
      <div class="row" role="toolbar" aria-label="Formatting">
        ${MARK_COMMANDS.map((command) => this.#renderCommand(command))}
        <button
          class="tool"
          aria-label="Link"
          title="Link (${keyLabel('Mod+K')})"
          aria-pressed=${formatter.has('link')}
          @click=${() => toggle('link')}
        >
          ${icon('link')}
        </button>
        ${BLOCK_COMMANDS.map((group) => [rule, ...group.map((command) => this.#renderCommand(command))])}
        ${rule}
        <button
          class="tool"
          aria-label="Colour"
          title="Colour"
          aria-expanded=${opened === 'colour'}
          @click=${() => toggle('colour')}
        >
          <span class="letter" aria-hidden="true" .style=${`--swatch:${colour}`}>A</span>
        </button>
      </div>
      ${opened === 'link' ? this.#renderLinkForm(formatter) : opened && this.#renderColours(formatter, colour)}
      ${this.#error ? html`<p class="bad" role="alert">${this.#error}</p>` : opened ? nothing : hint}
    </div>`;
  }

  override updated(): void {
    const bar = this.renderRoot.querySelector<HTMLElement>('.bar');
    if (!bar || !this.formatter) return;
    const { range, root } = this.formatter;
    const { x, y } = placeBar(
      { width: bar.offsetWidth, height: bar.offsetHeight },
      this.editor.viewport.freeArea(),
      root.getBoundingClientRect(),
      linesOf(root),
      range.getBoundingClientRect().top,
    );
    bar.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
  }
}

define('impresario-format-bar', FormatBar);
