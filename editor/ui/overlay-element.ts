import { type CSSResultGroup, html, LitElement, nothing, type TemplateResult } from 'lit';
import { keyLabel } from './keys';
import type { Action, Actions } from './action-registry';
import type { DeckStore } from '../state/deck-store';
import type { Selection } from '../state/selection';
import type { Notices } from './notices';
import type { Signal } from '../events/signal';
import { icon } from './icons';
import { controls } from './styles';

/** The parts of the editor that every element of the overlay uses. */
export interface ElementParts {
  readonly deckStore: DeckStore;
  readonly selection: Selection;
  readonly actions: Actions;
  readonly notices: Notices;
}

/** A part of the overlay. It draws itself again whenever one of the signals that it watches fires. */
export class OverlayElement<Parts extends ElementParts = ElementParts> extends LitElement {
  /** A subclass with styles of its own lists `controls` first. */
  static override styles: CSSResultGroup = controls;
  #stopListening: (() => void)[] = [];

  constructor(protected readonly editor: Parts) {
    super();
  }

  protected watches(): Signal[] {
    return [this.editor.deckStore.changed, this.editor.selection.changed, this.editor.actions.changed];
  }

  /** Listens to a signal until this element leaves the page. Call it from `connectedCallback`. */
  protected listen<Detail>(signal: Signal<Detail>, listener: (detail: Detail) => void): void {
    this.#stopListening.push(signal.listen(listener));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    for (const signal of this.watches()) this.listen(signal, () => this.requestUpdate());
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const stop of this.#stopListening.splice(0)) stop();
  }

  /** Runs something that may throw, and shows what it throws as a notice. */
  protected attempt(work: () => unknown): void {
    void this.editor.notices.attempt(work);
  }

  /** A button for an action of the registry: its icon alone (`tool`), or with its label. */
  protected actionButton(
    which: Action | string,
    look: 'tool' | 'quiet' | 'primary' | '' = 'tool',
  ): TemplateResult | typeof nothing {
    const { actions } = this.editor;
    const action = typeof which === 'string' ? actions.get(which) : which;
    if (!action || action.isOffered?.() === false) return nothing;
    const key = action.keys?.[0];
    // A click on Save leaves the caret where it is, as its key does.
    const keepsCaret = Boolean(action.worksInFields && action.leavesEditsOpen);
    return html`<button
      class=${look}
      title=${action.label + (key ? ` (${keyLabel(key)})` : '')}
      aria-label=${look === 'tool' ? action.label : nothing}
      aria-pressed=${action.isChecked?.() ?? nothing}
      aria-busy=${actions.isBusy(action)}
      ?disabled=${action.isEnabled?.() === false}
      ?data-keeps-caret=${keepsCaret}
      @mousedown=${(event: Event) => keepsCaret && event.preventDefault()}
      @click=${() => actions.run(action)}
    >
      ${action.icon && icon(action.icon)}${look === 'tool' ? nothing : action.label}
    </button>`;
  }
}
