/** Bold, italic, code, links and colours: tags around words. */
import { closestIn, isBlock, splitOff, textsIn, unwrap, wrap } from './nodes';

export type MarkName = 'bold' | 'italic' | 'code' | 'link' | 'colour';

const SELECTORS: Record<MarkName, string> = {
  bold: 'strong, b',
  italic: 'em, i:not([class])',
  code: 'code',
  link: 'a[href]',
  colour: 'font[color], span[style]',
};

export function markAround(root: Element, node: Node, name: MarkName): HTMLElement | undefined {
  return closestIn(
    root,
    node,
    (element) => element.matches(SELECTORS[name]) && (!element.matches('span') || element.style.color !== ''),
  );
}

/** Of two tags for one thing, the one that the deck uses more. */
export function usualTag(name: 'bold' | 'italic' | 'code'): string {
  const count = (selector: string): number => document.querySelectorAll(`.step ${selector}`).length;
  const [best] = SELECTORS[name].split(', ').sort((one, other) => count(other) - count(one));
  return best!.replace(/:.*/, '');
}

/** Takes a mark off some texts. Where it holds more, that keeps it. */
export function removeMark(root: Element, texts: readonly Text[], name: MarkName): void {
  for (const text of texts) {
    for (let mark; (mark = markAround(root, text, name));) {
      const around = mark;
      splitOff(mark, text, 'before');
      splitOff(
        mark,
        texts.findLast((other) => around.contains(other))!,
        'after',
      );
      if (mark.matches('span')) mark.style.removeProperty('color');
      if (mark.matches('span') && !mark.style.cssText) mark.removeAttribute('style');
      if (!mark.matches('span') || !mark.hasAttributes()) unwrap(mark);
    }
  }
}

/** Makes one of two like marks that have nothing but a space between them. */
function joinToEarlier(mark: Element): void {
  const earlier = mark.previousElementSibling;
  if (!earlier?.cloneNode().isEqualNode(mark.cloneNode())) return;
  const between: Node[] = [];
  for (let node = earlier.nextSibling!; node !== mark; node = node.nextSibling!) between.push(node);
  if (!between.every((node) => node instanceof Text && /^[ \xa0]?$/.test(node.data))) return;
  earlier.append(...between, ...mark.childNodes);
  mark.remove();
}

/** Puts copies of `model` around some texts: as few as can be, and none around a block. */
export function addMark(
  root: Element,
  chosenTexts: readonly Text[],
  name: MarkName,
  model: HTMLElement,
): void {
  // A like mark that reaches beyond them is taken in whole, so that nothing inside it is cut in two.
  const range = document.createRange();
  const [start, end] = [chosenTexts[0]!, chosenTexts.at(-1)!].map((text) => {
    const around = markAround(root, text, name);
    return around?.cloneNode().isEqualNode(model) ? around : text;
  });
  range.setStartBefore(start!);
  range.setEndAfter(end!);
  const texts = textsIn(root, range);
  removeMark(root, texts, name);
  const chosen = new Set<Node>(texts);
  const isCovered = (node: Node): boolean =>
    node instanceof Text
      ? chosen.has(node) || !node.data.trim()
      : !isBlock(node) && [...node.childNodes].every(isCovered);
  // A colour goes inside an element that has its own, such as a link.
  const keepsColour = (element: Element): boolean =>
    name === 'colour' && getComputedStyle(element).color !== getComputedStyle(element.parentElement!).color;
  const outermost = (node: ChildNode): ChildNode => {
    const parent = node.parentElement!;
    return parent !== root && isCovered(parent) && !keepsColour(parent) ? outermost(parent) : node;
  };
  const runs: { first: ChildNode; last: ChildNode }[] = [];
  for (const node of new Set(texts.map(outermost))) {
    const run = runs.at(-1);
    let next = run?.last.nextSibling;
    while (next && next !== node && !isBlock(next) && !next.textContent?.trim()) next = next.nextSibling;
    if (next === node) run!.last = node;
    else runs.push({ first: node, last: node });
  }
  for (const { first, last } of runs) {
    const mark = model.cloneNode() as Element;
    wrap(first, last, mark);
    if (mark.nextElementSibling) joinToEarlier(mark.nextElementSibling);
    joinToEarlier(mark);
  }
}
