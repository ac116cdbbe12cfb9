/** Code blocks, in which every space counts. Browsers turn their lines into paragraphs, so they are edited here as text. */
import { paragraphsAround, withRoom } from './blocks';
import { closestIn, rename } from './nodes';

const DEFAULT_INDENT = '  ';

/** The `<pre>` that a node is in, or the `<code>` that the deck's styles make one of. */
export const codeBlockAround = (root: HTMLElement, node: Node): HTMLElement | undefined =>
  closestIn(root, node, 'pre') ??
  closestIn(
    root,
    node,
    (element) => element.matches('code') && /^(pre|pre-wrap)$/.test(getComputedStyle(element).whiteSpace),
  );

/** The texts and line breaks in a node, in order. */
const partsOf = (node: Node): ChildNode[] =>
  [...node.childNodes].flatMap((child) =>
    child instanceof Text || child.nodeName === 'BR' ? child : partsOf(child),
  );
const textOfPart = (part: Node): string => (part instanceof Text ? part.data : '\n');
const textOf = (node: Node): string => partsOf(node).map(textOfPart).join('');

/** The selection in a code block, as offsets in its text. Highlighting's spans stay as they are. */
export class CodeSelection {
  readonly #text: string;
  readonly #from: number;
  readonly #to: number;

  /** Gives `undefined` unless all of the range is in one code block. */
  static of(root: HTMLElement, range: Range): CodeSelection | undefined {
    const block = codeBlockAround(root, range.startContainer);
    return block?.contains(range.endContainer) ? new CodeSelection(block, range) : undefined;
  }

  private constructor(
    private readonly block: HTMLElement,
    { startContainer, startOffset, endContainer, endOffset }: Range,
  ) {
    const offsetOf = (node: Node, offset: number): number => {
      const before = document.createRange();
      before.setStart(block, 0);
      before.setEnd(node, offset);
      return textOf(before.cloneContents()).length;
    };
    this.#text = textOf(block);
    this.#from = offsetOf(startContainer, startOffset);
    this.#to = offsetOf(endContainer, endOffset);
  }

  get isOnLastLine(): boolean {
    return !/\n[^]/.test(this.#text.slice(this.#to));
  }

  /** Puts text in place of the selection. */
  type(text: string, from = this.#from, to = this.#to): void {
    this.#splice(from, to, text);
    const caret = from + text.length;
    // A last line that is empty shows only if something ends it.
    const now = textOf(this.block);
    if (caret === now.length && /(^|\n)$/.test(now)) {
      const [node, offset] = this.#pointAt(caret);
      this.#insertAt(node, offset, document.createElement('br'));
    }
    getSelection()!.collapse(...this.#pointAt(caret));
  }

  /** Starts a line that is indented like the present one. A line of only white space is left empty. */
  breakLine(): void {
    const start = this.#lineStart(this.#from);
    const before = this.#text.slice(start, this.#from);
    const indent = /^[\t ]*/.exec(before)![0];
    this.type(`\n${indent}`, before === indent ? start : this.#from);
  }

  /** Deletes the selection, or the line break beside the caret. Gives `false` where it is neither. */
  delete(direction: -1 | 0 | 1): boolean {
    const [from, to] = [this.#from, this.#to];
    if (from < to) this.type('');
    else if (direction < 0 && this.#text[from - 1] === '\n') this.type('', from - 1);
    else if (direction > 0 && this.#text[to] === '\n' && to + 1 < this.#text.length)
      this.type('', from, to + 1);
    else return false;
    return true;
  }

  /** Indents at a caret, or else the selected lines. With `by` -1 it outdents the lines. */
  indent(by: 1 | -1): void {
    const unit = this.#indentUnit();
    let [from, to] = [this.#from, this.#to];
    if (by > 0 && from === to) return this.type(unit);
    const first = this.#lineStart(from);
    const breaks = this.#text.slice(first, Math.max(to - 1, from)).matchAll(/\n/g);
    for (const start of [first, ...[...breaks].map(({ index }) => first + index + 1)].reverse()) {
      const line = /^.*/.exec(this.#text.slice(start))![0];
      const removed =
        by > 0 ? 0 : new RegExp(`^(\t| {0,${unit === '\t' ? 4 : unit.length}})`).exec(line)![0].length;
      const added = by > 0 && line ? unit : '';
      this.#splice(start, start + removed, added);
      const moved = (offset: number): number =>
        offset > start ? Math.max(offset + added.length - removed, start) : offset;
      [from, to] = [moved(from), moved(to)];
    }
    getSelection()!.setBaseAndExtent(...this.#pointAt(from), ...this.#pointAt(to));
  }

  /** A tab if the code is indented with tabs, else the smallest step between its lines' indents. */
  #indentUnit(): string {
    if (/^\t/m.test(this.#text)) return '\t';
    const widths = [...this.#text.matchAll(/^ *(?=\S)/gm)].map(([spaces]) => spaces.length);
    const steps = widths
      .map((width, at) => Math.abs(width - (widths[at - 1] ?? width)))
      .filter((step) => step > 1);
    return steps.length > 0 ? ' '.repeat(Math.min(...steps)) : DEFAULT_INDENT;
  }

  #lineStart(offset: number): number {
    return this.#text.slice(0, offset).lastIndexOf('\n') + 1;
  }

  #pointAt(offset: number): [Node, number] {
    const parts = partsOf(this.block);
    const beside = (part: ChildNode, shift: number): [Node, number] => [
      part.parentNode!,
      [...part.parentNode!.childNodes].indexOf(part) + shift,
    ];
    for (const part of parts) {
      if (part instanceof Text && offset <= part.length) return [part, offset];
      if (offset === 0) return beside(part, 0);
      offset -= textOfPart(part).length;
    }
    return parts.length > 0 ? beside(parts.at(-1)!, 1) : [this.block.querySelector('code') ?? this.block, 0];
  }

  #splice(from: number, to: number, text: string): void {
    const [node, offset] = this.#pointAt(from);
    const range = document.createRange();
    range.setStart(node, offset);
    range.setEnd(...this.#pointAt(to));
    range.deleteContents();
    if (node instanceof Text && !/\s/.test(text)) node.insertData(offset, text);
    else if (text) this.#insertAt(node, offset, new Text(text));
  }

  /** At the edge of a highlighted word it goes outside that, so that what is typed next does not take its colour. */
  #insertAt(node: Node, offset: number, inserted: Node): void {
    const range = document.createRange();
    range.setStart(node, offset);
    const side = node instanceof Text && (offset === node.length ? 'after' : offset === 0 && 'before');
    if (!side) return range.insertNode(inserted);
    let edge = node as ChildNode;
    while (
      edge.parentElement!.matches('span') &&
      !(side === 'after' ? edge.nextSibling : edge.previousSibling)
    )
      edge = edge.parentElement!;
    if (edge === node && inserted instanceof Text) (node as Text).insertData(offset, inserted.data);
    else edge[side](inserted);
  }
}

/** Makes one code block of paragraphs, or a paragraph of each line of a code block. Gives the last new element. */
export function toggleCodeBlock(root: HTMLElement, nodes: readonly Node[]): HTMLElement {
  const fill = (element: HTMLElement, text: string): HTMLElement => {
    element.replaceChildren(text || document.createElement('br'));
    return element;
  };
  const block = closestIn(root, nodes[0]!, 'pre');
  if (block) {
    const lines = textOf(block)
      .split('\n')
      .map((line) => line.trim());
    const [first = '', ...others] = lines.filter(Boolean);
    const paragraph = withRoom(fill(rename(block, 'p'), first));
    const more = others.map((line) => fill(document.createElement('p'), line));
    paragraph.after(...more);
    return more.at(-1) ?? paragraph;
  }
  const [first, ...others] = paragraphsAround(root, nodes) as [HTMLElement, ...HTMLElement[]];
  const text = [first, ...others]
    .map(({ innerText }) => innerText.trimEnd().replaceAll('\xa0', ' '))
    .join('\n');
  const code = fill(document.createElement('code'), text);
  for (const other of others) other.remove();
  rename(first, 'pre').replaceChildren(code);
  return code;
}
