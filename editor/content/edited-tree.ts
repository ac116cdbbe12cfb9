/** Classes that impress.js and the editor put on substeps, and that a new paragraph would copy. */
const RUNTIME_CLASSES = / substep-(?:visible|active)(?=[ "])/g;

/** The content of an element as it was before someone typed in it. */
export class EditedTree {
  readonly before: string;
  private readonly originals = new Map<Node, ChildNode[] | string>();

  constructor(private readonly root: HTMLElement) {
    this.before = this.html();
    const note = (node: Node): void => {
      this.originals.set(node, node instanceof CharacterData ? node.data : [...node.childNodes]);
      node.childNodes.forEach(note);
    };
    note(root);
  }

  /** Gives the content as it has been typed, less the browser's litter, and puts the very same nodes back. */
  takeBack(): string {
    for (const element of this.root.querySelectorAll('*'))
      if (!this.originals.has(element)) this.tidy(element);
    // Browsers type a no-break space wherever a plain one would collapse.
    const after = this.before.includes('&nbsp;') ? this.html() : this.html().replaceAll('&nbsp;', ' ');
    for (const [node, original] of this.originals) {
      if (typeof original === 'string') (node as CharacterData).data = original;
      else if (
        original.length !== node.childNodes.length ||
        original.some((child, at) => child !== node.childNodes[at])
      ) {
        (node as Element).replaceChildren(...original);
      }
    }
    return after;
  }

  private html(): string {
    return this.root.innerHTML.replace(RUNTIME_CLASSES, '');
  }

  private tidy(added: Element): void {
    if (added.matches('font, span[style]:not([class])')) return added.replaceWith(...added.childNodes);
    if (added.id && this.root.querySelectorAll(`#${CSS.escape(added.id)}`).length > 1)
      added.removeAttribute('id');
    // A new paragraph or item starts its line in the source as the one before it does.
    const earlier = added.previousSibling;
    const gap = earlier instanceof Element && earlier.previousSibling;
    if (added.matches('p, li, div, h1, h2, h3') && gap instanceof Text && /^\s*\n\s*$/.test(gap.data)) {
      added.before(gap.data.slice(gap.data.lastIndexOf('\n')));
    }
  }
}
