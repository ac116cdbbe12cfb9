import { type Before, isBlockSince } from './before-typing';
import { isBlank } from './format/nodes';

/** When one of these is new, each of its children gets a line of its own. */
const OPENED_UP = 'ul, ol, table, thead, tbody, tfoot, blockquote:has(> p)';
const SPACE_AT_END = /[\t\n\f\r ]*$/;

const isSpace = (node: Node): boolean => node instanceof Text && isBlank(node);

/**
 * Sets the white space between the blocks of a typed slide, which becomes the line breaks and indentation of its source.
 * Blocks that are new or have moved follow the author's habits. Between the others nothing changes.
 */
export class SourceLayout {
  readonly #parents = new Map<Node, Node>();
  /** One level of indentation. */
  readonly #unit: string;

  constructor(
    private readonly root: HTMLElement,
    private readonly before: Before,
  ) {
    for (const [parent, children] of before.contents)
      if (typeof children !== 'string') for (const child of children) this.#parents.set(child, parent);
    const steps = [...before.lineStarts].flatMap(([node, start]) => {
      const outer = before.lineStarts.get(this.#parents.get(node)!);
      return outer && start.length > outer.length && start.startsWith(outer) ? start.slice(outer.length) : [];
    });
    this.#unit = steps[0] ?? (before.lineStarts.get(root)!.includes('\t') ? '\t' : '  ');
  }

  apply(): void {
    this.#layOut(this.root, this.before.lineStarts.get(this.root)!);
  }

  /** The element that this one was. A list that changed its kind is a new element with the old one's items. */
  #formerSelf(element: Element): Node | undefined {
    if (this.before.contents.has(element)) return element;
    const former = this.#parents.get(element.firstElementChild!);
    return element.matches('ul, ol') && /^[OU]L$/.test(former?.nodeName ?? '') && !this.root.contains(former!)
      ? former
      : undefined;
  }

  /** `start` is the line break and indentation before the element's start tag; empty where it starts no line. */
  #layOut(element: Element, start: string): void {
    if (element.matches('pre, textarea, script, style, svg, math')) return;
    const { contents, lineStarts } = this.before;
    const former = this.#formerSelf(element);
    const oldStart = (former && lineStarts.get(former)) ?? '';
    const shift = (space: string): string => (oldStart && start ? space.replaceAll(oldStart, start) : space);
    const oldNodes = ((former && contents.get(former)) ?? []) as readonly Node[];
    const was = oldNodes.filter((node) => !(node instanceof Text) || String(contents.get(node)).trim());
    if (start !== oldStart)
      for (const node of element.childNodes) if (node instanceof Text) node.data = shift(node.data);

    const children = [...element.childNodes].filter((node) => !isSpace(node));
    const isSublist = (node?: Node): boolean => element.matches('li') && /^[OU]L$/.test(node?.nodeName ?? '');
    const opensUp = former ? element === this.root && was.length === 0 : element.matches(OPENED_UP);
    const usual = shift(was.map((node) => lineStarts.get(node)).find(Boolean) ?? '');
    const inner = start && start + this.#unit;
    const startOf = (node: Node): string =>
      was.includes(node) && !(node instanceof Text)
        ? shift(lineStarts.get(node)!)
        : usual || (opensUp || isSublist(node) ? inner : '');
    const isLine = (node?: Node): boolean =>
      node !== undefined &&
      (node instanceof Comment || isBlockSince(this.before, node) || this.#isPlacedPicture(node));
    const spaceBefore = (node?: Node): string => {
      const earlier = oldNodes[(node ? oldNodes.indexOf(node) : oldNodes.length) - 1];
      return earlier instanceof Text ? shift(SPACE_AT_END.exec(contents.get(earlier) as string)![0]) : '';
    };

    for (const [at, next] of [...children, undefined].entries()) {
      const earlier = children[at - 1];
      const oldAt = next ? was.indexOf(next) : was.length;
      const neighbour = next ? next.previousSibling : element.lastChild;
      const space = neighbour instanceof Text ? SPACE_AT_END.exec(neighbour.data)![0] : '';
      const hasSameNeighbour = former && oldAt >= 0 && was[oldAt - 1] === earlier;
      if (hasSameNeighbour && (space === spaceBefore(next) || !isLine(earlier ?? next))) continue;
      if (next) {
        const written = oldAt >= 0 && spaceBefore(next).includes('\n') ? spaceBefore(next) : '';
        if (isLine(next) && startOf(next)) this.#setSpace(element, next, written || startOf(next));
      } else if (isLine(earlier) && startOf(earlier!)) {
        this.#setSpace(
          element,
          null,
          spaceBefore().includes('\n') && isLine(was.at(-1)) ? spaceBefore() : start || spaceBefore(),
        );
      } else if (isSublist(was.at(-1)) || (!earlier && element === this.root)) {
        this.#setSpace(element, null, earlier ? '' : spaceBefore());
      }
    }
    for (const child of [...element.children]) this.#layOut(child, startOf(child));
  }

  #isPlacedPicture(node: Node): boolean {
    return node.nodeName === 'IMG' && node.parentNode === this.root && !this.before.contents.has(node);
  }

  /** Makes `space` all the white space before a child, or before the end tag. */
  #setSpace(parent: Element, next: ChildNode | null, space: string): void {
    const earlier = (): ChildNode | null => (next ? next.previousSibling : parent.lastChild);
    while (earlier() && isSpace(earlier()!)) earlier()!.remove();
    const neighbour = earlier();
    // An element that was written with no end tag holds the white space after it.
    const isOpenEnded =
      neighbour instanceof Element &&
      neighbour.matches('li, p, dt, dd') &&
      !/^\s*\n/.test(neighbour.firstChild?.nodeValue ?? '') &&
      !neighbour.querySelector('ul, ol');
    const text = isOpenEnded ? neighbour.lastChild : neighbour;
    if (text instanceof Text && (!isOpenEnded || /\n\s*$/.test(text.data)))
      text.data = text.data.replace(SPACE_AT_END, '');
    parent.insertBefore(new Text(space), next);
  }
}
