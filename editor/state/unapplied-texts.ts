import type { DraftText } from '../../deck/changes/draft';
import { type Deck, indexOfKey, type StepKey } from '../../deck/model/deck';
import { Signal } from '../events/signal';

/** Something that was typed for a step. */
export interface TypedText extends Pick<DraftText, 'kind' | 'text' | 'base'> {
  /** Absent for a text from a draft whose step is no longer in the file. */
  readonly key?: StepKey;
}

export type UnappliedText = TypedText & Pick<DraftText, 'reason'>;

/** A step has one text in the HTML panel and one in the Notes box. Words from the slide itself are never typed over. */
const isSameBox = (one: TypedText, other: TypedText): boolean =>
  one === other ||
  (one.kind === other.kind && one.kind !== 'words' && one.key !== undefined && one.key === other.key);

/** Texts that the deck cannot take yet, such as broken HTML. Each is kept until it is mended or discarded. */
export class UnappliedTexts {
  readonly changed = new Signal();
  #texts: readonly UnappliedText[] = [];

  /** All but the one that `typedOver` replaces. That of a deleted step is left out, and comes back with undo. */
  list(deck: Deck, typedOver?: TypedText): UnappliedText[] {
    return this.#texts.filter(
      (each) =>
        (each.key === undefined || indexOfKey(deck, each.key) >= 0) &&
        !(typedOver && isSameBox(each, typedOver)),
    );
  }

  find(kind: TypedText['kind'], key: StepKey): UnappliedText | undefined {
    return this.#texts.find((each) => each.kind === kind && each.key === key);
  }

  add(text: UnappliedText): void {
    this.#texts = [...this.#texts.filter((each) => !isSameBox(each, text)), text];
    this.changed.emit();
  }

  remove(text: TypedText): void {
    if (!this.#texts.some((each) => isSameBox(each, text))) return;
    this.#texts = this.#texts.filter((each) => !isSameBox(each, text));
    this.changed.emit();
  }
}
