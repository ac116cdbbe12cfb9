import { type Deck, type Step, type StepKey, stepOf, substepTags } from '../model/deck';
import { InputError } from '../input-error';
import { hasClass } from '../source/attributes';
import type { Tag } from '../source/markup';
import { readSteps } from '../model/open';
import { attributeSplices } from '../model/save';
import { applySplices, type Splice } from '../source/splice';
import { spellingAt } from '../styles/spelling';
import { fitToFile, holdsSteps, refusal, shownSource } from './blocks';
import { mergeHtml } from './merge-html';
import { PageTags } from './page-tags';
import { resplice } from './resplice';
import { hunksBetween, tokensOf } from './tokens';

/** Why a step's content cannot be edited, as a sentence for the author; `null` when it can. */
export function whyUneditable(deck: Deck, step: Step): string | null {
  if (!step.tag || step.sharesTag) return step.lock;
  return holdsSteps(deck.markup, step.tag)
    ? 'Other slides are inside it. If its end tag is missing, add that.'
    : null;
}

/** What is between a step's tags, as the file spells it, with the edits to its substeps written in. */
export function contentSource(deck: Deck, step: Step): string {
  const { tag, substepEdits } = step;
  if (!tag) return '';
  const splices = (substepEdits ? substepTags(deck, step) : [])
    .flatMap((substep, index) => attributeSplices(deck, substep, substepEdits?.[index] ?? {}))
    .map(({ start, end, text }) => ({ start: start - tag.openEnd, end: end - tag.openEnd, text }));
  return applySplices(deck.markup.text.slice(tag.openEnd, tag.closeStart), splices);
}

/** A step's content as a text field shows it. */
export function contentOf(deck: Deck, step: Step): string {
  return shownSource(deck, contentSource(deck, step));
}

/** Throws where a script or a style in `html` has a new character that would need a character reference. */
export function checkFits(deck: Deck, html: string, known = ''): void {
  for (const [, name, code] of html.matchAll(/<(script|style)\b[^>]*>([^]*?)(?:<\/\1|$)/gi)) {
    const odd = code!
      .match(/[^\0-\x7f]/gu)
      ?.find((one) => !known.includes(one) && deck.codec.writable(one) !== one);
    if (odd)
      throw new InputError(`The file's encoding has no "${odd}", and a ${name} needs an escape for it.`);
  }
}

/** `html` as source, with all that it has in common with `source` spelled as it is there. */
export function respell(deck: Deck, source: string, html: string): string {
  checkFits(deck, html, deck.codec.readable(source));
  const written = tokensOf(source, deck.codec.readable);
  const wanted = tokensOf(html).map(({ start, end }) => html.slice(start, end));
  const shown = written.map(({ start, end, kind, meaning }) =>
    kind === 'text' && source[start] !== '&' ? meaning : shownSource(deck, source.slice(start, end)),
  );
  const offsetOf = (index: number): number => written[index]?.start ?? source.length;
  return applySplices(
    source,
    hunksBetween(shown, wanted).map(({ start, end, newStart, newEnd }) => ({
      start: offsetOf(start),
      end: offsetOf(end),
      text: fitToFile(deck, wanted.slice(newStart, newEnd).join('')),
    })),
  );
}

/** Throws where the step's content cannot be edited. */
export function editableTag(deck: Deck, step: Step): Tag {
  const reason = whyUneditable(deck, step);
  if (reason) throw refusal(deck, step, 'edited', reason);
  return step.tag!;
}

/** Replaces the content of some steps by other source. Throws where it would reach beyond its step. */
export function setContentSources(deck: Deck, sources: ReadonlyMap<StepKey, string>): Deck {
  const splices = new Map<StepKey, Splice>();
  const steps = deck.steps.map((step) => {
    const text = sources.get(step.key);
    if (text === undefined || text === contentSource(deck, step)) return step;
    const tag = editableTag(deck, step);
    splices.set(step.key, { start: tag.openEnd, end: tag.closeStart, text });
    return { ...step, substepEdits: undefined };
  });
  if (splices.size === 0) return deck;

  const changed = resplice(deck, [...splices.values()], steps);
  for (const [key, { text }] of splices) {
    const step = stepOf(changed, key);
    const tag = step.tag!;
    if (tag.closeStart - tag.openEnd !== text.length) {
      throw refusal(deck, stepOf(deck, key), 'changed so', 'A tag in it is not closed, or closed twice.');
    }
    if (hasClass(tag, 'markdown') && readSteps(changed).some((read) => read.tag === tag && read.sharesTag)) {
      throw refusal(
        deck,
        stepOf(deck, key),
        'changed so',
        'A line of ----- would split it. Add a slide instead.',
      );
    }
  }
  return changed;
}

/** Gives a step this HTML. Whatever it leaves as `contentOf` showed it keeps its bytes. */
export function setContent(deck: Deck, key: StepKey, html: string): Deck {
  const source = respell(deck, contentSource(deck, stepOf(deck, key)), html.replace(/\r\n?/g, '\n'));
  return setContentSources(deck, new Map([[key, source]]));
}

export const SCRIPTED = 'A script wrote that part. Change it in the HTML panel.';

/** Makes in `source`, the content of `tag`, a change from the page. `undefined` where a script wrote that part. */
export function withPageEdit(
  deck: Deck,
  tag: Tag,
  source: string,
  before: string,
  after: string,
): string | undefined {
  return mergeHtml(deck, source, before, after, new PageTags(spellingAt(deck.markup, tag)));
}

/**
 * Writes into a step's source a change that was made to it in the page, given its `innerHTML` before and after.
 * What scripts did to the page stays out of the file. Throws where the change is to something that they made.
 * A step with Markdown needs `applyMarkdownEdit` instead.
 */
export function applyPageEdit(deck: Deck, key: StepKey, before: string, after: string): Deck {
  const step = stepOf(deck, key);
  const source = withPageEdit(deck, editableTag(deck, step), contentSource(deck, step), before, after);
  if (source === undefined) throw refusal(deck, step, 'edited there', SCRIPTED);
  return setContentSources(deck, new Map([[key, source]]));
}
