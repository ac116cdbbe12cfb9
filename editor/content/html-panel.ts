import { css, html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { indexOfKey, type Step, type StepKey, stepOf } from '../../deck/model/deck';
import { messageOf } from '../../deck/input-error';
import { contentOf, setContent, whyUneditable } from '../../deck/structure/content';
import { hasMod } from '../ui/keys';
import { EditorElement } from '../core/editor-element';
import { define } from '../ui/define';
import { controls } from '../ui/styles';
import { outdent, type Outdented } from './indentation';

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

/** The selected slide's HTML. The slide follows whenever typing pauses, and one stretch of typing is one undo step. */
export class HtmlPanel extends EditorElement {
  static override styles = [
    controls,
    css`
      :host {
        height: 100%;
      }
      .section {
        display: flex;
        flex-direction: column;
        height: 100%;
      }
      textarea {
        flex: 1;
        font-size: 11.5px;
        line-height: 1.55;
        tab-size: 2;
        resize: none;
      }
    `,
  ];
  private readonly drafts = new Map<StepKey, Draft>();
  private pending?: Draft;
  private timer = 0;
  private run = {};

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.flush();
  }

  async focusField(): Promise<void> {
    await new Promise(requestAnimationFrame);
    this.renderRoot.querySelector('textarea')?.focus();
  }

  private draftOf(step: Step): Draft {
    const content = contentOf(this.editor.deckStore.deck, step);
    let draft = this.drafts.get(step.key);
    if (draft?.content !== content) {
      const shown = outdent(content);
      this.drafts.set(step.key, (draft = { key: step.key, shown, text: shown.text, content }));
    }
    return draft;
  }

  private flush(): void {
    const { deckStore } = this.editor;
    const draft = this.pending;
    this.pending = undefined;
    clearTimeout(this.timer);
    if (!draft || indexOfKey(deckStore.deck, draft.key) < 0) return;
    try {
      const deck = setContent(deckStore.deck, draft.key, draft.shown.restore(draft.text));
      draft.content = contentOf(deck, stepOf(deck, draft.key));
      deckStore.commit('Edit HTML', deck, { run: this.run });
      draft.error = undefined;
    } catch (error) {
      draft.error = messageOf(error).replace(/^.*?:\d+: (".*?" cannot be changed so\. )?/, '');
    }
    this.requestUpdate();
  }

  private renderField(step: Step): TemplateResult {
    const draft = this.draftOf(step);
    const onInput = ({ target }: Event): void => {
      draft.text = (target as HTMLTextAreaElement).value;
      this.pending = draft;
      clearTimeout(this.timer);
      this.timer = window.setTimeout(() => this.flush(), PAUSE_MS);
    };
    const onBlur = (): void => {
      this.flush();
      this.run = {};
    };
    // Saving must find what was typed a moment ago.
    const onKey = (event: KeyboardEvent): unknown => hasMod(event) && this.flush();
    return html`<textarea
        aria-label="HTML of the slide"
        aria-describedby="status"
        aria-invalid=${Boolean(draft.error)}
        spellcheck="false"
        autocapitalize="off"
        .value=${live(draft.text)}
        @input=${onInput}
        @blur=${onBlur}
        @keydown=${onKey}
      ></textarea>
      <p id="status" role="status" class=${draft.error ? 'bad' : 'muted'}>
        ${draft.error ? `Not applied: ${draft.error}` : 'The slide follows as you type.'}
      </p>`;
  }

  override render(): TemplateResult {
    const { deckStore, selection } = this.editor;
    const step = selection.keys.length === 1 ? stepOf(deckStore.deck, selection.keys[0]!) : undefined;
    if (!step)
      return html`<div class="section"><p class="muted">Select one slide to edit its HTML.</p></div>`;
    const reason = whyUneditable(deckStore.deck, step);
    return html`<div class="section">
      <div class="row">
        <h2 class="grow clip">#${step.id}</h2>
        ${reason ? '' : this.actionButton('edit-text', 'quiet')}
      </div>
      ${reason ? html`<p class="muted">${reason}</p>` : this.renderField(step)}
    </div>`;
  }
}

define('impresario-html-panel', HtmlPanel);
