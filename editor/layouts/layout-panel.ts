import { css, html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Poses, Step } from '../../deck/model/deck';
import { whyImmovable } from '../../deck/model/follow';
import { arrangeable, arrangedPoses } from '../../deck/layouts/arrange';
import { type Setting, type SettingName, SETTINGS, type Settings } from '../../deck/layouts/layout';
import { type LayoutName, LAYOUTS } from '../../deck/layouts/layouts';
import { clamp } from '../../deck/numbers';
import { realSizes } from '../slides/framing';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { type Icon, icon } from '../ui/icons';
import { controls } from '../ui/styles';
import type { EditorCamera } from '../view/projection';
import { FRONT } from '../view/viewport';

const ICONS: Record<LayoutName, Icon> = {
  row: 'M1 10h6v5H1zM9 10h6v5H9zM17 10h6v5h-6z',
  column: 'M8 2h8v5H8zM8 9.5h8v5H8zM8 17h8v5H8z',
  grid: 'M3 5h8v6H3zM13 5h8v6h-8zM3 13h8v6H3zM13 13h8v6h-8z',
  circle:
    'M9 2h6v4H9zM9 18h6v4H9zM2 9h4v6H2zM18 9h4v6h-4zM17 4.5l2.5 2.5M7 4.5 4.5 7M17 19.5l2.5-2.5M7 19.5 4.5 17',
  spiral: 'M11 12a2 2 0 0 1 4 0 4 4 0 0 1-8 0 6 6 0 0 1 12 0 8 8 0 0 1-16 0c0-4 2-7 5-9',
  carousel: 'M8 10h8v8H8zM5.5 10 2 8v7l3.5 3zM18.5 10 22 8v7l-3.5 3zM5 5.5c4-2 10-2 14 0',
  cube: 'cube',
  'zoom-in': 'M2 4h20v16H2zM11 11h9v7h-9zM16 15h2v1h-2z',
  book: 'M12 7v13M12 7 3 5v13l9 2 9-2V5l-3 .7M12 7l6-4v13l-6 4',
};
const IN_DEPTH: readonly LayoutName[] = ['carousel', 'cube', 'book'];
const FROM_ABOVE = { rotateX: 22, rotateY: 28, rotateZ: 0, rotateOrder: 'yxz', isFlat: false };
/** Sliders end here. Larger lengths and counts can be typed. */
const SLIDER_MAX = { px: 1000, '°': 360, '': 20 };

/** Previews a layout on the canvas while its settings change, until it is applied or dropped. */
export class LayoutPanel extends EditorElement {
  static override styles = [
    controls,
    css`
      .tiles {
        display: grid;
        grid-template-columns: repeat(3, 1fr);
        gap: 4px;
      }
      .tiles button {
        flex-direction: column;
        gap: 2px;
        height: 54px;
        padding: 0;
      }
      .tiles .icon {
        width: 24px;
        height: 24px;
        stroke-width: 1.4;
      }
      .name {
        width: 54px;
      }
      input[type='range'] {
        width: 0;
      }
      input[type='number'] {
        width: 62px;
      }
      .answers {
        position: sticky;
        bottom: 0;
        background: var(--panel);
      }
    `,
  ];
  private layout?: LayoutName;
  #settings: Partial<Settings> = {};
  private poses?: Poses;
  private objection: string | null = null;
  #cameraBefore?: EditorCamera;

  /** The selection in the deck's order, if it is more than one slide. */
  private get selected(): Step[] | undefined {
    const { deckStore, selection } = this.editor;
    return selection.keys.length > 1
      ? deckStore.deck.steps.filter(({ key }) => selection.has(key))
      : undefined;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const { deckStore, selection } = this.editor;
    this.listen(selection.changed, () => this.layout && this.#preview(false));
    // A gesture or any edit takes the preview over, which ends this one.
    this.listen(deckStore.previewChanged, () => this.poses && this.#forget());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    if (this.layout) this.cancel();
  }

  get isPreviewing(): boolean {
    return this.layout !== undefined;
  }

  cancel(): void {
    if (this.#cameraBefore) this.editor.viewport.flyTo(this.#cameraBefore);
    this.#forget();
    this.editor.deckStore.preview(null);
  }

  #forget(): void {
    this.layout = this.poses = this.#cameraBefore = undefined;
    this.objection = null;
    this.requestUpdate();
  }

  #preview(movesCamera = true): void {
    const { deckStore, scene, settings, viewport } = this.editor;
    const { deck } = deckStore;
    const layout = this.layout!;
    const steps = this.selected;
    const movable = steps ?? arrangeable(deck, realSizes(this.editor));
    const keys = (movable.length > 0 ? movable : deck.steps).map(({ key }) => key);
    this.objection = whyImmovable(deck, keys, settings.values.laterFollow);
    this.poses = undefined;
    const poses = this.objection
      ? undefined
      : arrangedPoses(deck, { layout, settings: this.#settings, steps }, realSizes(this.editor));
    deckStore.preview(poses ?? null);
    this.poses = poses;
    this.#cameraBefore ??= viewport.camera;
    const look = IN_DEPTH.includes(layout) ? FROM_ABOVE : FRONT;
    if (poses && movesCamera) viewport.flyTo(viewport.fitting(scene.corners(steps && keys), look));
    this.requestUpdate();
  }

  #choose(layout: LayoutName): void {
    this.layout = layout;
    this.attempt(() => this.#preview());
  }

  #change(name: SettingName, value: number | boolean): void {
    this.#settings = { ...this.#settings, [name]: value };
    this.attempt(() => this.#preview());
  }

  #apply(): void {
    const { layout, poses } = this;
    this.attempt(() => this.editor.deckStore.move(`${LAYOUTS[layout!].label} layout`, poses!));
    this.editor.canvas.focus();
  }

  #renderSetting(name: SettingName): TemplateResult {
    const setting: Setting = SETTINGS[name];
    const value = this.#settings[name] ?? setting.initial;
    if (!('min' in setting)) {
      const toggle = (): void => this.#change(name, !value);
      return html`<label class="row" title=${setting.help}
        ><input type="checkbox" .checked=${live(value)} @change=${toggle} />${setting.label}</label
      >`;
    }
    const { label, help, min, max, unit = '' } = setting;
    const onInput = ({ target, type }: Event): void => {
      const typed = (target as HTMLInputElement).valueAsNumber;
      const kept = Number.isNaN(typed) ? value : clamp(Math.round(typed), min, max);
      // Half-typed numbers are left alone until the field is left.
      if (kept === typed || type === 'change') this.#change(name, kept);
    };
    return html`<div class="row" title=${help} @input=${onInput} @change=${onInput}>
      <span class="name muted">${label}</span>
      <input
        class="grow"
        type="range"
        aria-label=${label}
        min=${min}
        max=${Math.min(max, SLIDER_MAX[unit])}
        .value=${live(String(value))}
      />
      <input
        type="number"
        aria-label="${label} ${unit}"
        min=${min}
        max=${max}
        .value=${live(String(value))}
      />
    </div>`;
  }

  override render(): TemplateResult {
    const { deck } = this.editor.deckStore;
    const { layout, selected, objection } = this;
    const lockedCount = selected ? 0 : deck.steps.filter(({ lock }) => lock).length;
    const tiles = (Object.keys(LAYOUTS) as LayoutName[]).map(
      (name) =>
        html`<button
          title=${LAYOUTS[name].description}
          aria-pressed=${name === layout}
          @click=${() => this.#choose(name)}
        >
          ${icon(ICONS[name])}${LAYOUTS[name].label}
        </button>`,
    );
    return html`<div class="section">
        <h2>${selected ? `${selected.length} selected slides` : 'All slides'}</h2>
        <div class="tiles" role="group" aria-label="Layouts">${tiles}</div>
        ${lockedCount > 0 ? html`<p class="muted">Slides with a lock stay where they are.</p>` : nothing}
      </div>
      ${
        layout
          ? html`<div class="section">
                ${LAYOUTS[layout].settings.map((name) => this.#renderSetting(name))}
                <p class="bad" role="status" ?hidden=${!objection}>${objection}</p>
              </div>
              <div class="section answers">
                <div class="row">
                  <button class="grow" @click=${this.cancel}>Cancel</button>
                  <button class="grow primary" ?disabled=${!this.poses} @click=${this.#apply}>Apply</button>
                </div>
              </div>`
          : html`<div class="section">
              <p class="muted">Pick a layout to try it. With two or more slides selected, only those move.</p>
              ${this.actionButton('fit-overview', '')} ${this.actionButton('step-from-view', '')}
            </div>`
      }`;
  }
}

define('impresario-layout-panel', LayoutPanel);
