/** Finds in Markdown the text of each paragraph and letter that a library made of it. */
import { withoutReferences } from '../structure/tokens';
import { CELL, hasFormat, type Inline, type Letter, type Paragraph, plainText } from './paragraphs';

/** The marks around a run of formatted letters. */
export interface Delimiters {
  readonly open: string;
  close: string;
  /** The letters between them. */
  text: string;
}

/** How the source spells a letter. */
export interface WrittenLetter {
  readonly text: string;
  /** After a line end: the indentation and `>` marks that the next line starts with. */
  readonly margin: string;
  /** Those of the letter's formats, by their keys. */
  readonly delimiters: ReadonlyMap<string, Delimiters>;
  readonly paragraph: Paragraph;
}

/** A paragraph's source, which is these five pieces in a row. */
export interface WrittenParagraph {
  /** From the end of the paragraph before it to the start of its line. */
  readonly gap: string;
  /** Indentation, bullets and `>` marks. */
  readonly prefix: string;
  /** Such as a heading's `## `, or the line that opens a fence. */
  readonly open: string;
  readonly body: string;
  readonly close: string;
  /** Set where it was not found by itself: these paragraphs share the first one's `body`, prefixes and all. */
  readonly group?: readonly Paragraph[];
}

/** The source of `origin`, as a paragraph that comes from it takes it over. */
export type Inherited = WrittenParagraph & { readonly origin: Paragraph };

export interface Located {
  readonly paragraphs: ReadonlyMap<Paragraph, WrittenParagraph>;
  readonly letters: ReadonlyMap<Letter, WrittenLetter>;
  /** What follows the last paragraph. */
  readonly tail: string;
}

const TARGET = String.raw`\](?:\((?:\\.|"[^"]*"|\([^()]*\)|[^()])*\)| ?\[[^\]]*\])?`;
const TAG_REST = String.raw`\b(?:"[^"]*"|'[^']*'|[^>])*>`;
const MARKS: Record<string, [open: string, close: string]> = {
  strong: [String.raw`\*\*|__`, String.raw`\s*(?:\*\*|__)`],
  em: ['[*_]', String.raw`\s*[*_]`],
  del: ['~~?', '~~?'],
  code: ['`+[\\s\u200b]*', '[\\s\u200b]*`+'],
  a: [String.raw`\[\s*|<|`, String.raw`\s*${TARGET}|>|`],
};
const OBJECTS: Record<string, string> = {
  img: String.raw`!\[(?:\\.|[^\]])*${TARGET}`,
  input: String.raw`\[[ x]\]`,
  [CELL.name]: String.raw`[\t ]*\| ?(?:[\t ]*(?=[^\s|]))?`,
};
const SPACE = String.raw`(?:[\t \xa0\u200b]|&nbsp;)*`;
const MARGIN = String.raw`[\t >]*`;
const DIVIDER_ROW = String.raw`\n[\t >]*\|? *:?-[-:| ]*`;

const patterns = new Map<string, RegExp>();

class Scanner {
  constructor(
    private readonly text: string,
    public at: number,
  ) {}

  /** Moves past what matches here, and gives it. */
  take(source: string): string | undefined {
    if (!patterns.has(source)) patterns.set(source, new RegExp(source, 'iy'));
    const pattern = patterns.get(source)!;
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  /** Moves past a character, which outside code may be escaped or a reference. */
  takeCharacter(character: string, isCode: boolean): string | undefined {
    const start = this.at;
    const invisible = this.take('\u200b*')!;
    const escaped = isCode ? undefined : this.take(String.raw`\\[!-/:-@[-\x60{-~]|&#?\w+;`);
    if (escaped && withoutReferences(escaped.replace(/^\\/, '')) === character && !this.#isLiteral(escaped))
      return invisible + escaped;
    this.at = start + invisible.length;
    if (!this.text.startsWith(character, this.at)) return undefined;
    this.at += character.length;
    return invisible + character;
  }

  /** The letters that are still to be found, by which to tell `&amp;` that shows as that from a reference. */
  expected = (): string => '';

  #isLiteral(escaped: string): boolean {
    return (
      escaped[0] === '&' &&
      this.expected().startsWith(escaped) &&
      !this.text.startsWith(escaped.slice(1), this.at)
    );
  }
}

function takeLetter(
  scanner: Scanner,
  { text, object, formats }: Letter,
  isBesideMark: boolean,
): string | undefined {
  if (object) {
    const { name } = object;
    return scanner.take(`${OBJECTS[name] ?? '(?!)'}|<${name}${TAG_REST}(?:[^]*?</${name}>)?`);
  }
  if (text === '\n') return scanner.take(String.raw`${SPACE}(?:<br${TAG_REST}[\t ]*\n?|\\?\n)`);
  if (text === ' ') return scanner.take(String.raw`${SPACE}\n?`) || (isBesideMark ? '' : undefined);
  const isCode = formats.some(({ name }) => name === 'code');
  return (
    scanner.takeCharacter(text, isCode) ??
    (isCode && text === '|' ? scanner.take(String.raw`\\\|`) : undefined)
  );
}

function scanText(scanner: Scanner, paragraph: Paragraph): WrittenLetter[] | undefined {
  const { letters } = paragraph;
  const written: WrittenLetter[] = [];
  const open: [Inline, Delimiters][] = [];
  scanner.expected = () => plainText(letters.slice(written.length, written.length + 12));
  for (const letter of [...letters, undefined]) {
    let isBesideMark = letters[written.length + 1]?.formats.length !== letter?.formats.length;
    while (open.some(([format]) => !hasFormat(letter, format))) {
      const [{ name }, delimiters] = open.pop()!;
      const close = scanner.take(delimiters.open.endsWith('>') ? String.raw`\s*</\w+>` : MARKS[name]![1]);
      if (close === undefined) return undefined;
      delimiters.close = close;
      isBesideMark = true;
    }
    if (!letter) break;
    for (const format of letter.formats.filter(({ key }) => !open.some(([each]) => each.key === key))) {
      const mark = scanner.take(String.raw`<\w+(?=[\s>])${TAG_REST}|${MARKS[format.name]?.[0] ?? '(?!)'}`);
      if (mark === undefined) return undefined;
      open.push([format, { open: mark, close: '', text: '' }]);
    }
    const text = takeLetter(scanner, letter, isBesideMark);
    if (text === undefined) return undefined;
    for (const [, delimiters] of open) delimiters.text += letter.text;
    const margin = text.endsWith('\n')
      ? scanner.take(paragraph.path.includes('blockquote') ? MARGIN : '[\t ]*')!
      : '';
    const delimiters = new Map(open.map(([{ key }, each]) => [key, each]));
    written.push({ text, margin, delimiters, paragraph });
  }
  return written;
}

/** The lines of a code block, after the margin of the first. Their white space may differ from what is shown. */
function scanCode(scanner: Scanner, paragraph: Paragraph): boolean {
  return plainText(paragraph.letters)
    .split('\n')
    .every((line, at) => {
      if (at > 0 && !scanner.take(String.raw`[\t ]*\n`)) return false;
      const margin = paragraph.path.includes('blockquote') ? `(?:[\t ]*>){0,${quoteDepth(paragraph)}}` : '';
      scanner.take(margin);
      return [...line.replace(/[\t ]/g, '')].every((character) => {
        scanner.take('[\t \xa0]*');
        return scanner.takeCharacter(character, true) !== undefined;
      });
    });
}

const quoteDepth = ({ path }: Paragraph): number => path.filter((name) => name === 'blockquote').length;

/** The pattern for the marks that put a paragraph's first line in its lists and quotations. */
function prefixPattern({ path, shared }: Paragraph): string {
  const marks = path.map((name, at) => {
    if (name === 'blockquote') return String.raw`(?:[\t ]*> ?)${at < shared ? '?' : ''}`;
    return name === 'li' && at >= shared ? String.raw`[\t ]*(?:[-*+]|\d+[.)])(?:[\t ]+|(?=\n|$))` : '';
  });
  return marks.join('');
}

type Found = Omit<WrittenParagraph, 'gap'> & { readonly letters: readonly WrittenLetter[] };

/** A paragraph's source, if it starts at the scanner, which is at the start of a line. */
function scanParagraph(scanner: Scanner, markdown: string, paragraph: Paragraph): Found | undefined {
  const { name } = paragraph;
  let prefix = scanner.take(prefixPattern(paragraph));
  if (prefix === undefined) return undefined;
  const fence = name === 'pre' ? scanner.take('[\t ]*(?:```|~~~).*(?:\n[\t >]*(?=\n))*\n?') : undefined;
  if (name !== 'pre') prefix += scanner.take('[\t ]*');
  const isRow = name === 'tr' || name === 'thead';
  const isHeading = /^h\d$/.test(name);
  const opening = isRow ? String.raw`(?:\| ?(?:[\t ]*(?=[^\s|]))?)?` : isHeading ? '#{0,6}[\t ]*' : '';
  const open = fence ?? scanner.take(opening)!;
  const start = scanner.at;
  let letters: WrittenLetter[] | undefined;
  if (name === 'pre') letters = scanCode(scanner, paragraph) ? [] : undefined;
  else if (name === 'hr') letters = scanner.take(String.raw`([-*_])(?:[\t ]*\1){2,}`) ? [] : undefined;
  else letters = scanText(scanner, paragraph);
  if (!letters) return undefined;
  const body = markdown.slice(start, scanner.at);

  let closing = SPACE;
  if (fence) closing = '(?:[\\s>]*(?:`{3,}|~{3,}))?[\t ]*';
  else if (isRow) closing = String.raw`[\t ]*\|?[\t ]*${name === 'thead' ? DIVIDER_ROW : ''}`;
  else if (isHeading) closing = open ? `${SPACE}#*[\t ]*` : String.raw`[\t ]*\n[\t >]*(?:=+|-+)[\t ]*`;
  const close = scanner.take(`${closing}(?=\n|$)`);
  return close === undefined ? undefined : { prefix, open, body, close, letters };
}

/** `rendered` are the paragraphs that the library made of `markdown`. */
export function locate(markdown: string, rendered: readonly Paragraph[]): Located {
  const paragraphs = new Map<Paragraph, WrittenParagraph>();
  const letters = new Map<Letter, WrittenLetter>();
  let end = 0;
  let missing: Paragraph[] = [];
  /** Gives the paragraphs that were not found all the lines up to `limit`. */
  const settleMissing = (limit: number): void => {
    if (missing.length === 0) return;
    const lines = markdown.slice(end, limit);
    const gap = /^\s*\n/.exec(lines)?.[0] ?? '';
    const body = lines.slice(gap.length).trimEnd();
    const blank = { gap: '', prefix: '', open: '', body: '', close: '', group: missing };
    missing.forEach((paragraph, at) => paragraphs.set(paragraph, at > 0 ? blank : { ...blank, gap, body }));
    end += gap.length + body.length;
    missing = [];
  };
  const nextLine = (from: number): number => markdown.indexOf('\n', from) + 1 || Infinity;

  for (const paragraph of rendered) {
    let start = paragraphs.size > 0 ? nextLine(end) : 0;
    for (; start <= markdown.length; start = nextLine(start)) {
      const scanner = new Scanner(markdown, start);
      const found = scanParagraph(scanner, markdown, paragraph);
      if (!found) continue;
      settleMissing(start);
      const { letters: written, ...pieces } = found;
      paragraphs.set(paragraph, { ...pieces, gap: markdown.slice(end, start) });
      written.forEach((letter, at) => letters.set(paragraph.letters[at]!, letter));
      end = scanner.at;
      break;
    }
    if (!paragraphs.has(paragraph)) missing.push(paragraph);
  }
  settleMissing(markdown.length);
  return { paragraphs, letters, tail: markdown.slice(end) };
}
