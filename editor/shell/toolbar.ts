import { css, html, type TemplateResult } from 'lit';
import { type Menu, MENUS } from '../ui/action-registry';
import type { Signal } from '../events/signal';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';

export class Toolbar extends EditorElement {
  static override styles = [
    controls,
    css`
      :host {
        display: flex;
        gap: 6px;
        align-items: center;
        height: 44px;
        padding: 0 8px 0 12px;
        box-sizing: border-box;
      }
      .logo {
        display: flex;
        color: var(--accent-text);
      }
      .logo .icon {
        width: 20px;
        height: 20px;
      }
      .menus,
      .tools {
        gap: 1px;
      }
      .menus button {
        padding: 0 8px;
      }
      .tools {
        flex-wrap: wrap;
        height: 28px;
        overflow: hidden;
      }
      hr {
        height: 16px;
        margin: 0 5px;
        border: 0;
        border-left: 1px solid var(--line);
      }
    `,
  ];

  protected override watches(): Signal[] {
    return [...super.watches(), this.editor.settings.changed, this.editor.panels.changed];
  }

  #renderMenuButton(label: Menu): TemplateResult {
    const { actions, menu } = this.editor;
    const isOpen = menu.opened?.label === label;
    const open = (event: Event): void => {
      const opener = event.currentTarget as HTMLElement;
      const { left, bottom } = opener.getBoundingClientRect();
      const listed = actions.list(
        (action) => action.menu === label && !action.isKeyOnly && !action.isPaletteOnly,
      );
      menu.open({ label, at: { x: left, y: bottom + 6 }, actions: listed, opener });
    };
    // Once a menu is open the pointer carries it along the bar.
    const follow = (event: PointerEvent): unknown =>
      event.pointerType === 'mouse' && menu.opened?.opener && !isOpen && open(event);
    return html`<button
      class="quiet"
      aria-haspopup="menu"
      aria-expanded=${isOpen}
      @click=${open}
      @pointerenter=${follow}
    >
      ${label}
    </button>`;
  }

  override render(): TemplateResult {
    const { actions, panels } = this.editor;
    const tools = actions.list((action) => action.toolbar === 'tools');
    const menus = MENUS.filter((label) => actions.list((action) => action.menu === label).length > 0);
    return html`<span class="logo" title="Impresario">${icon('logo')}</span>
      <div class="row menus">${menus.map((label) => this.#renderMenuButton(label))}</div>
      <div class="row tools grow">
        ${tools.map((action, index) => html`${tools[index - 1]?.menu === action.menu ? '' : html`<hr />`}${this.actionButton(action)}`)}
      </div>
      ${panels.widgets}
      ${actions
        .list((action) => action.toolbar === 'end')
        .map((action) => this.actionButton(action, action.id === 'present' ? 'primary' : ''))}`;
  }
}

define('impresario-toolbar', Toolbar);
