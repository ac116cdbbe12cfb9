import { type DefaultTreeAdapterTypes as Tree, parseFragment } from 'parse5';
import { PASTED_BLOCKS } from './insert';
import { usualTag } from './marks';
import { hasContent, unwrap } from './nodes';

const BLOCKS = new Set(PASTED_BLOCKS.split(', '));
const MARKS = new Set(['u', 's', 'code', 'sub', 'sup', 'br']);
/** These become paragraphs, unless there are blocks in them. */
const WRAPPERS = /^(div|section|article|header|footer|figure|figcaption|dt|dd)$/;
/** These go with all that is in them. Of any other unknown tag, the words stay. */
const UNSHOWN =
  /^(script|style|title|template|noscript|noembed|noframes|iframe|object|svg|math|select|textarea|video|audio|canvas)$/;
const SAFE_ADDRESS = /^(https?:|mailto:|tel:|[^:]*$|[^:]*[/?#])/i;
const MAX_DEPTH = 100;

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

/** Makes new nodes for what may be kept of a parsed one. Nothing that was pasted is itself put into the page. */
function rebuild(node: Tree.ChildNode, around: readonly string[]): Node[] {
  if (node.nodeName === '#text') return [document.createTextNode((node as Tree.TextNode).value)];
  if (!('tagName' in node) || UNSHOWN.test(node.tagName) || around.length > MAX_DEPTH) return [];
  const name = node.tagName;
  const attribute = (wanted: string): string =>
    node.attrs.find((each) => each.name === wanted)?.value.trim() ?? '';
  const children = node.childNodes.flatMap((child) => rebuild(child, [...around, name]));
  const holding = (inner: Node[], tagName: string): HTMLElement[] => {
    const element = document.createElement(tagName);
    for (const child of inner) element.append(child);
    return [element];
  };
  if (BLOCKS.has(name) || MARKS.has(name)) return holding(children, name);
  if (children.some((child) => BLOCKS.has(child.nodeName.toLowerCase()))) return children;
  if (WRAPPERS.test(name))
    return around.includes('pre') ? [...children, document.createTextNode('\n')] : holding(children, 'p');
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
    node.data = node.data.replace(/[\t\n\f\r ]+/g, ' ');
    if (trimsStart) node.data = node.data.trimStart();
    if (trimsEnd) node.data = node.data.trimEnd();
    if (node.length === 0) node.remove();
  }
}

/** Pasted HTML cut down to paragraphs, headings, lists, tables, links and emphasis, with no attribute but `href`. */
export function cleanPaste(html: string): DocumentFragment {
  const fragment = document.createDocumentFragment();
  for (const node of parseFragment(html).childNodes.flatMap((each) => rebuild(each, [])))
    fragment.append(node);
  fragment.querySelectorAll(':is(li, td, th) > p:only-child').forEach(unwrap);
  for (const element of fragment.querySelectorAll(':not(br, td, th)'))
    if (!hasContent(element)) element.replaceWith(BLOCKS.has(element.localName) ? '' : element.textContent);
  fragment.normalize();
  collapseSpace(fragment);
  if (fragment.lastChild?.nodeName === 'BR') fragment.lastChild.remove();
  return fragment;
}
