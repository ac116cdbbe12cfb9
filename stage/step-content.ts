import type { Deck } from '../deck/model/deck';
import { hasClass } from '../deck/source/attributes';
import { type Tag, tagsInside, textOf } from '../deck/source/markup';

type Written = readonly [deck: Deck, tag: Tag];

interface MarkdownLibraries {
  markdown?: { toHTML?(text: string): string };
  marked?: { parse?(text: string): string };
}

const innerSource = ([deck, tag]: Written): string => deck.markup.text.slice(tag.openEnd, tag.closeStart);

/** Fills an element from the source as a page load would, except that no script runs and no step is made. */
function fill(element: HTMLElement, [deck, tag]: Written): void {
  element.innerHTML = deck.codec.readable(innerSource([deck, tag]));
  for (const nested of element.querySelectorAll('.step')) nested.remove();
  if (!deck.splitsMarkdown || !deck.release.plugins || !hasClass(tag, 'markdown')) return;
  const { markdown, marked } = window as MarkdownLibraries;
  const text = element.textContent;
  const indent = /^([ \t]*)\S/m.exec(text)?.[1] ?? '';
  const flush = deck.release.relativeFrames ? text.replace(new RegExp(`^${indent}`, 'gm'), '') : text;
  const html = marked?.parse?.(flush) ?? markdown?.toHTML?.(flush);
  if (html !== undefined) element.innerHTML = html;
}

/** The element of a step that was added to the source. */
export function buildStep(deck: Deck, tag: Tag): HTMLElement {
  const template = document.createElement('template');
  template.innerHTML = deck.codec.readable(deck.markup.text.slice(tag.start, tag.openEnd));
  const element = document.adoptNode(template.content.firstElementChild as HTMLElement);
  fill(element, [deck, tag]);
  element.classList.add('future');
  return element;
}

/** Where only attributes differ, as when a link is renamed, sets those and keeps what scripts made of the rest. */
function patchAttributes(element: HTMLElement, old: Written, wanted: Written): boolean {
  const [oldTags, newTags] = [old, wanted].map(([deck, tag]) => tagsInside(deck.markup, tag)) as [
    Tag[],
    Tag[],
  ];
  const shape = (tags: Tag[]): string =>
    tags.map((tag) => [tag.name, ...Object.keys(tag.attributes), textOf(tag).length]).join();
  if (textOf(old[1]) !== textOf(wanted[1]) || shape(oldTags) !== shape(newTags)) return false;
  const patches = newTags.flatMap((tag, index) => {
    const was = oldTags[index]!.attributes;
    return Object.entries(tag.attributes)
      .filter(([name, value]) => value !== was[name] && !hasClass(tag, 'step'))
      .map(([name, value = '']) => {
        const isAlike = (other: Tag): boolean => other.attributes[name] === was[name];
        const live = [...element.querySelectorAll('*')].filter(
          (inner) => inner.getAttribute(name) === was[name],
        );
        return { target: live[oldTags.slice(0, index).filter(isAlike).length], name, value };
      });
  });
  if (patches.some(({ target }) => !target)) return false;
  for (const { target, name, value } of patches) target!.setAttribute(name, wanted[0].codec.readable(value));
  return true;
}

/** Brings a step's content up to its new source. Steps inside it are taken out, for the caller to put back. */
export function updateContent(element: HTMLElement, old: Written, wanted: Written): void {
  if (innerSource(old) !== innerSource(wanted) && !patchAttributes(element, old, wanted))
    fill(element, wanted);
}
