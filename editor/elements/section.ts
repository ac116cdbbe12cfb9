import { css, html, nothing, type TemplateResult } from 'lit';
import { elementTags } from '../../deck/elements/edit';
import { NO_OFFSET, type Offset } from '../../deck/elements/offset';
import { substepOrder } from '../../deck/elements/substeps';
import { InputError } from '../../deck/input-error';
import { stepOf } from '../../deck/model/deck';
import { clamp, tidy } from '../../deck/numbers';
import { MAX_VALUE } from '../../deck/placement/pose';
import { shortTitle, textOf } from '../../deck/source/markup';
import { ALIGN_ACTION_IDS } from '../actions/align-actions';
import { EditorElement } from '../core/editor-element';
import type { Signal } from '../events/signal';
import { define } from '../ui/define';
import { type Icon, icon } from '../ui/icons';
import { keyLabel } from '../ui/keys';
import { controls } from '../ui/styles';
import { TextFields } from '../ui/text-fields';
import { ElementEditor } from './element-editor';
import { pointOf } from './geometry';
import { changed, MIN_SCALE } from './gestures';
import { selectableFrom } from './picking';
import { MADE_BY_MARKDOWN, type Selected } from './selected';

type Field = keyof Pick<Offset, 'x' | 'y' | 'degrees' | 'scaleX'>;

const FIELDS: readonly (readonly [Field, label: string, name: string, step: number])[] = [
  ['x', 'X', 'X offset', 1],
  ['y', 'Y', 'Y offset', 1],
  ['degrees', 'Angle', 'Angle', 1],
  ['scaleX', 'Scale', 'Scale factor', 0.01],
];

const nameOf = ({ localName, id }: Element): string => localName + (id && `#${id}`);

/** The offset with one field as typed; an empty field takes that part away. Turning and scaling keep the middle still. */
function offsetsWith(
  selected: Selected,
  field: Field,
  text: string,
  remark?: (sentence: string) => void,
): readonly Offset[] {
  const value = text ? Number(text) : NO_OFFSET[field];
  if (!Number.isFinite(value)) throw new InputError('That is not a number.');
  const { offset } = selected.movable().members[0]!.box;
  const pivot = pointOf(selected.frame.centre);
  const wanted = clamp(value, field === 'scaleX' ? MIN_SCALE : -MAX_VALUE, MAX_VALUE);
  if (wanted !== value) remark?.(`${text} is out of range, so the field was set to ${wanted}.`);
  if (field === 'scaleX' && offset.scaleX)
    return changed(selected, { pivot, factor: wanted / offset.scaleX });
  if (field === 'degrees')
    return changed(selected, { pivot, degrees: (wanted - offset.degrees) * selected.sense });
  return [{ ...offset, [field]: wanted }];
}

/** What the inspector shows while elements are selected. */
export class ElementSection extends EditorElement {
  static override styles = [
    controls,
    css`
      .section {
        grid-template-columns: minmax(0, 1fr);
      }
      .wraps {
        flex-wrap: wrap;
        gap: 2px;
      }
      .path button {
        height: 24px;
        max-width: 100%;
        padding: 0 5px;
      }
      .path h2 {
        padding: 0 5px;
      }
      .fields {
        display: grid;
        grid-template-columns: auto minmax(0, 1fr) auto minmax(0, 1fr);
        gap: 4px 8px;
        align-items: center;
      }
      label {
        display: contents;
      }
      .spread {
        justify-content: space-between;
        gap: 0;
      }
      .note {
        align-items: start;
      }
      ol {
        margin: 0;
        padding: 0;
        list-style: none;
      }
      li button {
        width: 100%;
        justify-content: start;
        text-align: left;
      }
      li [aria-current='true'] {
        background: var(--accent-wash);
      }
    `,
  ];
  readonly #elements = ElementEditor.of(this.editor);
  readonly #fields = new TextFields(this.editor, () => this.requestUpdate());

  protected override watches(): Signal[] {
    return [this.#elements.changed, this.editor.actions.changed];
  }

  #renderFields(selected: Selected): TemplateResult {
    const { offset } = selected.members[0]!.box;
    // The element is measured anew after any commit, and not at all once the page is presenting.
    const measured = (): Selected => this.#elements.selected ?? selected;
    const fields = FIELDS.map(([field, label, name, step]) => {
      const input = this.#fields.text({
        name: field,
        label: 'Place element',
        ariaLabel: name,
        keys: [selected.key],
        texts: [String(tidy(offset[field], 4))],
        isSpinButton: true,
        keepsFocus: true,
        applyTo: (_deck, text, remark) => measured().deckWith(offsetsWith(measured(), field, text, remark)),
        commit: (text, run) =>
          this.#elements.commitOffsets(
            'Place element',
            measured(),
            offsetsWith(measured(), field, text),
            run,
          ),
        stepped: (text, by) => String(tidy(Number(text) + by * step, 4)),
      });
      return html`<label><span class="muted">${label}</span>${input}</label>`;
    });
    return html`<div class="fields">${fields}</div>`;
  }

  #renderPath({ key, members }: Selected): TemplateResult {
    const { deckStore, elementSelection } = this.editor;
    const path: Element[] = [];
    for (let each: Element | undefined = members[0]!.element; each; each = selectableFrom(each.parentElement))
      path.unshift(each);
    const crumb = (label: string, elements: Element[]): TemplateResult =>
      html`<button class="quiet muted" @click=${() => elementSelection.set(key, elements)}>
          <span class="clip">${label}</span>
        </button>
        <span class="muted" aria-hidden="true">›</span>`;
    return html`<nav class="row wraps path" aria-label="Path to the element">
      ${crumb(`#${stepOf(deckStore.deck, key).id}`, [])}
      ${members.length === 1 ? path.slice(0, -1).map((element) => crumb(nameOf(element), [element])) : nothing}
      <h2 class="clip" aria-current="true">
        ${members.length === 1 ? nameOf(path.at(-1)!) : `${members.length} elements`}
      </h2>
    </nav>`;
  }

  #renderSubsteps({ key, members }: Selected): TemplateResult {
    const { actions, deckStore } = this.editor;
    const { deck } = deckStore;
    const step = stepOf(deck, key);
    const tags = elementTags(deck, step);
    const rows = substepOrder(deck, step).flatMap((turn, at) =>
      turn.map((index) => {
        const tag = tags[index]!;
        const title =
          deck.codec.readable(shortTitle(textOf(tag, undefined, 200) || tag.attributes.alt || '')) ||
          tag.name;
        return html`<li>
          <button
            class="quiet"
            aria-current=${members.some((member) => member.index === index)}
            @click=${() => this.#elements.select(key, [index])}
          >
            <span class="muted">${at + 1}</span><span class="clip">${title}</span>
          </button>
        </li>`;
      }),
    );
    const mover = (id: string, label: string, mark: Icon): TemplateResult =>
      html`<button
        class="tool"
        aria-label=${label}
        title="${label} (${keyLabel(actions.get(id)!.keys![0]!)})"
        ?disabled=${!actions.get(id)!.isEnabled!()}
        @click=${() => actions.run(id)}
      >
        ${icon(mark)}
      </button>`;
    return html`<div class="section">
      <div class="row">
        ${this.actionButton('substep', '')}<span class="grow"></span>
        ${mover('earlier', 'Show earlier', 'M12 19V5M6 11l6-6 6 6')}
        ${mover('later', 'Show later', 'M12 5v14M6 13l6 6 6-6')}
      </div>
      ${
        rows.length > 0
          ? html`<ol aria-label="Substeps">
              ${rows}
            </ol>`
          : nothing
      }
    </div>`;
  }

  override render(): unknown {
    const { selected } = this.#elements;
    if (!selected) return nothing;
    const { members, whyFixed, whyUnwritten } = selected;
    const isShared = stepOf(this.editor.deckStore.deck, selected.key).sharesTag;
    const wayOut = isShared ? 'split-markdown' : whyFixed === MADE_BY_MARKDOWN && 'markdown-to-html';
    const placing = whyFixed
      ? html`<p class="row note muted">${icon('lock')}<span>${whyFixed}</span></p>
          ${wayOut ? this.actionButton(wayOut, '') : nothing}`
      : html`${members.length === 1 ? this.#renderFields(selected) : nothing}
          <div
            class="row spread"
            role="group"
            aria-label=${members.length === 1 ? 'Align to the slide' : 'Align'}
          >
            ${ALIGN_ACTION_IDS.map((id) => this.actionButton(id))}
          </div>`;
    const tools = ['edit-text', 'edit-html', 'duplicate', 'delete'].map((id) => this.actionButton(id));
    return html`<div class="section">
        ${this.#renderPath(selected)} ${placing}
        ${whyUnwritten ? nothing : html`<div class="row spread">${tools}<span class="grow"></span>${this.actionButton('reset-element')}</div>`}
      </div>
      ${whyUnwritten ? nothing : this.#renderSubsteps(selected)}`;
  }
}

define('impresario-element-section', ElementSection);
