import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import { indexOfKey, type Step } from '../../deck/model/deck';
import { clamp } from '../../deck/numbers';
import type { Signal } from '../events/signal';
import { hasMod } from '../ui/keys';
import { EditorElement } from '../core/editor-element';
import { thumbnail } from '../thumbnails/thumbnail';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';
import { face, reveal } from './framing';
import { followPress } from './list-drag';
import { reorderSlides } from './slide-edits';
import { slideListStyles } from './slide-list.styles';
import { slideTitle } from './slide-title';

const SPARE_ROWS = 4;
/** A thumbnail takes the width that the words beside it leave, within these limits. */
const THUMBNAIL_PX = { least: 64, most: 288 };
const WORDS_PX = 128;
const ROW_GAP_PX = 10;
const GRIP = 'M6 9h12M6 15h12';

/** The slides in order, to select and to drag. Only the rows in view are in the page. */
export class SlideList extends EditorElement {
  static override styles = [controls, slideListStyles];
  /** The row that the keys start from, and the one that Shift extends the selection from. */
  private cursor = 0;
  #pivot = 0;
  private dropIndex?: number;
  #followsCursor = true;
  /** Kept up to date from events. Reading them from the page would lay out the whole deck in the middle of a click. */
  #scrollTop = 0;
  #heightPx?: number;
  readonly #resizing = new ResizeObserver(([entry]) => (this.#heightPx = entry!.contentRect.height));

  private get scroller(): HTMLElement {
    return this.renderRoot.querySelector('[role=listbox]')!;
  }

  get #thumbnailPx(): number {
    const widthPx = clamp(
      this.editor.panels.sizeOf('left') - WORDS_PX,
      THUMBNAIL_PX.least,
      THUMBNAIL_PX.most,
    );
    return Math.round((widthPx * 9) / 16);
  }

  get #rowPx(): number {
    return this.#thumbnailPx + ROW_GAP_PX;
  }

  private get steps(): readonly Step[] {
    return this.editor.deckStore.deck.steps;
  }

  protected override watches(): Signal[] {
    return [...super.watches(), this.editor.panels.changed];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    // Leaving the page has scrolled it back to the top.
    [this.#scrollTop, this.#heightPx] = [0, undefined];
    const { deckStore, selection, stage, stepElements } = this.editor;
    const follow = (): void => {
      const newest = selection.keys.at(-1);
      const isOnSelected = selection.has(this.steps[this.cursor]?.key ?? -1);
      if (newest !== undefined && !isOnSelected)
        this.#pivot = this.cursor = indexOfKey(deckStore.deck, newest);
      this.#followsCursor = newest !== undefined;
    };
    follow();
    // With nothing selected, the list opens at the slide that was presented last.
    const presented = stepElements.keyOf(stage.active());
    if (selection.keys.length === 0 && presented !== undefined) {
      this.#pivot = this.cursor = indexOfKey(deckStore.deck, presented);
      this.#followsCursor = this.cursor > 0;
    }
    this.listen(selection.changed, follow);
    this.listen(deckStore.changed, follow);
  }

  #indexAt({ clientY }: MouseEvent): number {
    return Math.floor(
      (clientY - this.scroller.getBoundingClientRect().top + this.scroller.scrollTop) / this.#rowPx,
    );
  }

  #choose(index: number, how: 'alone' | 'range' | 'toggle' | 'pass'): void {
    const { selection } = this.editor;
    const { key } = this.steps[index]!;
    const pivot = how === 'range' ? this.#pivot : index;
    const range = this.steps.slice(Math.min(index, pivot), Math.max(index, pivot) + 1);
    if (how === 'toggle') selection.toggle(key);
    else if (how !== 'pass') selection.set(range.map((step) => step.key));
    [this.cursor, this.#pivot, this.#followsCursor] = [index, pivot, true];
    if (how === 'alone') reveal(this.editor, [key]);
    this.requestUpdate();
  }

  #onPress(event: PointerEvent): void {
    const index = this.#indexAt(event);
    const step = this.steps[index];
    const row = (event.target as Element).closest('[role=option]');
    if (!step || !row || event.button === 1) return;
    if (event.shiftKey || hasMod(event)) return this.#choose(index, event.shiftKey ? 'range' : 'toggle');
    const pick = (): unknown => this.editor.selection.has(step.key) || this.#choose(index, 'alone');
    // A finger scrolls the list, except on a row's grip.
    const mayScroll = event.pointerType === 'touch' && !(event.target as Element).closest('.grip');
    if (!mayScroll) pick();
    if (event.button !== 0) return;
    followPress(event, {
      scroller: this.scroller,
      rowCount: this.steps.length,
      rowPx: this.#rowPx,
      show: (dropIndex) => {
        this.dropIndex = mayScroll ? undefined : dropIndex;
        this.requestUpdate();
      },
      drop: (dropIndex) => mayScroll || this.attempt(() => reorderSlides(this.editor, dropIndex)),
      click: () => this.#choose(index, 'alone'),
    });
  }

  #onScroll(): void {
    this.#scrollTop = this.scroller.scrollTop;
    this.requestUpdate();
  }

  #onKey(event: KeyboardEvent): void {
    const { cursor, steps } = this;
    const page = Math.floor(this.scroller.clientHeight / this.#rowPx);
    const shift = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    }[event.key];
    if (event.altKey || (shift === undefined && event.key !== ' ')) return;
    event.preventDefault();
    event.stopPropagation();
    if (shift === undefined) return this.#choose(cursor, 'toggle');
    const staysFirst = Math.abs(shift) === 1 && this.editor.selection.keys.length === 0 && !hasMod(event);
    const index = clamp(cursor + (staysFirst ? 0 : shift), 0, steps.length - 1);
    this.#choose(index, event.shiftKey ? 'range' : hasMod(event) ? 'pass' : 'alone');
  }

  #onContextMenu(event: MouseEvent): void {
    event.preventDefault();
    const index = this.#indexAt(event);
    const step = this.steps[index];
    if (step && event.target !== this.scroller && !this.editor.selection.has(step.key))
      this.#choose(index, 'alone');
    this.editor.menu.openAt({ x: event.clientX, y: event.clientY });
  }

  #onDoubleClick(event: MouseEvent): void {
    const step = this.steps[this.#indexAt(event)];
    if (step) face(this.editor, step.key);
  }

  /** All that a row is drawn from, so that a click draws only the rows that it changes. */
  #rowState(index: number): unknown[] {
    const { deckStore, selection } = this.editor;
    return [deckStore.deck, index, this.#rowPx, index === this.cursor, selection.has(this.steps[index]!.key)];
  }

  #renderRow(index: number): TemplateResult {
    const { selection } = this.editor;
    const step = this.steps[index]!;
    const title = slideTitle(this.editor, step);
    return html`<div
      role="option"
      id="row-${index}"
      class="row ${index === this.cursor ? 'cursor' : ''}"
      .style=${`top:${index * this.#rowPx}px`}
      title=${step.lock ?? title}
      aria-selected=${selection.has(step.key)}
      aria-posinset=${index + 1}
      aria-setsize=${this.steps.length}
    >
      ${thumbnail(this.editor, step.key)}
      <div class="grow">
        <div class="title ${title ? '' : 'muted'}">
          <span class="number muted">${index + 1}</span> ${title || 'No text'}
        </div>
        <small class="clip muted">#${step.id}</small>
      </div>
      <span class="grip muted ${step.lock ? 'locked' : ''}">${icon(step.lock ? 'lock' : GRIP)}</span>
    </div>`;
  }

  override render(): TemplateResult {
    const count = this.steps.length;
    this.cursor = clamp(this.cursor, 0, count - 1);
    const first = clamp(Math.floor(this.#scrollTop / this.#rowPx) - SPARE_ROWS, 0, count - 1);
    const end = Math.min(first + Math.ceil(innerHeight / this.#rowPx) + 2 * SPARE_ROWS, count);
    const indexes = Array.from({ length: end - first }, (_, at) => first + at);
    // Screen readers name the row at the cursor, even when it is scrolled away.
    if (!indexes.includes(this.cursor)) indexes[this.cursor < first ? 'unshift' : 'push'](this.cursor);
    const { dropIndex } = this;
    return html`<div
      class="frame"
      .style=${`--thumbnail:${this.#thumbnailPx}px;--row:${this.#rowPx}px;--lines:${Math.floor(this.#thumbnailPx / 15) - 1}`}
    >
      <div class="row head">
        <h2 class="grow">Slides<span class="muted"> ${count}</span></h2>
        ${['duplicate', 'delete', 'add-slide'].map((id) => this.actionButton(id))}
      </div>
      <div
        role="listbox"
        class=${dropIndex === undefined ? '' : 'dragging'}
        tabindex="0"
        aria-label="Slides"
        aria-multiselectable="true"
        aria-activedescendant="row-${this.cursor}"
        @scroll=${this.#onScroll}
        @pointerdown=${this.#onPress}
        @keydown=${this.#onKey}
        @contextmenu=${this.#onContextMenu}
        @dblclick=${this.#onDoubleClick}
      >
        <div .style=${`height:${count * this.#rowPx + 1}px`}></div>
        ${repeat(
          indexes,
          (index) => this.steps[index]!.key,
          (index) => guard(this.#rowState(index), () => this.#renderRow(index)),
        )}
        ${dropIndex === undefined ? nothing : html`<div class="drop" .style=${`top:${Math.max(dropIndex * this.#rowPx - 1, 0)}px`}></div>`}
      </div>
    </div>`;
  }

  override firstUpdated(): void {
    this.#resizing.observe(this.scroller);
  }

  override updated(): void {
    if (!this.#followsCursor) return;
    this.#followsCursor = false;
    const { scroller, cursor } = this;
    const heightPx = (this.#heightPx ||= scroller.clientHeight);
    const wanted = clamp(this.#scrollTop, (cursor + 1) * this.#rowPx - heightPx, cursor * this.#rowPx);
    if (wanted !== this.#scrollTop) scroller.scrollTop = this.#scrollTop = wanted;
  }
}

define('impresario-slide-list', SlideList);
