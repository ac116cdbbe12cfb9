import { InputError } from '../../../deck/input-error';
import { Signal } from '../../events/signal';
import {
  type Alignment,
  alignmentOf,
  alignText,
  blockAround,
  isPlaced,
  listAround,
  type ListName,
  PARAGRAPHS,
  toggleHeading,
  toggleList,
} from './blocks';
import { insertAt } from './insert';
import { addMark, markAround, type MarkName, removeMark, usualTag } from './marks';
import { closestIn, cutTexts, hasContent, textsIn } from './nodes';
import { TypingHistory } from './typing-history';

export type ToggledMark = 'bold' | 'italic' | 'code';

/** A link's address as it is meant: `example.org` is a site, and anything that would run is refused. */
export function linkAddress(typed: string): string {
  const address = typed.trim();
  // A browser skips spaces and control characters in a scheme.
  if (/^(javascript|vbscript|data):/i.test(address.replace(/[\0- ]/g, '')))
    throw new InputError('A link cannot hold a script.');
  if (/^[^\s/:@]+@[\w-]+(\.[\w-]+)+$/.test(address)) return `mailto:${address}`;
  const isSite =
    /^([\w-]+\.)+(?!(x?html?|pdf|md|txt|zip|png|jpe?g|gif|svg|mp[34]|js|css)\b)[a-z]{2,}(:\d+)?([/?#]|$)/i.test(
      address,
    );
  return isSite ? `https://${address}` : address;
}

/** Formats the selection in a slide that is being typed in. It works on the nodes itself, the same in every browser. */
export class Formatter {
  /** After the selection or its formatting has changed. */
  readonly changed = new Signal();
  readonly history: TypingHistory;
  /** The colours that were chosen, as the browser spells them. Others in new tags are the browser's own doing. */
  readonly colours = new Set<string>();
  #last = document.createRange();
  /** Marks that were switched at a bare caret, for the next character. */
  #pending = new Set<ToggledMark>();
  #pendingAt?: readonly [Node, number];

  /** With `isPlain`, as in Markdown, only words can change. */
  constructor(
    readonly root: HTMLElement,
    readonly isPlain: boolean,
    signal: AbortSignal,
  ) {
    this.history = new TypingHistory(root);
    this.#last.selectNodeContents(root);
    document.addEventListener('selectionchange', () => this.changed.emit(), { signal });
    root.addEventListener('beforeinput', (event) => this.#onInput(event), { signal });
    root.addEventListener('pointerdown', () => this.history.endRun(), { signal });
  }

  /** The selection, which outlasts the focus going to the bar. */
  get range(): Range {
    const selection = getSelection()!;
    const range = selection.rangeCount > 0 ? selection.getRangeAt(0) : undefined;
    if (range && this.root.contains(range.commonAncestorContainer)) this.#last = range.cloneRange();
    return this.#last;
  }

  focus(): void {
    const { range } = this;
    this.root.focus({ preventScroll: true });
    getSelection()!.setBaseAndExtent(
      range.startContainer,
      range.startOffset,
      range.endContainer,
      range.endOffset,
    );
  }

  /** The mark around the start of the selection. */
  markAtStart(name: MarkName): HTMLElement | undefined {
    return markAround(this.root, this.nodes[0]!, name);
  }

  has(name: MarkName): boolean {
    const isMarked = this.nodes.every((node) => markAround(this.root, node, name));
    return isMarked !== (this.#isPending && this.#pending.has(name as ToggledMark));
  }

  isIn(name: string): boolean {
    const around = (node: Node): Element | undefined =>
      /^[ou]l$/.test(name) ? listAround(this.root, node) : closestIn(this.root, node, PARAGRAPHS);
    return this.nodes.every((node) => around(node)?.localName === name);
  }

  isAligned(alignment: Alignment): boolean {
    return this.nodes.every((node) => alignmentOf(blockAround(this.root, node)) === alignment);
  }

  /** At a caret it takes the word that this is in, and between words what is typed next. */
  toggle(name: ToggledMark): void {
    const { range } = this;
    if (range.collapsed && !this.#wordAt(range)) {
      if (!this.#isPending) this.#pending.clear();
      if (!this.#pending.delete(name)) this.#pending.add(name);
      this.#pendingAt = [range.startContainer, range.startOffset];
      this.focus();
      return this.changed.emit();
    }
    this.#mark(name, this.has(name) ? undefined : document.createElement(usualTag(name)));
  }

  /** An empty address takes the link off. */
  setLink(typed: string): void {
    const address = linkAddress(typed);
    const old = this.markAtStart('link');
    const link = (old?.cloneNode() as HTMLElement | undefined) ?? document.createElement('a');
    link.setAttribute('href', address);
    if (address && !old && this.range.collapsed && !this.#wordAt(this.range)) {
      link.append(typed.trim());
      return this.#insert(this.#fragmentOf(link));
    }
    this.#mark('link', address ? link : undefined);
  }

  /** An empty colour gives the deck's own back. */
  setColour(colour: string): void {
    const span = document.createElement('span');
    span.style.color = colour;
    this.colours.add(span.style.color);
    this.#mark('colour', colour ? span : undefined);
  }

  toggleHeading(name: string): void {
    this.#reshape((nodes) => toggleHeading(this.root, nodes, name));
  }

  toggleList(name: ListName): void {
    this.#reshape((nodes) => toggleList(this.root, nodes, name));
  }

  align(alignment: Alignment): void {
    this.#reshape((nodes) => alignText(this.root, nodes, alignment));
  }

  /** Keeps the structure of HTML, except in code, and makes a link of an address that is pasted over words. */
  paste(text: string, clean?: DocumentFragment): void {
    const isCode = closestIn(this.root, this.range.startContainer, 'pre, code');
    if (!this.isPlain && !isCode && !this.range.collapsed && /^https?:\/\/\S+$/.test(text.trim()))
      return this.setLink(text);
    if (clean && hasContent(clean) && !this.isPlain && !isCode) return this.#insert(clean);
    this.history.note();
    text.split(/\r\n?|\n/).forEach((line, at) => {
      if (at > 0) document.execCommand(this.#breaksLines ? 'insertLineBreak' : 'insertParagraph');
      if (line) document.execCommand('insertText', false, line);
    });
  }

  /** The selected texts, or the node that a caret is in. */
  private get nodes(): Node[] {
    const { range, root } = this;
    const texts = textsIn(root, range);
    return texts.length > 0
      ? texts
      : [range.startContainer.childNodes[range.startOffset] ?? range.startContainer];
  }

  get #isPending(): boolean {
    const { collapsed, startContainer, startOffset } = this.range;
    return collapsed && this.#pendingAt?.[0] === startContainer && this.#pendingAt[1] === startOffset;
  }

  /** Whether Enter stays in its block, since a second would lie on a placed one, and cut code in two. */
  get #breaksLines(): boolean {
    const block = blockAround(this.root, this.range.startContainer);
    return block !== this.root && (block.matches('pre') || isPlaced(block));
  }

  #fragmentOf(node: Node): DocumentFragment {
    const fragment = document.createDocumentFragment();
    fragment.append(node);
    return fragment;
  }

  /** The word that a caret is inside of, or with `touches` at either end of. */
  #wordAt({ startContainer: text, startOffset }: Range, touches = false): Range | undefined {
    if (!(text instanceof Text)) return undefined;
    const before = /[\p{L}\p{N}\p{M}]*$/u.exec(text.data.slice(0, startOffset))![0].length;
    const after = /^[\p{L}\p{N}\p{M}]*/u.exec(text.data.slice(startOffset))![0].length;
    if (touches ? before + after === 0 : before * after === 0) return undefined;
    const word = document.createRange();
    word.setStart(text, startOffset - before);
    word.setEnd(text, startOffset + after);
    return word;
  }

  #mark(name: MarkName, model?: HTMLElement): void {
    this.focus();
    this.history.note();
    let { range } = this;
    const around = name === 'link' || name === 'colour' ? this.markAtStart(name) : undefined;
    if (range.collapsed && around) range.selectNodeContents(around);
    else if (range.collapsed) range = this.#wordAt(range, true) ?? range;
    const texts = cutTexts(this.root, range);
    if (texts.length === 0) return;
    if (model) addMark(this.root, texts, name, model);
    else removeMark(this.root, texts, name);
    getSelection()!.setBaseAndExtent(texts[0]!, 0, texts.at(-1)!, texts.at(-1)!.length);
    this.changed.emit();
  }

  #reshape(change: (nodes: Node[]) => void): void {
    this.focus();
    this.history.note();
    const { nodes } = this;
    const { collapsed, startContainer, startOffset, endContainer, endOffset } = this.range;
    // White space at the start of a text may be moved out of it, so places count from its first word.
    const lead = (node: Node): number => (node instanceof Text ? Math.max(node.data.search(/\S/), 0) : 0);
    const [first, last] = [nodes[0]!, nodes.at(-1)!];
    const from = first === startContainer ? startOffset - lead(first) : 0;
    const to = last === endContainer ? endOffset - lead(last) : Infinity;
    change(nodes);
    const place = (node: Node, offset: number): [Node, number] =>
      node instanceof Text
        ? [node, Math.min(Math.max(offset + lead(node), 0), node.length)]
        : [node.parentNode ?? this.root, 0];
    if (first.isConnected && last.isConnected)
      getSelection()!.setBaseAndExtent(...place(first, from), ...place(last, collapsed ? from : to));
    this.changed.emit();
  }

  #insert(fragment: DocumentFragment): void {
    this.focus();
    this.history.note();
    if (!this.range.collapsed) document.execCommand('delete');
    const block = blockAround(this.root, this.range.startContainer);
    const placeholder = hasContent(block) ? null : block.querySelector('br');
    let last = insertAt(this.root, this.range, fragment);
    placeholder?.remove();
    const texts = last && document.createTreeWalker(last, NodeFilter.SHOW_TEXT);
    while (texts?.nextNode()) if (texts.currentNode.textContent!.trim()) last = texts.currentNode;
    if (last) getSelection()!.collapse(last, last instanceof Text ? last.length : 0);
  }

  /** Types a character with the marks that were switched for it. */
  #typeMarked(data: string): void {
    const names = [...this.#pending];
    this.#pendingAt = undefined;
    const text = document.createTextNode(data);
    this.range.insertNode(text);
    for (const name of names) {
      if (markAround(this.root, text, name)) removeMark(this.root, [text], name);
      else {
        const mark = document.createElement(usualTag(name));
        text.replaceWith(mark);
        mark.append(text);
      }
    }
    text.data = data.replaceAll(' ', '\xa0');
    getSelection()!.collapse(text, text.length);
  }

  #onInput(event: InputEvent): void {
    const { inputType, data } = event;
    const instead = (work: () => unknown): void => {
      event.preventDefault();
      work();
    };
    if (inputType === 'historyUndo') return instead(() => this.history.undo());
    if (inputType === 'historyRedo') return instead(() => this.history.redo());
    if (inputType.startsWith('format') && this.isPlain) return event.preventDefault();
    if (inputType === 'formatBold' || inputType === 'formatItalic')
      return instead(() => this.toggle(inputType === 'formatBold' ? 'bold' : 'italic'));
    if (data === ' ') this.history.endRun();
    this.history.note(inputType);
    if (inputType === 'insertText' && data && this.#isPending) instead(() => this.#typeMarked(data));
    if (inputType === 'insertParagraph' && this.#breaksLines)
      instead(() => document.execCommand('insertLineBreak'));
  }
}
