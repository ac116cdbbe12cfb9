/** The caret's place on a slide, in terms that hold after a reload, when the nodes and the white space are others. */
import { findPlace, placeIn, type TextPlace } from './text-place';

/** A place among a slide's letters, which are all its characters but white space. */
interface Place extends TextPlace {
  /** Whether it lies just before the next letter, as at the start of a word, and not just after the last. */
  readonly touchesNext: boolean;
}

export interface SlideCaret {
  readonly start: Place;
  readonly end: Place;
  /** The white space between the last letter and the caret. A file may not keep that at the end of a line. */
  readonly space: string;
  /** For a caret in an empty paragraph or item, which a file does not keep: how many lists that is in. */
  readonly emptyDepth?: number;
}

const lettersOf = (text: string): string => text.replace(/\s+/g, '');

const elementOf = (node: Node): Element => (node instanceof Element ? node : node.parentElement!);

function textBefore(around: Element, node: Node, offset: number): string {
  const before = document.createRange();
  before.setStart(around, 0);
  before.setEnd(node, offset);
  return before.toString();
}

function placeOf(slide: HTMLElement, node: Node, offset: number): Place {
  const letters = lettersOf(textBefore(slide, node, offset));
  const [last, next] = node instanceof Text ? [node.data[offset - 1], node.data[offset]] : [];
  return {
    ...placeIn(letters, letters.length),
    touchesNext: /\S/.test(next ?? '') && !/\S/.test(last ?? ''),
  };
}

function listDepth(slide: HTMLElement): number {
  const { anchorNode } = getSelection()!;
  return [...slide.querySelectorAll('ul, ol')].filter((list) => list.contains(anchorNode)).length;
}

export function noteSlideCaret(slide: HTMLElement): SlideCaret | undefined {
  const selection = getSelection()!;
  if (!slide.contains(selection.anchorNode)) return undefined;
  const { collapsed, startContainer: node, startOffset, endContainer, endOffset } = selection.getRangeAt(0);
  const start = placeOf(slide, node, startOffset);
  const block = elementOf(node).closest('pre, p, li, div, h1, h2, h3, h4, h5, h6') ?? slide;
  const space = collapsed && !start.touchesNext ? /\s*$/.exec(textBefore(block, node, startOffset))![0] : '';
  const isEmpty = collapsed && block !== slide && !block.textContent.trim() && start.offset > 0;
  return {
    start,
    end: placeOf(slide, endContainer, endOffset),
    space: block.matches('pre') ? space : space && ' ',
    emptyDepth: isEmpty ? listDepth(slide) : undefined,
  };
}

type Character = readonly [node: Text, offset: number];

function charactersOf(slide: HTMLElement): Character[] {
  const characters: Character[] = [];
  const texts = document.createTreeWalker(slide, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode as Text;
    for (let offset = 0; offset < text.length; offset++) characters.push([text, offset]);
  }
  return characters;
}

/** Types as a key would: the editor's own handling comes first, and then the browser's. */
function input(slide: HTMLElement, inputType: 'insertText' | 'insertParagraph', data?: string): void {
  if (slide.dispatchEvent(new InputEvent('beforeinput', { inputType, data, cancelable: true })))
    document.execCommand(inputType, false, data);
}

/** Makes an empty paragraph or item after the caret, as deep in lists as it was. */
function openEmptyBlock(slide: HTMLElement, depth: number): void {
  input(slide, 'insertParagraph');
  // As at the keyboard: Tab nests an item, and Enter in an empty one moves it out.
  if (listDepth(slide) > 0 && listDepth(slide) < depth)
    slide.dispatchEvent(new KeyboardEvent('keydown', { key: 'Tab' }));
  for (let level = listDepth(slide); level > depth; level--) input(slide, 'insertParagraph');
}

/** Puts the caret back into a slide that is being typed in. False where the words before it are gone. */
export function placeSlideCaret(slide: HTMLElement, caret: SlideCaret): boolean {
  const characters = charactersOf(slide);
  const letters = characters.filter(([text, offset]) => /\S/.test(text.data[offset]!));
  const [start, end] = [caret.start, caret.end].map((place): Character | undefined => {
    const count = findPlace(lettersOf(slide.textContent), place);
    if (count === undefined) return undefined;
    const [last, next] = [letters[count - 1], letters[count]];
    return (place.touchesNext && next) || !last ? next : [last[0], last[1] + 1];
  });
  if (!start || !end) return letters.length === 0 && caret.start.offset === 0;
  const selection = getSelection()!;
  selection.setBaseAndExtent(...start, ...end);
  if (caret.emptyDepth !== undefined) {
    openEmptyBlock(slide, caret.emptyDepth);
    return true;
  }
  // Code keeps its white space, so the caret passes over what is still there.
  const code = elementOf(start[0]).closest('pre');
  // A line break that ends the code shows no line after it, so the last character does not count.
  const inCode = characters.filter(([text]) => code?.contains(text)).slice(0, -1);
  const from = inCode.findIndex(([text, offset]) => text === start[0] && offset === start[1] - 1) + 1;
  let keptCount = 0;
  for (const [text, offset] of from > 0 ? inCode.slice(from, from + caret.space.length) : []) {
    if (text.data[offset] !== caret.space[keptCount]) break;
    selection.collapse(text, offset + 1);
    keptCount++;
  }
  if (keptCount < caret.space.length) input(slide, 'insertText', caret.space.slice(keptCount));
  return true;
}
