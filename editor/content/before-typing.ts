import { isAtLineEnd, isBlock, lineStartOf, showsNothing } from './format/nodes';
import type { TreeState } from './format/tree-state';

/** What a slide held before the typing began. */
export interface Before {
  readonly html: string;
  /** The children of each element, and the text of each other node. */
  readonly contents: ReadonlyMap<Node, readonly Node[] | string>;
  readonly styles: ReadonlyMap<HTMLElement, string>;
  readonly blocks: ReadonlySet<Node>;
  /** The slide's children that do not show, such as its notes. */
  readonly unseen: ReadonlySet<Node>;
  /** The elements that were empty, and the `<br>`s that ended a block. They are the author's, and stay. */
  readonly blank: ReadonlySet<Node>;
  /** The empty elements that take no room, such as an anchor. Nobody deletes one on purpose. */
  readonly sizeless: ReadonlySet<HTMLElement>;
  /** The line break and indentation before each element and comment, the slide included. */
  readonly lineStarts: ReadonlyMap<Node, string>;
}

export function beforeTyping(root: HTMLElement, html: string, { contents, styles }: TreeState): Before {
  const elements = [...styles.keys()];
  const blocks = new Set<Node>([root, ...elements].filter(isBlock));
  const isBlankElement = (element: Element): boolean =>
    element.matches('br') ? isAtLineEnd(element, (node) => blocks.has(node)) : showsNothing(element);
  return {
    html,
    contents,
    styles,
    blocks,
    unseen: new Set([...root.children].filter((child) => getComputedStyle(child).display === 'none')),
    blank: new Set(elements.filter(isBlankElement)),
    sizeless: new Set(
      elements.filter(
        (element) =>
          element.hasAttributes() &&
          showsNothing(element) &&
          element.offsetWidth === 0 &&
          !blocks.has(element),
      ),
    ),
    lineStarts: new Map(
      [...contents.keys()].filter((node) => !(node instanceof Text)).map((node) => [node, lineStartOf(node)]),
    ),
  };
}

const BLOCK_NAME = /^(P|H\d|DIV|UL|OL|LI|D[LTD]|PRE|BLOCKQUOTE|TABLE|CAPTION|T(HEAD|BODY|FOOT|R|D|H))$/;

/** Whether a node of the typed slide is a block: as it was laid out before, or for a new one by its name. */
export const isBlockSince = (before: Before, node: Node): boolean =>
  before.blocks.has(node) ||
  before.unseen.has(node) ||
  (BLOCK_NAME.test(node.nodeName) && !before.contents.has(node));

/** Copies a slide into a document that loads and runs nothing, and restates `before` in terms of the copy's nodes. */
export function inertCopy(slide: HTMLElement, before: Before): { root: HTMLElement; before: Before } {
  const inert = document.implementation.createHTMLDocument();
  const copies = new Map<Node, Node>();
  const pair = (node: Node, copy: Node): void => {
    copies.set(node, copy);
    node.childNodes.forEach((child, at) => pair(child, copy.childNodes[at]!));
  };
  // A node that has been deleted is copied too, since the tidying may bring it back.
  const copyOf = <Kind extends Node>(node: Kind): Kind => {
    if (!copies.has(node)) {
      const top = slide.contains(node) ? slide : node.getRootNode();
      const copied = top instanceof Document ? node : top;
      pair(copied, inert.importNode(copied, true));
    }
    return copies.get(node) as Kind;
  };
  return {
    root: copyOf(slide),
    before: {
      html: before.html,
      contents: new Map(
        [...before.contents].map(([node, held]) => [
          copyOf(node),
          typeof held === 'string' ? held : held.map(copyOf),
        ]),
      ),
      styles: new Map([...before.styles].map(([element, style]) => [copyOf(element), style])),
      blocks: new Set([...before.blocks].map(copyOf)),
      unseen: new Set([...before.unseen].map(copyOf)),
      blank: new Set([...before.blank].map(copyOf)),
      sizeless: new Set([...before.sizeless].map(copyOf)),
      lineStarts: new Map([...before.lineStarts].map(([node, start]) => [copyOf(node), start])),
    },
  };
}
