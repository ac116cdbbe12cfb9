import { css, html, nothing, type TemplateResult } from 'lit';
import { type Fault, findFaults } from '../../deck/elements/faults';
import { type Deck, type Step, type StepKey, stepOf } from '../../deck/model/deck';
import { tagsInside } from '../../deck/source/markup';
import { type Span, spaceAfter, spaceBefore } from '../../deck/structure/blocks';
import { looseDeck } from '../../deck/structure/clips';
import { contentOf, setContent, whyUneditable } from '../../deck/structure/content';
import { elementIndexes } from '../../stage/element-pairs';
import { EditorElement } from '../core/editor-element';
import type { Signal } from '../events/signal';
import { rebase } from '../state/rebase';
import { type BoxContent, TextBox } from '../state/text-box';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { keyLabel } from '../ui/keys';
import { controls } from '../ui/styles';
import type { CodeView } from './code/code-view';
import { outdent } from './indentation';
import { holdsMarkdown } from './markdown';

/** The deck with a slide's HTML as typed. What changed in the slide since it was `base`, as by a nudge, is kept. */
function withHtml(deck: Deck, key: StepKey, wanted: string, base: string): Deck {
  if (contentOf(deck, stepOf(deck, key)) === base) return setContent(deck, key, wanted);
  const old = setContent(deck, key, base);
  return rebase(old, deck, setContent(old, key, wanted)).deck;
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
      .foot {
        padding: 8px 12px;
        border-top: 1px solid var(--line);
      }
    `,
  ];
  readonly #box = new TextBox(this.editor.deckStore, {
    kind: 'html',
    label: 'Edit HTML',
    read: contentOf,
    write: withHtml,
    show: outdent,
  });
  private code?: CodeView;
  readonly #loaded = Promise.all([import('./code/code-view'), this.updateComplete]).then(([{ CodeView }]) => {
    const listener = { typed: (text: string) => this.#box.type(text), left: () => this.#box.endStretch() };
    this.code = new CodeView(this.shadowRoot!, listener);
    this.requestUpdate();
  });
  /** What is in the field, and the elements that are marked in it. */
  #shown?: BoxContent;
  #marked?: readonly Element[];

  protected override watches(): Signal[] {
    const { deckStore, elementSelection } = this.editor;
    return [...super.watches(), elementSelection.changed, deckStore.edits.texts.changed];
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#box.endStretch();
  }

  /** The code while it has the focus, by which its caret is carried over a reload. */
  get focusedField(): CodeView | undefined {
    return this.code?.isFocused ? this.code : undefined;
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

  /** The line of the file that the field starts at. */
  #firstLineOf({ tag }: Step): number {
    const { text } = this.editor.deckStore.deck.markup;
    return tag!.line + lineBreaksIn(text.slice(tag!.start, tag!.openEnd) + spaceAfter(text, tag!.openEnd));
  }

  /** Markdown has what looks like tags and is none. */
  #faultsOf(step: Step, { text }: BoxContent): Fault[] {
    return !this.#box.objectionFor(step) && holdsMarkdown(this.editor.deckStore.deck, step)
      ? []
      : findFaults(text);
  }

  /** Where in the field the selected elements are written. For one that a script made, that is the one around it. */
  #selectedSpans(step: Step, { text }: BoxContent): Span[] {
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

  #renderStatus(step: Step): TemplateResult {
    const content = this.#box.contentFor(step);
    const objection = this.#box.objectionFor(step);
    const [fault] = this.#faultsOf(step, content);
    const line = fault && this.#firstLineOf(step) + lineBreaksIn(content.text.slice(0, fault.start));
    const problem = fault ? `Line ${line}: ${fault.message}` : objection;
    return html`<div class="row foot">
      <p id="status" role="status" class="grow ${objection ? 'bad' : fault ? 'warn' : 'muted'}">
        ${objection ? `Not applied. ${problem}` : (problem ?? 'The slide follows as you type. Esc leaves the code.')}
      </p>
      ${objection ? html`<button @click=${() => this.#box.discard(step)}>Discard</button>` : nothing}
    </div>`;
  }

  override render(): TemplateResult {
    const { step } = this;
    const reason = step
      ? whyUneditable(this.editor.deckStore.deck, step)
      : 'Select one slide to edit its HTML.';
    if (!step || reason) return html`<div class="section"><p class="muted">${reason}</p></div>`;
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
      <div class="code">${this.code?.element ?? nothing}</div>
      ${this.#renderStatus(step)}
    </div>`;
  }

  override updated(): void {
    const { code, step } = this;
    const { deckStore, elementSelection } = this.editor;
    if (!code || !step || whyUneditable(deckStore.deck, step)) return;
    const [old, content] = [this.#shown, this.#box.contentFor(step)];
    const isRefused = Boolean(this.#box.objectionFor(step));
    this.#shown = content;
    if (old?.key === content.key) code.update(content.text);
    else code.open(content.text);
    code.numberFrom(this.#firstLineOf(step));
    code.showFaults(this.#faultsOf(step, content), isRefused ? 'error' : 'warning');
    if (old !== content || this.#marked !== elementSelection.elements)
      code.showElements(isRefused ? [] : this.#selectedSpans(step, content));
    this.#marked = elementSelection.elements;
  }
}

define('impresario-html-panel', HtmlPanel);
