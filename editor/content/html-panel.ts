import { css, html, nothing, type TemplateResult } from 'lit';
import { type Fault, findFaults } from '../../deck/elements/faults';
import { messageOf } from '../../deck/input-error';
import { indexOfKey, type Step, type StepKey, stepOf } from '../../deck/model/deck';
import { tagsInside } from '../../deck/source/markup';
import { type Span, spaceAfter, spaceBefore } from '../../deck/structure/blocks';
import { looseDeck } from '../../deck/structure/clips';
import { contentOf, setContent, whyUneditable } from '../../deck/structure/content';
import { elementIndexes } from '../../stage/element-pairs';
import { EditorElement } from '../core/editor-element';
import type { Signal } from '../events/signal';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { hasMod, keyLabel } from '../ui/keys';
import { controls } from '../ui/styles';
import type { CodeView } from './code/code-view';
import { outdent, type Outdented } from './indentation';
import { holdsMarkdown } from './markdown';

const PAUSE_MS = 350;

/** What has been typed for one slide. It outlives the selection for as long as it is refused. */
interface Draft {
  readonly key: StepKey;
  readonly shown: Outdented;
  text: string;
  /** The slide's content when this was last committed. Any other means that it was changed elsewhere. */
  content: string;
  error?: string;
}

const lineBreaksIn = (text: string): number => text.match(/\r\n?|\n/g)?.length ?? 0;

/** The selected slide's HTML. The slide follows whenever typing pauses, and one stretch of typing is one undo step. */
export class HtmlPanel extends EditorElement {
  static override styles = [
    controls,
    css`
      :host,
      .panel {
        height: 100%;
      }
      .panel {
        display: flex;
        flex-direction: column;
      }
      .head {
        padding: 6px 6px 6px 12px;
        border-bottom: 1px solid var(--line);
      }
      .code {
        flex: 1;
        min-height: 0;
      }
      #status {
        padding: 8px 12px;
        border-top: 1px solid var(--line);
      }
    `,
  ];
  readonly #drafts = new Map<StepKey, Draft>();
  private code?: CodeView;
  readonly #loaded = Promise.all([import('./code/code-view'), this.updateComplete]).then(([{ CodeView }]) => {
    const listener = { typed: (text: string) => this.#noteTyping(text), left: () => this.#endStretch() };
    this.code = new CodeView(this.shadowRoot!, listener);
    this.requestUpdate();
  });
  /** The draft that is in the field, and the elements that are marked in it. */
  #shown?: Draft;
  #marked?: readonly Element[];
  #pending?: Draft;
  #timer = 0;
  #run = {};

  protected override watches(): Signal[] {
    return [...super.watches(), this.editor.elementSelection.changed];
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#endStretch();
  }

  async focusField(): Promise<void> {
    await Promise.all([this.#loaded, new Promise(requestAnimationFrame)]);
    await this.updateComplete;
    this.code?.focus();
  }

  private get step(): Step | undefined {
    const { deckStore, selection } = this.editor;
    return selection.keys.length === 1 ? stepOf(deckStore.deck, selection.keys[0]!) : undefined;
  }

  #draftOf(step: Step): Draft {
    const content = contentOf(this.editor.deckStore.deck, step);
    let draft = this.#drafts.get(step.key);
    if (draft?.content !== content) {
      const shown = outdent(content);
      this.#drafts.set(step.key, (draft = { key: step.key, shown, text: shown.text, content }));
    }
    return draft;
  }

  #noteTyping(text: string): void {
    this.#shown!.text = text;
    this.#pending = this.#shown;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#flush(), PAUSE_MS);
  }

  #endStretch(): void {
    this.#flush();
    this.#run = {};
  }

  #flush(): void {
    const { deckStore } = this.editor;
    const draft = this.#pending;
    this.#pending = undefined;
    clearTimeout(this.#timer);
    if (!draft || indexOfKey(deckStore.deck, draft.key) < 0) return;
    try {
      const deck = setContent(deckStore.deck, draft.key, draft.shown.restore(draft.text));
      draft.content = contentOf(deck, stepOf(deck, draft.key));
      deckStore.commit('Edit HTML', deck, { run: this.#run });
      draft.error = undefined;
    } catch (error) {
      draft.error = messageOf(error).replace(/^.*?:\d+: (".*?" cannot be changed so\. )?/, '');
    }
    this.requestUpdate();
  }

  /** The line of the file that the field starts at. */
  #firstLineOf({ tag }: Step): number {
    const { text } = this.editor.deckStore.deck.markup;
    return tag!.line + lineBreaksIn(text.slice(tag!.start, tag!.openEnd) + spaceAfter(text, tag!.openEnd));
  }

  /** Markdown has what looks like tags and is none. */
  #faultsOf(step: Step, { text, error }: Draft): Fault[] {
    return !error && holdsMarkdown(this.editor.deckStore.deck, step) ? [] : findFaults(text);
  }

  /** Where in the field the selected elements are written. For one that a script made, that is the one around it. */
  #selectedSpans(step: Step, { text }: Draft): Span[] {
    const { deckStore, elementSelection, stepElements } = this.editor;
    if (elementSelection.elements.length === 0) return [];
    const indexes = elementIndexes(deckStore.deck, step, stepElements.elementOf(step.key));
    const { markup } = looseDeck(deckStore.deck, text);
    const [tags, offset] = [tagsInside(markup, markup.root!), markup.root!.openEnd + 1];
    return elementSelection.elements.flatMap((element) => {
      let written: Element | null = element;
      while (written && !indexes.has(written)) written = written.parentElement;
      const tag = written && tags[indexes.get(written)!];
      if (!tag) return [];
      const end = Math.min(tag.end - offset, text.length);
      return { start: tag.start - offset, end: end - spaceBefore(text, end).length };
    });
  }

  #renderStatus(step: Step, draft: Draft): TemplateResult {
    const [fault] = this.#faultsOf(step, draft);
    const line = fault && this.#firstLineOf(step) + lineBreaksIn(draft.text.slice(0, fault.start));
    const problem = fault ? `Line ${line}: ${fault.message}` : draft.error;
    return html`<p id="status" role="status" class=${draft.error ? 'bad' : fault ? 'warn' : 'muted'}>
      ${draft.error ? `Not applied. ${problem}` : (problem ?? 'The slide follows as you type. Esc leaves the code.')}
    </p>`;
  }

  override render(): TemplateResult {
    const { step } = this;
    const reason = step
      ? whyUneditable(this.editor.deckStore.deck, step)
      : 'Select one slide to edit its HTML.';
    if (!step || reason) return html`<div class="section"><p class="muted">${reason}</p></div>`;
    // Saving must find what was typed a moment ago.
    const onKey = {
      handleEvent: (event: KeyboardEvent): unknown => hasMod(event) && this.#flush(),
      capture: true,
    };
    return html`<div class="panel">
      <div class="row head">
        <h2 class="grow clip">#${step.id}</h2>
        <button
          class="tool"
          aria-label="Find and replace"
          title="Find and replace (${keyLabel('Mod+F')})"
          @click=${() => this.code?.find()}
        >
          ${icon('M17 11a6 6 0 1 1-12 0 6 6 0 0 1 12 0M15.5 15.5 20 20')}
        </button>
        ${this.actionButton('edit-text', 'quiet')}
      </div>
      <div class="code" @keydown=${onKey}>${this.code?.element ?? nothing}</div>
      ${this.#renderStatus(step, this.#draftOf(step))}
    </div>`;
  }

  override updated(): void {
    const { code, step } = this;
    const { deckStore, elementSelection } = this.editor;
    if (!code || !step || whyUneditable(deckStore.deck, step)) return;
    if (this.#pending && this.#pending.key !== step.key) this.#endStretch();
    const [old, draft] = [this.#shown, this.#draftOf(step)];
    this.#shown = draft;
    if (old?.key === draft.key) code.update(draft.text);
    else code.open(draft.text);
    code.numberFrom(this.#firstLineOf(step));
    code.showFaults(this.#faultsOf(step, draft), draft.error ? 'error' : 'warning');
    if (old !== draft || this.#marked !== elementSelection.elements)
      code.showElements(draft.error ? [] : this.#selectedSpans(step, draft));
    this.#marked = elementSelection.elements;
  }
}

define('impresario-html-panel', HtmlPanel);
