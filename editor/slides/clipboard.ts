import { likelySizes } from '../../deck/layouts/arrival';
import { insertBeside, type Placed } from '../../deck/layouts/room';
import { type Deck, indexOfKey, type StepKey, stepOf, withSteps } from '../../deck/model/deck';
import type { Measured } from '../../deck/layouts/overview';
import { clipOf, copySteps, readClip } from '../../deck/structure/clips';
import type { StructureOptions } from '../../deck/structure/references';
import { moveSteps } from '../../deck/structure/reorder';
import { isTyping } from '../ui/keys';
import type { Editor } from '../core/editor';
import { realSizes } from './framing';
import { anchorOf, insertSlides } from './inserting';
import { deleteSlides, selectedIndexes } from './slide-edits';

interface Cut {
  readonly before: Deck;
  readonly after: Deck;
  readonly keys: StepKey[];
  readonly sizes: Measured[];
}

/** Pasting what was just cut moves the very same slides, so that the links to them hold. */
function asMove({ before, keys }: Cut, after: StepKey, pasted: Placed, options: StructureOptions): Placed {
  const twins = new Map(keys.map((key, at) => [key, pasted.keys[at]]));
  const deck = withSteps(moveSteps(before, keys, indexOfKey(before, after) + 1, options), (step) => ({
    ...step,
    pose: step.sourcePose ? step.pose : stepOf(pasted.deck, twins.get(step.key) ?? step.key).pose,
  }));
  return { ...pasted, deck, keys };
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
    if (cuts) deckStore.edits.finish();
    const before = deckStore.edits.deck;
    const keys = selectedIndexes(this.editor).map((index) => before.steps[index]!.key);
    const text = copySteps(before, keys);
    this.#lastCut = undefined;
    if (cuts) {
      const sizes = likelySizes(before, clipOf(before, keys), realSizes(this.editor));
      deleteSlides(this.editor, 'Cut');
      this.#lastCut = { before, after: deckStore.deck, keys, sizes };
    }
    return (this.#text = text);
  }

  #put(text: string): void {
    this.editor.deckStore.edits.finish();
    const { deck } = this.editor.deckStore;
    const clip = readClip(deck, text);
    const { key } = anchorOf(this.editor);
    const cut =
      text.replaceAll('\r', '') === this.#text && this.#lastCut?.after === deck ? this.#lastCut : undefined;
    insertSlides(this.editor, 'Paste', (into, sizeOf, options) => {
      const pasted = insertBeside(into, key, clip, sizeOf, { sizes: cut?.sizes, ...options });
      return cut ? asMove(cut, key, pasted, options) : pasted;
    });
  }
}
