import type { Notes } from '../../handout/protocol';
import { outsideAddress } from './links';

const BLOCKS = /^(p|div|ul|ol|li|dl|dt|dd|h[1-6]|pre|blockquote|table|tr|hr|br)$/;
const INLINES = /^(a|b|strong|i|em|u|s|del|code|kbd|sub|sup|mark|q|ruby|rt|thead|tbody|td|th)$/;
const OTHER_BLOCKS = /^(section|aside|article|header|footer|figure|figcaption|details|summary|center)$/;
const UNREAD = 'script, style, noscript, template, title, desc, annotation, .step, [aria-hidden="true"]';
const KEPT_ATTRIBUTES = ['lang', 'start', 'colspan', 'rowspan'];
const CLICK_MARK = /[ \t]*\[click(?::\s*\d+)?\]/gi;

/** A document in which nothing loads or runs. */
const inert = document.implementation.createHTMLDocument();

function copyText(text: string, target: Element): void {
  const plain = text.replace(CLICK_MARK, '');
  if (target.closest('pre')) return target.append(plain);
  for (const [index, paragraph] of plain.split(/(?<=\S\s*)\n[ \t]*\n(?=\s*\S)/).entries())
    target.append(...(index > 0 ? [inert.createElement('p')] : []), paragraph.replace(/[ \t\r\n]+/g, ' '));
}

/** Copies the words of `source` with their structure, and nothing that could load, run or hide. */
function copyChildren(source: Element, target: Element): void {
  for (const child of source.childNodes) {
    if (child instanceof Text) copyText(child.data, target);
    if (!(child instanceof Element) || child.matches(UNREAD)) continue;
    if (child instanceof HTMLImageElement) target.append(child.alt);
    const { localName } = child;
    const isKept = BLOCKS.test(localName) || INLINES.test(localName);
    const copy = inert.createElement(isKept ? localName : OTHER_BLOCKS.test(localName) ? 'div' : 'span');
    for (const name of KEPT_ATTRIBUTES)
      if (child.hasAttribute(name)) copy.setAttribute(name, child.getAttribute(name)!);
    if (/^(p|div|ul|ol|h\d)$/.test(localName)) copy.dir = child.getAttribute('dir') ?? 'auto';
    const address = localName === 'a' && outsideAddress(child);
    if (address) copy.setAttribute('href', address);
    copyChildren(child, target.appendChild(copy));
  }
}

function plainText(node: Node): string {
  if (!(node instanceof Element)) return node.nodeValue!;
  const inner = [...node.childNodes].map(plainText).join('');
  if (node.localName === 'li') return `\n• ${inner.trim()}\n`;
  return BLOCKS.test(node.localName) ? `\n${inner}\n` : /^t[dh]$/.test(node.localName) ? `${inner}\t` : inner;
}

/** A step's speaker notes, if it has any. */
export function notesOf(step: Element): Notes | undefined {
  const all = inert.createElement('div');
  for (const notes of step.querySelectorAll('.notes')) {
    if (notes.parentElement!.closest('.step, .notes') !== step) continue;
    const block = all.appendChild(
      inert.createElement(/^(ul|ol|pre)$/.test(notes.localName) ? notes.localName : 'div'),
    );
    Object.assign(block, { dir: 'auto', lang: notes.closest('[lang]')?.getAttribute('lang') ?? '' });
    copyChildren(notes, block);
  }
  const lines = plainText(all).split('\n');
  const text = lines.flatMap((line) => line.replace(/ +/g, ' ').trim() || []).join('\n');
  return text ? { html: all.innerHTML, text } : undefined;
}
