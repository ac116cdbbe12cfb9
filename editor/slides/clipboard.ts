import { type Deck, indexOfKey, type StepKey, stepOf, withSteps } from '../../deck/model/deck';
import { copySteps, readClip } from '../../deck/structure/clips';
import type { Inserted } from '../../deck/structure/insert';
import { moveSteps } from '../../deck/structure/reorder';
import { isTyping } from '../ui/keys';
import type { Editor } from '../core/editor';
import { structureOptions } from './outside-styles';
import { anchorOf, commitInserted, deleteSlides, selectedIndexes, withClip } from './slide-edits';

interface Cut {
  readonly before: Deck;
  readonly after: Deck;
  readonly keys: StepKey[];
}

/** Copies, cuts and pastes slides as plain markup, so that they travel to other decks and to text editors. */
export class SlideClipboard {
  /** What was copied last, for a browser that keeps its clipboard from menus. */
  #text = '';
  #lastCut?: Cut;

  constructor(private readonly editor: Editor) {
    for (const type of ['copy', 'cut', 'paste'] as const)
      addEventListener(type, (event) => this.#onEvent(event));
  }

  async copy(cuts: boolean): Promise<void> {
    const text = this.#take(cuts);
    await navigator.clipboard?.writeText(text).catch(() => {});
  }

  async paste(): Promise<void> {
    const text = await navigator.clipboard?.readText().catch(() => undefined);
    this.#put(text ?? this.#text);
  }

  #onEvent(event: ClipboardEvent): void {
    const { mode, dialogs, selection, notices } = this.editor;
    const { type, clipboardData } = event;
    if (!mode.isOpen || dialogs.isOpen || isTyping(event) || !clipboardData) return;
    if (type !== 'paste' && (selection.keys.length === 0 || getSelection()?.toString())) return;
    event.preventDefault();
    void notices.attempt(() => {
      if (type === 'paste') this.#put(clipboardData.getData('text/plain'));
      else clipboardData.setData('text/plain', this.#take(type === 'cut'));
    });
  }

  #take(cuts: boolean): string {
    const { deckStore } = this.editor;
    const before = deckStore.deck;
    const keys = selectedIndexes(this.editor).map((index) => before.steps[index]!.key);
    const text = copySteps(before, keys);
    if (cuts) deleteSlides(this.editor, 'Cut');
    this.#lastCut = cuts ? { before, after: deckStore.deck, keys } : undefined;
    return (this.#text = text);
  }

  #put(text: string): void {
    const { deck } = this.editor.deckStore;
    const pasted = withClip(this.editor, readClip(deck, text));
    const cut =
      text.replaceAll('\r', '') === this.#text && this.#lastCut?.after === deck ? this.#lastCut : undefined;
    commitInserted(this.editor, 'Paste', cut ? this.#asMove(cut, pasted) : pasted);
  }

  /** Pasting what was just cut moves the very same slides, so that the links to them hold. */
  #asMove({ before, keys }: Cut, pasted: Inserted): Inserted {
    const index = indexOfKey(before, anchorOf(this.editor).key) + 1;
    const twins = new Map(keys.map((key, at) => [key, pasted.keys[at]]));
    const deck = withSteps(moveSteps(before, keys, index, structureOptions(this.editor)), (step) => ({
      ...step,
      pose: step.sourcePose ? step.pose : stepOf(pasted.deck, twins.get(step.key) ?? step.key).pose,
    }));
    return { deck, keys };
  }
}
