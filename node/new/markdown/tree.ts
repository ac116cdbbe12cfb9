/** The few things that are done with parse5's tree. */
import { defaultTreeAdapter as adapter, html, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { isOfClass } from '../../../deck/source/attributes';

export type Element = Tree.Element;
export type Node = Tree.ChildNode;
export type Parent = Tree.ParentNode;

export const isElement = (node: Node): node is Element => 'tagName' in node;

export const isBlank = (node: Node): boolean => node.nodeName === '#text' && !textIn(node).trim();

export function descendants(parent: Parent): Node[] {
  return parent.childNodes.flatMap((node) => [node, ...(isElement(node) ? descendants(node) : [])]);
}

export function elementsIn(parent: Parent, name = /./): Element[] {
  return descendants(parent).filter((node): node is Element => isElement(node) && name.test(node.tagName));
}

export function textIn(node: Node): string {
  return isElement(node) ? node.childNodes.map(textIn).join('') : 'value' in node ? node.value : '';
}

export function attribute(element: Element, name: string): string | undefined {
  return element.attrs.find((each) => each.name === name)?.value;
}

/** Sets an attribute where it stands, or with `undefined` takes it away. */
export function setAttribute(element: Element, name: string, value: string | undefined): void {
  const at = element.attrs.findIndex((each) => each.name === name);
  element.attrs.splice(
    at < 0 ? element.attrs.length : at,
    1,
    ...(value === undefined ? [] : [{ name, value }]),
  );
}

export function addClass(element: Element, name: string): void {
  if (!isOfClass(element, name))
    setAttribute(element, 'class', `${attribute(element, 'class') ?? ''} ${name}`.trim());
}

export function makeElement(
  name: string,
  attributes: Record<string, string> = {},
  children: readonly Node[] = [],
): Element {
  const attrs = Object.entries(attributes).map(([key, value]) => ({ name: key, value }));
  const element = adapter.createElement(name, html.NS.HTML, attrs);
  for (const child of [...children]) {
    adapter.detachNode(child);
    adapter.appendChild(element, child);
  }
  return element;
}

export const makeText = (text: string): Node => adapter.createTextNode(text);

export function replaceNode(node: Node, others: readonly Node[] = []): void {
  for (const other of [...others]) {
    adapter.detachNode(other);
    adapter.insertBefore(node.parentNode!, other, node);
  }
  adapter.detachNode(node);
}
