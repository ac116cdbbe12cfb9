import { type Deck, type Step, type StepKey, stepOf } from '../../deck/model/deck';
import type { DeckStore } from './deck-store';
import type { EditInProgress } from './edits-in-progress';
import type { TypedText } from './unapplied-texts';

/** The part of a step that a box edits. */
export interface StepPart {
  readonly kind: TypedText['kind'];
  /** An edit's name in the undo history. */
  readonly label: string;
  read(deck: Deck, step: Step): string;
  /** The deck with `wanted` for this part, which was typed over `base`. Throws where it cannot be applied. */
  write(deck: Deck, key: StepKey, wanted: string, base: string): Deck;
  /** How the box shows the part, and the way back from edited text. By default it shows it as it is. */
  show?(part: string): { readonly text: string; restore(edited: string): string };
}

/** What is in the box. The same object is given for as long as only typing changes it. */
export interface BoxContent {
  readonly key: StepKey;
  text: string;
}

interface Filling extends BoxContent {
  restore(edited: string): string;
  /** The part as it was when the box last agreed with the deck. */
  base: string;
  /** The part that `text` stands for. When the step or its unapplied text says otherwise, the box is filled anew. */
  meaning: string | undefined;
}

const PAUSE_MS = 350;

/**
 * The state of a box that edits a part of a step as text: the HTML panel and the Notes box. The deck follows whenever
 * typing pauses, and one stretch of typing is one undo step.
 */
export class TextBox {
  #filling?: Filling;
  #edit?: EditInProgress;
  #timer = 0;
  #run = {};

  constructor(
    private readonly deckStore: DeckStore,
    private readonly part: StepPart,
  ) {}

  /** What the box is to show for a step. Typing then goes to this step. */
  contentFor(step: Step): BoxContent {
    const { deckStore, part } = this;
    const filling = this.#filling?.key === step.key ? this.#filling : undefined;
    if (filling && this.#edit) return filling;
    const unapplied = deckStore.edits.texts.find(part.kind, step.key);
    const meaning = unapplied?.text ?? part.read(deckStore.deck, step);
    if (filling?.meaning === meaning) return filling;
    const shown = part.show?.(meaning) ?? { text: meaning, restore: String };
    this.#filling = { ...shown, key: step.key, base: unapplied?.base ?? meaning, meaning };
    return this.#filling;
  }

  /** Why the text for a step is not applied, without the place in the file that such messages begin with. */
  objectionFor({ key }: Step): string | undefined {
    const reason = this.deckStore.edits.texts.find(this.part.kind, key)?.reason;
    return reason?.replace(/^.*?:\d+: (".*?" cannot be changed so\. )?/, '');
  }

  /** Call it with the box's whole text after each keystroke. */
  type(text: string): void {
    const { deckStore, part } = this;
    const { edits } = deckStore;
    const filling = this.#filling!;
    const { key, base } = filling;
    const wanted = filling.restore(text);
    edits.drop(this.#edit);
    const edit: EditInProgress = {
      label: part.label,
      keys: [key],
      applyTo: (deck) => part.write(deck, key, wanted, base),
      text: () => ({ kind: part.kind, key, text: wanted, base }),
      close: () => {
        clearTimeout(this.#timer);
        this.#edit = undefined;
      },
      commit: (deck) => this.#commit(deck, filling),
    };
    Object.assign(filling, { text, meaning: wanted });
    this.#edit = edit;
    this.#timer = window.setTimeout(() => edits.finish(edit), PAUSE_MS);
    edits.update(edit);
  }

  /** Call it when the box is left. Further typing is a new undo step. */
  endStretch(): void {
    if (this.#edit) this.deckStore.edits.finish(this.#edit);
    this.#run = {};
  }

  /** Throws away a text that is not applied, so that the box shows the step again. */
  discard({ key }: Step): void {
    const { edits } = this.deckStore;
    edits.drop(this.#edit);
    const unapplied = edits.texts.find(this.part.kind, key);
    if (unapplied) edits.texts.remove(unapplied);
  }

  #commit(deck: Deck, filling: Filling): void {
    const { deckStore, part } = this;
    const partIn = (each: Deck): string => part.read(each, stepOf(each, filling.key));
    // Where the step was changed elsewhere meanwhile, the box is filled anew with both changes merged.
    if (partIn(deckStore.deck) === filling.base) filling.base = filling.meaning = partIn(deck);
    else filling.meaning = undefined;
    deckStore.commit(part.label, deck, { run: this.#run });
  }
}
