import { css, html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Signal } from '../events/signal';
import type { Rectangle } from '../view/plane';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import type { Side } from '../ui/panels';
import { controls } from '../ui/styles';
import { renderResizer, resizerStyles } from './resizer';
import { Toolbar } from './toolbar';

const SIDE_NAMES = { left: 'Left panel', right: 'Right panel', bottom: 'Bottom panel' };

function stepThroughTabs(event: KeyboardEvent): void {
  const tab = event.currentTarget as HTMLElement;
  const tabs = [...tab.parentElement!.children] as HTMLElement[];
  const at = tabs.indexOf(tab);
  const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  tabs.at(next)!.focus();
  tabs.at(next)!.click();
}

/** Lays the toolbar and the panels out around the canvas. While presenting, it is one small button. */
export class Shell extends EditorElement {
  static override styles = [
    controls,
    resizerStyles,
    css`
      .frame {
        position: absolute;
        inset: 0;
        display: grid;
        grid-template:
          'bar bar bar' auto 'left free right' minmax(0, 1fr)
          'bottom bottom bottom' auto / auto minmax(0, 1fr) auto;
      }
      .bar,
      .side {
        position: relative;
        background: var(--panel);
        box-shadow: 0 0 0 1px var(--line);
        pointer-events: auto;
      }
      .bar {
        grid-area: bar;
      }
      .side {
        display: flex;
        flex-direction: column;
        min-height: 0;
        /* Else it shares a layer with the canvas, and is painted again on every move of a drag. */
        will-change: transform;
      }
      .left {
        grid-area: left;
        width: var(--size);
      }
      .right {
        grid-area: right;
        width: var(--size);
      }
      .bottom {
        grid-area: bottom;
      }
      [role='tablist'] {
        flex: none;
        flex-wrap: wrap;
        gap: 2px 0;
        padding: 6px;
        border-bottom: 1px solid var(--line);
      }
      [role='tab'] {
        flex: auto;
        padding: 0 4px;
      }
      .content {
        flex: auto;
        min-height: 0;
        overflow: auto;
      }
      .content > * {
        display: block;
      }
      .left .content > * {
        height: 100%;
      }
      .free {
        position: relative;
        grid-area: free;
      }
      .views {
        position: absolute;
        right: 8px;
        bottom: 8px;
        gap: 1px;
        padding: 3px;
        border-radius: 9px;
        background: var(--panel);
        box-shadow:
          0 0 0 1px var(--line),
          0 2px 8px #0002;
        pointer-events: auto;
      }
      impresario-notices {
        position: absolute;
        inset: auto 12px 50px;
      }
      .return {
        position: absolute;
        top: 8px;
        right: 8px;
        background: var(--panel);
        box-shadow: var(--shadow);
        opacity: 0;
        pointer-events: auto;
        transition: opacity 0.2s;
      }
      .return:is(:hover, :focus-visible, .near) {
        opacity: 1;
      }
    `,
  ];
  readonly #toolbar = new Toolbar(this.editor);
  #showsPanels = true;
  /** The free area as it was when the panels were last hidden. */
  #areaWithPanels?: Rectangle;
  #wakeTimer = 0;

  protected override watches(): Signal[] {
    return [...super.watches(), this.editor.mode.changed, this.editor.panels.changed];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const { viewport } = this.editor;
    this.listen(
      viewport.changed,
      () => viewport.isAudienceView === this.#showsPanels && this.requestUpdate(),
    );
  }

  /** Shows the way back to the editor for a moment. */
  wake(): void {
    const button = this.renderRoot.querySelector('.return');
    button?.classList.add('near');
    clearTimeout(this.#wakeTimer);
    this.#wakeTimer = window.setTimeout(() => button?.classList.remove('near'), 1500);
  }

  freeArea(): Rectangle {
    const { left, top, right, bottom } = this.renderRoot.querySelector('.free')!.getBoundingClientRect();
    return right > left && bottom > top
      ? { left, top, right, bottom }
      : { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
  }

  areaBetweenPanels(): Rectangle {
    return (!this.#showsPanels && this.#areaWithPanels) || this.freeArea();
  }

  #renderSide(side: Side): unknown {
    const { panels, mode } = this.editor;
    const shown = panels.shownOn(side);
    if (!shown || !mode.isOpen) return nothing;
    const tabs = panels
      .on(side)
      .map(
        ({ id, label }) =>
          html`<button
            class="quiet"
            role="tab"
            aria-selected=${id === shown.id}
            @keydown=${stepThroughTabs}
            @click=${() => panels.show(id)}
          >
            ${label}
          </button>`,
      );
    return html`<section
      class="side ${side}"
      aria-label=${SIDE_NAMES[side]}
      ?hidden=${!this.#showsPanels}
      .style=${`--size:${panels.sizeOf(side)}px`}
    >
      ${tabs.length > 1 ? html`<div class="row" role="tablist">${tabs}</div>` : nothing}
      ${keyed(shown.id, html`<div class="content">${shown.element.get()}</div>`)}
      ${renderResizer(panels, side, SIDE_NAMES[side])}
    </section>`;
  }

  override render(): TemplateResult {
    const { actions, canvas, dialogs, menu, mode, notices, panels, viewport } = this.editor;
    if (this.#showsPanels && viewport.isAudienceView && this.hasUpdated)
      this.#areaWithPanels = this.freeArea();
    this.#showsPanels = !viewport.isAudienceView;
    const views = ['view-front', 'view-top', 'view-side', 'view-3d', 'fit-all', 'alone', 'audience'];
    return html`${mode.isOpen ? canvas : nothing}
      <div class="frame">
        ${mode.isOpen ? html`<div class="bar">${this.#toolbar}</div>` : nothing} ${this.#renderSide('left')}
        <div class="free">
          ${
            mode.isOpen
              ? html`<div class="row views" role="group" aria-label="Camera">
                  ${views.map((id) => this.actionButton(id))}
                </div>`
              : html`<button class="return" title="Edit (E)" @click=${() => actions.run('edit')}>
                  ${icon('edit')}Edit
                </button>`
          }
          ${mode.isOpen ? panels.floating : nothing} ${notices}
        </div>
        ${this.#renderSide('right')} ${this.#renderSide('bottom')}
      </div>
      ${panels.overlays} ${menu} ${dialogs}`;
  }
}

define('impresario-shell', Shell);
