/** Notes as a text field shows them, with the place in the source of every letter and of every gap between two. */
import { type DefaultTreeAdapterTypes as Tree, parseFragment } from 'parse5';
import { isOfClass } from '../source/attributes';
import type { Span } from '../structure/blocks';
import { tokensOf } from '../structure/tokens';

/** What can stand between two letters, from the weakest to the strongest. */
export const GAPS = ['', ' ', '\n', '\n\n'] as const;
export type GapText = (typeof GAPS)[number];

export interface Gap {
  text: GapText;
  /** Its white space and `<br>` tags. */
  readonly pieces: Span[];
  /** Whether a block such as a paragraph begins or ends in it. */
  isBetweenBlocks: boolean;
}

/** A character other than white space. */
export interface Letter extends Span {
  readonly text: string;
  readonly parent: Tree.Element;
  readonly before: Gap;
}

export interface Notes {
  /** The elements of the class `notes`, less those inside another. */
  readonly elements: readonly Tree.Element[];
  readonly letters: readonly Letter[];
}

const UNSHOWN = /^(script|style|template|noscript|textarea|title|svg|math)$/;
const PARAGRAPHS = /^(p|h[1-6]|ul|ol|dl|pre|blockquote|table|hr|section|aside|figure)$/;
const LINES = /^(li|div|dt|dd|tr|figcaption|summary)$/;

export const isElement = (node: Tree.Node): node is Tree.Element => 'tagName' in node;

/** What an element puts between its own text and that around it: nothing, unless it is a block. */
export function gapAround(element: Tree.Element): GapText {
  const { tagName } = element;
  if (PARAGRAPHS.test(tagName) || isOfClass(element, 'notes')) return '\n\n';
  return LINES.test(tagName) ? '\n' : /^t[dh]$/.test(tagName) ? ' ' : '';
}

/** The gap that some white space of a text field stands for. */
export function gapOf(space: string): GapText {
  return /\n[^]*\n/.test(space) ? '\n\n' : space.includes('\n') ? '\n' : space && ' ';
}

export function spanOf({ sourceCodeLocation }: Tree.ChildNode): Span | undefined {
  return sourceCodeLocation
    ? { start: sourceCodeLocation.startOffset, end: sourceCodeLocation.endOffset }
    : undefined;
}

const newGap = (): Gap => ({ text: '', pieces: [], isBetweenBlocks: false });

/** Reads the notes in a step's content. `readable` is the codec's. */
export function readNotes(content: string, readable: (source: string) => string): Notes {
  const elements: Tree.Element[] = [];
  const letters: Letter[] = [];
  let gap = newGap();
  const widen = (text: GapText): void => {
    if (GAPS.indexOf(text) > GAPS.indexOf(gap.text)) gap.text = text;
  };
  const addLetter = (text: string, start: number, end: number, parent: Tree.Element): void => {
    letters.push({ text, start, end, parent, before: gap });
    gap = newGap();
  };
  const addText = ({ start, end }: Span, parent: Tree.Element): void => {
    for (const token of tokensOf(content.slice(start, end), readable)) {
      const span = { start: start + token.start, end: start + token.end };
      const source = content.slice(span.start, span.end);
      if (token.kind === 'space' || /^[\t\n\f\r ]$/.test(token.meaning)) {
        // In HTML only a blank line is meant as a break.
        const text = gapOf(source.replace(/\r\n?/g, '\n'));
        widen(text === '\n' && parent.tagName !== 'pre' ? ' ' : text);
        gap.pieces.push(span);
      } else if (token.kind === 'text' && token.meaning === source) {
        for (const text of source) addLetter(text, span.start, (span.start += text.length), parent);
      } else if (token.kind === 'text') addLetter(token.meaning, span.start, span.end, parent);
    }
  };

  // parse5 throws on half of a surrogate pair.
  const fragment = parseFragment(content.replace(/\p{Surrogate}/gu, '\ufffd'), {
    sourceCodeLocationInfo: true,
  });
  const pending = fragment.childNodes
    .toReversed()
    .map((node): [Tree.ChildNode | GapText, boolean] => [node, false]);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, isInNotes] = next;
    if (typeof node === 'string') {
      widen(node);
      gap.isBetweenBlocks ||= node !== '';
    } else if (!isElement(node)) {
      const span = isInNotes && node.nodeName === '#text' && spanOf(node);
      if (span) addText(span, node.parentNode as Tree.Element);
    } else if (node.tagName === 'br') {
      if (!isInNotes || !spanOf(node)) continue;
      widen(gap.text.startsWith('\n') && !gap.isBetweenBlocks ? '\n\n' : '\n');
      gap.pieces.push(spanOf(node)!);
    } else if (!UNSHOWN.test(node.tagName)) {
      const isNotes = isInNotes || (isOfClass(node, 'notes') && Boolean(node.sourceCodeLocation));
      if (isNotes && !isInNotes) elements.push(node);
      const around = isNotes ? gapAround(node) : '';
      pending.push([around, isNotes]);
      for (const child of node.childNodes.toReversed()) pending.push([child, isNotes]);
      pending.push([around, isNotes]);
    }
  }
  return { elements, letters };
}

/** The text that a field shows for these letters. */
export function shownText(letters: readonly Letter[]): string {
  return letters.map(({ before, text }, index) => (index ? before.text : '') + text).join('');
}
