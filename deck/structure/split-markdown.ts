import { type Deck, type Step, type StepKey, stepOf } from '../model/deck';
import { markdownParts } from '../model/markdown';
import { readSteps } from '../model/open';
import { PLACED_BY_SCRIPT } from '../model/pairing';
import { type AttributeEdits, hasClass } from '../source/attributes';
import { parseMarkup, type Tag, textOf } from '../source/markup';
import { editStartTag } from '../source/start-tag';
import { applySplices, type Splice } from '../source/splice';
import { fitToFile, indentAt, refusal } from './blocks';
import { resplice } from './resplice';

const RULE = /^[\t ]*-----$/gm;

/** Whether a step is one of several that a Markdown block splits into. */
export function isMarkdownPart({ tag, sharesTag }: Step): boolean {
  return sharesTag && tag !== null && hasClass(tag, 'markdown');
}

/** Puts an end tag and a start tag in the place of each rule at which impress.js splits the block. */
function ruleSplices(deck: Deck, tag: Tag): Splice[] {
  const { text } = deck.markup;
  const source = text.slice(tag.openEnd, tag.closeStart);
  const ownIndent = deck.release.dedentsMarkdown ? (/^([\t ]*)\S/m.exec(source)?.[1] ?? '') : '';
  const dropped: AttributeEdits = deck.release.dedentsMarkdown ? { id: null, title: null } : { id: null };
  const startTag = editStartTag(text.slice(tag.start, tag.openEnd), dropped);
  const indent = indentAt(text, tag.start);
  const seam = `${indent}</${tag.name}>${fitToFile(deck, '\n')}${indent}${startTag}`;
  return [...source.matchAll(RULE)]
    .filter(([rule]) => rule === '-----' || rule === `${ownIndent}-----`)
    .map(({ 0: rule, index }) => ({
      start: tag.openEnd + index,
      end: tag.openEnd + index + rule.length,
      text: seam,
    }));
}

/** Gives each part of the Markdown block that a step comes from a tag of its own. All keep their keys and poses. */
export function splitMarkdown(deck: Deck, key: StepKey): Deck {
  const chosen = stepOf(deck, key);
  if (!isMarkdownPart(chosen)) return deck;
  const tag = chosen.tag!;
  const parts = deck.steps.filter((step) => step.tag === tag);
  const splices = ruleSplices(deck, tag);

  const markup = parseMarkup(applySplices(deck.markup.text, splices), deck.markup.root?.attributes.id);
  const first = deck.markup.steps.indexOf(tag);
  const textsOf = (tags: readonly Tag[]): string[] =>
    tags
      .flatMap((each) => markdownParts(textOf(each), deck.release))
      .map((part) => part.replace(/^\s*\n|\s+$/g, ''));
  const tags = markup.steps.slice(first, first + parts.length);
  const isSame = textsOf(tags).join('\0') === textsOf([tag]).join('\0');
  if (
    !isSame ||
    splices.length !== parts.length - 1 ||
    readSteps({ ...deck, markup }).some((step) => tags.includes(step.tag!) && step.sharesTag)
  ) {
    throw refusal(
      deck,
      chosen,
      'split',
      'Its parts would read differently on their own. Split it in the file.',
    );
  }

  const wanted = deck.steps.map((step) => {
    if (step.tag !== tag) return step;
    return step === parts[0] ? { ...step, sharesTag: false, lock: null } : { key: step.key, pose: step.pose };
  });
  const split = resplice(deck, splices, wanted);
  const steps = split.steps.map((step, index) => {
    const { id, tag: oldTag, sourcePose } = deck.steps[index]!;
    return oldTag === tag ? { ...step, id, ...(sourcePose && { sourcePose, lock: PLACED_BY_SCRIPT }) } : step;
  });
  return { ...split, steps };
}
