import { addElements, copyElements } from '../../deck/elements/structure';
import { InputError } from '../../deck/input-error';
import { isTyping } from '../ui/keys';
import { whyClosed } from './adding';
import { commitCopies, remove } from './edits';
import type { ElementEditor } from './element-editor';

/** Copies, cuts and pastes elements as their markup. It comes before the slides' clipboard. */
export class ElementClipboard {
  #text = '';
  /** The markup of each element in `text`, and the name of the element that they were in. */
  #pieces: readonly string[] = [];
  #parentName = '';

  constructor(private readonly elements: ElementEditor) {
    for (const type of ['copy', 'cut', 'paste'] as const)
      addEventListener(type, (event) => this.#onEvent(event), true);
  }

  /** Whether what was copied last is elements, which the selected slide could take. */
  get canPaste(): boolean {
    return this.#text !== '' && this.elements.editor.selection.keys.length === 1;
  }

  async copy(cuts: boolean): Promise<void> {
    const text = this.#take(cuts);
    await navigator.clipboard?.writeText(text).catch(() => {});
  }

  paste(): void {
    const { deckStore, selection } = this.elements.editor;
    const { selected } = this.elements;
    const key = selection.keys[0]!;
    const reason = whyClosed(this.elements.editor, key);
    if (reason) throw new InputError(reason);
    // An item goes next to another, and anything else at the end of the slide.
    const last = selected?.members.at(-1);
    const after = last?.element.parentElement!.localName === this.#parentName ? last.index : undefined;
    const needsParent =
      after === undefined && /^(ul|ol|dl|svg|g|tr|tbody|thead|tfoot)$/.test(this.#parentName);
    const wrappers = {
      g: ['svg'],
      tr: ['table', 'tr'],
      tbody: ['table'],
      thead: ['table'],
      tfoot: ['table'],
    }[this.#parentName];
    const wrapped = (wrappers ?? [this.#parentName]).reduceRight(
      (html, name) => `<${name}>${html}</${name}>`,
      this.#text,
    );
    commitCopies(
      this.elements,
      'Paste element',
      key,
      addElements(deckStore.deck, key, needsParent ? [wrapped] : this.#pieces, after),
    );
  }

  #take(cuts: boolean): string {
    const { indexes, key, members } = this.elements.selected!;
    this.#pieces = copyElements(this.elements.editor.deckStore.deck, key, indexes);
    this.#parentName = members[0]!.element.parentElement!.localName;
    if (cuts) remove(this.elements, 'Cut element');
    return (this.#text = this.#pieces.join('\n'));
  }

  #onEvent(event: ClipboardEvent): void {
    const { dialogs, mode, notices } = this.elements.editor;
    const { type, clipboardData } = event;
    if (!mode.isOpen || dialogs.isOpen || isTyping(event) || !clipboardData) return;
    const text = clipboardData.getData('text/plain').replaceAll('\r', '');
    if (type !== 'paste' && getSelection()?.toString()) return;
    if (type === 'paste' ? !this.canPaste || text !== this.#text : !this.elements.selected) {
      if (type !== 'paste') this.#text = '';
      return;
    }
    event.preventDefault();
    event.stopImmediatePropagation();
    void notices.attempt(() =>
      type === 'paste' ? this.paste() : clipboardData.setData('text/plain', this.#take(type === 'cut')),
    );
  }
}
