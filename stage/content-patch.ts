import { styleChange, type StyleEdits } from '../deck/styles/declarations';
import { pairChildren } from './element-pairs';
import { pageCopy, STYLE } from './written-content';

/** Elements that an edit took out of a step, by their markup, so that undo brings back what scripts drew in them. */
export type Spares = Map<string, { readonly element: Element; readonly shape: string }>;

const MAX_SPARES = 50;

/** Tells whether a spare still holds what it did. */
const shapeOf = (element: Element): string => element.querySelectorAll('*').length + element.textContent;

/** Goes through the CSSOM, which any Content Security Policy allows. */
export function applyStyleEdits(element: Element, edits: StyleEdits): void {
  const { style } = element as HTMLElement;
  for (const [property, value] of Object.entries(edits)) {
    const plain = value?.replace(/\s*!\s*important$/i, '') ?? '';
    style.removeProperty(property);
    if (plain) style.setProperty(property, plain, plain === value ? '' : 'important');
  }
  if (element.getAttribute('style') === '') element.removeAttribute('style');
}

function patchStyle(shown: HTMLElement, old: string, wanted: string): void {
  const probe = document.createElement('i').style;
  const normal = (style: string): string => ((probe.cssText = style), probe.cssText);
  // Where a script has added nothing, the whole style is set, which keeps shorthands in their order.
  const isUntouched = ['', normal(old)].includes(shown.style.cssText);
  if (isUntouched) shown.style.cssText = wanted;
  applyStyleEdits(shown, isUntouched ? {} : styleChange(old, wanted));
}

function patchAttributes(shown: Element, old: Element, wanted: Element): void {
  for (const name of new Set([...old.getAttributeNames(), ...wanted.getAttributeNames()])) {
    const [was, is] = [old.getAttribute(name), wanted.getAttributeNode(name)];
    if (was === is?.value) continue;
    if (name === STYLE) patchStyle(shown as HTMLElement, was ?? '', is?.value ?? '');
    else if (name === 'class') {
      shown.classList.remove(...old.classList);
      shown.classList.add(...wanted.classList);
      if (!shown.classList.contains('substep')) shown.classList.remove('substep-visible', 'substep-active');
      if (shown.classList.length === 0) shown.removeAttribute('class');
    } else if (is) shown.setAttributeNodeNS(document.importNode(is));
    else shown.removeAttribute(name);
  }
}

/** The children of `parent` after `from` and before `to`, either of which may be absent. */
function nodesBetween(parent: Element, from?: Element, to?: Element): ChildNode[] {
  const nodes: ChildNode[] = [];
  for (let node = from ? from.nextSibling : parent.firstChild; node && node !== to; node = node.nextSibling)
    nodes.push(node);
  return nodes;
}

const areEqual = (ones: Node[], others: Node[]): boolean =>
  ones.length === others.length && ones.every((node, at) => node.isEqualNode(others[at]!));

/** Makes in an element of the page the change from one written version of it to another. All else stays. */
export function patchContent(shown: Element, old: Element, wanted: Element, spares: Spares): void {
  if (areEqual([...old.childNodes], [...wanted.childNodes])) return;
  const inPage = new Map(pairChildren(old, shown));
  // Changing an element that holds code or a source of its own would run that, or do nothing.
  const kept = pairChildren(old, wanted).filter(
    ([was, is]) =>
      inPage.has(was) &&
      (!was.matches('script, template, textarea, video, audio') || was.innerHTML === is.innerHTML),
  );
  const sources = new Map([...inPage].map(([was, element]) => [element as Node, was]));
  const runs = [...kept, []].flatMap(([was, is], at) => {
    const [earlierWas, earlierIs] = kept[at - 1] ?? [];
    const [olds, news] = [nodesBetween(old, earlierWas, was), nodesBetween(wanted, earlierIs, is)];
    return areEqual(olds, news)
      ? []
      : [{ olds, news, after: inPage.get(earlierWas!), before: inPage.get(was!) }];
  });

  for (const { olds, after, before } of runs) {
    // Scripts make formulas and the like out of text, and those go with it. What they merely added stays.
    const isAccountedFor = olds.every((node) =>
      node instanceof Element ? inPage.has(node) : !(node instanceof Text && node.data.trim()),
    );
    for (const node of nodesBetween(shown, after, before)) {
      const source = sources.get(node);
      if (source && !source.matches('script'))
        spares.set(source.outerHTML, { element: node as Element, shape: shapeOf(node as Element) });
      if (source || !(node instanceof Element) || !isAccountedFor) node.remove();
    }
  }
  for (const { news, after } of runs) {
    const nodes = news.map((node) => {
      const markup = node instanceof Element ? node.outerHTML : '';
      const spare = spares.get(markup);
      spares.delete(markup);
      const isWhole = spare && !spare.element.isConnected && shapeOf(spare.element) === spare.shape;
      return isWhole ? spare.element : pageCopy(node);
    });
    if (after) after.after(...nodes);
    else shown.prepend(...nodes);
  }
  for (const markup of [...spares.keys()].slice(0, -MAX_SPARES)) spares.delete(markup);
  for (const [was, is] of kept) {
    patchAttributes(inPage.get(was)!, was, is);
    patchContent(inPage.get(was)!, was, is, spares);
  }
}
