import { messageOf } from '../../deck/input-error';
import type { Deck, StepKey } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import type { EditInProgress } from '../state/edits-in-progress';
import type { TypedText } from '../state/unapplied-texts';
import { EditedTree } from './edited-tree';
import type { Formatter } from './format/formatter';
import { withTypedHtml } from './markdown';

const NOTICE = 'typing-refused';

/** What is being typed on a slide, as an edit in progress. The page's own nodes hold it until it ends. */
export class SlideTyping implements EditInProgress {
  readonly label = 'Edit text';
  readonly keys: readonly StepKey[];
  readonly #tree: EditedTree;
  readonly #watch = new MutationObserver(() => this.editor.deckStore.edits.update(this));
  /** The nodes as they were typed and tidied, once the typing has ended. */
  #typed?: EditedTree;
  /** The slide's HTML when it could last be applied. */
  #goodHtml: string;

  constructor(
    private readonly editor: Editor,
    private readonly key: StepKey,
    private readonly formatter: Formatter,
    readonly run: object | undefined,
    private readonly onClose: () => void,
  ) {
    this.keys = [key];
    this.#tree = new EditedTree(formatter.root);
    this.#goodHtml = this.#tree.html;
  }

  begin(): void {
    this.editor.deckStore.edits.begin(this);
    this.#watch.observe(this.formatter.root, {
      subtree: true,
      childList: true,
      characterData: true,
      attributeFilter: ['style', 'href'],
    });
  }

  finish(): void {
    const { edits } = this.editor.deckStore;
    // The watch reports a change only after the event that made it, which may be the one that ends the typing.
    if (this.#watch.takeRecords().length > 0) edits.update(this);
    edits.finish(this);
  }

  applyTo(deck: Deck): Deck {
    const { notices } = this.editor;
    const html = this.#tree.typedHtml(this.formatter.colours);
    try {
      const typed = html === this.#tree.html ? deck : withTypedHtml(deck, this.key, this.#tree.html, html);
      this.#goodHtml = html;
      notices.dismiss(NOTICE);
      return typed;
    } catch (error) {
      // Said at once, while one press of undo still mends it.
      notices.show(messageOf(error), { id: NOTICE, kind: 'warning', stays: true });
      throw error;
    }
  }

  text(): TypedText {
    return { kind: 'words', key: this.key, text: this.formatter.root.innerText.trim(), base: '' };
  }

  /** Puts the nodes back as they were, since a commit changes the page from there. */
  close(): void {
    this.#watch.disconnect();
    this.editor.notices.dismiss(NOTICE);
    this.onClose();
    this.#typed = this.#tree.typed(this.formatter.colours);
    this.#tree.restore();
  }

  commit(deck: Deck): void {
    const { deckStore, elementSelection, stepElements } = this.editor;
    if (deck === deckStore.deck) return;
    const selected = elementSelection.elements;
    deckStore.commit(this.label, deck, { run: this.run });
    if (!this.formatter.isPlain) {
      // Changed lines were made anew from the source, which lacks what scripts drew in them, such as formulas.
      this.#typed!.restore();
      stepElements.restructured.emit();
    }
    if (selected.length > 0)
      elementSelection.set(
        this.key,
        selected.filter(({ isConnected }) => isConnected),
      );
  }

  /** Commits what was typed before the change that cannot be applied, and offers the rest. */
  refused(reason: string): void {
    const { actions, deckStore, notices, panels } = this.editor;
    if (this.#goodHtml !== this.#tree.html) {
      const deck = withTypedHtml(deckStore.deck, this.key, this.#tree.html, this.#goodHtml);
      deckStore.commit(this.label, deck, { run: this.run });
    }
    panels.show('html');
    const buttons = [{ label: 'Show what was typed', run: () => actions.run('show-unapplied') }];
    notices.show(reason, { id: NOTICE, kind: 'error', buttons });
  }
}
