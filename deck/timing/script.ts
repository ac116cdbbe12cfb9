/**
 * What is said on a slide: the text of its notes, divided among its cues. `[click]` in the notes passes on to the next
 * substep and `[click:3]` to the third. Notes that lie inside a `.substep` belong to that substep.
 */
import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { type Deck, type Step, substepAttributes } from '../model/deck';
import { hasClass, isOfClass } from '../source/attributes';
import { type Tag, tagsInside } from '../source/markup';
import { substepGroups } from './route';

export const DEFAULT_WORDS_PER_MINUTE = 150;

const CLICK = /\[click(?::\s*(\d+))?\]/i;
const UNSPOKEN_ELEMENTS = /^(script|style|noscript|template|title|desc|rt|rp|annotation)$/;
const BLOCK_ELEMENTS =
  /^(br|hr|p|div|li|dt|dd|tr|h[1-6]|ul|ol|pre|blockquote|section|aside|table|figcaption|summary)$/;
const MARKDOWN_RULE = /^[ \t]*-----$/gm;
const LINE_BREAK = '\u2029';

/** Where the text that is being read goes. */
interface Context {
  isNotes: boolean;
  keepsLines: boolean;
  /** Shared by all the text that a `[click]` moves on. */
  position: { cue: number };
}

function tidyLines(text: string): string {
  return text
    .split(LINE_BREAK)
    .map((line) =>
      line
        .replace(/[\u00ad\u200b\ufeff]/g, '')
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .trim(),
    )
    .filter(Boolean)
    .join('\n');
}

/**
 * The notes inside a step's element, for the slide's own cue and then for each of `groups`, which lists the substeps
 * that each press shows. `markdownSlide` picks one of the slides that share a Markdown block, from 0.
 */
export function readScript(
  step: Tree.Element,
  groups: readonly (readonly number[])[],
  markdownSlide?: number,
): string[] {
  const parts = Array.from({ length: groups.length + 1 }, () => '');
  let substepCount = 0;
  let rulesPassed = 0;

  const add = ({ position }: Context, text: string): void => {
    if ((markdownSlide ?? rulesPassed) === rulesPassed) parts[Math.min(position.cue, groups.length)] += text;
  };
  const addText = (context: Context, text: string): void => {
    const lines = text.replace(context.keepsLines ? /\n/g : /\n[ \t]*\n/g, LINE_BREAK);
    lines.split(CLICK).forEach((piece: string | undefined, index) => {
      if (index % 2 === 0) return add(context, piece!);
      add(context, ' ');
      context.position.cue = piece === undefined ? context.position.cue + 1 : Number(piece);
    });
  };

  // Not recursive, since a page can be nested deeper than the stack.
  const pending: [Tree.ChildNode | string, Context][] = [
    [step, { isNotes: false, keepsLines: false, position: { cue: 0 } }],
  ];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, outer] = next;
    if (typeof node === 'string') add(outer, node);
    else if (node.nodeName === '#text') {
      const { value } = node as Tree.TextNode;
      if (outer.isNotes) addText(outer, value);
      else rulesPassed += value.match(MARKDOWN_RULE)?.length ?? 0;
    } else if ('tagName' in node && !UNSPOKEN_ELEMENTS.test(node.tagName)) {
      const isInner = node !== step;
      if (isInner && isOfClass(node, 'step')) continue;
      const context = { ...outer, keepsLines: outer.keepsLines || node.tagName === 'pre' };
      if (isInner && isOfClass(node, 'substep')) {
        const index = substepCount++;
        context.position = { cue: groups.findIndex((group) => group.includes(index)) + 1 };
      }
      context.isNotes ||= isInner && isOfClass(node, 'notes');
      const isBlock = !outer.isNotes || BLOCK_ELEMENTS.test(node.tagName);
      const gap = isBlock ? LINE_BREAK : /^t[dh]$/.test(node.tagName) ? ' ' : '';
      if (context.isNotes) {
        add(context, gap);
        pending.push([gap, context]);
      }
      for (let at = node.childNodes.length - 1; at >= 0; at--) pending.push([node.childNodes[at]!, context]);
    }
  }
  return parts.map(tidyLines);
}

/**
 * A step's notes as plain text, a line for each paragraph: first what is said on the slide's own cue, then on each
 * substep's. The index is that of `Cue.substep`, and a cue on which nothing is said has `''`.
 */
export function scriptOf(deck: Deck, step: Step): string[] {
  if (!step.tag) return [''];
  const groups = substepGroups(substepAttributes(deck, step), deck.release);
  const markdownSlide =
    step.sharesTag && hasClass(step.tag, 'markdown')
      ? deck.steps.filter(({ tag }) => tag === step.tag).findIndex(({ key }) => key === step.key)
      : undefined;
  return readScript(step.tag.node, groups, markdownSlide).map((part) => deck.codec.readable(part));
}

/** All of a step's notes as plain text, a line for each paragraph, without the `[click]` marks. */
export function notesText(deck: Deck, step: Step): string {
  return scriptOf(deck, step).filter(Boolean).join('\n');
}

/** The `lang` that holds for a step's notes, as it is written. */
export function notesLang(deck: Deck, { tag }: Step): string | undefined {
  const notes = tag && tagsInside(deck.markup, tag).find((inner) => hasClass(inner, 'notes'));
  let around: Tag | null = notes ?? tag;
  while (around && around.attributes.lang === undefined) around = around.parent;
  return around?.attributes.lang;
}

/** Counts words in any script, those written without spaces included. `[click]` is not one. */
export function countWords(text: string): number {
  let count = 0;
  const plain = text.replace(new RegExp(CLICK, 'gi'), ' ');
  const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });
  // A line at a time: the segmenter's cost for each word grows with the length of its text.
  for (const line of plain.split('\n'))
    for (const { isWordLike } of segmenter.segment(line)) if (isWordLike) count++;
  return count;
}

/** How long a text takes to say, in whole milliseconds. */
export function speakingMs(text: string, wordsPerMinute = DEFAULT_WORDS_PER_MINUTE): number {
  return Math.round((countWords(text) * 60_000) / wordsPerMinute);
}
