import { css, html, LitElement, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { messageOf } from '../../deck/input-error';
import { define } from './define';
import { icon } from './icons';
import { controls } from './styles';

export interface NoticeOptions {
  readonly kind?: 'info' | 'warning' | 'error';
  /** A notice replaces an earlier one with the same id; by default, one with the same text. */
  readonly id?: string;
  /** Pressing one closes the notice. */
  readonly buttons?: readonly { readonly label: string; run(): unknown }[];
  /** Stays until it is closed, as one with buttons does anyway. */
  readonly stays?: boolean;
  /** A click on it leaves the caret where it is, so that typing goes on. */
  readonly keepsCaret?: boolean;
}

interface Notice extends NoticeOptions {
  readonly text: string;
}

const SHOWN_MS = { info: 3500, warning: 9000, error: 15_000 };
const MAX_SHOWN = 4;

/** Short messages at the foot of the canvas. */
export class Notices extends LitElement {
  static override styles = [
    controls,
    css`
      div[role] {
        display: grid;
        gap: 8px;
        justify-items: center;
      }
      .row {
        max-width: 600px;
        padding: 6px 6px 6px 12px;
        border-radius: 10px;
        background: var(--panel);
        box-shadow: var(--shadow);
        pointer-events: auto;
      }
      .mark {
        display: flex;
      }
      p {
        overflow-wrap: anywhere;
        user-select: text;
      }
    `,
  ];
  #notices: Notice[] = [];

  /** Gives the way to close it. */
  show(text: string, options: NoticeOptions = {}): () => void {
    const notice = { id: text, ...options, text };
    this.dismiss(notice.id);
    this.#notices = [...this.#notices, notice].slice(-MAX_SHOWN);
    const close = (): void => this.#drop((other) => other === notice);
    if (!notice.stays && !notice.buttons) setTimeout(close, SHOWN_MS[notice.kind ?? 'info']);
    return close;
  }

  dismiss(id: string): void {
    this.#drop((notice) => notice.id === id);
  }

  fail(error: unknown): void {
    this.show(messageOf(error), { kind: 'error' });
  }

  /** Runs something that may throw or reject, and shows what went wrong. */
  async attempt(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.fail(error);
    }
  }

  #drop(test: (notice: Notice) => boolean): void {
    this.#notices = this.#notices.filter((notice) => !test(notice));
    this.requestUpdate();
  }

  #renderNotice(notice: Notice): TemplateResult {
    const { kind = 'info', text, buttons = [] } = notice;
    const close = (): void => this.#drop((other) => other === notice);
    const press = (run: () => unknown): void => {
      close();
      void this.attempt(run);
    };
    return html`<div
      class="row"
      ?data-keeps-caret=${notice.keepsCaret}
      @mousedown=${(event: Event) => notice.keepsCaret && event.preventDefault()}
    >
      ${kind === 'info' ? '' : html`<span class="mark ${kind === 'error' ? 'bad' : 'warn'}">${icon('warning')}</span>`}
      <p class="grow">${text}</p>
      ${buttons.map(({ label, run }) => html`<button @click=${() => press(run)}>${label}</button>`)}
      <button class="tool" aria-label="Dismiss" @click=${close}>${icon('close')}</button>
    </div>`;
  }

  override render(): TemplateResult {
    // Keyed, so that a pressed button is not reused for the next notice, whose button would then have the focus.
    const notices = repeat(
      this.#notices,
      ({ id }) => id,
      (notice) => this.#renderNotice(notice),
    );
    return html`<div role="status">${notices}</div>`;
  }
}

define('impresario-notices', Notices);
