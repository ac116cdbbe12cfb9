import type { Deck, StepKey } from '../../deck/model/deck';

/** A state that undo or redo can return to. */
export interface Moment {
  readonly deck: Deck;
  readonly selection: readonly StepKey[];
}

interface Entry {
  readonly label: string;
  readonly before: Moment;
  readonly after: Moment;
  readonly run?: object;
}

const MAX_ENTRIES = 500;

export class History {
  #done: Entry[] = [];
  #undone: Entry[] = [];

  get undoLabel(): string | undefined {
    return this.#done.at(-1)?.label;
  }

  get redoLabel(): string | undefined {
    return this.#undone.at(-1)?.label;
  }

  /** Edits in a row that pass the same `run` become one step. */
  record(label: string, before: Moment, after: Moment, run?: object): void {
    const first = run && this.#done.at(-1)?.run === run ? this.#done.pop() : undefined;
    this.#done.push({ label, before: first?.before ?? before, after, run });
    // The oldest two become one, so that undoing everything still gives the file as it was.
    if (this.#done.length > MAX_ENTRIES)
      this.#done.splice(0, 2, { ...this.#done[1]!, before: this.#done[0]!.before });
    this.#undone = [];
  }

  undo(): Moment | undefined {
    const entry = this.#done.pop();
    if (entry) this.#undone.push(entry);
    return entry?.before;
  }

  redo(): Moment | undefined {
    const entry = this.#undone.pop();
    if (entry) this.#done.push(entry);
    return entry?.after;
  }

  /** Replaces every deck in the history, or none if `change` throws. */
  rewrite(change: (deck: Deck) => Deck): void {
    const rewritten = (entry: Entry): Entry => ({
      ...entry,
      before: { ...entry.before, deck: change(entry.before.deck) },
      after: { ...entry.after, deck: change(entry.after.deck) },
    });
    [this.#done, this.#undone] = [this.#done.map(rewritten), this.#undone.map(rewritten)];
  }
}
