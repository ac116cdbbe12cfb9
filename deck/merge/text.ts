/** Merges two versions of a run of text, word by word. */
import { type Hunk, hunksBetween } from '../structure/tokens';
import { isTag, keyOf, tagName, VOID, type Word } from './parts';

type Words = readonly Word[];

/** A stretch of the base, and what each side has in its place. */
export interface Stretch {
  readonly base: Words;
  readonly mine: Words;
  readonly theirs: Words;
}

const SIDES = ['mine', 'theirs'] as const;
const meanings = (words: Words): string[] => words.map(({ meaning }) => meaning);

/** The side to take, or `undefined` where both changed the stretch in different ways. */
export function agreedSide({ base, mine, theirs }: Stretch): 'mine' | 'theirs' | undefined {
  if (keyOf(mine) === keyOf(base) || keyOf(mine) === keyOf(theirs)) return 'theirs';
  return keyOf(theirs) === keyOf(base) ? 'mine' : undefined;
}

/** The tags, or Markdown's marks, that some words open and do not close, or close and did not open. */
export function looseEnds(words: Words, isMarkdown: boolean): string {
  const open: string[] = [];
  if (isMarkdown) {
    for (const mark of keyOf(words).match(/\\.|\*\*|__|~~|`+|[*_[\]()]/g) ?? []) {
      const opener = { ']': '[', ')': '(', '[': '', '(': '' }[mark] ?? mark;
      if (open.at(-1) === opener) open.pop();
      else if (mark[0] !== '\\') open.push(mark);
    }
  }
  for (const word of words.filter(isTag)) {
    const name = tagName(word);
    if (word.kind === 'end tag' && open.at(-1) === name) open.pop();
    else if (word.kind === 'end tag') open.push(`/${name}`);
    else if (!VOID.test(name) && !word.shown.endsWith('/>')) open.push(name);
  }
  return open.join(' ');
}

const joined = (stretches: readonly Stretch[]): Stretch => ({
  base: stretches.flatMap(({ base }) => base),
  mine: stretches.flatMap(({ mine }) => mine),
  theirs: stretches.flatMap(({ theirs }) => theirs),
});

/** Cuts the three versions at the words that all have. Changes to words that are next to each other stay together. */
function cut(versions: Stretch): Stretch[] {
  const { base } = versions;
  const hunks = SIDES.flatMap((side) =>
    hunksBetween(meanings(base), meanings(versions[side])).map((hunk) => {
      const words = [
        ...base.slice(hunk.start, hunk.end),
        ...versions[side].slice(hunk.newStart, hunk.newEnd),
      ];
      return { ...hunk, side, hasText: words.some(({ kind }) => kind === 'text') };
    }),
  ).sort((one, other) => one.start - other.start || one.end - other.end);

  const stretches: Stretch[] = [];
  const at = { base: 0, mine: 0, theirs: 0 };
  const takeUpTo = (end: number, inside: readonly (Hunk & { side: string })[]): void => {
    const wordsOf = (side: keyof Stretch): Words => {
      const own = inside.filter((hunk) => hunk.side === side);
      const growth = own.reduce(
        (sum, hunk) => sum + hunk.newEnd - hunk.newStart - (hunk.end - hunk.start),
        0,
      );
      return versions[side].slice(at[side], (at[side] += end - at.base + growth));
    };
    const [mine, theirs] = [wordsOf('mine'), wordsOf('theirs')];
    stretches.push({ mine, theirs, base: wordsOf('base') });
  };
  while (hunks.length > 0) {
    const group = [hunks.shift()!];
    let { end } = group[0]!;
    for (let next = hunks[0]; next; next = hunks[0]) {
      const last = group.at(-1)!;
      const isAtSamePlace = next.start === next.end && last.start === next.start;
      const isBeside = base
        .slice(end, next.start)
        .every(({ kind, shown }) => kind === 'space' && !shown.includes('\n'));
      const endsSentence = /[.!?]/.test(base[next.start - 2]?.meaning ?? '') && next.start > end;
      const isTouching = isBeside && !endsSentence && next.hasText && last.hasText;
      if (next.start >= end && !isAtSamePlace && !isTouching) break;
      group.push(hunks.shift()!);
      end = Math.max(end, next.end);
    }
    takeUpTo(group[0]!.start, []);
    takeUpTo(end, group);
  }
  takeUpTo(base.length, []);
  return stretches;
}

/**
 * The three versions of a text as stretches, in each of which either side can be taken, whatever is taken in the
 * others, without parting a start tag from its end tag.
 */
export function stretchesOf(versions: Stretch, isMarkdown: boolean): Stretch[] {
  const stretches = cut(versions);
  const endsOf = (words: Words): string => looseEnds(words, isMarkdown);
  const isSafe = ({ mine, theirs }: Stretch): boolean => endsOf(mine) === endsOf(theirs);
  // A conflict over half of a pair grows by as little as takes in the other half.
  for (let at = 0; at < stretches.length; at++) {
    if (agreedSide(stretches[at]!) || isSafe(stretches[at]!)) continue;
    search: for (let count = 2; count <= stretches.length; count++) {
      for (
        let start = Math.max(at - count + 1, 0);
        start <= Math.min(at, stretches.length - count);
        start++
      ) {
        const wider = joined(stretches.slice(start, start + count));
        if (!isSafe(wider)) continue;
        stretches.splice(start, count, wider);
        at = start;
        break search;
      }
    }
  }
  // Formats that the sides added may cross each other.
  const isWhole = SIDES.every((side) => {
    const merged = stretches.flatMap((stretch) => stretch[agreedSide(stretch) ?? side]);
    return isMarkdown || SIDES.some((each) => endsOf(versions[each]) === endsOf(merged));
  });
  if (isWhole) return stretches;
  const hasTags = (stretch: Stretch): boolean => !isSafe(stretch);
  const [first, last] = [stretches.findIndex(hasTags), stretches.findLastIndex(hasTags)];
  return stretches.toSpliced(first, last - first + 1, joined(stretches.slice(first, last + 1)));
}

/** Whether both sides only added whole words here, so that both additions can stay. */
export function canKeepBoth({ base, mine, theirs }: Stretch, isMarkdown: boolean): boolean {
  return base.length === 0 && looseEnds(mine, isMarkdown) === '' && looseEnds(theirs, isMarkdown) === '';
}
