/** Finds the encoding that a page declares, by the HTML standard's prescan. Strings here have a character a byte. */
import { normalizeEncoding } from '@exodus/bytes/encoding-browser.js';

/** Browsers tokenize as they look, so a `<meta>` in the text of these does not count. */
const RAW_TEXT = /^(script|style|title|textarea|xmp|iframe|noembed|noframes)$/;
const HEAD_TAG = /^(html|head|meta|link|base|script|noscript|style|title|object)$/;
const ATTRIBUTE =
  /[\t\n\f\r /]*([^\t\n\f\r />][^\t\n\f\r />=]*)(?:[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"?|'([^']*)'?|([^\t\n\f\r >]*)))?/y;
const CHARSET_IN_CONTENT =
  /charset[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"|'([^']*)'|([^\t\n\f\r ;"'][^\t\n\f\r ;]*))?/i;
const XML_DECLARATION = /^<\?xml[^>]*?encoding[\0- ]*=[\0- ]*(["'])([^\0- >]*?)\1/;

/** The encoding that a label stands for in a file whose markup is ASCII. */
export function encodingOf(label: string | undefined): string | undefined {
  const name = label ? normalizeEncoding(label) : undefined;
  if (name?.startsWith('utf-16')) return 'utf-8';
  if (name === 'x-user-defined') return 'windows-1252';
  // A browser shows nothing of a file in the encodings that it refuses.
  return name && name !== 'replacement' ? name : undefined;
}

/** Of an attribute that is written twice, the first counts. */
function readAttributes(text: string, start: number): { attributes: Map<string, string>; end: number } {
  const attributes = new Map<string, string>();
  let end = (ATTRIBUTE.lastIndex = start);
  for (let match = ATTRIBUTE.exec(text); match; match = ATTRIBUTE.exec(text)) {
    const name = match[1]!.toLowerCase();
    if (!attributes.has(name)) attributes.set(name, match[2] ?? match[3] ?? match[4] ?? '');
    end = ATTRIBUTE.lastIndex;
  }
  return { attributes, end };
}

function encodingInMeta(attributes: Map<string, string>): string | undefined {
  if (attributes.has('charset')) return encodingOf(attributes.get('charset'));
  if (attributes.get('http-equiv')?.toLowerCase() !== 'content-type') return undefined;
  const [, double, single, bare] = CHARSET_IN_CONTENT.exec(attributes.get('content') ?? '') ?? [];
  return encodingOf(double ?? single ?? bare);
}

function endOf(text: string, pattern: RegExp, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : text.length;
}

/** `isInHead` says that `text` ended before the page's head did, so that a declaration may still come. */
export function prescan(text: string): { encoding?: string; isInHead: boolean } {
  const opening = /<(?:(!--)|(\/?)([a-z][^\t\n\f\r />]*)|[!/?])/gi;
  let hasHead = false;
  let hasBody = false;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const [, comment, slash, written] = match;
    if (!written) {
      opening.lastIndex = endOf(text, comment ? /--!?>/g : />/g, match.index + 2);
      continue;
    }
    const name = written.toLowerCase();
    const { attributes, end } = readAttributes(text, opening.lastIndex);
    const encoding = name === 'meta' && !slash && end < text.length ? encodingInMeta(attributes) : undefined;
    if (encoding) return { encoding, isInHead: false };
    hasHead = true;
    hasBody ||= !HEAD_TAG.test(name);
    const isRaw = !slash && RAW_TEXT.test(name);
    opening.lastIndex = isRaw ? endOf(text, new RegExp(`</${name}[\\t\\n\\f\\r />]`, 'gi'), end) : end;
  }
  return { encoding: encodingOf(XML_DECLARATION.exec(text)?.[2]), isInHead: hasHead && !hasBody };
}
