/** Reading and reshaping the nodes of the slide that is being typed in. Text nodes are moved, never copied. */

const UNFORMATTED = 'script, style, svg, math, textarea, select';

export const isBlock = (node: Node | null): node is HTMLElement =>
  node instanceof Element &&
  !/^(inline|contents|ruby|none|math)/.test(getComputedStyle(node).display) &&
  !node.matches('br, img, svg');

export const isBlank = (node: Node): boolean =>
  node instanceof Comment || (node instanceof Text && /^[\t\n\f\r ]*$/.test(node.data));

/** Whether a node shows anything. */
export const hasContent = (node: Element | DocumentFragment): boolean =>
  /[^\t\n\f\r ]/.test(node.textContent) || node.querySelector('img, svg, video, canvas, iframe, hr') !== null;

/** The nearest element from `node` outwards that passes `test`, inside `root`. */
export function closestIn(
  root: Element,
  node: Node,
  test: string | ((element: HTMLElement) => boolean),
): HTMLElement | undefined {
  for (let each: Node | null = node; each && each !== root; each = each.parentNode) {
    if (each instanceof HTMLElement && (typeof test === 'string' ? each.matches(test) : test(each)))
      return each;
  }
  return undefined;
}

/** The text nodes of which a range holds something that shows. */
export function textsIn(root: Element, range: Range): Text[] {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const texts: Text[] = [];
  while (walker.nextNode()) {
    const text = walker.currentNode as Text;
    const parent = text.parentElement!;
    if (!range.intersectsNode(text) || parent.closest(UNFORMATTED) || parent.getClientRects().length === 0)
      continue;
    const [from, to] = [
      text === range.startContainer ? range.startOffset : 0,
      text === range.endContainer ? range.endOffset : text.length,
    ];
    if (text.data.slice(from, to).trim()) texts.push(text);
  }
  return texts;
}

/** As `textsIn`, with the first and the last cut to the range, less any white space at its ends. */
export function cutTexts(root: Element, range: Range): Text[] {
  const texts = textsIn(root, range);
  const { startContainer, startOffset, endContainer, endOffset } = range;
  if (texts.at(-1) === endContainer && endOffset < (endContainer as Text).length)
    (endContainer as Text).splitText(endOffset);
  if (texts[0] === startContainer && startOffset > 0) texts[0] = texts[0].splitText(startOffset);
  return texts;
}

/** Puts `wrapper` around the siblings from `first` to `last`, and leaves white space at their ends outside. */
export function wrap(first: ChildNode, last: ChildNode, wrapper: Element): void {
  const space = (node: Node, edge: RegExp): string => {
    const found = node instanceof Text ? edge.exec(node.data)![0] : '';
    if (found) (node as Text).data = (node as Text).data.replace(edge, '');
    return found;
  };
  const [before, after] = [space(first, /^[\t\n\f\r ]*/), space(last, /[\t\n\f\r ]*$/)];
  first.before(...(before ? [before] : []), wrapper);
  for (let moved: Node | undefined; moved !== last;) wrapper.append((moved = wrapper.nextSibling!));
  if (after) wrapper.after(after);
}

export const unwrap = (element: Element): void => element.replaceWith(...element.childNodes);

/** Puts an element of another name, with the same attributes and children, in an element's place. */
export function rename(element: HTMLElement, name: string): HTMLElement {
  const renamed = document.createElement(name);
  for (const attribute of element.attributes) {
    if (attribute.name === 'style') renamed.style.cssText = element.style.cssText;
    else renamed.setAttributeNode(attribute.cloneNode() as Attr);
  }
  renamed.append(...element.childNodes);
  element.replaceWith(renamed);
  return renamed;
}

/** Moves what an element holds before or after a node into a copy of it, which it puts on that side. */
export function splitOff(element: Element, node: Node, side: 'before' | 'after'): void {
  let edge = node;
  const isOutermost = (each: Node): boolean => !(side === 'before' ? each.previousSibling : each.nextSibling);
  while (edge.parentNode !== element && isOutermost(edge)) edge = edge.parentNode!;
  const range = document.createRange();
  range.selectNodeContents(element);
  if (side === 'before') range.setEndBefore(edge);
  else range.setStartAfter(edge);
  const part = range.extractContents();
  if (!hasContent(part)) return element[side](part);
  const copy = element.cloneNode() as Element;
  copy.append(part);
  element[side](copy);
}

/** The line break and indentation with which a node starts its line in the source; empty where it starts none. */
export function lineStartOf(node: Node): string {
  let space = '';
  // An element with no end tag holds the white space after it.
  const earlier =
    node.previousSibling instanceof Element ? node.previousSibling.lastChild : node.previousSibling;
  for (let each = earlier; each instanceof Text; each = each.previousSibling) space = each.data + space;
  return /\n[\t ]*$/.exec(space)?.[0] ?? '';
}

/** The word that a caret is inside of, or with `touches` at either end of. */
export function wordAt({ startContainer: text, startOffset }: Range, touches = false): Range | undefined {
  if (!(text instanceof Text)) return undefined;
  const before = /[\p{L}\p{N}\p{M}]*$/u.exec(text.data.slice(0, startOffset))![0].length;
  const after = /^[\p{L}\p{N}\p{M}]*/u.exec(text.data.slice(startOffset))![0].length;
  if (touches ? before + after === 0 : before * after === 0) return undefined;
  const word = document.createRange();
  word.setStart(text, startOffset - before);
  word.setEnd(text, startOffset + after);
  return word;
}

const EMBEDDED =
  'img, svg, math, video, audio, canvas, iframe, object, embed, hr, input, button, select, textarea';

/** Whether an element holds no more than white space, line breaks and other empty elements. */
export const showsNothing = (element: Element): boolean =>
  !element.textContent.trim() && !element.matches(EMBEDDED) && !element.querySelector(EMBEDDED);

/** Whether only white space comes between a node and the next edge of a block. */
export function isAtLineEnd(node: Node, isEdge: (node: Node) => boolean): boolean {
  for (let each = node; ; each = each.parentNode!) {
    for (let next = each.nextSibling; next; next = next.nextSibling) {
      if (isEdge(next)) return true;
      if (!isBlank(next)) return false;
    }
    if (!each.parentNode || isEdge(each.parentNode)) return true;
  }
}
