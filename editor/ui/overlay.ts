import { css, html, LitElement, type TemplateResult } from 'lit';
import { define } from './define';
import { theme } from './styles';

/** Events that impress.js and decks listen for on `document`. */
export const DECK_EVENTS = ['click', 'dblclick', 'contextmenu', 'mousedown', 'mouseup', 'wheel'].concat([
  'touchstart',
  'touchmove',
  'touchend',
  'touchcancel',
]);

/** `<impresario-editor>`: the one element that the editor adds to the page, out of reach of the deck's CSS. */
export class Overlay extends LitElement {
  static override properties = { content: { attribute: false }, look: { attribute: false } };
  static override styles = [
    theme,
    css`
      :host {
        all: initial !important;
        display: var(--impresario-display, block) !important;
        position: fixed !important;
        inset: 0 !important;
        z-index: 2147483647 !important;
        pointer-events: none !important;
      }
      :host::before,
      :host::after {
        display: none !important;
      }
      .theme {
        position: absolute;
        inset: 0;
      }
      impresario-notices {
        position: absolute;
        inset: auto 16px 24px;
      }
      @media print {
        .theme {
          display: none;
        }
      }
    `,
  ];
  declare content: HTMLElement;
  declare look: string;

  constructor() {
    super();
    this.look = 'system';
    for (const type of DECK_EVENTS)
      this.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  }

  override render(): TemplateResult {
    return html`<div class="theme ${this.look}" lang="en" role="region" aria-label="Impresario">
      ${this.content}
    </div>`;
  }
}

define('impresario-editor', Overlay);

/** Puts the overlay beside the body, where no transform or clipping of the deck's applies. */
export function mountOverlay(content: HTMLElement): Overlay {
  const overlay = document.querySelector<Overlay>('impresario-editor') ?? new Overlay();
  overlay.content = content;
  return document.documentElement.appendChild(overlay);
}
