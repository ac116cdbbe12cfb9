/** Replaces the text between two offsets of the original. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Applies splices that do not overlap, given in any order. Insertions at one offset keep their order. */
export function applySplices(original: string, splices: readonly Splice[]): string {
  const pieces: string[] = [];
  let at = 0;
  for (const { start, end, text } of splices.toSorted(
    (one, other) => one.start - other.start || one.end - other.end,
  )) {
    if (start < at) throw new Error(`two edits overlap at offset ${start}`);
    pieces.push(original.slice(at, start), text);
    at = end;
  }
  return pieces.join('') + original.slice(at);
}
