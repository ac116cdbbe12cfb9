/** The second half of an edit to notes: the spaces, lines and paragraphs become those that were typed. */
import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { isOfClass } from '../source/attributes';
import type { Splice } from '../source/splice';
import { indentAt } from '../structure/blocks';
import { gapAround, type GapText, type Letter } from './letters';
import { outerEnd, type Typed } from './rewrite-letters';

function blockOf({ parent }: Letter): Tree.Element {
  let block = parent;
  while (!gapAround(block)) block = block.parentNode as Tree.Element;
  return block;
}

/** Whether an element is a paragraph or an item, which typing may split and join. */
function isPlainBlock(element: Tree.Element): boolean {
  const isSpecial = isOfClass(element, 'notes') || isOfClass(element, 'substep');
  return /^(p|li)$/.test(element.tagName) && !isSpecial && Boolean(element.sourceCodeLocation);
}

/** Makes one of two neighbouring paragraphs or items. Other blocks stay apart. */
function joining(content: string, previous: Letter, letter: Letter, text: GapText): Splice[] {
  const [first, second] = [blockOf(previous), blockOf(letter)];
  const areAlike = first.tagName === second.tagName && first.parentNode === second.parentNode;
  if (first === second || !areAlike || !isPlainBlock(first) || !isPlainBlock(second)) return [];
  const [{ endTag, endOffset }, { startTag }] = [first.sourceCodeLocation!, second.sourceCodeLocation!];
  if (content.slice(endOffset, startTag!.startOffset).trim()) return [];
  return [{ start: endTag?.startOffset ?? startTag!.startOffset, end: startTag!.endOffset, text }];
}

/** The markup for a gap that begins at `at`, after `previous`. */
function markupOf(content: string, previous: Letter, at: number, text: GapText): string {
  if (!text.startsWith('\n')) return text;
  const block = blockOf(previous);
  const isInInline = block.childNodes.some(
    ({ nodeName, sourceCodeLocation: place }) =>
      !/^(#text|br)$/.test(nodeName) && (!place || (place.startOffset < at && at < place.endOffset)),
  );
  const splits = isPlainBlock(block) && !isInInline && (block.tagName === 'li' || text === '\n\n');
  if (!splits) return '<br>'.repeat(text.length);
  const indent = indentAt(content, block.sourceCodeLocation!.startOffset);
  return `</${block.tagName}>${indent && `\n${indent}`}<${block.tagName}>`;
}

/** What gives notes the typed gaps, once they have the typed letters. `fit` gives markup the file's line ends. */
export function gapSplices(
  content: string,
  letters: readonly Letter[],
  typed: readonly Typed[],
  fit: (html: string) => string,
): Splice[] {
  let typedIndex = 0;
  return letters.flatMap((letter, index): Splice[] => {
    const { before } = letter;
    const wanted = typed[typedIndex]!.before.text;
    // One reference can stand for several characters.
    typedIndex += [...letter.text].length;
    const previous = letters[index - 1];
    if (!previous || wanted === before.text) return [];
    if (before.isBetweenBlocks)
      return wanted.startsWith('\n') ? [] : joining(content, previous, letter, wanted);
    const at = before.pieces[0]?.start ?? outerEnd(letters, index - 1);
    return [
      { start: at, end: at, text: fit(markupOf(content, previous, at, wanted)) },
      ...before.pieces.map((piece) => ({ ...piece, text: '' })),
    ];
  });
}
