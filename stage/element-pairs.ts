import { alignLists } from '../deck/elements/align';
import type { Deck, Step } from '../deck/model/deck';
import { STYLE, writtenContent } from './written-content';

/** How likely it is that `other`, in the page or in a later source, is the written element. */
function likeness(written: Element, other: Element, hasSameText: boolean): number {
  if (written.localName !== other.localName || other.classList.contains('step')) return 0;
  const attributes = [...written.attributes];
  const kept = attributes.filter(({ name, value }) => {
    if (name === 'class') return [...written.classList].every((each) => other.classList.contains(each));
    return other.getAttribute(name) === value || (name === STYLE && other.hasAttribute('style'));
  });
  const added = Math.max(other.attributes.length - kept.length, 0);
  const hasSameId = written.id !== '' && written.id === other.id;
  return (
    1 +
    (hasSameId ? 8 : 0) +
    (hasSameText ? 4 : 0) +
    (2 * (kept.length + 1)) / (attributes.length + 1) +
    0.5 / (added + 1)
  );
}

/** The children of a written element with their counterparts in another. One that has none is left out. */
export function pairChildren(written: Element, other: Element): [Element, Element][] {
  const [ones, others] = [[...written.children], [...other.children]];
  const texts = new Map([...ones, ...others].map((element) => [element, element.textContent.trim()]));
  return alignLists(ones, others, (one, two) => likeness(one, two, texts.get(one) === texts.get(two)));
}

/** Whether nothing but its name speaks for an element being the written one, as when a script replaces a placeholder. */
function isStranger(written: Element, shown: Element): boolean {
  const wordsOf = ({ textContent }: Element): string[] => textContent.match(/\S+/g) ?? [];
  const [was, is] = [wordsOf(written), new Set(wordsOf(shown))];
  const sharesAttribute = [...written.attributes].some(({ name }) =>
    shown.hasAttribute(name === STYLE ? 'style' : name),
  );
  if (sharesAttribute || was.some((word) => is.has(word))) return false;
  const hasOtherName = shown.hasAttribute('id') || shown.hasAttribute('class');
  return was.length + is.size > 0 && (hasOtherName || shown.childElementCount === 0);
}

/** The elements of a step in the page that its source has a tag for, each with that tag's place among the step's. */
export function elementIndexes(deck: Deck, step: Step, element: Element): Map<Element, number> {
  const found = new Map<Element, number>();
  if (!step.tag || step.sharesTag) return found;
  const { root, indexes } = writtenContent(deck, step);
  const pending: [Element, Element][] = [[root, element]];
  for (const [written, shown] of pending) {
    const index = indexes.get(written);
    if (index !== undefined) found.set(shown, index);
    for (const pair of pairChildren(written, shown)) if (!isStranger(...pair)) pending.push(pair);
  }
  return found;
}
