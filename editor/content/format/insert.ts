import { blockAround, PARAGRAPHS, withRoom } from './blocks';
import { closestIn, hasContent, lineStartOf, rename, splitOff, unwrap, wrap } from './nodes';

export const PASTED_BLOCKS = `${PARAGRAPHS}, ul, ol, li, blockquote, pre, table, caption, thead, tbody, tfoot, tr, td, th`;

const isPastedBlock = (node: Node | null): node is HTMLElement =>
  node instanceof Element && node.matches(PASTED_BLOCKS);

/** The top of a fragment as blocks that may stand in a list, or outside one. */
function blocksOf(fragment: DocumentFragment, isInList: boolean): HTMLElement[] {
  const gather = (belongs: (node: Node) => boolean, name: string): void => {
    for (let first = fragment.firstChild; first; first = first.nextSibling) {
      if (!belongs(first)) continue;
      let last = first;
      while (last.nextSibling && belongs(last.nextSibling)) last = last.nextSibling;
      const wrapper = document.createElement(name);
      wrap(first, last, wrapper);
      first = wrapper;
    }
  };
  gather((node) => !isPastedBlock(node), 'p');
  gather((node) => node.nodeName === 'LI', 'ul');
  const blocks = ([...fragment.children] as HTMLElement[]).filter(hasContent);
  if (!isInList) return blocks;
  return blocks.flatMap((block) => {
    if (block.matches('ul, ol')) return [...block.children] as HTMLElement[];
    if (block.matches(PARAGRAPHS)) return rename(block, 'li');
    const item = document.createElement('li');
    item.append(block);
    return item;
  });
}

/** Puts clean markup at a caret, and gives its last node. One paragraph joins the line, and more split it. */
export function insertAt(root: HTMLElement, caret: Range, fragment: DocumentFragment): Node | null {
  const only = fragment.childNodes.length === 1 ? fragment.firstChild : null;
  const isWordsOfCode =
    only?.nodeName === 'PRE' &&
    !only.textContent!.includes('\n') &&
    hasContent(blockAround(root, caret.startContainer));
  if (isPastedBlock(only) && (only.matches(PARAGRAPHS) || isWordsOfCode)) unwrap(only);
  if (![...fragment.childNodes].some(isPastedBlock)) {
    for (const mark of fragment.querySelectorAll('a, b, strong, i, em, code'))
      if (closestIn(root, caret.startContainer, mark.localName)) unwrap(mark);
    const last = fragment.lastChild;
    caret.insertNode(fragment);
    return last;
  }

  const spot = document.createComment('');
  caret.insertNode(spot);
  let line: Node = closestIn(root, spot, `${PARAGRAPHS}, li`) ?? spot;
  if (line === spot) while (line.parentNode !== blockAround(root, spot)) line = line.parentNode!;
  else if (line.nodeName !== 'LI') line = withRoom(line as HTMLElement);
  // A list that is pasted into one with nothing in it yet brings its own kind and numbering.
  const list = line.nodeName === 'LI' ? line.parentElement! : undefined;
  if (list && !hasContent(list) && only instanceof Element && only.matches('ul, ol')) {
    const items = [...only.childNodes];
    const renamed = list.localName === only.localName ? list : rename(list, only.localName);
    if (only.hasAttribute('start')) renamed.setAttribute('start', only.getAttribute('start')!);
    renamed.replaceChildren(...items);
    return renamed;
  }
  const lineStart = lineStartOf(line) || lineStartOf(root.firstChild?.nextSibling ?? root.firstChild!);
  const blocks = blocksOf(fragment, line.nodeName === 'LI');
  const pieces: (Node | string)[] = blocks.flatMap((block, at) => (at === 0 ? [block] : [lineStart, block]));
  if (line instanceof Element) {
    for (const side of ['before', 'after'] as const) {
      const sibling = side === 'before' ? 'previousSibling' : 'nextSibling';
      const outside = line[sibling];
      splitOff(line, spot, side);
      if (line[sibling] !== outside && line[sibling] instanceof Element && hasContent(line[sibling]))
        line[side](lineStart);
      else while (line[sibling] !== outside) line[sibling]!.remove();
    }
  }
  (line as ChildNode).replaceWith(...pieces);
  return blocks.at(-1) ?? null;
}
