import { css, html, type TemplateResult } from 'lit';
import { screenBox } from '../../checker/outline';
import type { Signal } from '../events/signal';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { controls } from '../ui/styles';

const MAX_MARKS = 50;

/** Outlines over parts of the deck, between the panels. They go when the selection changes. */
export class Marks extends EditorElement {
  static override properties = { coversPage: { state: true } };
  static override styles = [
    controls,
    css`
      div {
        position: absolute;
        overflow: hidden;
      }
      .cover {
        display: grid;
        place-items: center;
        background: var(--well);
        pointer-events: auto;
        cursor: progress;
      }
      i {
        position: absolute;
        outline: 2px solid var(--accent);
        box-shadow: 0 0 0 4px #fff;
      }
      i.good {
        outline-color: #1a9a4c;
      }
      i.bad {
        outline-color: #e5173f;
      }
    `,
  ];
  declare coversPage: boolean;
  #parts: readonly (Element | Text)[] = [];
  #look = '';

  protected override watches(): Signal[] {
    return [];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const { deckStore, mode, panels, selection, viewport } = this.editor;
    for (const signal of [selection.changed, deckStore.previewChanged, deckStore.changed, mode.changed]) {
      this.listen(signal, () => this.#parts.length > 0 && this.show([]));
    }
    for (const signal of [viewport.changed, panels.changed]) {
      this.listen(signal, () => this.#parts.length > 0 && this.requestUpdate());
    }
  }

  show(parts: readonly (Element | Text)[], look = ''): void {
    if (parts.length + this.#parts.length > 0) this.requestUpdate();
    this.#parts = parts.slice(0, MAX_MARKS);
    this.#look = look;
  }

  override render(): TemplateResult | undefined {
    if (!this.coversPage && this.#parts.length === 0) return undefined;
    const area = this.editor.viewport.freeArea();
    const place = (x: number, y: number, width: number, height: number): string =>
      `left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
    const outlines = this.#parts
      .map(screenBox)
      .map(
        ({ x, y, width, height }) =>
          html`<i class=${this.#look} .style=${place(x - area.left, y - area.top, width, height)}></i>`,
      );
    return html`<div
      class=${this.coversPage ? 'cover' : ''}
      .style=${place(area.left, area.top, area.right - area.left, area.bottom - area.top)}
    >
      ${this.coversPage ? 'Checking…' : outlines}
    </div>`;
  }
}

define('impresario-check-marks', Marks);
