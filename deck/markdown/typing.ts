/** Writes what was typed on a slide into its source, where impress.js makes the slide or parts of it from Markdown. */
import { type DefaultTreeAdapterTypes as Tree, parseFragment } from 'parse5';
import { InputError } from '../input-error';
import { type Deck, type StepKey, stepOf } from '../model/deck';
import { hasClass } from '../source/attributes';
import type { Tag } from '../source/markup';
import { applySplices, type Splice } from '../source/splice';
import { writtenAttributes } from '../source/start-tag';
import { refusal, type Span } from '../structure/blocks';
import { contentSource, editableTag, SCRIPTED, setContentSources, withPageEdit } from '../structure/content';
import { hunksBetween, partnersBy, tokensOf } from '../structure/tokens';
import { withoutEmpty, withoutScripted } from './compare';
import { Library } from './library';
import { type Paragraph, paragraphKey, paragraphsOf } from './paragraphs';
import { rewriteMarkdown } from './rewrite';
import { dedented, markdownIn, withMarkdown } from './source-text';

/** Renders Markdown with the page's library. `dialect` is the element's `data-markdown-dialect`. */
export type PageRenderer = (markdown: string, dialect?: string) => string;

/** The content of an element of the class `markdown`. */
interface Block extends Span {
  readonly dialect?: string;
}

/** A block's HTML in the page, before and after the typing. */
type Versions = readonly [before: string, after: string];

const DIALECT = 'data-markdown-dialect';
const SLIDE_BREAK = /^-----$/m;
const namesMarkdown = ({ name, value }: { name: string; value: string }): boolean =>
  name === 'class' && value.split(/\s+/).includes('markdown');

const keyOf = (paragraphs: readonly Paragraph[]): string => JSON.stringify(paragraphs.map(paragraphKey));

function blocksInSource(parent: Tree.ParentNode): Block[] {
  return parent.childNodes.flatMap((node) => {
    if (!('tagName' in node)) return [];
    const place = node.sourceCodeLocation;
    if (!place?.startTag || !node.attrs.some(namesMarkdown)) return blocksInSource(node);
    const dialect = node.attrs.find(({ name }) => name === DIALECT)?.value;
    return [{ start: place.startTag.endOffset, end: place.endTag?.startOffset ?? place.endOffset, dialect }];
  });
}

/** Counts tags rather than parsing, since a page can have paragraphs inside a `<p class="markdown">`. */
function blocksInPage(html: string): (Span & { outer: Span })[] {
  const blocks: (Span & { outer: Span })[] = [];
  let open: { tag: Span; name: string; depth: number } | undefined;
  for (const token of tokensOf(html)) {
    if (token.kind !== 'tag' && token.kind !== 'end tag') continue;
    const name = /[^\s</>]+/.exec(token.meaning)![0];
    if (!open) {
      if (token.kind === 'tag' && writtenAttributes(html.slice(token.start, token.end)).some(namesMarkdown))
        open = { tag: token, name, depth: 1 };
    } else if (name === open.name && (open.depth += token.kind === 'tag' ? 1 : -1) === 0) {
      blocks.push({
        start: open.tag.end,
        end: token.start,
        outer: { start: open.tag.start, end: token.end },
      });
      open = undefined;
    }
  }
  return blocks;
}

/** The source of one element after typing. A line of `-----` makes several elements of it, so `parts` is a list. */
function typedInto(
  deck: Deck,
  tag: Tag,
  source: string,
  parts: readonly Versions[],
  render: (markdown: string) => string,
): string {
  const texts = markdownIn(deck, source).split(SLIDE_BREAK);
  const library = new Library(render);
  const typed = texts.map((markdown, at) => {
    const [before, after] = parts[at]!;
    if (before === after) return markdown;
    const rendered = library.read(markdown);
    const shown = (html: string): Paragraph[] => withoutEmpty(rendered, paragraphsOf(html));
    const wanted = withoutScripted(rendered, shown(before), shown(after));
    if (!wanted) throw new InputError(SCRIPTED);
    try {
      return rewriteMarkdown(markdown, rendered, wanted, library);
    } catch (error) {
      // Where the Markdown holds HTML, the change may fit as it does in any other HTML.
      const merged = withPageEdit(deck, tag, markdown, before, after)?.replace(/\r\n?/g, '\n');
      if (merged !== undefined && keyOf(library.read(merged)) === keyOf(wanted)) return merged;
      throw error;
    }
  });
  if (typed.every((markdown, at) => markdown === texts[at])) return source;
  const written = withMarkdown(deck, source, typed.join('-----'));
  const keysOf = (markdowns: string[]): string =>
    markdowns.map((markdown) => keyOf(library.read(markdown))).join('\0');
  if (keysOf(markdownIn(deck, written).split(SLIDE_BREAK)) === keysOf(typed)) return written;
  throw new InputError(
    dedented(deck, typed[0]!) === typed[0]
      ? 'The HTML inside its Markdown would change what was typed.'
      : 'impress.js takes the indentation off a code block that starts a slide. Put a line before it.',
  );
}

/** The source of a step that has HTML around its Markdown blocks, after typing in either. */
function typedAround(deck: Deck, key: StepKey, [before, after]: Versions, render: PageRenderer): string {
  const step = stepOf(deck, key);
  const source = contentSource(deck, step);
  const inner = (html: string, { start, end }: Span): string => html.slice(start, end);
  const blocks = blocksInSource(parseFragment(source, { sourceCodeLocationInfo: true }));
  const [old, typed] = [blocksInPage(before), blocksInPage(after)];
  const hunks = hunksBetween(
    old.map((block) => inner(before, block)),
    typed.map((block) => inner(after, block)),
  );
  const partners = partnersBy(hunks, old.length);
  for (const { start, end, newStart, newEnd } of hunks)
    for (let at = 0; at < Math.min(end - start, newEnd - newStart); at++)
      partners[start + at] = newStart + at;

  // Each block is one word while the HTML around it is merged.
  const contents: string[] = [];
  const wordFor = (content: string): string => `impresario_block_${contents.push(content) - 1}_`;
  const [inSource, inBefore, inAfter]: [Splice[], Splice[], Splice[]] = [[], [], []];
  let next = 0;
  for (const block of blocks) {
    const count = markdownIn(deck, inner(source, block)).split(SLIDE_BREAK).length;
    const parts = old.slice(next, next + count).map((was, at) => ({ was, is: typed[partners[next + at]!] }));
    next += count;
    if (parts.length < count) throw new InputError(SCRIPTED);
    const versions = parts.map(({ was, is }): Versions => [inner(before, was), is ? inner(after, is) : '']);
    const text = wordFor(
      typedInto(deck, step.tag!, inner(source, block), versions, (each) => render(each, block.dialect)),
    );
    inSource.push({ ...block, text });
    inBefore.push(...parts.map(({ was }, at) => (at > 0 ? { ...was.outer, text: '' } : { ...was, text })));
    const left = parts.flatMap(({ is }) => is ?? []);
    inAfter.push(...left.map((is, at) => (at > 0 ? { ...is.outer, text: '' } : { ...is, text })));
  }
  if (next !== old.length) throw new InputError(SCRIPTED);
  // Enter can cut a block in two.
  for (const added of typed.filter((_, at) => !partners.includes(at))) {
    const content = typedInto(deck, step.tag!, '', [['', inner(after, added)]], (each) =>
      render(each, blocks[0]?.dialect),
    );
    inAfter.push({ ...added, text: wordFor(content) });
  }
  const merged = withPageEdit(
    deck,
    step.tag!,
    applySplices(source, inSource),
    applySplices(before, inBefore),
    applySplices(after, inAfter),
  );
  if (merged === undefined) throw new InputError(SCRIPTED);
  return merged.replace(/impresario_block_(\d+)_/g, (_, index: string) => contents[Number(index)]!);
}

/**
 * As `applyPageEdit`, for a step that is Markdown or has blocks of it. The result has been rendered, and shows what
 * `after` does, but for empty paragraphs. Throws an `InputError` that names what Markdown cannot say.
 */
export function applyMarkdownEdit(
  deck: Deck,
  key: StepKey,
  before: string,
  after: string,
  render: PageRenderer,
): Deck {
  const step = stepOf(deck, key);
  editableTag(deck, step);
  if (before === after) return deck;
  let source: string;
  try {
    source = hasClass(step, 'markdown')
      ? typedInto(deck, step.tag!, contentSource(deck, step), [[before, after]], (text) =>
          render(text, step.attributes[DIALECT]),
        )
      : typedAround(deck, key, [before, after], render);
  } catch (error) {
    throw error instanceof InputError ? refusal(deck, step, 'edited so', error.message) : error;
  }
  return setContentSources(deck, new Map([[key, source]]));
}
