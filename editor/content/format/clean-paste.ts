import { type DefaultTreeAdapterTypes as Tree, parseFragment } from 'parse5';
import { PASTED_BLOCKS } from './insert';
import { usualTag } from './marks';
import { isBlank, unwrap } from './nodes';
import { type FlatItem, mendSublists, nestFlatItems, numberOf } from './pasted-lists';

const BLOCKS = new Set(PASTED_BLOCKS.split(', '));
const MARKS = new Set(['u', 's', 'code', 'sub', 'sup', 'br']);
/** These become paragraphs, unless there are blocks in them. */
const WRAPPERS = /^(div|section|article|header|footer|figure|figcaption|dt|dd)$/;
/** These go with all that is in them. Of any other unknown tag, the words stay. */
const UNSHOWN =
  /^(script|style|title|template|noscript|noembed|noframes|iframe|object|svg|math|select|textarea|video|audio|canvas)$/;
const SAFE_ADDRESS = /^(https?:|mailto:|tel:|[^:]*$|[^:]*[/?#])/i;
const MAX_DEPTH = 100;
/** The attributes that are kept, each a whole number. A 1 goes without saying. */
const NUMBERS: Record<string, string[]> = {
  ol: ['start'],
  td: ['colspan', 'rowspan'],
  th: ['colspan', 'rowspan'],
};
/** Word and PowerPoint write an item's bullet or number as text, in a span with this style. */
const MARKER_STYLE = /mso-list:\s*ignore|mso-special-format:/i;

/** The emphasis that a tag means. Word processors use styles, and put a `<b>` that is not bold around everything. */
function emphasisOf(name: string, style: string): string[] {
  // A browser copies words with all their computed styles, which mean nothing.
  const isStyled = name === 'span' && !style.includes('orphans:');
  const isBold = /^(b|strong)$/.test(name)
    ? !/font-weight:\s*(normal|400)/.test(style)
    : isStyled && /font-weight:\s*(bold|[6-9]00)/.test(style);
  const isItalic = /^(i|em)$/.test(name) || (isStyled && /font-style:\s*italic/.test(style));
  return [...(isBold ? [usualTag('bold')] : []), ...(isItalic ? [usualTag('italic')] : [])];
}

const attributeOf = (node: Tree.Element, name: string): string =>
  node.attrs.find((each) => each.name === name)?.value.trim() ?? '';

const textOf = (node: Tree.ChildNode): string =>
  'childNodes' in node ? node.childNodes.map(textOf).join('') : 'value' in node ? node.value : '';

/** The bullet or number that Word or PowerPoint wrote into a paragraph. */
function markerIn({ childNodes }: Tree.Element): string | undefined {
  for (const child of childNodes) {
    if (!('tagName' in child) || BLOCKS.has(child.tagName) || WRAPPERS.test(child.tagName)) continue;
    const marker = MARKER_STYLE.test(attributeOf(child, 'style')) ? textOf(child).trim() : markerIn(child);
    if (marker !== undefined) return marker;
  }
  return undefined;
}

/** Where a paragraph of Word or PowerPoint, or an item of Word on the web, stands in its list. */
function flatItemOf(node: Tree.Element): FlatItem | undefined {
  if (node.tagName === 'li') {
    const level = Number(attributeOf(node, 'data-aria-level'));
    const list = node.parentNode as Tree.Element;
    const number = list.tagName === 'ol' ? Number(attributeOf(list, 'start')) || 1 : undefined;
    return level ? { level, number } : undefined;
  }
  if (node.tagName !== 'p' && node.tagName !== 'div') return undefined;
  const [classes, marker] = [attributeOf(node, 'class'), markerIn(node)];
  const inStyle = /mso-list:\s*l\d+ level(\d+)/i.exec(attributeOf(node, 'style'))?.[1];
  if (marker === undefined && !inStyle) return undefined;
  const level =
    /^(?:MsoList(?:Bullet|Number)|O)(\d)/.exec(classes)?.[1] ??
    inStyle ??
    (classes.startsWith('Mso') ? 1 : 0);
  return { level: Number(level), number: numberOf(marker ?? '') };
}

/** The text of code as it shows, with highlight.js's spans, which the starter's themes colour. */
function codeIn(node: Tree.ChildNode, depth = 0): (Node | string)[] {
  if (node.nodeName === '#text') return [textOf(node).replaceAll('\xa0', ' ')];
  if (!('tagName' in node) || UNSHOWN.test(node.tagName) || depth > MAX_DEPTH) return [];
  if (node.tagName === 'br') return ['\n'];
  const inner = node.childNodes.flatMap((child) => codeIn(child, depth + 1));
  if (/^(div|p|li|tr)$/.test(node.tagName)) return inner.at(-1) === '\n' ? inner : [...inner, '\n'];
  const kind = /^hljs-[\w-]+/.exec(attributeOf(node, 'class'))?.[0];
  if (!kind) return inner;
  const span = document.createElement('span');
  span.className = kind;
  span.append(...inner);
  return [span];
}

/** A code block of these parts, with no blank lines at its ends. */
export function codeBlockOf(...parts: (Node | string)[]): DocumentFragment {
  const fragment = document.createDocumentFragment();
  const code = fragment
    .appendChild(document.createElement('pre'))
    .appendChild(document.createElement('code'));
  for (const part of parts) code.append(part);
  code.normalize();
  if (code.firstChild instanceof Text) code.firstChild.data = code.firstChild.data.replace(/^\s*\n/, '');
  if (code.lastChild instanceof Text) code.lastChild.data = code.lastChild.data.trimEnd();
  return fragment;
}

/** Code editors copy a `<div>` that keeps its spaces, in a font of one width. */
const isCode = (node: Tree.Element, style = attributeOf(node, 'style')): boolean =>
  node.tagName === 'pre' ||
  (/white-space:\s*pre/.test(style) &&
    (node.tagName === 'div'
      ? /mono|consolas|courier|menlo/i.test(style)
      : textOf(node).trim().includes('\n') && /mono/i.test(style)));

/**
 * Makes new nodes for what may be kept of a parsed one. Nothing that was pasted is itself put into the page. The items
 * of flat lists are noted in `flat`.
 */
function rebuild(node: Tree.ChildNode, around: readonly string[], flat: Map<Element, FlatItem>): Node[] {
  if (node.nodeName === '#text') return [document.createTextNode(textOf(node))];
  if (!('tagName' in node) || UNSHOWN.test(node.tagName) || around.length > MAX_DEPTH) return [];
  const attribute = (wanted: string): string => attributeOf(node, wanted);
  if (MARKER_STYLE.test(attribute('style')))
    return around.some((outer) => /^h\d$/.test(outer)) ? [new Text(textOf(node))] : [];
  if (isCode(node)) return [...codeBlockOf(...codeIn(node)).childNodes];
  const item = flatItemOf(node);
  const level = attribute('role') === 'heading' && /^[1-6]$/.exec(attribute('aria-level'));
  const name = item ? 'li' : level ? `h${level[0]}` : node.tagName;
  const children = node.childNodes.flatMap((child) => rebuild(child, [...around, name], flat));
  const holding = (inner: Node[], tagName: string): HTMLElement[] => {
    const element = document.createElement(tagName);
    for (const child of inner) element.append(child);
    return [element];
  };
  if (/^[ou]l$/.test(name) && children.some((child) => flat.has(child as Element))) return children;
  if (BLOCKS.has(name) || MARKS.has(name)) {
    const [element] = holding(children, name) as [HTMLElement];
    for (const kept of NUMBERS[name] ?? [])
      if (/^-?\d{1,6}$/.test(attribute(kept)) && attribute(kept) !== '1')
        element.setAttribute(kept, attribute(kept));
    if (item) flat.set(element, item);
    return [element];
  }
  if (children.some((child) => BLOCKS.has(child.nodeName.toLowerCase()))) return children;
  if (WRAPPERS.test(name)) return holding(children, 'p');
  if (name === 'a' && attribute('href') && SAFE_ADDRESS.test(attribute('href'))) {
    const [link] = holding(children, 'a');
    link!.setAttribute('href', attribute('href'));
    return [link!];
  }
  const isInHeading = around.some((outer) => /^(h\d|th)$/.test(outer));
  return emphasisOf(name, isInHeading ? '' : attribute('style')).reduce<Node[]>(holding, children);
}

/** Leaves of the white space what a browser would show. */
function collapseSpace(parent: DocumentFragment | Element): void {
  if (parent.nodeName === 'PRE') return;
  const breaksLine = (node: Node | null): boolean =>
    node !== null && (node.nodeName === 'BR' || BLOCKS.has(node.nodeName.toLowerCase()));
  for (const node of [...parent.childNodes]) {
    if (!(node instanceof Text)) {
      collapseSpace(node as Element);
      continue;
    }
    const isAtOuterEdge = parent instanceof Element ? breaksLine(parent) : node.data.includes('\n');
    const [trimsStart, trimsEnd] = [node.previousSibling, node.nextSibling].map((sibling) =>
      sibling ? breaksLine(sibling) : isAtOuterEdge,
    );
    node.data = node.data.replace(/[\t\n\f\r \xa0]{2,}|[\t\n\f\r]|^\xa0|\xa0$/g, ' ');
    if (trimsStart) node.data = node.data.trimStart();
    if (trimsEnd) node.data = node.data.trimEnd();
    if (node.length === 0) node.remove();
  }
}

/** Word processors cut a bold phrase into runs, and make each bold on its own. */
function joinMarks(fragment: DocumentFragment): void {
  for (const mark of fragment.querySelectorAll('a, b, strong, i, em, u, s, code')) {
    const earlier = mark.previousSibling;
    if (!earlier?.cloneNode().isEqualNode(mark.cloneNode())) continue;
    (earlier as Element).append(...mark.childNodes);
    mark.remove();
  }
}

/** Pasted HTML cut down to paragraphs, headings, lists, tables, code, links and emphasis, without its styles. */
export function cleanPaste(html: string): DocumentFragment {
  const fragment = document.createDocumentFragment();
  const flat = new Map<Element, FlatItem>();
  // Cells and rows are dropped where no table is around them.
  const whole = /<t[rdh]\b/i.test(html) && !/<table\b/i.test(html) ? `<table>${html}</table>` : html;
  for (const node of parseFragment(whole).childNodes.flatMap((each) => rebuild(each, [], flat)))
    fragment.append(node);
  for (const element of fragment.querySelectorAll(':not(br, tr, td, th, thead, tbody, tfoot, pre *)')) {
    if (element.textContent.trim()) continue;
    const isBlock = BLOCKS.has(element.localName);
    element.replaceWith(
      ...(isBlock
        ? []
        : element.querySelector('br')
          ? element.querySelectorAll('br')
          : [element.textContent]),
    );
  }
  for (const paragraph of fragment.querySelectorAll(':is(li, td, th) > p:only-of-type'))
    if (
      [...paragraph.parentNode!.childNodes].every(
        (node) => node === paragraph || isBlank(node) || /^[OU]L$/.test(node.nodeName),
      )
    )
      unwrap(paragraph);
  nestFlatItems(flat);
  mendSublists(fragment);
  fragment.normalize();
  joinMarks(fragment);
  fragment.normalize();
  collapseSpace(fragment);
  while (fragment.lastChild?.nodeName === 'BR') fragment.lastChild.remove();
  return fragment;
}
