import { type Deck, type Step, substepTags } from '../deck/model/deck';
import { hasClass } from '../deck/source/attributes';
import { tagsInside } from '../deck/source/markup';
import { applySplices } from '../deck/source/splice';
import { editStartTag, writtenAttributes } from '../deck/source/start-tag';
import { trustedHtml } from './trusted-html';

interface MarkdownLibraries {
  markdown?: { toHTML?(text: string): string };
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

/** The HTML that impress.js's plugin makes of some Markdown, if the page has a library for it. */
export function renderMarkdown(deck: Deck, text: string): string | undefined {
  const { markdown, marked } = window as MarkdownLibraries;
  const indent = /^([ \t]*)\S/m.exec(text)?.[1] ?? '';
  const flush = deck.release.dedentsMarkdown ? text.replace(new RegExp(`^${indent}`, 'gm'), '') : text;
  return marked?.parse?.(flush) ?? markdown?.toHTML?.(flush);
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
  for (const block of rendersMarkdown(deck) ? blocks : []) {
    const html = renderMarkdown(deck, block.textContent);
    if (html !== undefined) block.innerHTML = trustedHtml(html);
  }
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
