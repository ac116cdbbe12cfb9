/** Between an element's source and the Markdown that impress.js reads from it: its text, without the indentation. */
import type { Deck } from '../model/deck';
import { applySplices, type Splice } from '../source/splice';
import { fitToFile } from '../structure/blocks';
import { hunksBetween, withoutReferences } from '../structure/tokens';

/** A word, a line end with the indentation after it, or another character. Tags and comments are none. */
interface Piece {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const SOURCE_PIECE =
  /(<!--[^]*?(?:-->|$)|<\/?[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*>)|\r\n?|&#?\w+;|\w+|[\uf700-\uf7ff]+|[^]/giu;

/** Stand for a line end before a line with text, which is indented, and for one before the end tag. */
const [INDENTED_LINE, LAST_LINE] = ['\n\t', '\n\0'];

/** The indentation that impress.js takes off each line. */
function indentOf({ release }: Deck, text: string): string {
  return release.dedentsMarkdown ? (/^([\t ]*)\S/m.exec(text)?.[1] ?? '') : '';
}

export const dedented = (deck: Deck, text: string): string =>
  text.replace(new RegExp(`^${indentOf(deck, text)}`, 'gm'), '');

function piecesOf(deck: Deck, source: string): { pieces: Piece[]; indent: string } {
  const all = [...source.matchAll(SOURCE_PIECE)].flatMap(({ 0: found, 1: tag, index }): Piece[] => {
    const text = found[0] === '\r' ? '\n' : withoutReferences(deck.codec.readable(found));
    return tag ? [] : [{ start: index, end: index + found.length, text }];
  });
  const indent = indentOf(deck, textOf(all));
  const pieces: Piece[] = [];
  let at = textOf(all.slice(0, indent.length)) === indent ? indent.length : 0;
  for (; at < all.length; at++) {
    const piece = all[at]!;
    const after = piece.text === '\n' ? all.slice(at + 1, at + 1 + indent.length) : [];
    const isIndented =
      after.length > 0 && textOf(after) === indent && after.at(-1)!.end === piece.end + indent.length;
    pieces.push(isIndented ? { ...piece, end: after.at(-1)!.end } : piece);
    if (isIndented) at += indent.length;
  }
  return { pieces, indent };
}

const textOf = (pieces: readonly Piece[]): string => pieces.map(({ text }) => text).join('');

export const markdownIn = (deck: Deck, source: string): string => textOf(piecesOf(deck, source).pieces);

/** Two characters are the same only where what follows makes the source spell them the same. */
function keysOf(texts: readonly string[]): string[] {
  return texts.map((text, at) => {
    const next = texts[at + 1] ?? '';
    if (text === '\n') {
      let first = at + 1;
      while (/^[\t ]$/.test(texts[first] ?? '')) first++;
      return first === texts.length ? LAST_LINE : texts[first] === '\n' ? text : INDENTED_LINE;
    }
    if (text === '<' && /^[a-z/!?]/i.test(next)) return '&lt;';
    return text === '&' && /^[#a-z\d]/i.test(next) ? '&amp;' : text;
  });
}

/** Changes an element's source so that its Markdown is `markdown`. What stays keeps its bytes, and so do comments. */
export function withMarkdown(deck: Deck, source: string, markdown: string): string {
  const { pieces, indent } = piecesOf(deck, source);
  const wanted = keysOf(markdown.match(/\w+|[^]/gu) ?? []);
  const spell = (key: string): string =>
    key === INDENTED_LINE ? `\n${indent}` : key === LAST_LINE ? '\n' : key;
  const hunks = hunksBetween(keysOf(pieces.map(({ text }) => text)), wanted);
  const splices = hunks.flatMap(({ start, end, newStart, newEnd }): Splice[] => {
    const at = (start < end ? undefined : pieces[start - 1]?.end) ?? pieces[start]?.start ?? source.length;
    const text = fitToFile(deck, wanted.slice(newStart, newEnd).map(spell).join(''));
    return [
      { start: at, end: at, text },
      ...pieces.slice(start, end).map((piece) => ({ ...piece, text: '' })),
    ];
  });
  return applySplices(source, splices);
}
