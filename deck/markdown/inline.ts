/** Writes the text of one paragraph as Markdown, with the source's own spelling and as few escapes as will do. */
import type { Library } from './library';
import type { Delimiters, WrittenLetter } from './locate';
import {
  CELL,
  contentKey,
  hasFormat,
  type Inline,
  type Letter,
  type Paragraph,
  plainText,
  ZERO_WIDTH,
} from './paragraphs';

export interface InlineContext {
  readonly library: Library;
  /** The source's link definitions, which decide what `[text]` means. */
  readonly definitions: string;
  /** How the source spells a letter, which may be the source's own or one that was kept from it. */
  writtenAs(letter: Letter): WrittenLetter | undefined;
  /** The paragraph of the source that one comes from. */
  originOf(paragraph: Paragraph): Paragraph | undefined;
}

/** A paragraph's text, given the margin for its later lines. */
export type Body = (margin: string) => string;

/** One way to write formats. */
interface Style {
  readonly keepsDelimiters?: boolean;
  readonly usesTags?: boolean;
  readonly em: string;
  readonly strong: string;
}

/** In the order in which they are tried. Libraries differ over `***`, and over marks beside punctuation. */
const STYLES: readonly Style[] = [
  { em: '*', strong: '**', keepsDelimiters: true },
  { em: '*', strong: '**' },
  { em: '_', strong: '**' },
  { em: '*', strong: '__' },
  { em: '*', strong: '**', usesTags: true },
];

/** Characters that can be syntax: anywhere, at the start of a line, or in an address that would become a link. */
const RISKY = /[\\`*_[\]<&~|{@]|^[-+>#=:]|(?<=^\d+)[.)]|(?<=<[^]*)>|:(?=\/\/)|(?<=www|@[^\s.]*)\./gimu;

function startTag({ name, attributes }: Inline): string {
  const spell = (value = ''): string => value.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  return `<${[name, ...Object.entries(attributes).map(([key, value]) => `${key}="${spell(value)}"`)].join(' ')}>`;
}

function target(address = '', title?: string): string {
  return `](${/[\s()]/.test(address) ? `<${address}>` : address}${title ? ` "${title}"` : ''})`;
}

class Speller {
  readonly #letters: readonly Letter[];
  readonly #written: (WrittenLetter | undefined)[];
  /** For each letter that may need an escape, its kind. Those of a kind are escaped together, or not at all. */
  readonly risks = new Map<number, string>();

  constructor(
    private readonly paragraph: Paragraph,
    private readonly context: InlineContext,
  ) {
    const letters = (this.#letters = paragraph.letters);
    this.#written = letters.map((letter, at) => {
      const written = context.writtenAs(letter);
      if (!written) return undefined;
      const isCode = this.#isCode(at);
      const wasCode = written.delimiters.has('code');
      const isStale = /\n/.test(written.text) ? paragraph.name !== 'p' : isCode !== wasCode || !written.text;
      return isStale && !letter.object
        ? { ...written, text: letter.text === '\n' ? '' : letter.text }
        : written;
    });
    // One code unit for each letter, so that offsets are indexes.
    const text = letters
      .map(({ text }, at) => (this.#written[at]?.text.endsWith('\n') ? '\n' : text.length > 1 ? 'x' : text))
      .join('');
    const beforeLinks = letters.flatMap(({ text }, at) =>
      text === '!' && letters[at + 1]?.formats.length ? at : [],
    );
    for (const at of [...[...text.matchAll(RISKY)].map(({ index }) => index), ...beforeLinks]) {
      const spelled = this.#written[at]?.text;
      if (spelled !== undefined && spelled !== text[at]) continue;
      if (this.#isCode(at) && !(text[at] === '|' && paragraph.name[0] === 't')) continue;
      const isInWord = /^\w_\w$/.test(text.slice(at - 1, at + 2));
      const isAlone = /^ . $/.test(text.slice(at - 1, at + 2));
      // Sorted, the source's own letters are the first to do without an escape, and `[` and `<` the last.
      const order = `${spelled ? 'kept' : 'new'} ${/[[<]/.test(text[at]!) ? 'z' : ''}`;
      this.risks.set(at, `${order}${text[at]} ${isInWord} ${isAlone}`);
    }
  }

  #isCode(at: number): boolean {
    return this.#letters[at]!.formats.some(({ name }) => name === 'code');
  }

  /** With `keepsMargins`, the source's own line ends keep what followed them. */
  spell(style: Style, escaped: ReadonlySet<string>, margin: string, keepsMargins: boolean): string {
    let markdown = '';
    const open: { format: Inline; close: string }[] = [];
    for (const [at, letter] of [...this.#letters, undefined].entries()) {
      const cutsCode = (): boolean =>
        open.at(-1)?.format.name === 'code' &&
        letter!.formats.some((format) => !open.some((each) => each.format.key === format.key));
      // Nothing can be formatted inside code, so that ends where another format starts.
      while (open.some(({ format }) => !hasFormat(letter, format)) || (letter && cutsCode()))
        markdown += open.pop()!.close;
      if (!letter) break;
      const starting = letter.formats
        .filter(({ key }) => !open.some(({ format }) => format.key === key))
        .map((format) => ({ format, end: this.#endOf(format, at) }))
        .sort(
          (one, other) =>
            +(one.format.name === 'code') - +(other.format.name === 'code') || other.end - one.end,
        );
      for (const { format, end } of starting) {
        const delimiters = this.#delimiters(format, at, end, style);
        markdown += delimiters.open;
        open.push({ format, close: delimiters.close });
      }
      const text = this.#letter(at, style, escaped.has(this.risks.get(at)!));
      const written = this.#written[at];
      const isAtHome =
        keepsMargins && written?.text === text && `${written.paragraph.path}` === `${this.paragraph.path}`;
      markdown += text.endsWith('\n') ? text + (isAtHome ? written.margin : margin) : text;
    }
    return markdown;
  }

  #endOf(format: Inline, start: number): number {
    let end = start;
    while (hasFormat(this.#letters[end], format)) end++;
    return end;
  }

  #delimiters(format: Inline, start: number, end: number, style: Style): Omit<Delimiters, 'text'> {
    const { name, key, attributes } = format;
    const text = plainText(this.#letters.slice(start, end));
    const own = this.#written.slice(start, end).find((written) => written?.delimiters.has(key));
    const kept = style.keepsDelimiters ? (own?.delimiters.get(key) ?? this.#lostDelimiters(key)) : undefined;
    // The text of `<address>` and `[name]` is also where they lead.
    const isTied = name === 'a' && kept && kept.close.length < 2;
    if (kept && (!isTied || kept.text === text)) return kept;
    if (name === 'code') {
      const ticks = '`'.repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
      const pad = !/^`|`$/.test(text) ? '' : this.context.library.takesHtml ? ' ' : ZERO_WIDTH;
      if (!style.usesTags) return { open: ticks + pad, close: pad + ticks };
    }
    const mark = { em: style.em, strong: style.strong, del: '~~' }[name];
    if (style.usesTags || (!mark && name !== 'a')) return { open: startTag(format), close: `</${name}>` };
    return mark
      ? { open: mark, close: mark }
      : { open: '[', close: target(attributes.href, attributes.title) };
  }

  /** The delimiters that a format had in the paragraph's source, for a run of it whose every word was retyped. */
  #lostDelimiters(key: string): Delimiters | undefined {
    const letters = this.context.originOf(this.paragraph)?.letters ?? [];
    return letters.map((letter) => this.context.writtenAs(letter)?.delimiters.get(key)).find(Boolean);
  }

  #letter(at: number, { usesTags }: Style, isEscaped: boolean): string {
    const { text, object } = this.#letters[at]!;
    const { library } = this.context;
    const written = this.#written[at]?.text;
    if (object) {
      if (object === CELL) return written ?? ' | ';
      const { alt = '', src, title } = object.attributes;
      return written ?? (object.name === 'img' && !usesTags ? `![${alt}${target(src, title)}` : object.html!);
    }
    const startsLine = at === 0 || this.#letters[at - 1]!.text === '\n';
    if (text === '\n') {
      if (library.takesHtml && (startsLine || usesTags || this.paragraph.name !== 'p')) return '<br>';
      return startsLine ? `${ZERO_WIDTH}  \n` : written || '  \n';
    }
    if (usesTags && this.#isCode(at)) return /[\p{L}\p{N} ]/u.test(text) ? text : `&#${text.codePointAt(0)};`;
    if (!isEscaped) return written ?? text;
    if (library.escapes(text)) return `\\${text}`;
    return text === '<' ? text + ZERO_WIDTH : ZERO_WIDTH + text;
  }
}

/** The paragraph by itself as Markdown, in the least that decides how its text is read. */
function standingAlone({ name, path, letters }: Paragraph, body: Body): string {
  if (name[0] === 'h') return `${'#'.repeat(Number(name[1]))} ${body('')} #`;
  if (name === 'p') return path.at(-1) === 'li' ? `- ${body('  ')}` : body('');
  return `| ${body('')} |\n${dividerRow(letters)}`;
}

/** The line under a table's first row. */
export function dividerRow(letters: readonly Letter[]): string {
  return `|${' --- |'.repeat(letters.filter(({ object }) => object === CELL).length + 1)}`;
}

/** The Markdown that the library reads as this paragraph's letters, or `undefined` if there is none. */
export function spellText(paragraph: Paragraph, context: InlineContext): Body | undefined {
  const speller = new Speller(paragraph, context);
  const wanted = contentKey({ ...paragraph, name: paragraph.name === 'tr' ? 'thead' : paragraph.name });
  const depth = paragraph.name === 'p' && paragraph.path.at(-1) === 'li' ? 2 : 0;
  const works = (style: Style, escaped: ReadonlySet<string>): boolean => {
    const markdown = standingAlone(paragraph, (margin) => speller.spell(style, escaped, margin, false));
    const read = context.library.read(`${markdown}\n\n${context.definitions}`);
    const isAlone = read.length === 1 && read[0]!.path.length === depth && !/^-----$/m.test(markdown);
    return isAlone && contentKey(read[0]!) === wanted;
  };
  const kinds = [...new Set(speller.risks.values())].sort();
  for (const style of STYLES.filter(({ usesTags }) => !usesTags || context.library.takesHtml)) {
    const escaped = new Set<string>();
    if (!works(style, escaped)) {
      for (const kind of kinds) escaped.add(kind);
      if (!works(style, escaped)) continue;
      for (const kind of kinds) if (escaped.delete(kind) && !works(style, escaped)) escaped.add(kind);
    }
    return (margin) => speller.spell(style, escaped, margin, true);
  }
  return undefined;
}
