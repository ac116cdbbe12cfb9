import type { ElementIndex } from '../../deck/elements/edit';
import { type Deck, indexOfKey, type StepKey, stepOf } from '../../deck/model/deck';
import { elementIndexes } from '../../stage/element-pairs';
import type { Editor } from '../core/editor';
import { Signal } from '../events/signal';
import { type Offsets, Selected } from './selected';

/** An edit to elements, with the elements that were selected on either side of it. */
interface Edit {
  readonly key: StepKey;
  readonly before: Deck;
  readonly selectedBefore: readonly ElementIndex[];
  readonly selectedAfter: readonly ElementIndex[];
  readonly run?: object;
}

interface CommitOptions {
  /** The slide, where it is not that of the selected elements. */
  readonly key?: StepKey;
  /** The elements to select afterwards; by default those at the present indexes. */
  readonly select?: readonly ElementIndex[];
  readonly run?: object;
}

const editors = new WeakMap<Editor, ElementEditor>();

/** Whether the page's own policy keeps `style` attributes from applying. One in a header cannot be read. */
function blocksStyleAttributes(): boolean {
  return [...document.querySelectorAll<HTMLMetaElement>('meta[http-equiv="content-security-policy" i]')].some(
    ({ content }) => {
      const directives = content.split(';').map((directive) => `${directive.trim()} `);
      const ruling = ['style-src-attr ', 'style-src ', 'default-src '].flatMap((name) =>
        directives.filter((each) => each.startsWith(name)),
      );
      return ruling.length > 0 && !ruling[0]!.includes("'unsafe-inline'");
    },
  );
}

/** Keeps the selected elements measured, and commits edits to them so that undo and redo bring the selection back. */
export class ElementEditor {
  /** After the selection, or where its elements are, has changed. */
  readonly changed = new Signal();
  #measured?: Selected;
  #shownDeck: Deck;
  /** By the deck that each gave. */
  readonly #edits = new WeakMap<Deck, Edit>();
  #hasCheckedPolicy = false;

  static of(editor: Editor): ElementEditor {
    if (!editors.has(editor)) editors.set(editor, new ElementEditor(editor));
    return editors.get(editor)!;
  }

  private constructor(readonly editor: Editor) {
    const { deckStore, elementSelection, mode, scene, stage } = editor;
    this.#shownDeck = deckStore.deck;
    deckStore.changed.listen(() => this.#followDeck());
    for (const signal of [elementSelection.changed, scene.resized, mode.editorViewShown])
      signal.listen(() => this.#forget());
    stage.root.addEventListener('load', () => this.#forget(), true);
    document.fonts.addEventListener('loadingdone', () => this.#forget());
  }

  get isActive(): boolean {
    return this.editor.elementSelection.key !== undefined;
  }

  get selected(): Selected | undefined {
    const { elementSelection, mode, stepElements } = this.editor;
    const { key, elements } = elementSelection;
    if (key === undefined || !mode.showsEditorView) return undefined;
    // A script may take an element away at any time.
    if (!elements.every((element) => stepElements.elementOf(key).contains(element))) return undefined;
    return (this.#measured ??= new Selected(this.editor, key, elements));
  }

  commit(label: string, deck: Deck, { key = this.selected!.key, select, run }: CommitOptions = {}): void {
    const { deckStore } = this.editor;
    if (deck === deckStore.deck) return;
    const present = this.selected?.key === key && !this.selected.whyUnwritten ? this.selected.indexes : [];
    const earlier = this.#edits.get(deckStore.deck);
    const start = run && earlier?.run === run ? earlier : { before: deckStore.deck, selectedBefore: present };
    this.#edits.set(deck, { ...start, key, selectedAfter: select ?? present, run });
    deckStore.commit(label, deck, { select: [key], run });
    this.select(key, select ?? present);
  }

  commitOffsets(label: string, selected: Selected, offsets: Offsets, run?: object): void {
    selected.preview();
    this.commit(label, selected.deckWith(offsets), { key: selected.key, run });
    if (!this.#hasCheckedPolicy && blocksStyleAttributes()) {
      const text =
        'This page’s Content Security Policy blocks style attributes, so this will not show after a reload.';
      this.editor.notices.show(text, { kind: 'warning' });
    }
    this.#hasCheckedPolicy = true;
  }

  select(key: StepKey, indexes: readonly ElementIndex[]): void {
    const { deckStore, elementSelection, stepElements } = this.editor;
    const found = [
      ...elementIndexes(deckStore.deck, stepOf(deckStore.deck, key), stepElements.elementOf(key)),
    ];
    elementSelection.set(
      key,
      indexes.flatMap((wanted) => found.filter(([, index]) => index === wanted).map(([element]) => element)),
    );
  }

  #forget(): void {
    // A drag goes on with what it measured, and reading the page now would take its preview for the source.
    if (this.#measured?.previewed) return;
    this.#measured = undefined;
    this.changed.emit();
  }

  #followDeck(): void {
    const { deckStore, elementSelection } = this.editor;
    const [was, { deck }] = [this.#shownDeck, deckStore];
    this.#shownDeck = deck;
    this.#measured?.preview();
    const [redone, undone] = [this.#edits.get(deck), this.#edits.get(was)];
    if (redone?.before === was) this.select(redone.key, redone.selectedAfter);
    else if (undone?.before === deck) this.select(undone.key, undone.selectedBefore);
    else if (elementSelection.key !== undefined && indexOfKey(deck, elementSelection.key) >= 0) {
      elementSelection.set(
        elementSelection.key,
        elementSelection.elements.filter(({ isConnected }) => isConnected),
      );
    }
    this.#forget();
  }
}
