import type { Deck } from '../deck/model/deck';
import type { Tag } from '../deck/source/markup';
import { patchContent, type Spares } from './content-patch';
import { pageCopy, withStyleRenamed, writtenContent } from './written-content';
import { trustedHtml } from './trusted-html';

type Written = readonly [deck: Deck, tag: Tag];

const sparesByStep = new WeakMap<Element, Spares>();

const innerSource = ([deck, tag]: Written): string => deck.markup.text.slice(tag.openEnd, tag.closeStart);

const contentOf = ([deck, tag]: Written): Element =>
  writtenContent(
    deck,
    deck.steps.find((step) => step.tag === tag)!,
  ).root;

/** The element of a step that was added to the source, as a page load would make it, except that no script runs. */
export function buildStep(deck: Deck, tag: Tag): HTMLElement {
  const template = document.createElement('template');
  template.innerHTML = trustedHtml(
    withStyleRenamed(deck.codec.readable(deck.markup.text.slice(tag.start, tag.openEnd))),
  );
  const element = pageCopy(template.content.firstElementChild as HTMLElement);
  element.append(...[...contentOf([deck, tag]).childNodes].map(pageCopy));
  element.classList.add('future');
  return element;
}

/**
 * Brings a step's content up to its new source, and keeps what scripts made of the parts that did not change.
 * Steps inside it may be taken out, for the caller to put back.
 */
export function updateContent(element: HTMLElement, old: Written, wanted: Written): void {
  if (innerSource(old) === innerSource(wanted)) return;
  if (!sparesByStep.has(element)) sparesByStep.set(element, new Map());
  patchContent(element, contentOf(old), contentOf(wanted), sparesByStep.get(element)!);
}
