import type { PageRenderer } from '../deck/markdown/typing';
import { type Deck, type Step, substepTags } from '../deck/model/deck';
import { markdownParts } from '../deck/model/markdown';
import { hasClass } from '../deck/source/attributes';
import { tagsInside } from '../deck/source/markup';
import { applySplices } from '../deck/source/splice';
import { editStartTag, writtenAttributes } from '../deck/source/start-tag';
import { trustedHtml } from './trusted-html';

interface MarkdownLibraries {
  markdown?: { toHTML?(text: string, dialect?: string): string };
  marked?: { parse?(text: string): string };
}

/** A step's content as a page load makes it before any script of the deck's has run. Nothing in it loads or runs. */
export interface WrittenContent {
  readonly root: Element;
  /** Each element's place among the step's tags. One that Markdown or the parser made up has none. */
  readonly indexes: ReadonlyMap<Element, number>;
}

/** Stands for `style`, which a Content Security Policy forbids in markup and allows through the CSSOM. */
export const STYLE = 'data-impresario-style';
const INDEX = 'data-impresario-index';

let inertDocument: Document | undefined;
const contents = new WeakMap<Step, WrittenContent>();

export const rendersMarkdown = (deck: Deck): boolean => deck.splitsMarkdown && deck.release.plugins;

/** The Markdown library that the deck's impress.js uses, if the page has one. */
export function pageRenderer(deck: Pick<Deck, 'release'>): PageRenderer | undefined {
  const { markdown, marked } = window as MarkdownLibraries;
  // The releases that know marked are those that take indentation off.
  if (marked?.parse && (deck.release.dedentsMarkdown || !markdown)) return (text) => marked.parse!(text);
  return markdown?.toHTML && ((text, dialect) => markdown.toHTML!(text, dialect));
}

/** Puts in an element what impress.js makes of its Markdown. After each line of `-----` a copy of it goes on. */
function renderBlock(deck: Deck, block: Element, render: PageRenderer): void {
  const dialect = block.getAttribute('data-markdown-dialect') ?? undefined;
  const parts = markdownParts(block.textContent, deck.release).map((text, at) => {
    const part = at === 0 ? block : (block.cloneNode() as Element);
    part.innerHTML = trustedHtml(render(text, dialect));
    if (at > 0 && part.id) part.id = '';
    return part;
  });
  block.after(...parts.slice(1));
}

/** A start tag with its `style` under the other name. */
export function withStyleRenamed(startTag: string): string {
  const styles = writtenAttributes(startTag).filter(({ name }) => name.toLowerCase() === 'style');
  return applySplices(
    startTag,
    styles.map(({ start, gap, name }) => ({
      start: start + gap.length,
      end: start + gap.length + name.length,
      text: STYLE,
    })),
  );
}

function markedSource(deck: Deck, step: Step): string {
  const { text } = deck.markup;
  const { openEnd, closeStart } = step.tag!;
  const edits = new Map(substepTags(deck, step).map((tag, at) => [tag, step.substepEdits?.[at]]));
  const splices = tagsInside(deck.markup, step.tag!)
    .map((tag, index) => ({ tag, index }))
    .filter(({ tag }) => tag.start >= openEnd && tag.openEnd <= closeStart)
    .map(({ tag, index }) => {
      const startTag = withStyleRenamed(
        editStartTag(text.slice(tag.start, tag.openEnd), edits.get(tag) ?? {}),
      );
      const marked = startTag.replace(/^<[^\s/>]+/, `$& ${INDEX}="${index}" `);
      return [tag.start, { start: tag.start - openEnd, end: tag.openEnd - openEnd, text: marked }] as const;
    });
  // A browser repeats an unclosed tag, which is still written once.
  return deck.codec.readable(
    applySplices(text.slice(openEnd, closeStart), [...new Map(splices.reverse()).values()]),
  );
}

export function writtenContent(deck: Deck, step: Step): WrittenContent {
  const known = contents.get(step);
  if (known) return known;
  inertDocument ??= document.implementation.createHTMLDocument();
  const root = inertDocument.createElementNS(step.tag!.node.namespaceURI, step.tag!.name);
  root.innerHTML = trustedHtml(markedSource(deck, step));
  for (const nested of root.querySelectorAll('.step')) nested.remove();
  const blocks = hasClass(step, 'markdown') ? [root] : root.querySelectorAll('.markdown');
  const render = rendersMarkdown(deck) && pageRenderer(deck);
  if (render) for (const block of blocks) renderBlock(deck, block, render);
  const byIndex = new Map<number, Element>();
  for (const element of root.querySelectorAll(`[${INDEX}]`)) {
    const index = Number(element.getAttribute(INDEX));
    if (!byIndex.has(index)) byIndex.set(index, element);
    element.removeAttribute(INDEX);
  }
  const content = { root, indexes: new Map([...byIndex].map(([index, element]) => [element, index])) };
  contents.set(step, content);
  return content;
}

/** A copy of a written node for the page. A script in it does not run. */
export function pageCopy<Kind extends Node>(written: Kind): Kind {
  const copy = document.importNode(written, true);
  const elements = copy instanceof Element ? [copy, ...copy.querySelectorAll(`[${STYLE}]`)] : [];
  for (const element of elements) {
    const style = element.getAttribute(STYLE);
    if (style !== null) (element as HTMLElement).style.cssText = style;
    element.removeAttribute(STYLE);
  }
  return copy;
}
