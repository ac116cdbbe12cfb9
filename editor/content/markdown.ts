import { ContentEdit } from '../../deck/elements/edit';
import { InputError } from '../../deck/input-error';
import { dedented } from '../../deck/markdown/source-text';
import { applyMarkdownEdit } from '../../deck/markdown/typing';
import { type Deck, setAttributes, type Step, type StepKey, stepOf } from '../../deck/model/deck';
import { hasClass } from '../../deck/source/attributes';
import { type Tag, tagsInside, textOf } from '../../deck/source/markup';
import type { Splice } from '../../deck/source/splice';
import { fitToFile, indentAt, spaceAfter } from '../../deck/structure/blocks';
import { applyPageEdit, contentSource } from '../../deck/structure/content';
import { withClass } from '../../deck/styles/spelling';
import { pageRenderer, rendersMarkdown } from '../../stage/written-content';
import { withoutHighlighting } from './highlighting';

/** Whether impress.js makes a step, or a part of it, from Markdown. */
export function holdsMarkdown(deck: Deck, step: Step): boolean {
  if (!rendersMarkdown(deck) || !step.tag) return false;
  return [step, ...tagsInside(deck.markup, step.tag)].some((each) => hasClass(each, 'markdown'));
}

/** The splice that puts in a tag the HTML that its Markdown comes to, indented under it except inside code. */
function renderedInto({ deck, text }: ContentEdit, tag: Tag): Splice {
  const markdown = dedented(deck, deck.codec.readable(textOf(tag)));
  const html = pageRenderer(deck)?.(markdown, tag.attributes['data-markdown-dialect']);
  if (html === undefined) throw new InputError('The page’s Markdown library has not loaded.');
  const outer = indentAt(text, tag.start);
  const written = /[\r\n]([\t ]*)$/.exec(spaceAfter(text, tag.openEnd))?.[1] ?? '';
  const inner = written.length > outer.length ? written : outer + (outer.includes('\t') ? '\t' : '  ');
  const lines = `\n${html.trim()}`.replace(/<pre\b[^]*?<\/pre>|\n+/gi, (found) =>
    found.startsWith('<') ? found : `\n${inner}`,
  );
  return { start: tag.openEnd, end: tag.closeStart, text: fitToFile(deck, `${lines}\n${outer}`) };
}

/** Writes in place of a step's Markdown the HTML that the page makes of it, whose elements can then have styles. */
export function markdownToHtml(deck: Deck, key: StepKey): Deck {
  const step = stepOf(deck, key);
  if (hasClass(step, 'markdown')) {
    const classes = step.attributes.class!.split(/\s+/).filter((name) => name && name !== 'markdown');
    const edit = new ContentEdit(setAttributes(deck, new Map([[key, { class: classes.join(' ') }]])), key);
    return edit.apply([renderedInto(edit, edit.stepTag)], null);
  }
  const edit = new ContentEdit(deck, key);
  const blocks = edit.outermost(
    [...edit.tags.keys()].filter((index) => hasClass(edit.tags[index]!, 'markdown')),
  );
  const splices = blocks.flatMap((tag) => [
    edit.startTagSplice(tag, (startTag) => withClass(startTag, 'markdown', false, edit.spelling)),
    renderedInto(edit, tag),
  ]);
  return edit.apply(splices, null);
}

/**
 * The deck with what was typed on a slide, given the step's `innerHTML` before and after.
 * Throws an `InputError` that names the cause where the change cannot be written.
 */
export function withTypedHtml(deck: Deck, key: StepKey, before: string, after: string): Deck {
  const render = holdsMarkdown(deck, stepOf(deck, key)) && pageRenderer(deck);
  return render
    ? applyMarkdownEdit(deck, key, before, after, render)
    : applyPageEdit(deck, key, ...withoutHighlighting(contentSource(deck, stepOf(deck, key)), before, after));
}
