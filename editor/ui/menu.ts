import { css, html, nothing, type TemplateResult } from 'lit';
import { keyLabel } from './keys';
import type { Action } from './action-registry';
import type { Signal } from '../events/signal';
import type { Point } from '../view/plane';
import { type ElementParts, OverlayElement } from './overlay-element';
import { define } from './define';
import { icon } from './icons';
import { controls } from './styles';

interface MenuParts extends ElementParts {
  /** Gets the focus when the menu closes. */
  readonly canvas: HTMLElement;
}

interface Opened {
  readonly label: string;
  readonly at: Point;
  readonly actions: readonly Action[];
  /** The button that it hangs from, which gets the focus back after Esc. */
  readonly opener?: HTMLElement;
}

const EDGE_PX = 6;

const sectionOf = (action: Action): string => action.menu + Math.floor(action.order / 100);

/** The one menu that is open, from the toolbar or at the pointer. */
export class Menu extends OverlayElement<MenuParts> {
  static override styles = [
    controls,
    css`
      [role='menu'] {
        position: fixed;
        min-width: 220px;
        max-width: 360px;
        max-height: calc(100vh - 56px);
        padding: 4px;
        overflow: auto;
        border-radius: 10px;
        background: var(--panel);
        box-shadow: var(--shadow);
        outline: 0;
        pointer-events: auto;
      }
      button {
        display: flex;
        width: 100%;
        height: 26px;
        gap: 8px;
        text-align: left;
      }
      button:focus-visible {
        background: var(--hover);
      }
      .mark {
        display: flex;
        width: 16px;
        color: var(--muted);
      }
      kbd {
        margin-left: 16px;
      }
      hr {
        margin: 4px 6px;
        border: 0;
        border-top: 1px solid var(--line);
      }
    `,
  ];
  opened?: Opened;

  protected override watches(): Signal[] {
    return [];
  }

  open(opened: Opened): void {
    this.opened = opened;
    this.requestUpdate();
    this.editor.actions.changed.emit();
  }

  /** Opens the context menu, with `first` above the registry's actions. */
  openAt(at: Point, first: readonly Action[] = []): void {
    const offered = this.editor.actions.list(
      (action) => action.inContextMenu && action.isEnabled?.() !== false,
    );
    this.open({ label: 'Actions', at, actions: [...first, ...offered] });
  }

  close(): void {
    if (!this.opened) return;
    this.opened = undefined;
    this.requestUpdate();
    this.editor.actions.changed.emit();
  }

  #choose(action: Action): void {
    this.close();
    this.editor.canvas.focus();
    void this.editor.actions.run(action);
  }

  #onKey(event: KeyboardEvent): void {
    const items = [...this.renderRoot.querySelectorAll<HTMLElement>('button:enabled')];
    const at = items.indexOf(this.shadowRoot!.activeElement as HTMLElement);
    const next = { ArrowDown: at + 1, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 }[event.key];
    const { opener } = this.opened!;
    const neighbour = { ArrowLeft: opener?.previousElementSibling, ArrowRight: opener?.nextElementSibling }[
      event.key
    ];
    event.stopPropagation();
    if (event.key === 'Enter' || event.key === ' ') return;
    event.preventDefault();
    if (next !== undefined) items.at(next % items.length)?.focus();
    else if (neighbour instanceof HTMLElement) neighbour.click();
    else if (event.key === 'Escape' || event.key === 'Tab') {
      this.close();
      (opener ?? this.editor.canvas).focus();
    }
  }

  #renderItem(action: Action, before?: Action): TemplateResult {
    const checked = action.isChecked?.();
    const mark = checked === undefined ? action.icon : checked && 'check';
    return html`${before && sectionOf(before) !== sectionOf(action) ? html`<hr />` : ''}<button
        class="quiet"
        role=${checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
        aria-checked=${checked ?? nothing}
        ?disabled=${action.isEnabled?.() === false}
        @click=${() => this.#choose(action)}
      >
        <span class="mark">${mark ? icon(mark) : ''}</span><span class="grow clip">${action.label}</span>
        <kbd aria-hidden="true">${action.keys?.[0] ? keyLabel(action.keys[0]) : ''}</kbd>
      </button>`;
  }

  override render(): TemplateResult | typeof nothing {
    if (!this.opened) return nothing;
    const { label, actions } = this.opened;
    return html`<div role="menu" aria-label=${label} tabindex="-1" @keydown=${this.#onKey}>
      ${actions.map((action, index) => this.#renderItem(action, actions[index - 1]))}
    </div>`;
  }

  override updated(): void {
    const menu = this.renderRoot.querySelector<HTMLElement>('[role=menu]');
    if (!menu || !this.opened) return;
    const { x, y } = this.opened.at;
    menu.style.left = `${Math.max(EDGE_PX, Math.min(x, innerWidth - menu.offsetWidth - EDGE_PX))}px`;
    menu.style.top = `${Math.max(EDGE_PX, Math.min(y, innerHeight - menu.offsetHeight - EDGE_PX))}px`;
    menu.focus();
  }
}

define('impresario-menu', Menu);
