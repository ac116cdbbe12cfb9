import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../deck/counted';
import { typedText } from '../../deck/fields/values';
import { indexOfKey, placeOf, type Step, stepOf, stepTitle } from '../../deck/model/deck';
import { MAX_VALUE, type NumberField } from '../../deck/placement/pose';
import { ALIGN_ACTION_IDS } from '../actions/align-actions';
import { EditorElement } from '../core/editor-element';
import { ElementSection } from '../elements/section';
import type { Signal } from '../events/signal';
import { whySelectionIsFixed } from '../gestures/gesture';
import { DEFAULT_PREFERENCES } from '../state/settings';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { keyLabel } from '../ui/keys';
import { controls } from '../ui/styles';
import { TextFields } from '../ui/text-fields';
import { rootRows, stepRows } from './attribute-rows';
import { inspectorStyles } from './inspector.styles';
import { nameRows } from './name-rows';
import { numberField } from './number-field';
import { POSE_FIELDS, poseRows } from './pose-rows';

/** During a drag the fields catch up this often, which keeps them off the path of each pointer move. */
const CATCH_UP_MS = 400;

/** Every field of the selected slides, or with none selected of the root, to read and to type. */
export class Inspector extends EditorElement {
  static override styles = [controls, inspectorStyles];
  private readonly inputs = new TextFields(this.editor, () => this.requestUpdate());
  #elementSection?: ElementSection;
  #catchUpTimer = 0;

  protected override watches(): Signal[] {
    return [...super.watches(), this.editor.settings.changed, this.editor.elementSelection.changed];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.listen(this.editor.deckStore.previewChanged, () => {
      if (this.#catchUpTimer) return;
      this.#catchUpTimer = window.setTimeout(() => {
        this.#catchUpTimer = 0;
        this.#catchUp();
      }, CATCH_UP_MS);
    });
  }

  /** A preview changes only poses, so their fields are written without a template. */
  #catchUp(): void {
    const { deckStore, elementSelection, selection } = this.editor;
    if (elementSelection.key !== undefined || selection.keys.length === 0) return;
    const poses = selection.keys.map((key) => deckStore.poseOf(key));
    for (const input of this.renderRoot.querySelectorAll('input')) {
      const field = POSE_FIELDS.find(({ name }) => name === input.name);
      if (field)
        this.inputs.show(
          input,
          poses.map((pose) => typedText(field, pose[field.name as NumberField])),
        );
    }
  }

  #renderHeading(steps: Step[], whyFixed: string | null): TemplateResult {
    const { deck, hasSource } = this.editor.deckStore;
    const [first] = steps as [Step];
    const where = [
      `#${first.id}`,
      hasSource && first.tag && placeOf(deck, first),
      first.notation.isRelative && 'relative',
    ];
    return html`<div class="section">
      <div class="heading">
        <h2 class="clip">
          ${steps.length > 1 ? `${steps.length} slides` : `${indexOfKey(deck, first.key) + 1}. ${stepTitle(deck, first) || first.id}`}
        </h2>
        ${steps.length > 1 ? nothing : html`<p class="muted clip">${where.filter(Boolean).join(' · ')}</p>`}
      </div>
      ${whyFixed && html`<p class="row note warn">${icon('lock')}${whyFixed}</p>`}
      ${whyFixed && this.actionButton('split-markdown', '')}
      ${steps.length > 1 ? html`<div class="row aligns">${ALIGN_ACTION_IDS.map((id) => this.actionButton(id))}</div>` : nothing}
    </div>`;
  }

  #renderSelection(steps: Step[]): TemplateResult {
    const { editor, inputs } = this;
    const whyFixed = whySelectionIsFixed(editor);
    return html`${this.#renderHeading(steps, whyFixed)} ${poseRows(editor, inputs, steps, whyFixed)}
      ${nameRows(editor, inputs, steps)}
      <div class="section pairs">${stepRows(editor, inputs, steps)}</div>
      <div class="section">${this.actionButton('preview-move', '')}</div>
      ${steps.length === 1 ? this.#renderElementHints() : nothing}`;
  }

  #renderElementHints(): TemplateResult {
    return html`<div class="section">
      ${this.actionButton('select-element', '')} ${this.actionButton('add-text', '')}
      <p class="muted">${keyLabel('Mod')}+click an element to move it.</p>
    </div>`;
  }

  #renderDeck(): TemplateResult {
    const { deckStore, settings } = this.editor;
    const { steps, name } = deckStore.deck;
    const gridSize = this.inputs.text(
      numberField({
        field: { name: 'grid', label: 'Grid size', attribute: '', kind: 'length', range: [1, MAX_VALUE] },
        label: 'Set the grid',
        keys: [],
        values: [settings.values.gridSize],
        step: 10,
        // It is a preference, and no part of the deck.
        applyTo: (deck) => deck,
        commit: (gridSize = DEFAULT_PREFERENCES.gridSize) => settings.set({ gridSize, showsGrid: true }),
      }),
    );
    return html`<div class="section">
        <div class="heading">
          <h2 class="clip">${name}</h2>
          <p class="muted">${counted(steps.length, 'slide')}</p>
        </div>
        <p class="muted">
          Click a slide to move, rotate or scale it, or drag across several. Press ? for all the keys.
        </p>
      </div>
      <div class="section pairs narrow">${rootRows(this.editor, this.inputs)}</div>
      <div class="section pairs narrow"><label>Grid size ${gridSize}</label></div>`;
  }

  override render(): unknown {
    const { deckStore, elementSelection, selection } = this.editor;
    if (elementSelection.key !== undefined) return (this.#elementSection ??= new ElementSection(this.editor));
    const steps = selection.keys.map((key) => stepOf(deckStore.deck, key));
    return steps.length > 0 ? this.#renderSelection(steps) : this.#renderDeck();
  }
}

define('impresario-inspector', Inspector);
