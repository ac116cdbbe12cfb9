/** Taking out what typing leaves behind with nothing in it. What the author left empty stays. */
import { type Before, isBlockSince } from './before-typing';
import { isAtLineEnd, isBlank, showsNothing, unwrap } from './format/nodes';

const INLINE = 'a, b, strong, i, em, u, s, code, kbd, mark, small, big, sub, sup, span';
const BLOCKS = 'p, h1, h2, h3, h4, h5, h6, ul, ol, li, dl, dt, dd, blockquote, pre, table, figcaption, div';

/** An item that has lost its words hands its sublist to the item before it, or else to its own list. */
function dissolveItem(item: Element): void {
  const sublists = [...item.children].filter((child) => child.matches('ul, ol'));
  const earlier = item.previousElementSibling;
  for (const list of sublists) {
    const joined = earlier?.lastElementChild;
    if (!earlier) item.before(...list.children);
    else if (joined?.localName === list.localName) joined.append(...list.children);
    else earlier.append(list);
  }
  item.remove();
}

const hasOnlySublists = (
  item: Element,
  children: readonly Node[],
  textOf: (node: Node) => unknown,
): boolean =>
  item.matches('li') &&
  children.every(
    (node) => /^(UL|OL|BR)$/.test(node.nodeName) || (node instanceof Text && !String(textOf(node)).trim()),
  );

/** Firefox drops empty elements from the end of a line when anything in the line is deleted. */
export function bringBackSizeless(root: HTMLElement, { contents, sizeless }: Before): void {
  for (const [parent, children] of contents) {
    if (typeof children === 'string' || !root.contains(parent)) continue;
    children.forEach((child, at) => {
      const earlier = children[at - 1] as ChildNode | undefined;
      const isLost =
        sizeless.has(child as HTMLElement) && !root.contains(child) && earlier?.parentNode === parent;
      if (
        isLost &&
        ![...root.querySelectorAll('*')].some((other) => !contents.has(other) && other.isEqualNode(child))
      )
        earlier.after(child);
    });
  }
}

/** Removes the elements that are new and empty or were emptied, and line breaks at the ends of a block. */
export function removeEmpties(root: HTMLElement, before: Before): void {
  const { blank, contents } = before;
  // A browser makes elements anew when it joins paragraphs, an icon's empty `<i>` among them.
  const remade = [...blank].filter((old) => !root.contains(old) && (old as Element).hasAttributes());
  const kept = new Set(blank);
  for (const element of [...root.querySelectorAll(`${INLINE}, ${BLOCKS}`)].reverse()) {
    const was = contents.get(element) as Node[] | undefined;
    if (!was && remade.some((old) => old.isEqualNode(element))) kept.add(element);
    if (kept.has(element) || element.closest('svg, math')) continue;
    const holdsKept = (): boolean =>
      [...element.querySelectorAll('*')].some((inner) => kept.has(inner) && inner.hasAttributes());
    if (!showsNothing(element)) {
      const hadOnlySublists = was && hasOnlySublists(element, was, (node) => contents.get(node));
      if (!hadOnlySublists && hasOnlySublists(element, [...element.childNodes], (node) => node.textContent))
        dissolveItem(element);
    } else if (holdsKept()) continue;
    else if (element.matches(INLINE)) unwrap(element);
    // A column or a box is part of the slide's layout even with nothing in it.
    else if (!was || !element.matches('div[class], div[id]')) element.remove();
  }

  for (const lineBreak of [...root.querySelectorAll('br')].reverse()) {
    if (blank.has(lineBreak)) continue;
    const code = lineBreak.closest('pre');
    if (code && !contents.has(lineBreak)) lineBreak.replaceWith(isLastIn(code, lineBreak) ? '' : '\n');
    else if (
      !code &&
      isAtLineEnd(lineBreak, (node) => node === root || isBlockSince(before, node)) &&
      !isSpacer(lineBreak, before)
    )
      lineBreak.remove();
  }
  for (const lineBreak of root.querySelectorAll('br')) if (opensBlock(lineBreak, before)) lineBreak.remove();
}

/** Whether it is new, and the first thing in a paragraph, heading or item. */
const opensBlock = (lineBreak: Element, { contents }: Before): boolean =>
  !contents.has(lineBreak) &&
  lineBreak.parentElement!.matches('p, h1, h2, h3, h4, h5, h6, li') &&
  [...lineBreak.parentNode!.childNodes].find((node) => !isBlank(node)) === lineBreak;

function isLastIn(block: Element, node: Node): boolean {
  const rest = block.ownerDocument.createRange();
  rest.selectNodeContents(block);
  rest.setStartAfter(node);
  return rest.toString() === '';
}

/** Whether it is one of the author's line breaks, and still has the neighbour that it had. */
function isSpacer(lineBreak: Element, { contents }: Before): boolean {
  const siblings = contents.get(lineBreak.parentNode!) as Node[] | undefined;
  if (!siblings?.includes(lineBreak)) return false;
  const later = siblings.slice(siblings.indexOf(lineBreak) + 1);
  return (
    later.length > 0 &&
    later.every(
      (node) =>
        node.parentNode === lineBreak.parentNode && !(isBlank(node) && String(contents.get(node)).trim()),
    )
  );
}

/** Removes spaces that were typed where they do not show: at the start or the end of a block, or after another. */
export function trimSpaces(root: HTMLElement, before: Before): void {
  const isEdge = (node: Node): boolean => node === root || isBlockSince(before, node);
  const isOutermost = (node: Node, side: 'previousSibling' | 'nextSibling'): boolean =>
    node[side] ? isEdge(node[side]) : isEdge(node.parentNode!) || isOutermost(node.parentNode!, side);
  const texts = root.ownerDocument.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode as Text;
    const was = (before.contents.get(text) as string | undefined) ?? '';
    if (text.data === was) continue;
    const isCode = text.parentElement!.closest('pre') !== null;
    if (!text.parentElement!.closest('pre, code') && !/\S {2}/.test(was))
      text.data = text.data.replace(/(?<=\S) {2,}/g, ' ');
    const end = isCode ? /\s+$/ : /(?<=\S) +$/;
    if (isOutermost(text, 'nextSibling') && !(end.test(was) && (isCode || before.html.includes(`${was}</`))))
      text.data = text.data.replace(end, '');
    if (
      !text.parentElement!.closest('pre, code') &&
      isOutermost(text, 'previousSibling') &&
      !was.startsWith(' ')
    )
      text.data = text.data.replace(/^ +(?=\S)/, '');
  }
}
