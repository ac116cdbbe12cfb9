import { css, html, LitElement, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { clamp } from '../../deck/numbers';
import type { Editor } from '../core/editor';
import { thumbnail } from '../thumbnails/thumbnail';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { matches } from '../ui/keys';
import { controls } from '../ui/styles';
import { actionEntries, type Entry, slideEntries } from './entries';
import { type Found, Search } from './search';

const MAX_ROWS = 150;
const PAGE_ROWS = 8;

/** A field over a list of the actions and slides that match what is typed. */
export class Palette extends LitElement {
  static override styles = [
    controls,
    css`
      label {
        gap: 10px;
        padding: 0 14px;
        border-bottom: 1px solid var(--line);
        color: var(--muted);
      }
      label input[role] {
        height: 46px;
        padding: 0;
        outline: 0;
        background: none;
        color: var(--text);
        font-size: 14px;
      }
      [role='listbox'] {
        max-height: min(400px, 60vh);
        padding: 6px;
        overflow: hidden auto;
        scroll-padding: 6px;
      }
      [role='option'] {
        gap: 10px;
        min-height: 32px;
        padding: 4px 8px;
        border-radius: 7px;
        cursor: pointer;
      }
      [aria-selected='true'] {
        background: var(--accent-wash);
      }
      [aria-disabled='true'] {
        opacity: 0.55;
        cursor: default;
      }
      .mark {
        display: flex;
        width: 16px;
      }
      impresario-thumbnail {
        flex: none;
        width: 72px;
        border-radius: 3px;
        box-shadow: 0 0 0 1px var(--line);
      }
      kbd {
        padding: 1px 6px;
        border-radius: 4px;
        box-shadow: inset 0 0 0 1px var(--line);
      }
      p:not(:empty) {
        padding: 12px 14px;
      }
    `,
  ];
  readonly #slides: Entry[];
  readonly #search: Search<Entry>;
  private found: Found<Entry>[];
  private cursor = 0;

  /** `close` gets the chosen entry, if any, and what was typed. */
  constructor(
    private readonly editor: Editor,
    private readonly close: (chosen?: Entry, query?: string) => void,
  ) {
    super();
    this.#slides = slideEntries(editor);
    this.#search = new Search([...actionEntries(editor), ...this.#slides]);
    this.found = this.#search.find('');
  }

  /** At once, so that no key that follows the shortcut is lost. */
  override focus(): void {
    this.performUpdate();
    this.renderRoot.querySelector('input')!.focus();
  }

  #onInput(event: Event): void {
    const query = (event.target as HTMLInputElement).value;
    const numbered =
      this.#slides[Number(/^\s*(?:go\s*to\s*)?(?:(?:slide|step|page)\s*)?(\d+)\s*$/i.exec(query)?.[1]) - 1];
    let found = this.#search.find(query);
    // "rotate 45" leads to the field that takes the number.
    if (found.length === 0 && !numbered && /^\D+\s-?\d/.test(query))
      found = this.#search.find(query.replace(/\s-?\d.*/, '')).filter(({ item }) => item.name.endsWith('…'));
    const others = found.filter(({ item }) => item !== numbered);
    this.found = numbered ? [{ item: numbered }, ...others] : others;
    // A command that was named but cannot be done now keeps the cursor, so that Enter runs no other in its place.
    const meant = this.rows.findIndex(({ item, isExact }) => item.isEnabled || isExact);
    this.#moveTo(Math.max(0, meant), true);
  }

  private get rows(): Found<Entry>[] {
    return this.found.slice(0, MAX_ROWS);
  }

  #moveTo(index: number, scrolls: boolean): void {
    this.cursor = index;
    this.requestUpdate();
    if (!scrolls) return;
    this.performUpdate();
    this.renderRoot.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
  }

  #choose(entry: Entry | undefined): void {
    if (entry?.isEnabled) this.close(entry, this.renderRoot.querySelector('input')!.value);
  }

  #onKey(event: KeyboardEvent): void {
    const { cursor, rows } = this;
    const count = rows.length || 1;
    const next = {
      ArrowDown: (cursor + 1) % count,
      ArrowUp: (cursor + count - 1) % count,
      PageDown: cursor + PAGE_ROWS,
      PageUp: cursor - PAGE_ROWS,
    }[event.key];
    if (event.isComposing) return;
    if (next !== undefined) this.#moveTo(clamp(next, 0, count - 1), true);
    else if (event.key === 'Enter') this.#choose(rows[cursor]?.item);
    else if (matches('Mod+K', event)) this.close();
    else return;
    event.preventDefault();
  }

  #renderRow({ item, excerpt }: Found<Entry>, index: number): TemplateResult {
    const { slide } = item;
    const content = slide
      ? html`${thumbnail(this.editor, slide.key)}
          <div class="grow">
            <div class="clip"><b class="muted">${slide.number}</b> ${item.name}</div>
            <div class="clip muted">${excerpt ?? item.detail}</div>
          </div>`
      : html`<span class="mark muted">${item.icon ? icon(item.icon) : nothing}</span>
          <span class="grow clip">${item.name}</span>
          ${item.keys ? html`<kbd>${item.keys}</kbd>` : nothing} <span class="muted">${item.detail}</span>`;
    return html`<div
      role="option"
      id="found-${index}"
      class="row"
      aria-selected=${index === this.cursor}
      aria-disabled=${!item.isEnabled}
      @pointermove=${() => index !== this.cursor && this.#moveTo(index, false)}
      @click=${() => this.#choose(item)}
    >
      ${content}
    </div>`;
  }

  override render(): TemplateResult {
    const { rows, found } = this;
    const more =
      found.length > rows.length ? `${found.length - rows.length} more. Type to narrow them down.` : '';
    return html`<label class="row">
        ${icon('search')}
        <input
          class="grow"
          role="combobox"
          aria-label="Find an action or a slide"
          placeholder="Find an action, or a slide by its words or number"
          aria-controls="found"
          aria-autocomplete="list"
          aria-expanded=${rows.length > 0}
          aria-activedescendant=${rows.length > 0 ? `found-${this.cursor}` : nothing}
          autocomplete="off"
          spellcheck="false"
          @input=${this.#onInput}
          @keydown=${this.#onKey}
        />
      </label>
      <div
        id="found"
        role="listbox"
        aria-label="Results"
        ?hidden=${rows.length === 0}
        @mousedown=${(event: Event) => event.preventDefault()}
      >
        ${repeat(
          rows,
          ({ item }) => item,
          (row, index) => this.#renderRow(row, index),
        )}
      </div>
      <p class="muted" role="status">
        ${rows.length === 0 ? 'No action or slide has these words.' : more || nothing}
      </p>`;
  }
}

define('impresario-palette', Palette);
