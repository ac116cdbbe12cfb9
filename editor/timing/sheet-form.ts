import { css, html, LitElement, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { type Column, COLUMNS, type Separator, SEPARATORS } from '../../deck/timing/cue-sheet/columns';
import type { SheetFormat } from '../../deck/timing/cue-sheet/write';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';

const PREVIEW_ROWS = 12;

/** The choices for a cue sheet, beside its first rows. They last from one export to the next. */
export class SheetForm extends LitElement {
  static override styles = [
    controls,
    css`
      :host {
        display: grid;
        grid-template-columns: 190px minmax(0, 1fr);
        gap: 20px;
      }
      .options {
        display: grid;
        grid-template-rows: auto 1fr;
        gap: 10px;
      }
      .options > .row {
        flex-wrap: wrap;
        gap: 6px 16px;
      }
      pre {
        margin: 0;
        padding: 10px;
        overflow: auto;
        border-radius: 8px;
        background: var(--well);
        line-height: 1.8;
        user-select: text;
      }
    `,
  ];
  format: Required<SheetFormat> = { columns: COLUMNS, separator: ',', header: true, decimalComma: false };
  #order: Column[] = [...COLUMNS];

  constructor(readonly sheetText: (format: SheetFormat) => string) {
    super();
  }

  #choose(change: SheetFormat): void {
    const { columns, ...rest } = { ...this.format, ...change };
    this.format = { ...rest, columns: this.#order.filter((column) => columns.includes(column)) };
    this.requestUpdate();
  }

  async #shift(from: number, by: number, button: HTMLElement): Promise<void> {
    const to = (from + by + this.#order.length) % this.#order.length;
    this.#order.splice(to, 0, ...this.#order.splice(from, 1));
    this.#choose({});
    await this.updateComplete;
    button.focus();
  }

  #renderColumn(column: Column, index: number): TemplateResult {
    const { columns } = this.format;
    const isOn = columns.includes(column);
    const toggle = (): void =>
      this.#choose({ columns: isOn ? columns.filter((other) => other !== column) : [...columns, column] });
    const arrow = (way: string, by: number, path: `M${string}`): TemplateResult =>
      html`<button
        class="tool"
        aria-label="Move ${column} ${way}"
        @click=${(event: Event) => this.#shift(index, by, event.currentTarget as HTMLElement)}
      >
        ${icon(path)}
      </button>`;
    return html`<div class="row">
      <label class="row grow"
        ><input
          type="checkbox"
          .checked=${isOn}
          ?disabled=${isOn && columns.length === 1}
          @change=${toggle}
        />${column}</label
      >
      ${arrow('earlier', -1, 'M7 14l5-5 5 5')}${arrow('later', 1, 'M7 10l5 5 5-5')}
    </div>`;
  }

  override render(): TemplateResult {
    const { format } = this;
    const check = (name: 'header' | 'decimalComma', label: string): TemplateResult =>
      html`<label class="row"
        ><input
          type="checkbox"
          .checked=${format[name]}
          @change=${() => this.#choose({ [name]: !format[name] })}
        />${label}</label
      >`;
    const onSeparator = (event: Event): void =>
      this.#choose({ separator: (event.target as HTMLSelectElement).value as Separator });
    const preview = this.sheetText(format).slice(1).split('\r\n', PREVIEW_ROWS).join('\n');
    return html`<div role="group" aria-label="Columns">
        ${repeat(this.#order, String, (column, index) => this.#renderColumn(column, index))}
      </div>
      <div class="options">
        <div class="row">
          <label class="row"
            >Separator
            <select @change=${onSeparator}>
              ${Object.entries(SEPARATORS).map(([name, value]) => html`<option value=${value}>${name}</option>`)}
            </select>
          </label>
          ${check('header', 'Header row')} ${check('decimalComma', 'Decimal commas')}
        </div>
        <pre role="region" tabindex="0" aria-label="Preview">${preview}</pre>
      </div>`;
  }
}

define('impresario-sheet-form', SheetForm);
