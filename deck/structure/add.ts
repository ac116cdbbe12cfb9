import { type Deck, indexOfKey, type Step, type StepKey } from '../model/deck';
import { type Tag, tagsInside, textOf } from '../source/markup';
import type { Pose } from '../placement/pose';
import { editStartTag, writtenAttributes } from '../source/start-tag';
import { fitToFile, indentAt, spaceAfter } from './blocks';
import type { Clip } from './clips';
import { type Inserted, insertSteps } from './insert';
import type { StructureOptions } from './references';

export interface NewStep extends StructureOptions {
  readonly pose: Pose;
  /** The step that it follows: the last unless given, and none for `null`. */
  readonly after?: StepKey | null;
  /** Made unique if it is taken. */
  readonly id?: string;
  /** A heading, as plain text. With one, the step looks like the deck's other slides; without, it is a bare view. */
  readonly title?: string;
}

/** Classes that make impress.js treat a step in some way, or that it hands out itself. */
const BEHAVIOURS = /^(skip|stop|markdown|active|present|past|future)$/;

/** Many decks paint every step, and a view would then cover the slides that it is to show. */
export const SEE_THROUGH = 'background: none; border: 0; box-shadow: none; pointer-events: none';

/** The steps that show the deck's theme: those with words, since views and lone pictures often have none of it. */
function themedTags({ markup }: Deck): readonly Tag[] {
  const isShown = ({ tagName, attrs }: Tag['node']): boolean =>
    !/^(script|style|svg)$/.test(tagName) &&
    !attrs.some(({ name, value }) => name === 'class' && /(^|\s)notes(\s|$)/.test(value));
  const worded = markup.steps.filter((tag) => textOf(tag, isShown).trim() !== '');
  return worded.length > 0 ? worded : markup.steps;
}

/** The classes that at least half of these steps have, in the order in which they first appear. */
function usualClasses(deck: Deck, tags: readonly Tag[]): string {
  const counts = new Map([['step', Infinity]]);
  for (const { attributes } of tags) {
    for (const name of new Set(attributes.class?.match(/\S+/g)))
      counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return [...counts]
    .filter(([name, count]) => count * 2 >= tags.length && !BEHAVIOURS.test(name))
    .map(([name]) => deck.codec.readable(name))
    .join(' ');
}

/** A new step, spelled like the one that it follows. A slide is spelled like the last slide with words before it. */
export function blankClip(deck: Deck, { pose, after, id = 'slide', title }: NewStep): Clip {
  const { markup } = deck;
  const index = after === undefined ? Infinity : after === null ? 0 : indexOfKey(deck, after);
  const models = new Set(title === undefined ? markup.steps : themedTags(deck));
  const isModel = ({ tag }: Step): boolean => tag !== null && models.has(tag);
  const model = deck.steps.findLast((step, at) => at <= index && isModel(step)) ?? deck.steps.find(isModel);
  const tag = model?.tag;
  if (!tag) return { blocks: [], steps: [] };

  const name = /^(section|article|li)$/.test(tag.name) ? tag.name : 'div';
  const quote =
    writtenAttributes(markup.text.slice(tag.start, tag.openEnd)).find((each) => each.quote)?.quote ?? '"';
  // A view, such as the overview, stays where it is when the slides before it move.
  const isRelative = model.notation.isRelative && title !== undefined;
  const startTag = editStartTag(`<${name} id=${quote}-${quote}>`, {
    id,
    class: title === undefined ? 'step' : usualClasses(deck, [...models]),
    ...(isRelative ? {} : { 'data-x': String(pose.x), 'data-y': String(pose.y) }),
    ...(title === undefined && { style: SEE_THROUGH }),
  });
  let content = '';
  if (title !== undefined) {
    const heading = tagsInside(markup, tag).find((inner) => /^h[1-6]$/.test(inner.name))?.name ?? 'h2';
    content = `<${heading}>${title.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</${heading}>`;
    const innerIndent = /[\r\n]([\t ]*)$/.exec(spaceAfter(markup.text, tag.openEnd))?.[1];
    if (innerIndent !== undefined)
      content = `\n${innerIndent}${content}\n${indentAt(markup.text, tag.start)}`;
  }
  return {
    blocks: [fitToFile(deck, `${startTag}${content}</${name}>`)],
    steps: [isRelative ? { pose, notation: model.notation } : { pose }],
  };
}

/** Adds one step at a pose. No other step moves. */
export function addStep(deck: Deck, step: NewStep): Inserted {
  const after = step.after === undefined ? deck.steps.at(-1)!.key : step.after;
  return insertSteps(deck, [{ ...blankClip(deck, step), after }], step);
}
