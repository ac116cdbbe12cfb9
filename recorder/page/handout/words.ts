import { areaOf, boxAround, heightOf, overlapOf, shareLine, widthOf } from '../../handout/boxes';
import type { Box, Word } from '../../handout/protocol';
import { type Part, windowBox } from './shown-parts';

/** A word of which less than this share can be seen is not on the page. */
const LEAST_SEEN = 0.25;
/** Letters with less than this share of their height between them belong together. */
const LETTER_GAP = 0.3;
const UNPRINTED = /[\u00ad\u200b\ufeff\p{Cc}]/gu;

type Piece = Pick<Word, 'text' | 'box'>;

const range = document.createRange();
const graphemes = new Intl.Segmenter();

function boxesOf(node: Node, start: number, end: number): Box[] {
  range.setStart(node, start);
  range.setEnd(node, end);
  return [...range.getClientRects()].filter((box) => areaOf(box) > 0);
}

/** Whether `next` goes on from `last` on the same line. */
function adjoins(last: Box, next: Box, turns: number): boolean {
  const level = ({ left, top, right, bottom }: Box): Box =>
    turns % 2 ? { left: top, top: left, right: bottom, bottom: right } : { left, top, right, bottom };
  const [one, other] = [level(last), level(next)];
  return shareLine(one, other) && -widthOf(overlapOf(one, other)) < LETTER_GAP * heightOf(one);
}

/** A run of characters without a space: whole, or one by one where it lies in several boxes. */
function piecesOf(node: Node, text: string, start: number): Piece[] {
  const boxes = boxesOf(node, start, start + text.length);
  if (boxes.length < 2) return boxes.map((box) => ({ text, box }));
  return [...graphemes.segment(text)].flatMap(({ segment, index }) => {
    // The first character after a hyphen at a line's end has the hyphen's box too.
    const box = boxesOf(node, start + index, start + index + segment.length).at(-1);
    return box ? [{ text: segment, box }] : [];
  });
}

/** The words of `::before` or `::after`. The browser does not tell where they are, so that is an estimate. */
function generatedPieces({ kind, node }: Part): Piece[] {
  const element = node as HTMLElement;
  const style = getComputedStyle(element, kind === 'end' ? '::after' : '::before');
  const text = /^"([^"\\]*\p{L}[^"\\]*)"$/u.exec(style.content)?.[1];
  if (!text || style.display === 'none' || style.opacity === '0' || style.visibility !== 'visible') return [];
  const around = element.getBoundingClientRect();
  const height = (parseFloat(style.fontSize) * around.width) / element.offsetWidth;
  const advance = Math.min(height / 2, around.width / text.length);
  const [start, top] =
    kind === 'end'
      ? [around.right - text.length * advance, around.bottom - height]
      : [around.left, around.top];
  return [...text.matchAll(/\S+/g)].map(({ 0: word, index }) => {
    const left = start + index * advance;
    return { text: word, box: { left, top, right: left + word.length * advance, bottom: top + height } };
  });
}

/** The words among some parts that can be seen in the window, in the same order. */
export function wordsOf(parts: readonly Part[]): Word[] {
  const words: Word[] = [];
  const endWord = (): unknown => words.length > 0 && (words.at(-1)!.endsInSpace = true);
  const add = ({ text, box }: Piece, { clip, style, degrees }: Part): void => {
    const seen = overlapOf(overlapOf(box, clip), windowBox());
    const letters = text.replace(UNPRINTED, '');
    if (!letters || !(areaOf(seen) > LEAST_SEEN * areaOf(box))) return;
    const turns = (Math.round(degrees / 90) + Number(style.writingMode.startsWith('vertical'))) & 3;
    const last = words.at(-1);
    if (last && !last.endsInSpace && last.turns === turns && adjoins(last.box, seen, turns))
      Object.assign(last, { text: last.text + letters, box: boxAround(last.box, seen) });
    else words.push({ text: letters, box: seen, turns, endsInSpace: false });
  };

  for (const part of parts) {
    const { kind, node, style, isVisible } = part;
    if (kind === 'text') {
      for (const { 0: run, index } of node.nodeValue!.matchAll(/\s+|\S+/g)) {
        if (!isVisible || !run.trim()) endWord();
        else for (const piece of piecesOf(node, run, index)) add(piece, part);
      }
      continue;
    }
    const isInline = /^(inline|contents|ruby$|math)/.test(style.display);
    if (!isInline || (node as Element).matches('br, img, text')) endWord();
    for (const piece of isVisible ? generatedPieces(part) : []) {
      endWord();
      add(piece, part);
      endWord();
    }
  }
  endWord();
  return words;
}
