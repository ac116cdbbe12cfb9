/** Tells which parts of one version of a slide are which parts of another. */
import { hunksBetween, partnersBy } from '../structure/tokens';
import { COMMENT, type Part } from './parts';

/** Parts that are at least this alike are the same one, though its tag or its place has changed. */
const ALIKE = 0.6;
/** Past this many pairs, parts that have changed are paired in their order. */
const MAX_COMPARISONS = 40_000;

const vocabularies = new WeakMap<Part, Set<string>>();

function vocabularyOf(part: Part): Set<string> {
  if (!vocabularies.has(part)) {
    const texts = part.words.filter(({ kind, meaning }) => kind === 'text' && /[\p{L}\p{N}]/u.test(meaning));
    vocabularies.set(part, new Set((texts.length > 0 ? texts : part.words).map(({ meaning }) => meaning)));
  }
  return vocabularies.get(part)!;
}

/** From 0 to 1: how many words two parts share. */
function likeness(one: Part, other: Part): number {
  const [ones, others] = [vocabularyOf(one), vocabularyOf(other)];
  return (2 * [...ones].filter((word) => others.has(word)).length) / (ones.size + others.size);
}

export const isNotes = ({ classes }: Part): boolean => classes.includes('notes');

/** What kind of content an element has. A heading can become a paragraph, but not a list. */
const kindOf = ({ name, element, isMarkdown }: Part): string =>
  isMarkdown
    ? 'Markdown'
    : element
      ? name.replace(/^(h\d|p|div|aside|blockquote)$/, 'p').replace('ol', 'ul')
      : name;

/** How good a pair two parts make; 0 for none. */
function scoreOf(one: Part, other: Part): number {
  if (kindOf(one) !== kindOf(other) || isNotes(one) !== isNotes(other)) return 0;
  if (!one.element && one.name === 'tbody') return 0;
  const shared = likeness(one, other);
  if (isNotes(one) || one.name === COMMENT) return 1 + shared;
  const hasSameTag = one.element?.open.meaning === other.element?.open.meaning;
  if (one.name === other.name) return shared + (hasSameTag ? 0.02 : 0.01);
  return shared >= ALIKE || (/^h\d$/.test(one.name) && /^h\d$/.test(other.name)) ? shared + 0.005 : 0;
}

/** The pairs of indexes, in order on both sides, with the best sum of scores. */
function bestPairs(ones: readonly Part[], others: readonly Part[]): [number, number][] {
  if (ones.length * others.length > MAX_COMPARISONS)
    return ones.flatMap((one, at) => (others[at] && scoreOf(one, others[at]) > 0 ? [[at, at]] : []));
  const best = [...ones, null].map(() => new Array<number>(others.length + 1).fill(0));
  const paired = (at: number, otherAt: number): number =>
    (scoreOf(ones[at]!, others[otherAt]!) || -Infinity) + best[at + 1]![otherAt + 1]!;
  for (let at = ones.length - 1; at >= 0; at--) {
    for (let otherAt = others.length - 1; otherAt >= 0; otherAt--)
      best[at]![otherAt] = Math.max(paired(at, otherAt), best[at + 1]![otherAt]!, best[at]![otherAt + 1]!);
  }
  const pairs: [number, number][] = [];
  for (let at = 0, otherAt = 0; at < ones.length && otherAt < others.length;) {
    if (best[at]![otherAt] === paired(at, otherAt)) pairs.push([at++, otherAt++]);
    else if (best[at]![otherAt] === best[at + 1]![otherAt]) at++;
    else otherAt++;
  }
  return pairs;
}

/** For each part of `base` that `changed` still has, its version there. It may have been edited or moved. */
export function pairParts(base: readonly Part[], changed: readonly Part[]): Map<Part, Part> {
  const keysOf = (parts: readonly Part[]): string[] => parts.map(({ key }) => key);
  const hunks = hunksBetween(keysOf(base), keysOf(changed));
  const pairs = new Map<Part, Part>();
  const taken = new Set<Part>();
  const pair = (old: Part, part?: Part): unknown => part && pairs.set(old, part) && taken.add(part);
  const isFree = (part: Part): boolean => !pairs.has(part) && !taken.has(part);
  partnersBy(hunks, base.length).forEach((partner, at) => pair(base[at]!, changed[partner]));

  const added = changed.filter(isFree);
  for (const old of base.filter(isFree))
    pair(
      old,
      added.find((part) => part.key === old.key && isFree(part)),
    );
  const removed = base.filter(isFree);
  const mayHaveMoved = (old: Part, part: Part): boolean => scoreOf(old, part) >= ALIKE;
  const isAffordable = removed.length * added.length <= MAX_COMPARISONS;
  // A part that was edited and moved is paired first, where nothing else is like it.
  for (const old of isAffordable ? removed : []) {
    const [part, ...others] = added.filter((each) => isFree(each) && mayHaveMoved(old, each));
    if (part && others.length === 0 && !removed.some((each) => each !== old && mayHaveMoved(each, part)))
      pair(old, part);
  }
  for (const { start, end, newStart, newEnd } of hunks) {
    const [olds, parts] = [
      base.slice(start, end).filter(isFree),
      changed.slice(newStart, newEnd).filter(isFree),
    ];
    for (const [at, otherAt] of bestPairs(olds, parts)) pair(olds[at]!, parts[otherAt]);
  }
  return pairs;
}
