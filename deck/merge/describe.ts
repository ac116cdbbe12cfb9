/** Says in plain words which part of a slide a conflict is in, and what each side has there. */
import { withoutReferences } from '../structure/tokens';
import type { Excerpt } from './clash';
import { attributeOf, COMMENT, isTag, type Part, tagName, type Word } from './parts';

/** How many characters of the unchanged text are shown on each side of a difference. */
const CONTEXT_LENGTH = 50;

const PART_NAMES: [RegExp, string][] = [
  [/^h\d$/, 'heading'],
  [/^p$/, 'paragraph'],
  [/^(li|dt|dd)$/, 'list item'],
  [/^[oud]l$/, 'list'],
  [/^pre$/, 'code'],
  [/^blockquote$/, 'quotation'],
  [/^t[dh]$/, 'table cell'],
  [/^tr$/, 'table row'],
  [/^(img|picture|figure)$/, 'picture'],
  [/^(figcaption|caption)$/, 'caption'],
  [/^svg$/, 'drawing'],
  [/^style$/, 'style sheet'],
  [/^(table|video|audio|script)$/, '$1'],
  [/^#comment$/, 'comment'],
];

const FORMAT_NAMES: Record<string, string> = {
  b: 'bold',
  strong: 'bold',
  i: 'italic',
  em: 'italic',
  u: 'underlined',
};

/** What to call a part, which is inside one that is called `outer`. */
export function partName({ name, classes }: Part, outer: string): string {
  if (outer === 'notes' || classes.includes('notes')) return 'notes';
  const [pattern, words] = PART_NAMES.find(([each]) => each.test(name)) ?? [];
  return pattern ? name.replace(pattern, words!) : outer;
}

function plainWord(word: Word): string {
  if (word.kind === 'comment') return word.shown.replace(/^<!--|-->$/g, '');
  if (!isTag(word)) return word.kind === 'space' ? (word.meaning.includes('\n') ? '\n' : ' ') : word.meaning;
  const name = tagName(word);
  if (word.kind === 'tag' && /^(img|video|audio|iframe)$/.test(name)) {
    const file = attributeOf(word, 'src')?.replace(/^data:[^]*|^.*\//, '');
    const label = withoutReferences(attributeOf(word, 'alt') || file || '');
    return `[${[name === 'img' ? 'picture' : name, label].filter(Boolean).join(': ')}]`;
  }
  return /^(br|p|li|h\d|div|tr|[oud]l|pre|aside|blockquote)$/.test(name)
    ? '\n'
    : /^t[dh]$/.test(name)
      ? ' '
      : '';
}

const plainWords = (words: readonly Word[]): string =>
  words
    .map(plainWord)
    .join('')
    .replace(/\s*\n\s*/g, '\n');

export const readable = (words: readonly Word[]): string => plainWords(words).trim();

/** The formats that start among some words, such as `bold` or `link to #/end`. */
function formatsIn(words: readonly Word[]): string {
  const formats = words
    .filter(({ kind }) => kind === 'tag')
    .map((tag) => {
      const name = tagName(tag);
      if (name === 'a') return `link to ${withoutReferences(attributeOf(tag, 'href') ?? '')}`;
      return (
        FORMAT_NAMES[name] ??
        attributeOf(tag, 'style') ??
        attributeOf(tag, 'class') ??
        (name === 'code' ? name : '')
      );
    });
  return [...new Set(formats.filter(Boolean))].join(', ');
}

/** `changed` with some of the text around it. Its formats are named if `other` has different ones. */
export function excerptOf(
  before: readonly Word[],
  changed: readonly Word[],
  after: readonly Word[],
  other: readonly Word[],
): Excerpt {
  const [start, end] = [plainWords(before).trimStart(), plainWords(after).trimEnd()];
  const text = plainWords(changed);
  const formats = formatsIn(changed) === formatsIn(other) ? '' : formatsIn(changed);
  const shown = start ? text : text.trimStart();
  return {
    before: start.length > CONTEXT_LENGTH ? `…${start.slice(-CONTEXT_LENGTH).replace(/^\S*\s/, '')}` : start,
    changed: (end ? shown : shown.trimEnd()) + (formats && ` (${formats})`),
    after: end.length > CONTEXT_LENGTH ? `${end.slice(0, CONTEXT_LENGTH).replace(/\s\S*$/, '')}…` : end,
  };
}

/** `words`, marked from where they first differ from `other` to where they last do. */
export function differenceOf(words: readonly Word[], other: readonly Word[]): Excerpt {
  const most = Math.min(words.length, other.length);
  let [head, tail] = [0, 0];
  while (head < most && words[head]!.meaning === other[head]!.meaning) head++;
  while (head + tail < most && words.at(-1 - tail)!.meaning === other.at(-1 - tail)!.meaning) tail++;
  const end = words.length - tail;
  return excerptOf(
    words.slice(0, head),
    words.slice(head, end),
    words.slice(end),
    other.slice(head, other.length - tail),
  );
}

/** A part's first words, by which to name it in a list. */
export function firstWords(part: Part): string {
  const text =
    readable(part.words).replace(/\s+/g, ' ') || partName(part, part.name === COMMENT ? '' : part.name);
  return `"${text.length > 24 ? `${text.slice(0, 24)}…` : text}"`;
}
