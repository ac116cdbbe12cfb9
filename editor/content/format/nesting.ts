/** Moving list items in and out by a level. A sublist always stands inside an item, as HTML requires. */
import { closestIn, hasContent, isBlank } from './nodes';

const LISTS = 'ul, ol';

export const itemAround = (root: HTMLElement, node: Node): HTMLElement | undefined =>
  closestIn(root, node, 'ul > li, ol > li');

/** The items that these nodes are in, less those inside another of them, which go along with that. */
function itemsOf(root: HTMLElement, nodes: readonly Node[]): HTMLElement[] {
  const items = [...new Set(nodes.flatMap((node) => itemAround(root, node) ?? []))];
  return items.filter((item) => !items.some((other) => other !== item && other.contains(item)));
}

/** The list that an item ends with. If there is none, it gets one of this kind. */
function sublistOf(item: Element, name: string): Element {
  const last = [...item.childNodes].findLast((node) => !isBlank(node));
  return last instanceof Element && last.matches(LISTS)
    ? last
    : item.appendChild(document.createElement(name));
}

/** What a list hangs from: an item, or in older HTML the list that it stands in directly. */
function holderOf(root: HTMLElement, list: Element): Element | undefined {
  const parent = list.parentElement!;
  if (parent === root) return undefined;
  return parent.matches(LISTS) ? list : parent.matches('li') ? parent : undefined;
}

export const isNested = (root: HTMLElement, item: Element): boolean =>
  holderOf(root, item.parentElement!) !== undefined;

/** Whether an item has nothing of its own, whatever its sublists hold. */
export const isEmptyItem = (item: Element): boolean =>
  [...item.childNodes].every((node) =>
    node instanceof Element
      ? node.matches(LISTS) || !(hasContent(node) || node.matches('img'))
      : isBlank(node),
  );

/** Puts each item under the one before it. A first item has none, and stays. */
export function nestItems(root: HTMLElement, nodes: readonly Node[]): void {
  for (const item of itemsOf(root, nodes)) {
    const earlier = item.previousElementSibling;
    if (earlier?.matches(LISTS)) earlier.append(item);
    else if (earlier?.matches('li')) sublistOf(earlier, item.parentElement!.localName).append(item);
  }
}

/** Moves each nested item out by one level. The items after it become its own, so that the order stays. */
export function unnestItems(root: HTMLElement, nodes: readonly Node[]): void {
  for (const item of itemsOf(root, nodes).reverse()) {
    const list = item.parentElement!;
    const holder = holderOf(root, list);
    if (!holder) continue;
    while (item.nextElementSibling) sublistOf(item, list.localName).append(item.nextElementSibling);
    while (holder !== list && list.nextElementSibling?.matches(LISTS)) item.append(list.nextElementSibling);
    holder.after(item);
    if (list.childElementCount === 0) list.remove();
  }
}
