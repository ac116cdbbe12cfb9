/** Headings, lists and alignment: what is done to whole paragraphs. */
import {
  closestIn,
  hasContent,
  isBlank,
  isBlock,
  lineStartOf,
  rename,
  splitOff,
  unwrap,
  wrap,
} from './nodes';

export type ListName = 'ul' | 'ol';
export type Alignment = 'left' | 'center' | 'right';

export const PARAGRAPHS = 'p, h1, h2, h3, h4, h5, h6';

/** Whether an element is placed against its slide, so that a second like it would lie on it. */
export const isPlaced = (element: Element): boolean =>
  /absolute|fixed/.test(getComputedStyle(element).position);

export const blockAround = (root: HTMLElement, node: Node): HTMLElement =>
  closestIn(root, node, (element) => element.matches(`${PARAGRAPHS}, li`) || isBlock(element)) ?? root;

/** Moves out of an element that has no end tag the white space that follows it, since it may get one now. */
function closeUp<Block extends HTMLElement>(block: Block): Block {
  const { lastChild, nextSibling } = block;
  const space =
    lastChild instanceof Text && !(nextSibling instanceof Text) && /\s*\n[\t ]*$/.exec(lastChild.data);
  if (space) block.after(lastChild.splitText(space.index));
  return block;
}

/** The paragraph or heading that a node is in. Words that are in none get one. */
function paragraphAround(root: HTMLElement, node: Node): HTMLElement {
  const written = closestIn(root, node, PARAGRAPHS);
  if (written) return written;
  const block = blockAround(root, node);
  const paragraph = document.createElement('p');
  if (!block.hasChildNodes()) block.append(document.createElement('br'));
  let first = (node === block ? block.firstChild : node) as ChildNode;
  while (first.parentNode !== block) first = first.parentElement!;
  const isInLine = (other: Node | null): boolean =>
    other !== null && !isBlock(other) && !(other as Element).matches?.('.notes');
  let last = first;
  while (isInLine(first.previousSibling)) first = first.previousSibling!;
  while (isInLine(last.nextSibling)) last = last.nextSibling!;
  while (first !== last && isBlank(first)) first = first.nextSibling!;
  while (first !== last && isBlank(last)) last = last.previousSibling!;
  wrap(first, last, paragraph);
  return paragraph;
}

export const paragraphsAround = (root: HTMLElement, nodes: readonly Node[]): HTMLElement[] => [
  ...new Set(nodes.map((node) => closeUp(paragraphAround(root, node)))),
];

/** Makes a placed paragraph a placed `<div>` around a plain one, which it gives, so that more can follow that. */
export function withRoom(paragraph: HTMLElement): HTMLElement {
  if (!isPlaced(paragraph)) return paragraph;
  const inner = document.createElement(paragraph.localName);
  inner.append(...paragraph.childNodes);
  rename(paragraph, 'div').append(inner);
  return inner;
}

/** Makes paragraphs headings, or where they are that already, paragraphs. */
export function toggleHeading(root: HTMLElement, nodes: readonly Node[], name: string): void {
  const paragraphs = paragraphsAround(root, nodes);
  const isOff = paragraphs.every(({ localName }) => localName === name);
  for (const paragraph of paragraphs) {
    const isAllOfItem = paragraph.matches(':is(li, td, th) > :only-child') && !paragraph.hasAttributes();
    if (isOff && isAllOfItem) unwrap(paragraph);
    else if (isOff || paragraph.localName !== name) rename(paragraph, isOff ? 'p' : name);
  }
}

export const listAround = (root: Element, node: Node): HTMLElement | undefined =>
  closestIn(root, node, 'ul > li, ol > li')?.parentElement ?? undefined;

function takeOutOfList(item: HTMLElement): void {
  const list = item.parentElement!;
  const lineStart = lineStartOf(list);
  const holdsBlocks = [...item.children].some(isBlock);
  if (isPlaced(list)) {
    for (const each of [...list.children]) rename(each as HTMLElement, 'p');
    return void rename(list, 'div');
  }
  const closing = list.lastChild instanceof Text && isBlank(list.lastChild) ? list.lastChild.data : '';
  const [earlier, later] = [item.previousElementSibling, item.nextElementSibling];
  const dropSpace = (side: 'previousSibling' | 'nextSibling'): void => {
    while (item[side] instanceof Text && isBlank(item[side])) item[side].remove();
  };
  dropSpace('previousSibling');
  if (!later) dropSpace('nextSibling');
  if (earlier) item.before(closing);
  splitOff(list, item, 'before');
  splitOff(list, item, 'after');
  list.replaceWith(earlier ? lineStart : '', item, later ? lineStart : '');
  if (
    holdsBlocks &&
    !item.hasAttributes() &&
    [...item.childNodes].every((node) => isBlank(node) || isBlock(node))
  )
    unwrap(item);
  else rename(item, holdsBlocks ? 'div' : 'p');
}

/** One item for each line of a paragraph. */
function itemsOf(paragraph: HTMLElement): HTMLElement[] {
  const items = [rename(paragraph, 'li')];
  for (const node of [...items[0]!.childNodes]) {
    const startsLine = node instanceof HTMLBRElement && hasContent(items.at(-1)!) && node.nextSibling;
    if (startsLine) {
      items.push(document.createElement('li'));
      node.remove();
    } else if (items.length > 1) items.at(-1)!.append(node);
  }
  return items;
}

/** Makes paragraphs a list, changes the kind of a list, or makes its items paragraphs again. */
export function toggleList(root: HTMLElement, nodes: readonly Node[], name: ListName): void {
  if (nodes.every((node) => listAround(root, node)?.localName === name)) {
    const items = new Set(nodes.map((node) => closestIn(root, node, 'li')!));
    for (const item of items) if (item.isConnected) takeOutOfList(closeUp(item));
    return;
  }
  const loose = nodes.filter((node) => !listAround(root, node));
  for (const list of new Set(nodes.map((node) => listAround(root, node))))
    if (list && list.localName !== name) rename(list, name);
  const unit = lineStartOf(root.firstElementChild ?? root).includes('\t') ? '\t' : '  ';
  for (const paragraph of paragraphsAround(root, loose).map(withRoom)) {
    let earlier = paragraph.previousSibling;
    while (earlier instanceof Text && isBlank(earlier)) earlier = earlier.previousSibling;
    const list =
      earlier instanceof HTMLElement && earlier.localName === name ? earlier : document.createElement(name);
    const lineStart = lineStartOf(paragraph);
    if (list === earlier) while (list.nextSibling !== paragraph) list.nextSibling!.remove();
    else {
      paragraph.before(list);
      list.append(lineStart);
    }
    const itemStart = list.lastElementChild
      ? lineStartOf(list.lastElementChild)
      : lineStart && lineStart + unit;
    const items = itemsOf(paragraph).flatMap((item) => [itemStart, item]);
    if (list.lastElementChild) list.lastElementChild.after(...items);
    else list.prepend(...items);
  }
}

export function alignmentOf(element: Element): string {
  const { textAlign, direction } = getComputedStyle(element);
  const sides = direction === 'rtl' ? { start: 'right', end: 'left' } : { start: 'left', end: 'right' };
  return sides[textAlign as 'start'] ?? textAlign.replace(/^-\w+-/, '');
}

/** Sets `text-align`, or takes it off where the deck's styles give the same. */
export function alignText(root: HTMLElement, nodes: readonly Node[], alignment: Alignment): void {
  const blocks = nodes.map((node) => {
    const block = blockAround(root, node);
    const isShared =
      block === root || (!block.matches(`${PARAGRAPHS}, li`) && [...block.children].some(isBlock));
    return isShared && alignmentOf(block) !== alignment ? paragraphAround(root, node) : block;
  });
  for (const block of new Set(blocks)) {
    if (alignmentOf(block) === alignment) continue;
    block.style.removeProperty('text-align');
    if (alignmentOf(block) !== alignment) block.style.textAlign = alignment;
    if (!block.style.cssText) block.removeAttribute('style');
  }
}

/** Gives a paragraph to a caret that has none, as in an empty slide or after a table. A browser would type bare words. */
export function giveParagraph(root: HTMLElement, { collapsed, startContainer, startOffset }: Range): void {
  if (!collapsed || blockAround(root, startContainer) !== root) return;
  const hasLooseWords = [...root.childNodes].some(
    (node) =>
      node.textContent!.trim() &&
      (node instanceof Text || (node instanceof Element && getComputedStyle(node).display === 'inline')),
  );
  if (hasLooseWords) return;
  const paragraph = openParagraph();
  const isEmpty = !root.innerText.trim();
  const next = startContainer === root ? root.childNodes[startOffset] : closestChild(root, startContainer);
  root.insertBefore(paragraph, isEmpty ? root.firstChild : (next ?? null));
  if (isEmpty) for (const placeholder of root.querySelectorAll(':scope > br')) placeholder.remove();
  getSelection()!.collapse(paragraph, 0);
}

const closestChild = (root: Node, node: Node): Node =>
  node.parentNode === root ? node : closestChild(root, node.parentNode!);

/** An empty paragraph that can hold the caret. */
export function openParagraph(): HTMLElement {
  const paragraph = document.createElement('p');
  paragraph.append(document.createElement('br'));
  return paragraph;
}
