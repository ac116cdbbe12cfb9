/** The first half of an edit to notes: the letters become those that were typed, and the markup around them stays. */
import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { isOfClass } from '../source/attributes';
import type { Splice } from '../source/splice';
import { spaceBefore, type Span } from '../structure/blocks';
import { type Hunk, hunksBetween } from '../structure/tokens';
import { gapAround, GAPS, type GapText, isElement, type Letter, type Notes, spanOf } from './letters';

/** A typed character, and what stands before it. */
export interface Typed {
  readonly text: string;
  readonly before: { readonly text: GapText };
}

/** Scripts that are written without spaces have no words to go by. */
const JOINS_WORD = /^(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}]/u;

/** Each word's text, and the index of each word's first letter followed by the number of letters. */
function wordsOf(letters: readonly Typed[]): { words: string[]; starts: number[] } {
  const words: string[] = [];
  const starts: number[] = [];
  letters.forEach(({ text, before }, index) => {
    const goesOn =
      index > 0 && !before.text && JOINS_WORD.test(text) && JOINS_WORD.test(letters[index - 1]!.text);
    if (goesOn) words[words.length - 1] += text;
    else {
      words.push(text);
      starts.push(index);
    }
  });
  return { words, starts: [...starts, letters.length] };
}

/** Where the letters differ. Words are compared first, so that a letter that two words share is no anchor. */
function letterHunks(old: readonly Typed[], typed: readonly Typed[]): Hunk[] {
  const [was, is] = [wordsOf(old), wordsOf(typed)];
  return hunksBetween(was.words, is.words).map((words) => {
    let [start, end] = [was.starts[words.start]!, was.starts[words.end]!];
    let [newStart, newEnd] = [is.starts[words.newStart]!, is.starts[words.newEnd]!];
    const whole = { start, end, newStart, newEnd };
    const hasBoth = (): boolean => start < end && newStart < newEnd;
    while (hasBoth() && old[start]!.text === typed[newStart]!.text)
      [start, newStart] = [start + 1, newStart + 1];
    while (hasBoth() && old[end - 1]!.text === typed[newEnd - 1]!.text) [end, newEnd] = [end - 1, newEnd - 1];
    return hasBoth() && words.end - words.start > 1 ? whole : { start, end, newStart, newEnd };
  });
}

/** The inline elements around a letter, from the inside out. */
function inlinesAround({ parent }: Letter): Span[] {
  const spans: Span[] = [];
  for (let around = parent; !gapAround(around); around = around.parentNode as Tree.Element) {
    if (around.sourceCodeLocation?.endTag) spans.push(spanOf(around)!);
  }
  return spans;
}

/** The offset after a letter and after each inline element, such as `<b>`, that ends with it. */
export function outerEnd(letters: readonly Letter[], index: number): number {
  const nextStart = letters[index + 1]?.start ?? Infinity;
  return inlinesAround(letters[index]!).findLast(({ end }) => end <= nextStart)?.end ?? letters[index]!.end;
}

/** The offset before a letter and before each inline element that begins with it and ends by `limit`. */
function outerStart(letters: readonly Letter[], index: number, limit = Infinity): number {
  const previousEnd = letters[index - 1]?.end ?? 0;
  const around = inlinesAround(letters[index]!).findLast(
    ({ start, end }) => start >= previousEnd && end <= limit,
  );
  return around?.start ?? letters[index]!.start;
}

/** Where a hunk's new letters go, with every gap among them a space for now. */
function insertionsOf({ letters, elements }: Notes, typed: readonly Typed[], hunk: Hunk): Splice[] {
  const { start, end, newStart, newEnd } = hunk;
  const gapAt = (index: number): GapText => (index && typed[index]?.before.text) || '';
  const put = (at: number, from: number, to: number, lead = '', tail = ''): Splice[] => {
    const pieces = typed
      .slice(from, to)
      .map(({ text }, place) => (place && gapAt(from + place) ? ' ' : '') + text);
    return from < to ? [{ start: at, end: at, text: lead + pieces.join('') + tail }] : [];
  };
  if (letters.length === 0)
    return put(elements[0]!.sourceCodeLocation!.startTag!.endOffset, newStart, newEnd);
  if (start < end) return put(outerStart(letters, start, letters[end - 1]!.start), newStart, newEnd);

  // The gap that was there becomes the strongest of the new ones. What comes before it joins the earlier letter.
  let split = start === 0 ? newStart : newEnd;
  if (start > 0 && start < letters.length) {
    for (let at = newEnd; at >= newStart; at--)
      if (GAPS.indexOf(gapAt(at)) > GAPS.indexOf(gapAt(split))) split = at;
  }
  const [lead, tail] = [gapAt(newStart) && ' ', gapAt(newEnd) && ' '];
  return [
    ...(split > newStart
      ? put(lead ? outerEnd(letters, start - 1) : letters[start - 1]!.end, newStart, split, lead)
      : []),
    ...(split < newEnd
      ? put(tail ? outerStart(letters, start) : letters[start]!.start, split, newEnd, '', tail)
      : []),
  ];
}

/** A hunk's old letters with the gaps among them, and one of the gaps at its ends where whole words go. */
function deletionsOf(letters: readonly Letter[], { start, end, newStart, newEnd }: Hunk): Span[] {
  const gone = letters.slice(start, end);
  const gaps = gone.slice(1).map(({ before }) => before);
  const ends = [start > 0 ? gone[0]?.before : undefined, letters[end]?.before].filter(
    (gap) => gap !== undefined,
  );
  if (gone.length > 0 && newStart === newEnd && ends.every(({ text }) => text))
    gaps.push(...ends.filter((gap) => !gap.isBetweenBlocks).slice(0, 1));
  return [...gone, ...gaps.filter((gap) => !gap.isBetweenBlocks).flatMap(({ pieces }) => pieces)];
}

/** The elements that held text and are left with nothing at all. Notes, substeps and table cells stay. */
function emptiedElements(
  content: string,
  { letters }: Notes,
  gone: ReadonlySet<Span>,
  insertions: Splice[],
): Span[] {
  const holders = new Set<Tree.Element>();
  const keepers = new Set<Tree.Element>();
  for (const letter of letters) (gone.has(letter) ? holders : keepers).add(letter.parent);
  const emptied = new Set<Tree.ChildNode>();
  const isEmptied = (element: Tree.Element): boolean => {
    const span = spanOf(element);
    if (!span || keepers.has(element) || /^t[dh]$/.test(element.tagName)) return false;
    if (isOfClass(element, 'notes') || isOfClass(element, 'substep')) return false;
    return (
      !insertions.some(({ start }) => start > span.start && start < span.end) &&
      element.childNodes.every((child) => /^(#text|br)$/.test(child.nodeName) || emptied.has(child))
    );
  };
  for (const holder of holders) {
    for (let around = holder; isEmptied(around); around = around.parentNode as Tree.Element)
      emptied.add(around);
  }
  return [...emptied].filter(isElement).map((element) => {
    const { start, end } = spanOf(element)!;
    return { start: start - (gapAround(element) ? spaceBefore(content, start).length : 0), end };
  });
}

/** What gives the notes these letters. `write` turns typed text into source. */
export function letterSplices(
  content: string,
  notes: Notes,
  typed: readonly Typed[],
  write: (text: string) => string,
): Splice[] {
  const hunks = letterHunks(notes.letters, typed);
  const insertions = hunks.flatMap((hunk) => insertionsOf(notes, typed, hunk));
  const gone = new Set(hunks.flatMap((hunk) => deletionsOf(notes.letters, hunk)));
  const spans = [...gone, ...emptiedElements(content, notes, gone, insertions)];
  const deletions: Splice[] = [];
  let reached = 0;
  for (const { start, end } of spans.sort((one, other) => one.start - other.start || other.end - one.end)) {
    if (end > reached) deletions.push({ start: Math.max(start, reached), end, text: '' });
    reached = Math.max(reached, end);
  }
  return [...insertions.map((splice) => ({ ...splice, text: write(splice.text) })), ...deletions];
}
