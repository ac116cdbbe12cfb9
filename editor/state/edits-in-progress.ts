/**
 * What is on the screen is the deck. Typing on a slide, a field's text, the HTML panel, the Notes box and a layout's
 * preview each hold an edit that the `DeckStore` does not have yet. They all register it here, so that saving, drafts,
 * selecting and the toolbar know of it.
 */
import { messageOf } from '../../deck/input-error';
import { type Deck, indexOfKey, type Poses, type StepKey, stepOf } from '../../deck/model/deck';
import { checkSavable } from '../../deck/model/save';
import { contentSource } from '../../deck/structure/content';
import { Signal } from '../events/signal';
import { type TypedText, type UnappliedText, UnappliedTexts } from './unapplied-texts';

/** An edit that has begun on the screen and is not committed yet. */
export interface EditInProgress {
  /** Its name in the undo history. */
  readonly label: string;
  /** The steps that it began on. It goes to these, whatever is selected by the time it ends. */
  readonly keys: readonly StepKey[];
  /** Edits in a row that have the same object are one undo step. */
  readonly run?: object;
  /** Makes it a preview: the canvas shows these poses, followers included, and it stays open when the selection changes. */
  readonly poses?: Poses;
  /** The deck as it would be with this edit. It changes nothing, and throws the reason where the edit cannot be applied. */
  applyTo(deck: Deck): Deck;
  /** What to keep while it cannot be applied. Without this, ending such an edit only shows the reason. */
  text?(): TypedText;
  /** Called as it ends, before it is committed or dropped. */
  close?(): void;
  /** Takes the place of committing what `applyTo` gave, for an edit that has more to do or to say. */
  commit?(deck: Deck): void;
  /** Called after it has ended without being applied, and its text has been kept. */
  refused?(reason: string): void;
}

/** The part of the `DeckStore` that edits are committed to. */
interface Store {
  readonly deck: Deck;
  commit(label: string, deck: Deck, options: { run?: object }): void;
}

/** What the open edit makes of the deck `from`. Where it cannot be applied, `deck` is `from` and `error` says why. */
interface Outcome {
  readonly from: Deck;
  readonly deck: Deck;
  readonly error?: unknown;
}

/** The one edit that is open, and the texts of ended ones that could not be applied. */
export class EditsInProgress {
  /** After an edit changed or ended, or `texts` changed. It fires on every keystroke, so listeners must be cheap. */
  readonly changed = new Signal();
  /** With the reason, after an edit ended that could not be applied and had no text to keep. */
  readonly failed = new Signal<unknown>();
  readonly texts = new UnappliedTexts();
  open?: EditInProgress;
  #outcome?: Outcome;

  constructor(private readonly store: Store) {
    this.texts.changed.listen(() => this.changed.emit());
  }

  /** The deck as it is on the screen: the committed one with the open edit, if that can be applied. */
  get deck(): Deck {
    return this.#evaluate()?.deck ?? this.store.deck;
  }

  /** `deck` where it is known without parsing anything, which it is not just after a keystroke. */
  get knownDeck(): Deck | undefined {
    return !this.open || this.#outcome?.from === this.store.deck ? this.deck : undefined;
  }

  /** What has been typed and is not in `deck`, the open edit's text included. */
  get unapplied(): UnappliedText[] {
    const { objection: reason } = this;
    const typed = this.open?.text?.();
    const kept = this.texts.list(this.store.deck, typed);
    return typed && reason ? [...kept, { ...typed, reason }] : kept;
  }

  /** Why the open edit is not in `deck`, if it is not. */
  get objection(): string | undefined {
    const error = this.#evaluate()?.error;
    return error ? messageOf(error) : undefined;
  }

  /** Opens an edit that has changed nothing so far, after finishing any other. */
  begin(edit: EditInProgress): void {
    if (this.open === edit) return;
    this.finish();
    this.open = edit;
    this.#outcome = { from: this.store.deck, deck: this.store.deck };
  }

  /** Says that an edit holds something new, and opens it if it is not open. */
  update(edit: EditInProgress): void {
    this.begin(edit);
    this.#outcome = undefined;
    this.changed.emit();
  }

  /** Ends and commits the open edit, unless it is another than `edit`. */
  finish(edit = this.open): void {
    if (!edit || edit !== this.open) return;
    const { deck, error } = this.#evaluate()!;
    const typed = edit.text?.();
    this.#close(edit);
    try {
      if (error) throw error;
      if (typed) this.texts.remove(typed);
      if (edit.commit) edit.commit(deck);
      else this.store.commit(edit.label, deck, { run: edit.run });
    } catch (cause) {
      if (typed) this.texts.add({ ...typed, reason: messageOf(cause) });
      else this.failed.emit(cause);
      edit.refused?.(messageOf(cause));
    }
  }

  /** Finishes the open edit unless it is a preview. */
  finishTyping(): void {
    if (!this.open?.poses) this.finish();
  }

  /** Finishes the open edit if it is a preview. */
  finishPreview(): void {
    if (this.open?.poses) this.finish();
  }

  /** Ends an edit without committing it, if it is open. */
  drop(edit: EditInProgress | undefined): void {
    if (!edit || edit !== this.open) return;
    this.#close(edit);
  }

  /**
   * Whether the open edit can go on while something else, such as a script, commits `next`. It can if the page's
   * elements under it stay as they are, so that nobody's typing is ended for them without need.
   */
  canGoOnAfter(next: Deck): boolean {
    const { open } = this;
    const { deck } = this.store;
    if (!open) return true;
    const hasSameSteps =
      deck.steps.length === next.steps.length &&
      deck.steps.every(({ key }, at) => indexOfKey(next, key) === at);
    const hasSameContent = (key: StepKey): boolean =>
      contentSource(deck, stepOf(deck, key)) === contentSource(next, stepOf(next, key));
    return !open.poses && hasSameSteps && open.keys.every(hasSameContent);
  }

  #close(edit: EditInProgress): void {
    this.open = this.#outcome = undefined;
    edit.close?.();
    this.changed.emit();
  }

  #evaluate(): Outcome | undefined {
    const from = this.store.deck;
    if (!this.open || this.#outcome?.from === from) return this.#outcome;
    try {
      const deck = this.open.applyTo(from);
      checkSavable(deck);
      return (this.#outcome = { from, deck });
    } catch (error) {
      return (this.#outcome = { from, deck: from, error });
    }
  }
}
