/** Tells which paragraphs and letters of two versions of a text are the same ones. */
import { hunksBetween, partnersBy } from '../structure/tokens';
import { contentKey, type Letter, letterKey, type Paragraph, placeKey, tidied } from './paragraphs';

/** The start of a paragraph, a word, or any other single letter. */
interface Word {
  readonly key: string;
  readonly starts?: Paragraph;
  readonly letters: Letter[];
}

function wordsOf(
  paragraphs: readonly Paragraph[],
  startKey: (paragraph: Paragraph) => string,
  keyOf: (letter: Letter) => string,
): Word[] {
  const isWordLetter = (letter?: Letter): boolean => /[a-z\d]/i.test(letter?.text ?? '');
  return paragraphs.flatMap((paragraph) => {
    const words: Letter[][] = [];
    paragraph.letters.forEach((letter, at) => {
      if (isWordLetter(letter) && isWordLetter(paragraph.letters[at - 1])) words.at(-1)!.push(letter);
      else words.push([letter]);
    });
    return [
      { key: `\0${startKey(paragraph)}`, starts: paragraph, letters: [] },
      ...words.map((letters) => ({ key: letters.map(keyOf).join(''), letters })),
    ];
  });
}

const keysOf = (words: readonly Word[]): string[] => words.map(({ key }) => key);

/** For the paragraphs and letters of a new version, those of the old one that they come from. */
export interface Origins {
  readonly paragraphs: ReadonlyMap<Paragraph, Paragraph>;
  readonly letters: ReadonlyMap<Letter, Letter>;
}

export function originsOf(old: readonly Paragraph[], wanted: readonly Paragraph[]): Origins {
  const origins = { paragraphs: new Map<Paragraph, Paragraph>(), letters: new Map<Letter, Letter>() };
  const hunks = hunksBetween(old.map(contentKey), wanted.map(contentKey));
  partnersBy(hunks, old.length).forEach((partner, at) => {
    if (partner < 0) return;
    origins.paragraphs.set(wanted[partner]!, old[at]!);
    wanted[partner]!.letters.forEach((letter, index) =>
      origins.letters.set(letter, old[at]!.letters[index]!),
    );
  });
  const cut = (paragraphs: readonly Paragraph[]): Word[] =>
    wordsOf(
      paragraphs,
      ({ name }) => name,
      ({ object, text }) => object?.key ?? text,
    );
  for (const { start, end, newStart, newEnd } of hunks) {
    const [from, to] = [cut(old.slice(start, end)), cut(wanted.slice(newStart, newEnd))];
    partnersBy(hunksBetween(keysOf(from), keysOf(to)), from.length).forEach((partner, at) => {
      const [was, is] = [from[at]!, to[partner]];
      if (is?.starts) origins.paragraphs.set(is.starts, was.starts!);
      is?.letters.forEach((letter, index) => origins.letters.set(letter, was.letters[index]!));
    });
  }
  return origins;
}

/** Leaves out the items, headings and code blocks that typing left empty, unless the source has such a one itself. */
export function withoutEmpty(old: readonly Paragraph[], wanted: readonly Paragraph[]): Paragraph[] {
  const kept: Paragraph[] = [];
  let shared = Infinity;
  wanted.forEach((paragraph, at) => {
    const { name, letters, path } = paragraph;
    const holdsMore = path.at(-1) === 'li' && (wanted[at + 1]?.shared ?? 0) >= path.length;
    const isNeeded = holdsMore || old.some((each) => each.name === name && each.letters.length === 0);
    shared = Math.min(shared, paragraph.shared);
    if (letters.length === 0 && /^(p|pre|h\d)$/.test(name) && !isNeeded) return;
    // Two bulleted lists that now meet are one.
    if (path[shared] === 'ul' && kept.at(-1)?.path[shared] === 'ul') shared++;
    kept.push({ ...paragraph, shared });
    shared = Infinity;
  });
  return kept;
}

/**
 * Makes the change from `before` to `after` in `rendered`, which is `before` without what scripts did to it.
 * Gives `undefined` where the change is to something that a script made.
 */
export function withoutScripted(
  rendered: readonly Paragraph[],
  before: readonly Paragraph[],
  after: readonly Paragraph[],
): readonly Paragraph[] | undefined {
  const cut = (paragraphs: readonly Paragraph[]): Word[] =>
    wordsOf(paragraphs, (paragraph) => `${paragraph.name} ${placeKey(paragraph)}`, letterKey);
  const [written, old, wanted] = [cut(rendered), cut(before), cut(after)];
  const scripted = hunksBetween(keysOf(old), keysOf(written));
  if (scripted.length === 0) return after;
  const partners = partnersBy(scripted, old.length);
  const words = [...written];
  for (const { start, end, newStart, newEnd } of hunksBetween(keysOf(old), keysOf(wanted)).reverse()) {
    if (scripted.some((hunk) => hunk.start < end && hunk.end > start)) return undefined;
    // Words that go into a paragraph that only the page has would land in another.
    const paragraphAt = old.findLastIndex(({ starts }, at) => starts && at < start);
    const isInParagraph = ![old.slice(start, end)[0], wanted.slice(newStart, newEnd)[0]].some(
      (word) => word?.starts,
    );
    if (isInParagraph && partners[paragraphAt] === -1) return undefined;
    const followsShared = start === end && start > 0 && partners[start - 1]! >= 0;
    const at = followsShared ? partners[start - 1]! + 1 : (partners[start] ?? written.length);
    if (at < 0) return undefined;
    words.splice(at, end - start, ...wanted.slice(newStart, newEnd));
  }
  const paragraphs: (Paragraph & { letters: Letter[] })[] = [];
  for (const { starts, letters } of words) {
    if (starts) paragraphs.push({ ...starts, letters: [] });
    else if (paragraphs.length === 0) return undefined;
    else paragraphs.at(-1)!.letters.push(...letters);
  }
  return paragraphs.map((each) => (each.name === 'pre' ? each : { ...each, letters: tidied(each.letters) }));
}
