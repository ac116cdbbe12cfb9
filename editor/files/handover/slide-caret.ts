/** The caret's place on a slide, in terms that hold after a reload, when the nodes and the white space are others. */

/** A place in a slide's text, counted in letters: every character that is not white space. */
interface Place {
  readonly letterCount: number;
  /** The letters just before it, by which to find it when the other side has changed the text above. */
  readonly lastLetters: string;
  /** Whether it lies just before the next letter, as at the start of a word, and not just after the last. */
  readonly touchesNext: boolean;
}

export interface SlideCaret {
  readonly start: Place;
  readonly end: Place;
  /** What was typed last that a file does not keep: a space at the end of a line, or an empty paragraph. */
  readonly unkept?: 'space' | 'paragraph';
}

const CONTEXT_LETTERS = 24;

const lettersOf = (text: string): string => text.replace(/\s+/g, '');

function placeOf(slide: HTMLElement, node: Node, offset: number): Place {
  const before = document.createRange();
  before.setStart(slide, 0);
  before.setEnd(node, offset);
  const letters = lettersOf(before.toString());
  const [last, next] = node instanceof Text ? [node.data[offset - 1], node.data[offset]] : [];
  return {
    letterCount: letters.length,
    lastLetters: letters.slice(-CONTEXT_LETTERS),
    touchesNext: /\S/.test(next ?? '') && !/\S/.test(last ?? ''),
  };
}

export function noteSlideCaret(slide: HTMLElement): SlideCaret | undefined {
  const selection = getSelection()!;
  if (!slide.contains(selection.anchorNode)) return undefined;
  const { collapsed, startContainer: node, startOffset, endContainer, endOffset } = selection.getRangeAt(0);
  const start = placeOf(slide, node, startOffset);
  const block = (node instanceof Element ? node : node.parentElement!).closest('p, li, div, h1, h2, h3');
  const isInEmptyBlock = block !== slide && block?.textContent.trim() === '' && start.letterCount > 0;
  const isAfterSpace =
    node instanceof Text && /\s/.test(node.data[startOffset - 1] ?? '') && !start.touchesNext;
  return {
    start,
    end: placeOf(slide, endContainer, endOffset),
    unkept: !collapsed ? undefined : isInEmptyBlock ? 'paragraph' : isAfterSpace ? 'space' : undefined,
  };
}

/** Where `lastLetters` end in the slide's letters, nearest to where they did. */
function findLetterCount(letters: string, { letterCount, lastLetters }: Place): number {
  for (let sought = lastLetters; sought; sought = sought.slice(Math.ceil(sought.length / 2))) {
    const from = letterCount - sought.length;
    const found = [letters.lastIndexOf(sought, from), letters.indexOf(sought, from)].filter((at) => at >= 0);
    found.sort((one, other) => Math.abs(one - from) - Math.abs(other - from));
    if (found.length > 0) return found[0]! + sought.length;
  }
  return Math.min(letterCount, letters.length);
}

function pointAt(slide: HTMLElement, place: Place): [Node, number] | undefined {
  const letters: [Text, number][] = [];
  const texts = document.createTreeWalker(slide, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode as Text;
    for (const { index } of text.data.matchAll(/\S/g)) letters.push([text, index]);
  }
  const count = findLetterCount(lettersOf(slide.textContent), place);
  const [last, next] = [letters[count - 1], letters[count]];
  return (place.touchesNext && next) || !last ? next : [last[0], last[1] + 1];
}

/** Puts the caret back into a slide that is being typed in. */
export function placeSlideCaret(slide: HTMLElement, caret: SlideCaret): void {
  const [start, end] = [pointAt(slide, caret.start), pointAt(slide, caret.end)];
  if (!start || !end) return;
  getSelection()!.setBaseAndExtent(...start, ...end);
  if (caret.unkept)
    document.execCommand(caret.unkept === 'space' ? 'insertText' : 'insertParagraph', false, ' ');
}
