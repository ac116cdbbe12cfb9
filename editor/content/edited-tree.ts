import { isBlock, lineStartOf, unwrap } from './format/nodes';
import { setStyle, TreeState } from './format/tree-state';

/** Classes that impress.js and the editor put on substeps, and that a new paragraph would copy. */
const RUNTIME_CLASSES = / substep-(?:visible|active)(?=[ "])/g;
const FORMATTING_STYLES = ['text-align', 'color'];

/** The content of an element at one moment, as HTML and as nodes that can be put back. */
export class EditedTree {
  readonly html: string;
  readonly #state: TreeState;
  readonly #unseen: ReadonlySet<Node>;

  constructor(private readonly root: HTMLElement) {
    // The browser spells a whole style anew when any of it is set, which must not look like a change.
    for (const { style } of root.querySelectorAll<HTMLElement>('[style]'))
      style.cssText = String(style.cssText);
    this.html = root.innerHTML.replace(RUNTIME_CLASSES, '');
    this.#state = new TreeState(root);
    this.#unseen = new Set([...root.children].filter((child) => getComputedStyle(child).display === 'none'));
  }

  /** The content as it has been typed since, less the browser's litter. `colours` are those that were chosen. */
  typed(colours: ReadonlySet<string>): EditedTree {
    const { contents, styles } = this.#state;
    const known = new Set([...styles.keys()].map(({ style }) => style.color).concat([...colours]));
    const plainStyles = new Set([...styles.values()].map((style) => withoutFormatting(style)));
    for (const element of this.root.querySelectorAll<HTMLElement>('*')) {
      if (styles.has(element)) this.#keepOnlyFormatting(element, styles.get(element)!);
      else if (!contents.has(element)) this.#tidy(element, known, plainStyles);
    }
    this.#bringBackUnseen();
    // Browsers type a no-break space wherever a plain one would collapse.
    const texts = document.createTreeWalker(this.root, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const text = texts.currentNode as Text;
      const original = contents.get(text) ?? this.html.replaceAll('&nbsp;', '\xa0');
      if (!String(original).includes('\xa0')) text.data = text.data.replaceAll('\xa0', ' ');
    }
    this.root.normalize();
    for (const element of [this.root, ...styles.keys()]) this.#keepLineEnds(element);
    return new EditedTree(this.root);
  }

  restore(): void {
    this.#state.restore();
  }

  /** A browser drops the line breaks at the edges of a paragraph when one types there, since they do not show. */
  #keepLineEnds(element: HTMLElement): void {
    const { contents } = this.#state;
    const children = contents.get(element) as ChildNode[];
    if (!element.isConnected || !isBlock(element) || !element.hasChildNodes() || element.closest('pre'))
      return;
    for (const [at, edge] of [
      [0, /^[\t\n ]*/],
      [-1, /[\t\n ]*$/],
    ] as const) {
      const was =
        children.at(at) instanceof Text ? edge.exec(contents.get(children.at(at)!) as string)![0] : '';
      const node = at === 0 ? element.firstChild : element.lastChild;
      // Without an end tag, the line break is what follows the element, and has gone on to the next.
      const isOutside =
        at < 0 && element.nextSibling instanceof Text && !/^\s*\n/.test(element.firstChild!.textContent!);
      if (!was.includes('\n') || isOutside) continue;
      if (!(node instanceof Text)) element[at === 0 ? 'prepend' : 'append'](was);
      else if (!edge.exec(node.data)![0].includes('\n')) node.data = node.data.replace(edge, was);
    }
  }

  /** Deleting across notes, a style or a script takes that too, which nobody saw or meant. */
  #bringBackUnseen(): void {
    const children = this.#state.contents.get(this.root) as ChildNode[];
    children.forEach((child, at) => {
      if (!this.#unseen.has(child) || this.root.contains(child)) return;
      const next = children.slice(at + 1).find((later) => later.parentNode === this.root) ?? null;
      const space =
        children[at - 1] instanceof Text
          ? /\n[\t ]*$/.exec(this.#state.contents.get(children[at - 1]!) as string)
          : null;
      for (const node of [new Text(space?.[0]), child]) this.root.insertBefore(node, next);
    });
  }

  /** Any other change to a style is a script's. */
  #keepOnlyFormatting(element: HTMLElement, original: string): void {
    if (
      element.style.cssText === original ||
      withoutFormatting(element.style.cssText) === withoutFormatting(original)
    )
      return;
    setStyle(element, original);
  }

  #tidy(added: HTMLElement, colours: ReadonlySet<string>, plainStyles: ReadonlySet<string>): void {
    // When paragraphs are joined, a browser writes into the words how they looked before.
    const { style } = added;
    const plain = withoutFormatting(style.cssText);
    const isLitter =
      (plain !== '' && !plainStyles.has(plain)) || (style.color !== '' && !colours.has(style.color));
    if (isLitter) added.removeAttribute('style');
    if (added.matches('font, span') && (added.matches('font') || !added.hasAttributes()))
      return unwrap(added);
    if (added.id && this.root.querySelectorAll(`#${CSS.escape(added.id)}`).length > 1) {
      const [first] = this.root.querySelectorAll(`#${CSS.escape(added.id)}`);
      if (
        added !== first ||
        [...this.#state.styles.keys()].some((old) => old.id === added.id && old.isConnected)
      )
        added.removeAttribute('id');
    }
    if (added.matches('.substep')) added.classList.remove('substep-visible', 'substep-active');
    // A new paragraph or item starts its line in the source as the one before it does.
    const earlier = added.previousSibling;
    if (
      added.matches('p, li, div, h1, h2, h3') &&
      earlier instanceof Element &&
      !lineStartOf(added) &&
      lineStartOf(earlier)
    )
      added.before(lineStartOf(earlier));
  }
}

function withoutFormatting(cssText: string): string {
  const { style } = document.createElement('i');
  style.cssText = cssText;
  for (const property of FORMATTING_STYLES) style.removeProperty(property);
  return style.cssText;
}
