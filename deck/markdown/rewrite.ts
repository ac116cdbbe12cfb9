/** Changes Markdown so that it renders as other paragraphs, and keeps the text of all that stays. */
import { InputError } from '../input-error';
import { hunksBetween } from '../structure/tokens';
import { spellCode } from './code';
import { type Origins, originsOf } from './compare';
import { type Body, dividerRow, spellText } from './inline';
import type { Library } from './library';
import { type Inherited, type Located, locate } from './locate';
import { Margins } from './margins';
import { contentKey, OBJECT, type Paragraph, paragraphKey, placeKey, plainText } from './paragraphs';

/** One way to set paragraphs apart and indent them. */
interface Layout {
  /** Whether `SEPARATOR` goes between neighbours that a library may read as one, such as two lists. */
  readonly separates?: boolean;
  /** Whether the lists and quotations with a change in them are indented anew. */
  readonly reindents?: boolean;
  readonly isWide?: boolean;
}

/** In the order in which they are tried, which is that of how much of the source they leave alone. */
const LAYOUTS: readonly Layout[] = [
  {},
  { isWide: true },
  { separates: true },
  { separates: true, isWide: true },
  { separates: true, reindents: true },
  { separates: true, reindents: true, isWide: true },
];

/** The usual comment of Markdown: a link definition that nothing uses. */
const SEPARATOR = '[//]: #';
const DEFINITION = /^ {0,3}\[[^\]\n]+\]:[\t ]*\S+(?:[\t ]+["'(].*)?[\t ]*$/gm;

/** The same for two paragraphs whose first lines have the same bullets and `>` marks. */
const prefixKey = ({ path, shared }: Paragraph): string =>
  path.map((name, at) => (name === 'li' && at >= shared ? 'bullet' : name.slice(0, 2))).join();

function cannotWrite({ name, letters, alignment }: Paragraph, library: Library): InputError {
  const text = plainText(letters).replaceAll(OBJECT, '').replace(/\s+/g, ' ').trim();
  const words = `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
  const tag = letters
    .flatMap(({ formats }) => formats)
    .find((format) => !/^(strong|em|code|a)$/.test(format.name));
  let what = `${words} in that place`;
  if (alignment) what = `the alignment of ${words}`;
  else if (!library.takesHtml && name[0] === 'h' && plainText(letters).includes('\n'))
    what = `a line break in the heading ${words}`;
  else if (!library.takesHtml && tag)
    what = `the ${tag.attributes.style ? 'style' : `<${tag.name}>`} in ${words}`;
  return new InputError(`This deck's Markdown has no way to write ${what}.`);
}

class Writer {
  readonly #source: Located;
  readonly #origins: Origins;
  readonly #definitions: string;
  readonly #bodies = new Map<Paragraph, Body>();
  /** The paragraphs that stand in a top-level list or quotation in which something has changed. */
  readonly #disturbed = new Set<Paragraph>();

  constructor(
    private readonly markdown: string,
    private readonly old: readonly Paragraph[],
    private readonly wanted: readonly Paragraph[],
    private readonly library: Library,
  ) {
    this.#source = locate(markdown, old);
    this.#origins = originsOf(old, wanted);
    this.#definitions = markdown.match(DEFINITION)?.join('\n') ?? '';
    const blocks: Paragraph[][] = [];
    for (const paragraph of wanted) {
      if (paragraph.shared === 0) blocks.push([]);
      blocks.at(-1)?.push(paragraph);
    }
    for (const block of blocks.filter((each) => !this.#isUntouched(each)))
      for (const paragraph of block) this.#disturbed.add(paragraph);
  }

  /** Whether these paragraphs stand in the source just so, one after the other. */
  #isUntouched(paragraphs: readonly Paragraph[]): boolean {
    const first = this.old.indexOf(this.#origins.paragraphs.get(paragraphs[0]!)!);
    return paragraphs.every((paragraph, at) => {
      const origin = this.#origins.paragraphs.get(paragraph);
      return origin && origin === this.old[first + at] && paragraphKey(origin) === paragraphKey(paragraph);
    });
  }

  /** The source that the paragraph at this index can take over. */
  #writtenAt(index: number): Inherited | undefined {
    const origin = this.#origins.paragraphs.get(this.wanted[index]!);
    if (!origin) return undefined;
    const written = this.#source.paragraphs.get(origin)!;
    const { group } = written;
    if (!group) return { ...written, origin };
    const first = index - group.indexOf(origin);
    const run = first < 0 ? [] : this.wanted.slice(first, first + group.length);
    return run.length === group.length && this.#isUntouched(run) ? { ...written, origin } : undefined;
  }

  write(layout: Layout): string {
    const { old, wanted } = this;
    const bullet = /^[\t >]*([-*+]) (?![-*] )/m.exec(this.markdown)?.[1] ?? '-';
    const margins = new Margins(bullet, layout.isWide ?? false);
    const gaps = old.map((paragraph) => this.#source.paragraphs.get(paragraph)!.gap);
    const [head, tail] = old.length > 0 ? [gaps[0]!, this.#source.tail] : endsOfBlank(this.markdown);
    const unusedGaps = new Set(old.slice(1));
    let markdown = head;
    wanted.forEach((paragraph, index) => {
      const written = this.#writtenAt(index);
      const isKept = written && (written.group || !layout.reindents || !this.#disturbed.has(paragraph));
      const keepsGap = isKept && this.#fitsGap(index, written);
      if (keepsGap) unusedGaps.delete(written.origin);
      if (index > 0) markdown += keepsGap ? written.gap : this.#gapBefore(index, margins, layout);

      const keepsPrefix = isKept && prefixKey(written.origin) === prefixKey(paragraph);
      let prefix = keepsPrefix
        ? written.prefix
        : margins.prefixFor(paragraph, this.#laterItem(index, layout));
      const start = /\d+/.exec(paragraph.path.slice(paragraph.shared).at(-2) ?? '')?.[0];
      // A list counts from the number of its first item.
      if (start && keepsPrefix && placeKey(written.origin) !== placeKey(paragraph))
        prefix = prefix.replace(/\d+(?=\D*$)/, start);
      margins.enter(paragraph, written?.group ? margins.prefixFor(paragraph) : prefix);
      const text = this.#text(paragraph, written, margins.at(paragraph.path), Boolean(keepsPrefix));
      markdown += (text && /[^\t >]$/.test(prefix) ? `${prefix} ` : prefix) + text;
    });
    return [markdown, ...this.#leftOver(markdown, unusedGaps)].join('\n\n') + tail;
  }

  /** The link definitions and comments that stood among paragraphs that are gone. Throws where tags would go too. */
  #leftOver(markdown: string, unusedGaps: ReadonlySet<Paragraph>): string[] {
    return this.old.flatMap((paragraph) => {
      const { gap, body, group } = this.#source.paragraphs.get(paragraph)!;
      const lostGap = unusedGaps.has(paragraph) && /[^\s>]/.test(gap) ? gap.trim() : '';
      const lostBody = group && !markdown.includes(body) ? body : '';
      if (this.wanted.length > 0 && this.library.takesHtml && /<\/?[a-z]+[\s>]/i.test(lostGap + lostBody))
        throw new InputError('That part is HTML inside Markdown. Change it in the HTML panel.');
      return [lostGap, ...(lostBody.match(DEFINITION) ?? [])].filter((text) => text && text !== SEPARATOR);
    });
  }

  /** Whether the lines that were before a paragraph still set it apart from the one that is now before it. */
  #fitsGap(index: number, { origin, gap, group }: Inherited): boolean {
    const [paragraph, earlier] = [this.wanted[index]!, this.wanted[index - 1]];
    const earlierOrigin = this.old[this.old.indexOf(origin) - 1];
    if (!earlier || !earlierOrigin) return Boolean(group) && group![0] !== origin;
    if (placeKey(origin) !== placeKey(paragraph)) return false;
    const isAlike = earlier.name === earlierOrigin.name && `${earlier.path}` === `${earlierOrigin.path}`;
    return isAlike || (paragraph.shared === 0 && /\n\s*\n/.test(gap) && !mayRunTogether(earlier, paragraph));
  }

  #gapBefore(index: number, margins: Margins, { separates }: Layout): string {
    const [earlier, paragraph] = [this.wanted[index - 1]!, this.wanted[index]!];
    const { name, path, shared, isLoose } = paragraph;
    const startsItem = shared > 0 && path.slice(shared).includes('li') && path[shared - 1] !== 'blockquote';
    const margin = margins.at(path, shared);
    const blank = `\n${margin.trimEnd()}\n`;
    if (separates && mayRunTogether(earlier, paragraph)) return blank + margin + SEPARATOR + blank;
    const isNested = path[shared] !== 'li';
    const isTight = startsItem && !(isNested ? isLoose && earlier.isLoose : isLoose);
    // Only a list that counts from 1 can follow a line of text at once.
    return name === 'tr' || (isTight && !/^ol (?!1$)/.test(path[shared]!)) ? '\n' : blank;
  }

  /** The prefix that the source has for a later item of the list that the paragraph at this index is in. */
  #laterItem(index: number, { reindents }: Layout): string | undefined {
    const depth = this.wanted[index]!.path.length;
    for (let at = index + 1; !reindents && (this.wanted[at]?.shared ?? -2) >= depth - 1; at++) {
      const [later, written] = [this.wanted[at]!, this.#writtenAt(at)];
      const isItem = later.shared === depth - 1 && later.path.length === depth;
      if (isItem && written && !written.group && prefixKey(written.origin) === prefixKey(later))
        return written.prefix;
    }
    return undefined;
  }

  /** All of a paragraph that follows its prefix. */
  #text(paragraph: Paragraph, written: Inherited | undefined, margin: string, isInPlace: boolean): string {
    const { name, letters } = paragraph;
    if (written) {
      const whole = written.open + written.body + written.close;
      const isSame = contentKey(written.origin) === contentKey(paragraph);
      if (isSame && (isInPlace || !whole.includes('\n'))) return whole;
    }
    if (name === 'hr') return '***';
    if (name === 'pre') return spellCode(paragraph, isInPlace ? written : undefined, margin, this.library);
    const body = letters.length > 0 ? this.#bodyOf(paragraph)(margin) : '';
    const kept = written && (isInPlace || !written.close.includes('\n')) ? written : undefined;
    if (name === 'p') return body + (kept?.close ?? '');
    if (name[0] === 't') {
      // A row without its outer bars would lose an empty cell at either end.
      if (kept && (kept.open || !/^\s*\||\|\s*$/.test(body))) return kept.open + body + kept.close;
      return `| ${body} |${name === 'thead' ? `\n${margin}${dividerRow(letters)}` : ''}`;
    }
    const open = kept?.open.replace(/#$/, written!.body ? '#' : '# ') ?? `${'#'.repeat(Number(name[1]))} `;
    const close = kept?.close ?? '';
    // The last run of # on a heading's line is not shown.
    return open + body + (open && body.endsWith('#') && !/^\s+#/.test(close) ? ' #' : close);
  }

  #bodyOf(paragraph: Paragraph): Body {
    const body =
      this.#bodies.get(paragraph) ??
      spellText(paragraph, {
        library: this.library,
        definitions: this.#definitions,
        writtenAs: (letter) => this.#source.letters.get(this.#origins.letters.get(letter) ?? letter),
        originOf: (each) => this.#origins.paragraphs.get(each),
      });
    if (!body) throw cannotWrite(paragraph, this.library);
    this.#bodies.set(paragraph, body);
    return body;
  }
}

/** Whether a library may take a list, quotation or code block for more of the one before it. */
function mayRunTogether(earlier: Paragraph, paragraph: Paragraph): boolean {
  const kindOf = ({ path, name }: Paragraph): string =>
    (path[paragraph.shared] ?? name).replace(/^[ou]l.*/, 'list');
  const [first, second] = [kindOf(earlier), kindOf(paragraph)];
  return (
    (first === second && /^(list|blockquote|pre)$/.test(first)) || (first === 'list' && second === 'pre')
  );
}

/** What goes before and after the first text of Markdown that shows nothing. */
function endsOfBlank(markdown: string): [head: string, tail: string] {
  if (markdown.trim()) return [`${markdown.trimEnd()}\n\n`, markdown.slice(markdown.trimEnd().length)];
  return markdown.includes('\n') ? ['\n', markdown.slice(markdown.lastIndexOf('\n'))] : ['', ''];
}

/**
 * Markdown that `library` renders as `wanted`, made from `markdown`, which it renders as `old`. Throws an
 * `InputError` that names what cannot be written.
 */
export function rewriteMarkdown(
  markdown: string,
  old: readonly Paragraph[],
  wanted: readonly Paragraph[],
  library: Library,
): string {
  const keys = wanted.map(paragraphKey);
  const firstDifference = (read: readonly Paragraph[]): number | undefined =>
    hunksBetween(keys, read.map(paragraphKey))[0]?.start;
  if (firstDifference(old) === undefined) return markdown;
  const writer = new Writer(markdown, old, wanted, library);
  let furthest = 0;
  for (const layout of LAYOUTS) {
    const written = writer.write(layout);
    const wrongAt = firstDifference(library.read(written));
    if (wrongAt === undefined) return written;
    furthest = Math.max(furthest, wrongAt);
  }
  throw cannotWrite(wanted[furthest] ?? wanted.at(-1) ?? old[0]!, library);
}
