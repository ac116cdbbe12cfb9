import type { Before } from './before-typing';
import { bringBackSizeless, removeEmpties, trimSpaces } from './empties';
import { unwrap } from './format/nodes';
import { setStyle } from './format/tree-state';
import { SourceLayout } from './source-layout';

const FORMATTING_STYLES = ['text-align', 'color'];

/**
 * Takes the browser's litter out of a slide that was typed in. It reads no layout and no computed style, so it does
 * the same to the slide on the page and to a copy of it.
 */
export class Tidying {
  constructor(
    private readonly root: HTMLElement,
    private readonly before: Before,
  ) {}

  /** `colours` are those that were chosen while typing. */
  run(colours: ReadonlySet<string>): void {
    const { contents, styles } = this.before;
    const known = new Set([...styles.keys()].map(({ style }) => style.color).concat([...colours]));
    const plainStyles = new Set([...styles.values()].map((style) => withoutFormatting(style)));
    for (const element of this.root.querySelectorAll<HTMLElement>('*')) {
      if (styles.has(element)) this.#keepOnlyFormatting(element, styles.get(element)!);
      else if (!contents.has(element)) this.#tidy(element, known, plainStyles);
    }
    this.#bringBackUnseen();
    bringBackSizeless(this.root, this.before);
    // Browsers type a no-break space wherever a plain one would collapse.
    const texts = document.createTreeWalker(this.root, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const text = texts.currentNode as Text;
      const original = String(contents.get(text) ?? this.before.html.replaceAll('&nbsp;', '\xa0'));
      if (text.data === original) continue;
      const isWritten = (at: number): boolean =>
        [text.data.slice(Math.max(at - 1, 0), at + 1), text.data.slice(at, at + 2)].some(
          (pair) => pair.length === 2 && original.includes(pair),
        );
      text.data = text.data.replace(/\xa0/g, (space, at: number) => (isWritten(at) ? space : ' '));
    }
    removeEmpties(this.root, this.before);
    this.root.normalize();
    trimSpaces(this.root, this.before);
    for (const element of [this.root, ...styles.keys()]) this.#keepLineEnds(element);
    new SourceLayout(this.root, this.before).apply();
    this.root.normalize();
  }

  /** A browser drops the line breaks at the edges of a paragraph when one types there, since they do not show. */
  #keepLineEnds(element: HTMLElement): void {
    const { contents, blocks } = this.before;
    const children = contents.get(element) as ChildNode[];
    if (!this.root.contains(element) || !blocks.has(element)) return;
    if (!element.hasChildNodes() || element.closest('pre')) return;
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
    const children = this.before.contents.get(this.root) as ChildNode[];
    children.forEach((child, at) => {
      if (!this.before.unseen.has(child) || this.root.contains(child)) return;
      const next = children.slice(at + 1).find((later) => later.parentNode === this.root) ?? null;
      const space =
        children[at - 1] instanceof Text
          ? /\n[\t ]*$/.exec(this.before.contents.get(children[at - 1]!) as string)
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
    if (added.matches('img')) return;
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
        [...this.before.styles.keys()].some((old) => old.id === added.id && this.root.contains(old))
      )
        added.removeAttribute('id');
    }
    if (added.matches('.substep')) added.classList.remove('substep-visible', 'substep-active');
  }
}

function withoutFormatting(cssText: string): string {
  const { style } = document.createElement('i');
  style.cssText = cssText;
  for (const property of FORMATTING_STYLES) style.removeProperty(property);
  return style.cssText;
}
