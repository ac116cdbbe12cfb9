import { css, html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { type Poses, type StepKey, stepOf } from '../../deck/model/deck';
import { whyImmovable } from '../../deck/model/follow';
import { arrangeable, arrangedPoses } from '../../deck/layouts/arrange';
import { type Setting, type SettingName, SETTINGS, type Settings } from '../../deck/layouts/layout';
import { type LayoutName, LAYOUTS } from '../../deck/layouts/layouts';
import { clamp } from '../../deck/numbers';
import { realSizes } from '../slides/framing';
import { EditorElement } from '../core/editor-element';
import type { EditInProgress } from '../state/edits-in-progress';
import { define } from '../ui/define';
import { type Icon, icon } from '../ui/icons';
import { controls } from '../ui/styles';
import type { EditorCamera } from '../view/projection';
import { FRONT } from '../view/viewport';
import { layoutWarning } from './landing';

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
  /** The slides that were selected when the preview began, in the deck's order. Absent for the whole deck. */
  #scope?: readonly StepKey[];
  #edit?: EditInProgress;
  private objection: string | null = null;
  #warning: string | null = null;
  #cameraBefore?: EditorCamera;

  /** The selection in the deck's order, if it is more than one slide. */
  private get selected(): StepKey[] | undefined {
    const { deckStore, selection } = this.editor;
    return selection.keys.length > 1
      ? deckStore.deck.steps.map(({ key }) => key).filter((key) => selection.has(key))
      : undefined;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const { deckStore, settings } = this.editor;
    // A layout that could not be previewed is no edit in progress, so nothing else would end it.
    this.listen(deckStore.changed, () => this.#edit || this.#forget());
    this.listen(settings.changed, () => this.layout && this.attempt(() => this.#preview(false)));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    const { layout } = this;
    const edit = this.#edit;
    if (layout) this.cancel();
    if (!layout || !edit) return;
    const { deckStore, notices } = this.editor;
    const apply = (): void => {
      deckStore.edits.update(edit);
      deckStore.edits.finish();
    };
    const dismiss = notices.show(`The ${edit.label.toLowerCase()} was not applied.`, {
      id: 'layout',
      buttons: [{ label: 'Apply it', run: apply }],
    });
    // Its poses were worked out for the deck as it is now.
    const stopListening = deckStore.changed.listen(() => (dismiss(), stopListening()));
  }

  get isPreviewing(): boolean {
    return this.layout !== undefined;
  }

  cancel(): void {
    if (this.#cameraBefore) this.editor.viewport.flyTo(this.#cameraBefore);
    this.editor.deckStore.edits.drop(this.#edit);
    this.#forget();
  }

  /** Previews a layout: on the selected slides, or on those of the preview that is shown already. */
  choose(layout: LayoutName): void {
    if (!this.layout) {
      this.editor.deckStore.edits.finish();
      this.editor.notices.dismiss('layout');
      this.#scope = this.selected;
    }
    this.layout = layout;
    this.attempt(() => this.#preview());
  }

  #forget(): void {
    this.layout = this.#edit = this.#scope = this.#cameraBefore = undefined;
    this.objection = this.#warning = null;
    this.requestUpdate();
  }

  #preview(movesCamera = true): void {
    const { editor } = this;
    const { deckStore, scene, settings, viewport } = editor;
    const { deck, edits } = deckStore;
    const layout = this.layout!;
    const steps = this.#scope?.map((key) => stepOf(deck, key));
    const movable = steps ?? arrangeable(deck, realSizes(editor));
    const keys = (movable.length > 0 ? movable : deck.steps).map(({ key }) => key);
    this.objection = whyImmovable(deck, keys, settings.values.laterFollow);
    const poses = this.objection
      ? undefined
      : arrangedPoses(deck, { layout, settings: this.#settings, steps }, realSizes(editor));
    const old = this.#edit;
    this.#warning = poses ? layoutWarning(editor, poses) : null;
    this.#edit = poses && this.#editFor(`${LAYOUTS[layout].label} layout`, poses);
    edits.drop(old);
    if (this.#edit) edits.update(this.#edit);
    this.#cameraBefore ??= viewport.camera;
    const look = IN_DEPTH.includes(layout) ? FROM_ABOVE : FRONT;
    if (poses && movesCamera) viewport.flyTo(viewport.fitting(scene.corners(steps && keys), look));
    this.requestUpdate();
  }

  #editFor(label: string, moved: Poses): EditInProgress {
    const { deckStore, notices } = this.editor;
    const warning = this.#warning;
    const edit: EditInProgress = {
      label,
      keys: [...moved.keys()],
      poses: deckStore.withFollowers(moved),
      applyTo: (deck) => deckStore.withPoses(deck, moved),
      close: () => edit === this.#edit && this.#forget(),
      commit(deck) {
        deckStore.commit(label, deck);
        if (warning) notices.show(warning, { kind: 'warning' });
      },
    };
    return edit;
  }

  #change(name: SettingName, value: number | boolean): void {
    this.#settings = { ...this.#settings, [name]: value };
    if (this.layout) this.attempt(() => this.#preview());
  }

  #useSelection(): void {
    this.#scope = this.selected;
    this.attempt(() => this.#preview());
  }

  #apply(): void {
    this.editor.deckStore.edits.finishPreview();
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
    const scope = layout ? this.#scope : selected;
    const isSelectionOther = layout && selected && selected.join() !== scope?.join();
    const lockedCount = scope ? 0 : deck.steps.filter(({ lock }) => lock).length;
    const tiles = (Object.keys(LAYOUTS) as LayoutName[]).map(
      (name) =>
        html`<button
          title=${LAYOUTS[name].description}
          aria-pressed=${name === layout}
          @click=${() => this.choose(name)}
        >
          ${icon(ICONS[name])}${LAYOUTS[name].label}
        </button>`,
    );
    return html`<div class="section">
        <h2>
          ${scope ? `${scope.length} ${scope.join() === selected?.join() ? 'selected ' : ''}slides` : 'All slides'}
        </h2>
        ${isSelectionOther ? html`<button @click=${this.#useSelection}>Lay out the ${selected.length} selected instead</button>` : nothing}
        <div class="tiles" role="group" aria-label="Layouts">${tiles}</div>
        ${lockedCount > 0 ? html`<p class="muted">Slides with a lock stay where they are.</p>` : nothing}
      </div>
      ${
        layout
          ? html`<div class="section">
                ${LAYOUTS[layout].settings.map((name) => this.#renderSetting(name))}
                <p class="bad" role="status" ?hidden=${!objection}>${objection}</p>
                <p class="warn" role="status" ?hidden=${!this.#warning}>${this.#warning}</p>
              </div>
              <div class="section answers">
                <div class="row">
                  <button class="grow" @click=${this.cancel}>Cancel</button>
                  <button class="grow primary" ?disabled=${!this.#edit} @click=${this.#apply}>Apply</button>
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
