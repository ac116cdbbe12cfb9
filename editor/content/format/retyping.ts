import { blockAround } from './blocks';
import { closestIn, hasContent, textsIn } from './nodes';

const MARKS = 'strong, b, em, i, code, kbd, mark';

/**
 * Keeps a link while its words are typed over, or deleted and typed anew. Browsers drop a link with its last letter, and
 * type outside it at its end. Of a bold or code word they keep only the look, so those are retyped here too.
 */
export class Retyping {
  /** Where the next character goes, as long as the caret is there. */
  #at?: { readonly text: Text; readonly offset: number };
  /** Holds a line open while it has no words. */
  #placeholder?: HTMLElement;
  /** Where an input method's words belong. They can be put there only once they are composed. */
  #composingAt?: { readonly text: Text; readonly offset: number; readonly around: HTMLElement[] };

  constructor(private readonly root: HTMLElement) {}

  /** Makes further typing go where the browser would put it. */
  end(): void {
    this.#at = undefined;
  }

  /** Deletes a range if it is in a link, or is all of a mark. Gives whether it did. */
  delete(range: Range): boolean {
    const { root } = this;
    const texts = range.collapsed ? [] : textsIn(root, range);
    const [first, last] =
      texts.length > 0 ? [texts[0]!, texts.at(-1)!] : [range.startContainer, range.endContainer];
    const isAllOf = (mark: HTMLElement): boolean =>
      mark.matches(MARKS) && mark.textContent.trim() === range.toString().trim();
    const mark = closestIn(root, first, 'a[href]') ?? closestIn(root, first, isAllOf);
    if (range.collapsed || !(first instanceof Text) || !(last instanceof Text) || !mark?.contains(last))
      return false;

    const offset = first === range.startContainer ? range.startOffset : 0;
    const words = document.createRange();
    words.setStart(first, offset);
    words.setEnd(last, last === range.endContainer ? range.endOffset : last.length);
    words.deleteContents();
    const block = blockAround(root, first);
    this.#holdSpaces(block, first, offset);
    if (!hasContent(block) && !block.querySelector('br'))
      mark.after((this.#placeholder = document.createElement('br')));
    this.#moveTo(first, offset);
    return true;
  }

  /** Types over a selection, or on at the caret, if that retypes a link or a mark. Gives whether it did. */
  type(range: Range, words: string): boolean {
    if (!this.delete(range) && !this.#isAt(range)) return false;
    this.#insert(this.#at!.text, this.#at!.offset, words);
    return true;
  }

  startComposing(range: Range): void {
    if (!this.delete(range) && !this.#isAt(range)) return;
    const around: HTMLElement[] = [];
    const block = blockAround(this.root, this.#at!.text);
    for (let each = this.#at!.text.parentElement!; each !== block; each = each.parentElement!)
      around.push(each);
    this.#composingAt = { ...this.#at!, around };
  }

  endComposing(words: string): void {
    const [wanted, { focusNode, focusOffset }] = [this.#composingAt, getSelection()!];
    this.#composingAt = undefined;
    if (!wanted || !words || !(focusNode instanceof Text)) return;
    const { text, offset, around } = wanted;
    const outermost = around.at(-1);
    if (!outermost || outermost.contains(focusNode)) return this.#moveTo(focusNode, focusOffset);
    if (focusOffset < words.length) return;
    const composed = focusNode.splitText(focusOffset - words.length);
    composed.deleteData(0, words.length);
    if (!outermost.isConnected) composed.before(outermost);
    if (!outermost.contains(text)) around.reduce<Node>((inner, outer) => (outer.append(inner), outer), text);
    this.#insert(text, Math.min(offset, text.length), words);
  }

  /** Spaces that meet where words were would collapse, and the browser would drop one at its next change. */
  #holdSpaces(block: HTMLElement, text: Text, offset: number): void {
    for (const side of [-1, 1]) {
      const walker = document.createTreeWalker(block, NodeFilter.SHOW_TEXT);
      let [node, at]: [Text | null, number] = [(walker.currentNode = text), side < 0 ? offset - 1 : offset];
      while (node && node.data[at] === undefined) {
        node = (side < 0 ? walker.previousNode() : walker.nextNode()) as Text | null;
        at = side < 0 ? (node?.length ?? 0) - 1 : 0;
      }
      if (node?.data[at] === ' ' && !/\s/.test(node.data[at + side] ?? '')) node.replaceData(at, 1, '\xa0');
    }
  }

  #isAt({ collapsed, startContainer, startOffset }: Range): boolean {
    return collapsed && startContainer === this.#at?.text && startOffset === this.#at.offset;
  }

  #insert(text: Text, offset: number, words: string): void {
    this.#placeholder?.remove();
    // A space at the end shows only as a no-break one, until something follows it.
    if (text.data[offset - 1] === '\xa0') text.replaceData(offset - 1, 1, ' ');
    text.insertData(offset, words.replace(/ $/, '\xa0'));
    this.#moveTo(text, offset + words.length);
  }

  #moveTo(text: Text, offset: number): void {
    getSelection()!.collapse(text, offset);
    this.#at = { text, offset };
  }
}
