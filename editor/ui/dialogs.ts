import { css, type CSSResult, html, LitElement, render, type TemplateResult } from 'lit';
import { define } from './define';
import { icon } from './icons';
import { controls } from './styles';

export interface DialogOptions<Answer> {
  readonly title: string;
  /** Text, a template, or an element with styles and state of its own. */
  readonly body: string | TemplateResult | HTMLElement;
  /** Rules for a template's classes, beyond the shared ones. */
  readonly styles?: CSSResult;
  /** The last is the main one, which Enter in a field presses. */
  readonly buttons?: readonly { readonly label: string; readonly answer: Answer }[];
  readonly isWide?: boolean;
  /** Closes the dialog with no answer. */
  readonly signal?: AbortSignal;
}

/** Modal dialogs. */
export class Dialogs extends LitElement {
  static override styles = [
    controls,
    css`
      dialog {
        width: min(440px, 100vw - 32px);
        max-height: calc(100vh - 48px);
        padding: 0;
        border: 0;
        border-radius: 12px;
        background: var(--panel);
        box-shadow: var(--shadow);
        color: inherit;
        pointer-events: auto;
      }
      dialog.wide {
        width: min(960px, 100vw - 32px);
      }
      dialog.bare {
        width: min(560px, 100vw - 32px);
        margin-top: min(12vh, 96px);
      }
      ::backdrop {
        background: #0006;
      }
      .bare::backdrop {
        background: #0003;
      }
      form {
        display: flex;
        flex-direction: column;
        gap: 12px;
        max-height: inherit;
        padding: 14px 16px 16px;
      }
      h2 {
        font-size: 14px;
      }
      .body {
        display: grid;
        gap: 10px;
        overflow: auto;
      }
      .answers {
        flex-flow: row-reverse wrap;
      }
    `,
  ];

  get isOpen(): boolean {
    return Boolean(this.shadowRoot?.querySelector('dialog'));
  }

  /** Shows an element with no title or buttons, until Esc or a click beside it. Gives the way to close it at once. */
  popUp(label: string, content: HTMLElement): () => void {
    const dialog = this.renderRoot.appendChild(document.createElement('dialog'));
    const close = (): void => {
      dialog.close();
      dialog.remove();
    };
    Object.assign(dialog, { className: 'bare', ariaLabel: label });
    dialog.addEventListener('cancel', close);
    dialog.addEventListener('close', close);
    dialog.addEventListener('click', ({ target }) => target === dialog && close());
    dialog.append(content);
    dialog.showModal();
    content.focus();
    return close;
  }

  /** Gives the pressed button's answer, or `undefined` for Esc. `fields` holds the named fields of a template. */
  ask<Answer>(options: DialogOptions<Answer>): Promise<{ answer?: Answer; fields: FormData }> {
    const { title, body, styles, buttons = [], isWide, signal } = options;
    const dialog = this.renderRoot.appendChild(document.createElement('dialog'));
    dialog.className = isWide ? 'wide' : '';
    dialog.ariaLabel = title;
    const answers = buttons.map(
      ({ label }, index) =>
        html`<button class=${index === buttons.length - 1 ? 'primary' : ''} value=${index}>${label}</button>`,
    );
    render(
      html`<form method="dialog">
        <div class="row">
          <h2 class="grow">${title}</h2>
          <button type="button" class="tool" aria-label="Close" @click=${() => dialog.close()}>
            ${icon('close')}
          </button>
        </div>
        <div class="body" tabindex=${isWide ? 0 : -1}>${body}</div>
        <div class="row answers" ?hidden=${buttons.length === 0}>${answers.reverse()}</div>
      </form>`,
      dialog,
    );
    const sheets = this.shadowRoot!.adoptedStyleSheets;
    const sheet = styles?.styleSheet;
    if (sheet) sheets.push(sheet);
    dialog.showModal();
    dialog.querySelector<HTMLElement>('.body :is(input, textarea, select), .answers button')?.focus();
    signal?.addEventListener('abort', () => dialog.close());
    return new Promise((resolve) => {
      dialog.addEventListener('close', () => {
        const fields = new FormData(dialog.querySelector('form')!);
        dialog.remove();
        if (sheet) sheets.splice(sheets.lastIndexOf(sheet), 1);
        resolve({ answer: buttons[parseInt(dialog.returnValue)]?.answer, fields });
      });
    });
  }
}

define('impresario-dialogs', Dialogs);
