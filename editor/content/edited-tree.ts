/** Classes that impress.js and the editor put on substeps, and that a new paragraph would copy. */
const RUNTIME_CLASSES = / substep-(?:visible|active)(?=[ "])/g;

/** The content of an element at one moment, which can be put back with the very same nodes. */
export class EditedTree {
  readonly html: string;
  private readonly originals = new Map<Node, ChildNode[] | string>();

  constructor(private readonly root: HTMLElement) {
    this.html = root.innerHTML.replace(RUNTIME_CLASSES, '');
    const note = (node: Node): void => {
      this.originals.set(node, node instanceof CharacterData ? node.data : [...node.childNodes]);
      node.childNodes.forEach(note);
    };
    note(root);
  }

  /** The content as it has been typed since, less the browser's litter. */
  typed(): EditedTree {
    for (const element of this.root.querySelectorAll('*'))
      if (!this.originals.has(element)) this.tidy(element);
    // Browsers type a no-break space wherever a plain one would collapse.
    const texts = document.createTreeWalker(this.root, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const text = texts.currentNode as Text;
      const original = this.originals.get(text) ?? this.html.replaceAll('&nbsp;', '\xa0');
      if (!String(original).includes('\xa0')) text.data = text.data.replaceAll('\xa0', ' ');
    }
    return new EditedTree(this.root);
  }

  restore(): void {
    for (const [node, original] of this.originals) {
      if (typeof original === 'string') (node as CharacterData).data = original;
      else if (
        original.length !== node.childNodes.length ||
        original.some((child, at) => child !== node.childNodes[at])
      ) {
        (node as Element).replaceChildren(...original);
      }
    }
  }

  private tidy(added: Element): void {
    if (added.matches('font, span[style]:not([class])')) return added.replaceWith(...added.childNodes);
    if (added.id && this.root.querySelectorAll(`#${CSS.escape(added.id)}`).length > 1)
      added.removeAttribute('id');
    if (added.matches('.substep')) added.classList.remove('substep-visible', 'substep-active');
    // A new paragraph or item starts its line in the source as the one before it does.
    const earlier = added.previousSibling;
    const gap = earlier instanceof Element && earlier.previousSibling;
    if (added.matches('p, li, div, h1, h2, h3') && gap instanceof Text && /^\s*\n\s*$/.test(gap.data)) {
      added.before(gap.data.slice(gap.data.lastIndexOf('\n')));
    }
  }
}
