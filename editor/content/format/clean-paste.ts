import DOMPurify from 'dompurify';
import { PASTED_BLOCKS } from './insert';
import { usualTag } from './marks';
import { hasContent, rename, unwrap } from './nodes';

const MARKS = 'b, strong, i, em, u, s, code, sub, sup, a, br';
/** These are read for what they mean, and then go. */
const WRAPPERS = 'div, section, article, dt, dd, span';
/** Holds a tag's `style` while it is parsed, where a Content Security Policy would object to the real name. */
const STYLE = 'title';

/** Word processors mark bold and italic words with styles, and put a `<b>` that is not bold around everything. */
function readStyle(element: HTMLElement): void {
  const style = element.getAttribute(STYLE) ?? '';
  if (element.matches('b, strong, i, em')) {
    const mark = element.matches('b, strong') ? 'bold' : 'italic';
    if (mark === 'bold' && /font-weight:\s*(normal|400)/.test(style)) return unwrap(element);
    return void rename(element, usualTag(mark));
  }
  const marks = { bold: /font-weight:\s*(bold|[6-9]00)/, italic: /font-style:\s*italic/ };
  // A browser copies a block with all its computed styles, which mean nothing.
  if (!element.matches('span') || element.closest('h1, h2, h3, h4, h5, h6, th') || /orphans:/.test(style))
    return;
  for (const name of ['bold', 'italic'] as const) {
    if (!marks[name].test(style)) continue;
    const mark = document.createElement(usualTag(name));
    mark.append(...element.childNodes);
    element.append(mark);
  }
}

/** Pasted HTML cut down to paragraphs, headings, lists, tables, links and emphasis, with no attribute but `href`. */
export function cleanPaste(html: string): DocumentFragment {
  const unstyled = html
    .replace(/<style\b[^]*?<\/style>/gi, '')
    .replace(/<[a-z](?:"[^"]*"|'[^']*'|[^>"'])*>/gi, (tag) =>
      tag.replace(/\stitle(?=\s*=)/gi, ' x').replace(/\sstyle(?=\s*=)/gi, ` ${STYLE}`),
    );
  const fragment = DOMPurify.sanitize(unstyled, {
    ALLOWED_TAGS: [PASTED_BLOCKS, MARKS, WRAPPERS].join(', ').split(', '),
    ALLOWED_ATTR: ['href', STYLE],
    ALLOW_DATA_ATTR: false,
    ALLOW_ARIA_ATTR: false,
    RETURN_DOM_FRAGMENT: true,
  })!;
  const all = (selector: string): HTMLElement[] => [...fragment.querySelectorAll<HTMLElement>(selector)];
  all('*').forEach(readStyle);
  for (const element of all('*')) element.removeAttribute(STYLE);
  for (const element of all('[href]:not(a)')) element.removeAttribute('href');
  for (const element of all(`${WRAPPERS}, a:not([href])`).reverse()) {
    if (element.matches('span, a, pre *') || element.querySelector(PASTED_BLOCKS)) unwrap(element);
    else rename(element, 'p');
  }
  all(':is(li, td, th) > p:only-child').forEach(unwrap);
  for (const element of all(':not(br, td, th)'))
    if (!hasContent(element)) element.replaceWith(element.matches(MARKS) ? element.textContent : '');

  fragment.normalize();
  const isEdge = (node: Node | null, parent: Element | null): boolean =>
    node
      ? node instanceof Element && node.matches(`${PASTED_BLOCKS}, br`)
      : (parent?.matches(PASTED_BLOCKS) ?? false);
  for (const parent of [fragment, ...all(':not(pre, pre *)')]) {
    for (const text of [...parent.childNodes].filter((node) => node instanceof Text)) {
      const isOuter = (node: Node | null): boolean =>
        !node && parent === fragment && text.data.includes('\n');
      const [trimsStart, trimsEnd] = [text.previousSibling, text.nextSibling].map(
        (node) => isEdge(node, text.parentElement) || isOuter(node),
      );
      text.data = text.data.replace(/[\t\n\f\r ]+/g, ' ');
      if (trimsStart) text.data = text.data.trimStart();
      if (trimsEnd) text.data = text.data.trimEnd();
      if (text.length === 0) text.remove();
    }
  }
  if (fragment.lastChild?.nodeName === 'BR') fragment.lastChild.remove();
  return fragment;
}
