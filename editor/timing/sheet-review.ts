import { css, html, LitElement, nothing, type TemplateResult } from 'lit';
import { counted } from '../../deck/counted';
import {
  type Difference,
  differencesOf,
  onlyParts,
  type SheetPart,
} from '../../deck/timing/cue-sheet/differences';
import type { SheetValues } from '../../deck/timing/cue-sheet/read';
import type { Timeline, TimingDeck } from '../../deck/timing/timeline';
import { define } from '../ui/define';
import { controls } from '../ui/styles';

const LABELS: Record<SheetPart, string> = {
  times: 'Times',
  positions: 'Positions',
  attributes: 'Other attributes',
};
const PARTS = Object.keys(LABELS) as SheetPart[];
/** A deck may have 20,000 slides. */
const MAX_ROWS = 200;

/** Shows what a cue sheet would change, and lets the author choose which parts of it to apply. */
export class SheetReview extends LitElement {
  static override styles = [
    controls,
    css`
      :host,
      section {
        display: grid;
        gap: 6px;
        min-width: 0;
      }
      :host {
        gap: 14px;
      }
      .changes {
        max-height: 150px;
        overflow: auto;
      }
      table {
        width: 100%;
        border-collapse: collapse;
        table-layout: fixed;
        font-variant-numeric: tabular-nums;
      }
      th,
      td {
        padding: 3px 4px;
        border-bottom: 1px solid var(--line);
        font-weight: normal;
        text-align: right;
      }
      tr > :nth-child(-n + 2) {
        text-align: left;
      }
      tr > :first-child {
        width: 38%;
      }
    `,
  ];
  #values: SheetValues;
  #differences: Record<SheetPart, Difference[]>;
  readonly #ticked = new Set<SheetPart>();

  constructor(
    values: SheetValues,
    private readonly deck: TimingDeck,
    private readonly timeline: Timeline,
    private readonly titleOf: (stepIndex: number) => string,
  ) {
    super();
    this.#values = values;
    this.#differences = differencesOf(values, deck, timeline);
    // A position that differs may be one that the author has changed in the editor since the sheet was written.
    // So where the sheet has times to give, they alone are ticked.
    this.#ticked.add(this.parts[0] ?? 'times');
  }

  /** Those in which the sheet differs from the deck. */
  get parts(): SheetPart[] {
    const hasChoice = Boolean(this.#values.timeChoice);
    return PARTS.filter((part) => this.#differences[part].length > 0 || (part === 'times' && hasChoice));
  }

  /** What the author has chosen to apply. */
  get chosen(): SheetValues {
    return onlyParts(this.#values, this.#ticked);
  }

  #renderTimeChoice(): TemplateResult | typeof nothing {
    const { timeChoice } = this.#values;
    if (!timeChoice) return nothing;
    const option = (label: string, durationsMs: SheetValues['durationsMs']): TemplateResult => {
      const choose = (): void => {
        this.#values = { ...this.#values, durationsMs };
        this.#differences = differencesOf(this.#values, this.deck, this.timeline);
        this.requestUpdate();
      };
      const isChosen = this.#values.durationsMs === durationsMs;
      return html`<label class="row"
        ><input type="radio" name="times" .checked=${isChosen} @change=${choose} />${label}</label
      >`;
    };
    return html`<p class="warn">In ${timeChoice.reason}.</p>
      <div class="row" role="radiogroup" aria-label="Take the times from">
        Take the times from ${option(`the ${timeChoice.column}s`, timeChoice.byMoments)}
        ${option('the durations', timeChoice.byDurations)}
      </div>`;
  }

  #renderTable(part: SheetPart): TemplateResult {
    const differences = this.#differences[part];
    const rows = differences.slice(0, MAX_ROWS).map(
      ({ stepIndex, name, now, wanted }) =>
        html`<tr>
          <td class="clip"><b>${stepIndex + 1}</b> ${this.titleOf(stepIndex)}</td>
          <td class="clip muted" title=${name}>${name}</td>
          <td class="clip muted" title=${now}>${now || 'none'}</td>
          <td class="clip" title=${wanted}>${wanted || 'none'}</td>
        </tr>`,
    );
    return html`<div
      class="changes"
      tabindex="0"
      role="region"
      aria-label="Changes to ${LABELS[part].toLowerCase()}"
    >
      <table>
        <tr class="muted">
          <th>Slide</th>
          <th>Column</th>
          <th>Now</th>
          <th>In the sheet</th>
        </tr>
        ${rows}
      </table>
      ${differences.length > MAX_ROWS ? html`<p class="muted">And ${differences.length - MAX_ROWS} more.</p>` : nothing}
    </div>`;
  }

  #renderPart(part: SheetPart): TemplateResult {
    const slideCount = new Set(this.#differences[part].map(({ stepIndex }) => stepIndex)).size;
    const toggle = (): unknown => this.#ticked.delete(part) || this.#ticked.add(part);
    return html`<section>
      <label class="row">
        <input type="checkbox" .checked=${this.#ticked.has(part)} @change=${toggle} />
        <span><b>${LABELS[part]}</b> of ${counted(slideCount, 'slide')}</span>
      </label>
      ${part === 'times' ? this.#renderTimeChoice() : nothing}
      ${part === 'positions' ? html`<p class="muted">A slide that you have moved since the sheet was written would go back.</p>` : nothing}
      ${slideCount > 0 ? this.#renderTable(part) : nothing}
    </section>`;
  }

  override render(): TemplateResult {
    return html`${this.parts.map((part) => this.#renderPart(part))}`;
  }
}

define('impresario-sheet-review', SheetReview);
