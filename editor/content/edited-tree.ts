import { isBlock } from './format/nodes';
import { TreeState } from './format/tree-state';
import { type Before, Tidying } from './tidying';

/** Classes that impress.js and the editor put on substeps, and that a new paragraph would copy. */
const RUNTIME_CLASSES = / substep-(?:visible|active)(?=[ "])/g;

/** The content of an element at one moment, as HTML and as nodes that can be put back. */
export class EditedTree {
  readonly html: string;
  readonly #state: TreeState;
  readonly #before: Before;

  constructor(private readonly root: HTMLElement) {
    this.html = htmlOf(root);
    this.#state = new TreeState(root);
    const { contents, styles } = this.#state;
    this.#before = {
      html: this.html,
      contents,
      styles,
      blocks: new Set([root, ...styles.keys()].filter(isBlock)),
      unseen: new Set([...root.children].filter((child) => getComputedStyle(child).display === 'none')),
    };
  }

  /** The content as it has been typed since, less the browser's litter. `colours` are those that were chosen. */
  typed(colours: ReadonlySet<string>): EditedTree {
    new Tidying(this.root, this.#before).run(colours);
    return new EditedTree(this.root);
  }

  /** The HTML that `typed` would give, worked out on a copy so that the page and the caret stay as they are. */
  typedHtml(colours: ReadonlySet<string>): string {
    const { root, before } = inertCopy(this.root, this.#before);
    new Tidying(root, before).run(colours);
    return htmlOf(root);
  }

  restore(): void {
    this.#state.restore();
  }
}

function htmlOf(root: HTMLElement): string {
  // The browser spells a whole style anew when any of it is set, which must not look like a change.
  for (const { style } of root.querySelectorAll<HTMLElement>('[style]'))
    style.cssText = String(style.cssText);
  return root.innerHTML.replace(RUNTIME_CLASSES, '');
}

/** Copies a slide into a document that loads and runs nothing, and restates `before` in terms of the copy's nodes. */
function inertCopy(slide: HTMLElement, before: Before): { root: HTMLElement; before: Before } {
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
    },
  };
}
