import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { type Deck, placeOf, type Step, type StepKey } from '../model/deck';
import { InputError } from '../input-error';
import { type Markup, type Tag, tagsInside } from '../source/markup';

/** A stretch of the source. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const LINE_END = /\r\n|\r|\n/g;
const COMMENTED_OUT_STEP = /\bclass\s*=\s*["']?(?:[^"'>]*\s)?step[\s"'>]/i;

const isSpace = (character: string): boolean => /[\t\n\f\r ]/.test(character);
const lineEndCount = (text: string): number => text.match(LINE_END)?.length ?? 0;

export function spaceBefore(text: string, offset: number): string {
  let start = offset;
  while (isSpace(text.charAt(start - 1))) start--;
  return text.slice(start, offset);
}

export function spaceAfter(text: string, offset: number): string {
  let end = offset;
  while (isSpace(text.charAt(end))) end++;
  return text.slice(offset, end);
}

/** The white space that the line of `offset` starts with, if nothing else comes before `offset`. */
export function indentAt(text: string, offset: number): string {
  return /[\r\n]([\t ]*)$/.exec(spaceBefore(text, offset))?.[1] ?? '';
}

/** New markup in the file's own line ends and encoding. */
export function fitToFile({ markup, codec }: Deck, html: string): string {
  const from = markup.root?.openEnd ?? 0;
  const lineEnd = /\r\n|\r|\n/.exec(markup.text.slice(from)) ?? /\r\n|\r|\n/.exec(markup.text);
  return codec.writable(html).replace(LINE_END, lineEnd?.[0] ?? '\n');
}

/** A piece of source as a text field shows it. */
export function shownSource({ codec }: Pick<Deck, 'codec'>, source: string): string {
  return codec.readable(source).replace(LINE_END, '\n');
}

const commentsByParent = new WeakMap<Tree.ParentNode, Map<number, Span>>();

/** The comments beside a tag, by their start and by their end made negative. */
function commentsBeside(tag: Tag): Map<number, Span> {
  const parent = tag.node.parentNode!;
  let comments = commentsByParent.get(parent);
  if (!comments) {
    commentsByParent.set(parent, (comments = new Map()));
    for (const { nodeName, sourceCodeLocation: at } of parent.childNodes) {
      if (nodeName !== '#comment' || !at) continue;
      const span = { start: at.startOffset, end: at.endOffset };
      comments.set(span.start, span).set(-span.end, span);
    }
  }
  return comments;
}

/** Whether a comment ends a line that starts with something else, as in `</div> <!-- intro -->`. */
function isTrailing(text: string, comment: Span): boolean {
  return !lineEndCount(spaceBefore(text, comment.start)) && lineEndCount(spaceAfter(text, comment.end)) > 0;
}

/**
 * A step's markup with the comments above it and the one that ends its last line. A comment that a blank line
 * sets apart counts only with `reachesFar`, and a commented-out step never does.
 */
export function blockOf({ text }: Markup, tag: Tag, reachesFar = false): Span {
  const comments = commentsBeside(tag);
  const isOwn = (comment?: Span): comment is Span =>
    comment !== undefined && !COMMENTED_OUT_STEP.test(text.slice(comment.start, comment.end));
  let { start } = tag;
  for (;;) {
    const gap = spaceBefore(text, start);
    const above = comments.get(gap.length - start);
    if (!isOwn(above) || isTrailing(text, above) || (!reachesFar && lineEndCount(gap) > 1)) break;
    start = above.start;
  }
  const end = tag.end - spaceBefore(text, tag.end).length;
  const after = comments.get(end + spaceAfter(text, end).length);
  return { start, end: isOwn(after) && isTrailing(text, after) ? after.end : end };
}

/** The white space that sets the steps around `tag` apart. */
export function separatorAt(markup: Markup, tag: Tag): string {
  const index = markup.steps.indexOf(tag);
  const next = markup.steps[index + 1];
  const isFirst = markup.steps[index - 1]?.parent !== tag.parent;
  const second = isFirst && next?.parent === tag.parent ? next : tag;
  return spaceBefore(markup.text, blockOf(markup, second, true).start);
}

const holdersByMarkup = new WeakMap<Markup, Map<Tag, Tag | null>>();

/** The step that a tag is inside of, if any. */
export function holderOf(markup: Markup, tag: Tag): Tag | null {
  let holders = holdersByMarkup.get(markup);
  if (!holders) {
    holdersByMarkup.set(markup, (holders = new Map()));
    const steps = new Set(markup.steps);
    for (const each of markup.tags) {
      holders.set(each, each.parent && (steps.has(each.parent) ? each.parent : holders.get(each.parent)!));
    }
  }
  return holders.get(tag) ?? null;
}

export function holdsSteps(markup: Markup, tag: Tag): boolean {
  const isStep = (inner: Tag): boolean => holderOf(markup, inner) !== tag || stepTags(markup).has(inner);
  return tagsInside(markup, tag).some(isStep);
}

const stepTagsByMarkup = new WeakMap<Markup, Set<Tag>>();

function stepTags(markup: Markup): Set<Tag> {
  if (!stepTagsByMarkup.has(markup)) stepTagsByMarkup.set(markup, new Set(markup.steps));
  return stepTagsByMarkup.get(markup)!;
}

/** The error for an edit that cannot be done. `verb` is a participle such as "moved". */
export function refusal(deck: Deck, step: Step, verb: string, reason: string): InputError {
  return new InputError(`${placeOf(deck, step)}: "${step.id}" cannot be ${verb}. ${reason}`);
}

/**
 * The chosen steps in order. Throws unless the markup of each can be taken out whole: it must be in the file,
 * hold no other step, and share its tag with none that is left behind.
 */
export function wholeSteps(deck: Deck, keys: Iterable<StepKey>, verb: string): (Step & { tag: Tag })[] {
  const chosen = new Set(keys);
  const staying = new Set(deck.steps.filter(({ key }) => !chosen.has(key)).map(({ tag }) => tag?.start));
  return deck.steps
    .filter(({ key }) => chosen.has(key))
    .map((step) => {
      if (!step.tag || staying.has(step.tag.start)) throw refusal(deck, step, verb, step.lock ?? '');
      if (holdsSteps(deck.markup, step.tag)) {
        throw refusal(deck, step, verb, 'Other slides are inside it. If its end tag is missing, add that.');
      }
      return step as Step & { tag: Tag };
    });
}

/** The tags of some steps, each once. */
export function tagsOf(steps: readonly Step[]): Tag[] {
  return [...new Map(steps.flatMap(({ tag }) => (tag ? [[tag.start, tag] as const] : []))).values()];
}
