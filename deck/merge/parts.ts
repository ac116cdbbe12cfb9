/** Cuts a slide's source into the parts that are merged one by one: elements, runs of text, and blocks of Markdown. */
import type { Deck } from '../model/deck';
import { writtenAttributes } from '../source/start-tag';
import { fitToFile, shownSource } from '../structure/blocks';
import { type Token, tokensOf } from '../structure/tokens';

/** A token with its text, both as it is shown and as it is to be written into the file. */
export interface Word extends Pick<Token, 'kind' | 'meaning'> {
  readonly shown: string;
  readonly source: string;
}

export interface Content {
  readonly parts: readonly Part[];
  /** The white space after the last part. */
  readonly trail: readonly Word[];
}

export interface Part {
  /** The white space before it. */
  readonly lead: readonly Word[];
  /** All of it, with an element's tags. */
  readonly words: readonly Word[];
  /** An element's tag name, `TEXT`, `COMMENT`, or for a block of Markdown the tag that it becomes. */
  readonly name: string;
  readonly classes: readonly string[];
  /** The same for two parts that differ only in spelling. */
  readonly key: string;
  /** For an element: its start tag, what is inside, and its end tag if that is written. */
  readonly element?: { readonly open: Word; readonly content: Content; readonly close?: Word };
  readonly isMarkdown?: boolean;
}

export const [TEXT, COMMENT] = ['#text', '#comment'];

const INLINE =
  /^(a|abbr|b|bd[io]|big|br|cite|code|del|dfn|em|font|i|ins|kbd|mark|q|r[pt]|ruby|s|samp|small|span|strike|strong|su[bp]|time|tspan|tt|u|var|wbr)$/;
export const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
/** For the elements whose end tag may be left out, the start tags that end them. */
const ENDED_BY: Record<string, RegExp> = {
  p: /^(p|h[1-6]|div|[oud]l|li|d[td]|pre|table|t[dhr]|blockquote|section|article|aside|header|footer|figure|hr)$/,
  li: /^li$/,
  dt: /^d[td]$/,
  dd: /^d[td]$/,
  td: /^t([dhr]|body|foot)$/,
  th: /^t([dhr]|body|foot)$/,
  tr: /^t(r|body|foot)$/,
  thead: /^t(body|foot)$/,
  option: /^(option|optgroup)$/,
};

export const isTag = ({ kind }: Word): boolean => kind === 'tag' || kind === 'end tag';
export const tagName = (word: Word): string =>
  isTag(word) ? (/[^\s</>]+/.exec(word.meaning)?.[0] ?? '') : '';
export const sourceOf = (words: readonly Word[]): string => words.map(({ source }) => source).join('');
export const keyOf = (words: readonly Word[]): string => words.map(({ meaning }) => meaning).join('');

export function attributeOf({ shown }: Word, name: string): string | undefined {
  return writtenAttributes(shown).find((attribute) => attribute.name.toLowerCase() === name)?.value;
}

const classesOf = (tag: Word): string[] => attributeOf(tag, 'class')?.match(/\S+/g) ?? [];

/** `spell` gives the two forms of a piece of `html`. */
function wordsOf(
  html: string,
  spell: (text: string) => Pick<Word, 'shown' | 'source'>,
  readable?: (text: string) => string,
): Word[] {
  const words: Word[] = [];
  for (const { start, end, kind, meaning } of tokensOf(html, readable)) {
    const word = {
      kind,
      meaning: kind === 'tag' ? `${meaning}>` : meaning,
      ...spell(html.slice(start, end)),
    };
    const last = words.at(-1);
    // A token ends at an accented letter, and a word must not. Scripts without spaces go by the character.
    const isJoined =
      last?.kind === 'text' && kind === 'text' && WORD_PAIR.test(last.meaning.at(-1)! + meaning[0]);
    if (!isJoined) words.push(word);
    else {
      const [shown, source] = [last.shown + word.shown, last.source + word.source];
      words[words.length - 1] = { kind, meaning: last.meaning + meaning, shown, source };
    }
  }
  return words;
}

const WORD_PAIR = /^(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}]){2}$/u;

/** The words of text that is as a text field shows it. */
export const shownWords = (deck: Deck, html: string): Word[] =>
  wordsOf(html, (shown) => ({ shown, source: fitToFile(deck, shown) }));

/** The words of a piece of the file. */
export const sourceWords = (deck: Deck, html: string): Word[] =>
  wordsOf(html, (source) => ({ source, shown: shownSource(deck, source) }), deck.codec.readable);

/** Gathers words into parts, each with the white space before it. */
class Gatherer {
  readonly parts: Part[] = [];
  #pending: Word[] = [];

  add(word: Word): void {
    this.#pending.push(word);
  }

  /** Makes a part of the text so far, and gives the white space after it. */
  endText(name = TEXT, isMarkdown = false): Word[] {
    const words = this.#pending.splice(0);
    const start = words.findIndex(({ kind }) => kind !== 'space');
    if (start < 0) return words;
    const end = words.findLastIndex(({ kind }) => kind !== 'space') + 1;
    const text = words.slice(start, end);
    this.parts.push({
      lead: words.slice(0, start),
      words: text,
      name,
      classes: [],
      key: keyOf(text),
      isMarkdown,
    });
    return words.slice(end);
  }
}

/** The start of a line of Markdown that starts a block, and the tag that this becomes. */
const MARKDOWN_STARTS: [RegExp, string][] = [
  [/^#/, 'h1'],
  [/^([-*+]|\d+[.)])\s/, 'li'],
  [/^(```|~~~)/, 'pre'],
  [/^\|/, 'tr'],
];

/** Markdown as its headings, items and paragraphs. White space counts there, where it breaks a line. */
export function markdownContent(words: readonly Word[]): Content {
  const gatherer = new Gatherer();
  const startAt = (at: number): string | undefined => {
    const text = keyOf(words.slice(at, at + 3));
    return MARKDOWN_STARTS.find(([pattern]) => pattern.test(text))?.[1];
  };
  let name = startAt(words[0]?.kind === 'space' ? 1 : 0) ?? 'p';
  let isInFence = name === 'pre';
  words.forEach((word, at) => {
    const lineEnds = word.kind === 'space' && at > 0 ? word.shown.split('\n').length - 1 : 0;
    const next = lineEnds > 0 ? startAt(at + 1) : undefined;
    if (isInFence) isInFence = next !== 'pre';
    else if (lineEnds > 1 || next || (lineEnds > 0 && name !== 'p' && name !== 'li')) {
      gatherer.endText(name, true);
      name = next ?? 'p';
      isInFence = name === 'pre';
    }
    gatherer.add(word.kind === 'space' ? { ...word, meaning: word.shown } : word);
  });
  return { trail: gatherer.endText(name, true), parts: gatherer.parts };
}

/** Whether a start tag begins a part of its own. */
function startsPart(word: Word): boolean {
  return word.kind === 'tag' && (!INLINE.test(tagName(word)) || classesOf(word).includes('notes'));
}

class Reader {
  #at = 0;

  constructor(
    private readonly words: readonly Word[],
    private readonly readsMarkdown: boolean,
  ) {}

  /** Reads up to the end of the innermost of the `open` elements. */
  content(open: readonly string[]): Content {
    const gatherer = new Gatherer();
    const inlines: string[] = [];
    for (let word = this.words[this.#at]; word; word = this.words[this.#at]) {
      const name = tagName(word);
      const endsInline = word.kind === 'end tag' && inlines.includes(name);
      if (word.kind === 'end tag' ? !endsInline && open.includes(name) : ENDED_BY[open.at(-1)!]?.test(name))
        break;
      // What is inside an inline element stays in the run of text, so that its tags stay in one part.
      const isApart =
        inlines.length === 0 && (startsPart(word) || word.kind === 'comment' || name === 'tbody');
      if (isApart) {
        const lead = gatherer.endText();
        gatherer.parts.push({ ...this.#part(open), lead });
        continue;
      }
      if (endsInline) inlines.length = inlines.lastIndexOf(name);
      else if (word.kind === 'tag' && !VOID.test(name) && !word.shown.endsWith('/>')) inlines.push(name);
      gatherer.add(word);
      this.#at++;
    }
    return { trail: gatherer.endText(), parts: gatherer.parts };
  }

  #part(outer: readonly string[]): Omit<Part, 'lead'> {
    const start = this.#at++;
    const open = this.words[start]!;
    const name = tagName(open) || COMMENT;
    // A browser adds `<tbody>` where the file has none, so its tags stand alone, beside the rows.
    if (name === COMMENT || name === 'tbody') return { name, words: [open], classes: [], key: open.meaning };
    const classes = classesOf(open);
    const isEmpty =
      VOID.test(name) ||
      (open.shown.endsWith('/>') && [...outer, name].some((each) => /^(svg|math)$/.test(each)));
    let content: Content = isEmpty ? { parts: [], trail: [] } : this.content([...outer, name]);
    const next = this.words[this.#at];
    const close = !isEmpty && next?.kind === 'end tag' && tagName(next) === name ? next : undefined;
    if (!close) {
      // The white space at the end of an element without an end tag is the next one's indentation.
      this.#at -= content.trail.length;
      content = { ...content, trail: [] };
    }
    if (this.readsMarkdown && classes.includes('markdown'))
      content = markdownContent(this.words.slice(start + 1, this.#at));
    if (close) this.#at++;
    const key = `${open.meaning}${contentKey(content)}</>`;
    return {
      name,
      classes,
      key,
      words: this.words.slice(start, this.#at),
      element: { open, content, close },
    };
  }
}

/** The white space between parts counts only in code and Markdown, where it means more than one space. */
export const contentKey = ({ parts }: Content): string =>
  parts.map(({ key, lead }) => keyOf(lead).replace(/^ $/, '') + key).join('\0');

/** With `readsMarkdown`, an element of the class `markdown` holds Markdown. */
export function htmlContent(words: readonly Word[], readsMarkdown: boolean): Content {
  return new Reader(words, readsMarkdown).content([]);
}
