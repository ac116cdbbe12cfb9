import { hunksBetween } from '../../deck/structure/tokens';

/** A line of a diff. The piece in the middle is what differs from the line that it replaces or is replaced by. */
export interface DiffRow {
  readonly sign: ' ' | '-' | '+';
  /** Counted from 1, in the old text for a removed line and in the new one otherwise. */
  readonly line: number;
  readonly pieces: readonly [before: string, marked: string, after: string];
}

const CONTEXT_LINES = 2;
const MAX_PIECE_LENGTH = 400;

/** A deck may hold a whole picture, or all of its slides, on one line. */
function shorten(text: string): string {
  const half = MAX_PIECE_LENGTH / 2;
  return text.length > MAX_PIECE_LENGTH ? `${text.slice(0, half)} … ${text.slice(-half)}` : text;
}

function piecesOf(text: string, other = text): DiffRow['pieces'] {
  const shortest = Math.min(text.length, other.length);
  let head = 0;
  while (head < shortest && text[head] === other[head]) head++;
  // Whole words and numbers are marked, never half of one.
  while (head > 0 && head < shortest && /[^\s"'<>=]/.test(text[head - 1]!)) head--;
  let tail = 0;
  while (head + tail < shortest && text.at(-1 - tail) === other.at(-1 - tail)) tail++;
  while (tail > 0 && /[^\s"'<>=]/.test(text.at(-tail)!)) tail--;
  const end = text.length - tail;
  return [shorten(text.slice(0, head)), shorten(text.slice(head, end)), shorten(text.slice(end))];
}

/** The lines that differ between two texts, with a little of what is around them. */
export function diffRows(oldText: string, newText: string): DiffRow[] {
  const [old, wanted] = [oldText, newText].map((text) => text.split(/\r\n?|\n/)) as [string[], string[]];
  const rows: DiffRow[] = [];
  let shownEnd = 0;
  const context = (start: number, end: number): void => {
    for (let at = Math.max(start, shownEnd); at < end; shownEnd = ++at) {
      rows.push({ sign: ' ', line: at + 1, pieces: piecesOf(wanted[at]!) });
    }
  };
  // Lines that were replaced one for one are compared in pairs.
  const hunks = hunksBetween(old, wanted).flatMap((hunk) => {
    const { start, end, newStart, newEnd } = hunk;
    if (end - start !== newEnd - newStart) return hunk;
    return Array.from({ length: end - start }, (_, at) => ({
      ...{ start: start + at, end: start + at + 1 },
      ...{ newStart: newStart + at, newEnd: newStart + at + 1 },
    })).filter((pair) => old[pair.start] !== wanted[pair.newStart]);
  });
  hunks.forEach(({ start, end, newStart, newEnd }, index) => {
    const isPair = end - start === 1 && newEnd - newStart === 1;
    context(newStart - CONTEXT_LINES, newStart);
    for (let at = start; at < end; at++) {
      rows.push({
        sign: '-',
        line: at + 1,
        pieces: piecesOf(old[at]!, isPair ? wanted[newStart] : undefined),
      });
    }
    for (let at = newStart; at < newEnd; at++) {
      rows.push({ sign: '+', line: at + 1, pieces: piecesOf(wanted[at]!, isPair ? old[start] : undefined) });
    }
    shownEnd = newEnd;
    context(newEnd, Math.min(newEnd + CONTEXT_LINES, hunks[index + 1]?.newStart ?? wanted.length));
  });
  return rows;
}
