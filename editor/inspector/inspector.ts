import { html, noChange, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { indexOfKey, placeOf, setAttributes, type Step, stepOf, stepTitle } from '../../deck/model/deck';
import { InputError } from '../../deck/input-error';
import { clamp, tidy } from '../../deck/numbers';
import {
  AXES,
  changePose,
  MAX_VALUE,
  type NumberField,
  type Pose,
  ROTATION_FIELD,
} from '../../deck/placement/pose';
import { releaseNeeded, supports } from '../../deck/releases/supported-attributes';
import { ALIGN_ACTION_IDS } from '../actions/align-actions';
import { whySelectionIsFixed } from '../gestures/gesture';
import type { Signal } from '../events/signal';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';
import { inspectorStyles } from './inspector.styles';

interface Field {
  readonly name: string;
  /** One for each selected slide. */
  readonly values: readonly (number | undefined)[];
  readonly range: readonly [least: number, most: number];
  /** What the up and down keys add; ten times as much with Shift. */
  readonly step: number;
  readonly isDisabled?: boolean;
  /** What an empty field stands for. Only such a field can be emptied. */
  readonly fallback?: number;
  set(value: number | undefined, run?: object): void;
}

const ORDERS = ['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx'];
const LEAST_SCALE = 0.001;
const MAX_TRANSITION_MS = 600_000;
const TRANSITION = 'data-transition-duration';
/** During a drag the fields catch up this often, which keeps them off the path of each pointer move. */
const CATCH_UP_MS = 150;

const common = <Value>(values: readonly Value[]): Value | undefined =>
  values.every((value) => value === values[0]) ? values[0] : undefined;

/** Every field of the selected slides' poses, to read and to type. */
export class Inspector extends EditorElement {
  static override styles = [controls, inspectorStyles];
  private catchUpTimer = 0;
  /** The field that holds text not yet taken, which drawing again must leave alone. */
  private typedIn?: string;

  protected override watches(): Signal[] {
    return [...super.watches(), this.editor.settings.changed];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.listen(this.editor.deckStore.previewChanged, () => {
      this.catchUpTimer ||= window.setTimeout(() => {
        this.catchUpTimer = 0;
        this.requestUpdate();
      }, CATCH_UP_MS);
    });
  }

  private setPose(steps: Step[], change: Partial<Pose>, run?: object): void {
    const { deckStore } = this.editor;
    const poses = steps.map(
      ({ key }) => [key, changePose(stepOf(deckStore.deck, key).pose, change)] as const,
    );
    deckStore.move(`Set ${Object.keys(change).join()}`, new Map(poses), { run });
  }

  private renderInput(field: Field): TemplateResult {
    const value = common(field.values);
    const shown = value === undefined ? '' : String(tidy(value));
    const isMixed = field.values.some((other) => other !== field.values[0]);
    const take = (input: HTMLInputElement, add?: number, run?: object): void => {
      const text = input.value
        .trim()
        .replace(',', '.')
        .replace('−', '-')
        .replace(/\s*(px|deg|°|ms)$/, '');
      const number = Number(text || (field.fallback ?? NaN)) + (add ?? 0);
      input.value = shown;
      this.typedIn = undefined;
      this.attempt(() => {
        if (!text && add === undefined)
          return field.fallback === undefined ? undefined : field.set(undefined);
        if (Number.isNaN(number)) throw new InputError(`${field.name} must be a number, not "${text}"`);
        field.set(clamp(tidy(number), ...field.range), run);
      });
      this.requestUpdate();
    };
    const onKey = (event: KeyboardEvent): void => {
      const input = event.target as HTMLInputElement;
      const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (event.key === 'Escape') input.value = shown;
      if (event.key === 'Enter' && input.value !== shown) take(input);
      if (event.key === 'Enter') this.editor.canvas.focus();
      if (direction && !isMixed)
        take(input, direction * field.step * (event.shiftKey ? 10 : 1), this.editor.canvas.keyRun(event));
      if (direction || event.key === 'Enter') event.preventDefault();
    };
    return html`<input
      type="text"
      name=${field.name}
      inputmode="decimal"
      autocomplete="off"
      placeholder=${isMixed ? 'Mixed' : (field.fallback ?? '')}
      .value=${this.typedIn === field.name ? noChange : live(shown)}
      ?disabled=${field.isDisabled}
      @focus=${(event: Event) => (event.target as HTMLInputElement).select()}
      @change=${(event: Event) => (event.target as HTMLInputElement).value !== shown && take(event.target as HTMLInputElement)}
      @input=${() => (this.typedIn = field.name)}
      @blur=${() => (this.typedIn = undefined)}
      @keydown=${onKey}
    />`;
  }

  private poseInput(steps: Step[], name: NumberField, isDisabled: boolean): TemplateResult {
    return this.renderInput({
      name,
      values: steps.map(({ key }) => this.editor.deckStore.poseOf(key)[name]),
      range: [name === 'scale' ? LEAST_SCALE : -MAX_VALUE, MAX_VALUE],
      step: name === 'scale' ? 0.1 : 1,
      isDisabled,
      set: (value, run) => this.setPose(steps, { [name]: value }, run),
    });
  }

  private transitionInput(steps: Step[]): TemplateResult {
    const { deckStore, stage } = this.editor;
    const edit = (value: number | undefined): Map<number, Record<string, string | null>> =>
      new Map(steps.map(({ key }) => [key, { [TRANSITION]: value === undefined ? null : String(value) }]));
    return this.renderInput({
      name: 'transition',
      values: steps.map(({ attributes }) =>
        attributes[TRANSITION] ? Number(attributes[TRANSITION]) || 0 : undefined,
      ),
      range: [0, MAX_TRANSITION_MS],
      step: 100,
      fallback: stage.config.transitionMs,
      isDisabled: !supports(stage, TRANSITION) || steps.some((step) => !step.tag || step.sharesTag),
      set: (value, run) =>
        deckStore.commit('Set the transition', setAttributes(deckStore.deck, edit(value)), { run }),
    });
  }

  private renderSelection(steps: Step[]): TemplateResult {
    const { deck } = this.editor.deckStore;
    const [first] = steps as [Step];
    const whyFixed = whySelectionIsFixed(this.editor);
    const order = common(steps.map(({ pose }) => pose.rotateOrder));
    const needed = releaseNeeded(deck, 'data-rotate-order');
    const needsNewer = needed ? `Needs impress.js ${needed} or later` : nothing;
    const triple = (title: string, fieldOf: (axis: 'x' | 'y' | 'z') => NumberField): TemplateResult =>
      html`<h3>${title}</h3>
        <div class="fields">
          ${AXES.map(
            (axis) =>
              html`<label
                ><span class="unseen">${title} </span
                ><span class="letter">${axis.toUpperCase()}</span
                >${this.poseInput(steps, fieldOf(axis), Boolean(whyFixed))}</label
              >`,
          )}
        </div>`;
    const where = [
      `#${first.id}`,
      this.editor.deckStore.hasSource && first.tag && placeOf(deck, first),
      first.notation.isRelative && 'relative',
    ];
    return html`<div class="section">
        <div style="min-width:0">
          <h2 class="clip">
            ${steps.length > 1 ? `${steps.length} slides` : `${indexOfKey(deck, first.key) + 1}. ${stepTitle(deck, first) || first.id}`}
          </h2>
          ${steps.length > 1 ? nothing : html`<p class="muted clip">${where.filter(Boolean).join(' · ')}</p>`}
        </div>
        ${whyFixed && html`<p class="row note warn">${icon('lock')}${whyFixed}</p>`}
        ${steps.length > 1 ? html`<div class="row aligns">${ALIGN_ACTION_IDS.map((id) => this.actionButton(id))}</div>` : nothing}
      </div>
      <div class="section">
        ${triple('Position', (axis) => axis)} ${triple('Rotation', (axis) => ROTATION_FIELD[axis])}
      </div>
      <div class="section pairs">
        <label>Scale ${this.poseInput(steps, 'scale', Boolean(whyFixed))}</label>
        <label title=${needsNewer}>
          Rotation order
          <select
            name="rotateOrder"
            ?disabled=${Boolean(whyFixed || needed)}
            @change=${(event: Event) => this.attempt(() => this.setPose(steps, { rotateOrder: (event.target as HTMLSelectElement).value }))}
          >
            ${[...new Set([...ORDERS, order])].map(
              (each) =>
                html`<option .selected=${live(each === order)} ?disabled=${!each}>
                  ${each ?? 'Mixed'}
                </option>`,
            )}
          </select>
        </label>
        <label title=${needsNewer}>Transition (ms) ${this.transitionInput(steps)}</label>
      </div>
      <div class="section">${this.actionButton('preview-move', '')}</div>`;
  }

  private renderDeck(): TemplateResult {
    const { deckStore, settings, stage } = this.editor;
    const { steps, name } = deckStore.deck;
    const gridSize = this.renderInput({
      name: 'grid',
      values: [settings.values.gridSize],
      range: [1, MAX_VALUE],
      step: 10,
      set: (value) => settings.set({ gridSize: value, showsGrid: true }),
    });
    return html`<div class="section">
        <div style="min-width:0">
          <h2 class="clip">${name}</h2>
          <p class="muted">
            ${steps.length} ${steps.length === 1 ? 'slide' : 'slides'} · ${stage.config.width} ×
            ${stage.config.height}
          </p>
        </div>
        <p class="muted">
          Click a slide to move, rotate or scale it, or drag across several. Press ? for all the keys.
        </p>
      </div>
      <div class="section pairs"><label>Grid size ${gridSize}</label></div>`;
  }

  override render(): TemplateResult {
    const { deckStore, selection } = this.editor;
    const steps = selection.keys.map((key) => stepOf(deckStore.deck, key));
    return steps.length > 0 ? this.renderSelection(steps) : this.renderDeck();
  }
}

define('impresario-inspector', Inspector);
