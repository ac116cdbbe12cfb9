/**
 * Makes a slide's blocks fit it, with no browser at hand. The measures are those of `themes/base.css`, in ems, and err
 * towards a wide font.
 */
import { sum } from '../../../deck/numbers';
import { isOfClass } from '../../../deck/source/attributes';
import type { Slide } from '../markdown/slide';
import {
  attribute,
  type Element,
  elementsIn,
  isBlank,
  isElement,
  makeElement,
  makeText,
  type Node,
  textIn,
} from '../markdown/tree';

export const SLIDE_SIZE = { width: 1200, height: 675 };
const ROOM = { width: 1040, height: 555 };
const WIDTH_BESIDE_PICTURE = 500;
export const FONT_PX = 38;
const LEAST_FONT_PX = 20;
const LINE = 1.4;
const GAP = 0.7;
/** A picture among a slide's own blocks shrinks to make room. One inside another block does not. */
const LEAST_PICTURE = 6;
const MOST_PICTURE = 9;
const FONT_SIZES: Record<string, number> = { h1: 1.7, h2: 1.7, h3: 1.2, table: 0.85, pre: 0.72 };
const LEAD_HEADING = 2.6;
const BLOCK =
  /^(h\d|p|ul|ol|li|pre|table|blockquote|div|figure|dl|dt|dd|hr|section|details|center|video|iframe|svg|img)$/;
const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Extended_Pictographic}\u3000-\u303f\uff00-\uff60]/gu;

function lineCount(text: string, width: number, letterWidth: number): number {
  const widthOf = (line: string): number => (line.length + (line.match(WIDE)?.length ?? 0)) * letterWidth;
  return sum(text.split('\n').map((line) => Math.max(1, Math.ceil(widthOf(line) / Math.max(1, width)))));
}

function inlineText(node: Node): string {
  if (node.nodeName === 'br') return '\n';
  return isElement(node) ? node.childNodes.map(inlineText).join('') : textIn(node).replace(/\s+/g, ' ');
}

function tableHeight(table: Element, width: number): number {
  const rows = elementsIn(table, /^tr$/).map((row) => row.childNodes.filter(isElement).map(inlineText));
  const longest = (column: number): number => Math.max(4, ...rows.map((cells) => cells[column]?.length ?? 0));
  const lengths = Array.from({ length: Math.max(...rows.map(({ length }) => length)) }, (_none, column) =>
    longest(column),
  );
  const widths = lengths.map((length) => ((width - lengths.length) * length) / sum(lengths));
  return sum(
    rows.map(
      (cells) =>
        0.7 + LINE * Math.max(1, ...cells.map((cell, column) => lineCount(cell, widths[column]!, 0.66))),
    ),
  );
}

function heightOf(element: Element, width: number, isLead: boolean): number {
  const name = element.tagName;
  const size = isLead && /^h[12]$/.test(name) ? LEAD_HEADING : (FONT_SIZES[name] ?? 1);
  if (/^(figure|video|iframe|svg|img)$/.test(name)) {
    const isOnSlide = !(element.parentNode as Element | null)?.parentNode;
    return isOnSlide ? LEAST_PICTURE : MOST_PICTURE;
  }
  if (name === 'pre') return size * (2 + LINE * lineCount(textIn(element).trimEnd(), width / size - 2, 0.62));
  if (name === 'table') return size * tableHeight(element, width / size);
  if (/^h\d$/.test(name)) {
    // A word of a heading is not to be broken, unless it is as long as an address.
    const words = inlineText(element).match(/[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}]{1,20}/gu) ?? [];
    if (words.some((word) => lineCount(word, width / size, 0.66) > 1)) return Infinity;
    return size * 1.15 * lineCount(inlineText(element), width / size, 0.7);
  }
  const blocks = element.childNodes.filter(
    (node): node is Element => isElement(node) && BLOCK.test(node.tagName),
  );
  if (isOfClass(element, 'columns')) {
    const cells = blocks.map((cell) => heightOf(cell, width / 2 - 1, false));
    const rows = cells.flatMap((cell, index) => (index % 2 ? [] : [Math.max(cell, cells[index + 1] ?? 0)]));
    return sum(rows) + Math.max(0, rows.length - 1) * GAP;
  }
  const inner = width - (/^(ul|ol|blockquote|dd)$/.test(name) ? 1.5 : 0);
  const words = element.childNodes
    .filter((node) => !blocks.includes(node as Element))
    .map(inlineText)
    .join('')
    .trim();
  const heights = [
    ...(words ? [LINE * lineCount(words, inner, 0.6)] : []),
    ...blocks.map((block) => heightOf(block, inner, isLead)),
  ];
  return sum(heights) + Math.max(0, heights.length - 1) * (/^(ul|ol|li)$/.test(name) ? 0.3 : GAP);
}

/** The largest font size, up to the usual one, at which these blocks fit a slide. */
function fontPxFor(blocks: readonly Node[], { backdrop, isLead }: Slide): number {
  const width = backdrop && backdrop.side !== 'full' ? WIDTH_BESIDE_PICTURE : ROOM.width;
  const all = { ...makeElement('div'), childNodes: [...blocks] };
  let px = FONT_PX;
  while (px > 2 && heightOf(all, width / px, isLead) * px > ROOM.height) px -= px > LEAST_FONT_PX ? 2 : 1;
  return px;
}

/** A listing cut at the line end nearest its middle that is inside no coloured part. */
function listingHalves(code: Element): Element[] | undefined {
  const parts = code.childNodes.flatMap((node): Node[] =>
    node.nodeName === '#text'
      ? textIn(node)
          .split(/(?<=\n)/)
          .map(makeText)
      : [node],
  );
  const ends = parts.flatMap((part, index) =>
    !isElement(part) && textIn(part).endsWith('\n') && index < parts.length - 1 ? [index + 1] : [],
  );
  const middle = ends[ends.length >> 1];
  if (middle === undefined) return undefined;
  return [parts.slice(0, middle), parts.slice(middle)].map((own) =>
    makeElement('pre', {}, [{ ...code, parentNode: null, childNodes: own }]),
  );
}

/** A list, table or listing in two halves, or nothing for a block that cannot be halved. */
function halves(block: Node): Element[] | undefined {
  if (!isElement(block)) return undefined;
  const name = block.tagName;
  if (name === 'pre' && block.childNodes[0]?.nodeName === 'code')
    return listingHalves(block.childNodes[0] as Element);
  const items = (
    name === 'table' ? (elementsIn(block, /^tbody$/)[0]?.childNodes ?? []) : block.childNodes
  ).filter(isElement);
  if (!/^(ul|ol|table)$/.test(name) || items.length < 2) return undefined;
  const middle = Math.ceil(items.length / 2);
  const first = Number(attribute(block, 'start') ?? 1);
  return [items.slice(0, middle), items.slice(middle)].map((own, half) => {
    if (name !== 'table')
      return makeElement(name, name === 'ol' ? { start: String(first + half * middle) } : {}, own);
    return { ...block, childNodes: [...elementsIn(block, /^thead$/), makeElement('tbody', {}, own)] };
  });
}

/** A slide with its font size. One that would need small type goes on over further slides, under the same heading. */
export function fitSlide(slide: Slide): { slide: Slide; fontPx: number }[] {
  const blocks = slide.body.childNodes.filter((node) => !isBlank(node));
  const heading = /^h\d$/.test(blocks[0]?.nodeName ?? '') ? blocks.splice(0, 1) : [];
  const fits = (own: Node[]): boolean => fontPxFor([...heading, ...own], slide) >= LEAST_FONT_PX;
  const pieces = (block: Node): Node[] =>
    fits([block]) ? [block] : (halves(block)?.flatMap(pieces) ?? [block]);
  const pages: Node[][] = [[]];
  for (const block of fits(blocks) ? blocks : blocks.flatMap(pieces)) {
    if (pages.at(-1)!.length > 0 && !fits([...pages.at(-1)!, block])) pages.push([]);
    pages.at(-1)!.push(block);
  }
  return pages.map((own, index) => ({
    slide: {
      ...slide,
      body: { ...slide.body, childNodes: [...heading, ...own] },
      ...(index > 0 && { isLead: false, notes: makeElement('div') }),
    },
    fontPx: fontPxFor([...heading, ...own], slide),
  }));
}
