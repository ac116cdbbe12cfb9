import { type DefaultTreeAdapterTypes, parse } from 'parse5';

/** An address that a page, style sheet or script names. */
export interface Reference {
  address: string;
  /** `load`: the browser fetches it. `link`: a person may follow it. `guess`: a string that looks like a file's name. */
  role: 'load' | 'link' | 'guess' | 'base';
}

type ParentNode = DefaultTreeAdapterTypes.ParentNode;
type Element = DefaultTreeAdapterTypes.Element;

const CSS_TOKEN =
  /\/\*[^]*?(?:\*\/|$)|url\(\s*(?:"([^"\n]*)"|'([^'\n]*)'|([^\s()"'\\]*(?:\\.[^\s()"'\\]*)*))\s*\)|(@import\s*)?(?:"([^"\n]*)"|'([^'\n]*)')/gi;
const CSS_ESCAPE = /\\(?:([\da-f]{1,5})\s?|(.))/gi;
const QUOTED_NAME =
  /["'`(]([^"'`()<>\n]{1,300}\.[a-z][a-z\d]{1,5})(?:[?#][^"'`()\s]{0,200})?(?=\\?["'`)]| ["'])/gi;
const FILE_NAME = /^[^<>\n]{1,300}\.[a-z][a-z\d]{1,5}([?#]\S*)?$/i;
const SOURCE_SET_ITEM = /[\s,]*(\S*[^\s,])(?:,|\s[^,]*|$)/gy;
const LOADED_LINK = /stylesheet|icon|preload|manifest/i;

const reference = (role: Reference['role']) => (address: string) => ({ address: address.trim(), role });

function unescapeCss(text: string): string {
  return text.replace(CSS_ESCAPE, (_escape, hex?: string, character?: string) =>
    hex ? String.fromCodePoint(parseInt(hex, 16)) : character!,
  );
}

/** What a style sheet imports and shows. */
export function referencesInCss(css: string): Reference[] {
  return [...css.matchAll(CSS_TOKEN)].flatMap(([, double, single, bare, atImport, ...strings]) => {
    const address = double ?? single ?? bare;
    const text = unescapeCss(address ?? strings[0] ?? strings[1] ?? '');
    if (address || atImport) return reference('load')(text);
    // `image-set()` takes plain strings.
    return FILE_NAME.test(text) ? reference('guess')(text) : [];
  });
}

/** The strings in a script, and the links in Markdown, that look like the names of files. */
export function referencesInScript(code: string): Reference[] {
  return Array.from(code.matchAll(QUOTED_NAME), (match) => reference('guess')(match[1]!));
}

function referencesInAttribute(element: Element, name: string, value: string): Reference[] {
  const tag = element.tagName;
  if (name === 'srcset' || name === 'imagesrcset') {
    return Array.from(value.matchAll(SOURCE_SET_ITEM), (match) => reference('load')(match[1]!));
  }
  if (name === 'srcdoc') return referencesInHtml(value);
  if (name === 'style') return referencesInCss(value);
  if (name === 'href') {
    const relation = element.attrs.find((attribute) => attribute.name === 'rel')?.value ?? '';
    if (tag === 'link' && !LOADED_LINK.test(relation)) return [];
    return [reference(tag === 'base' ? 'base' : tag === 'a' || tag === 'area' ? 'link' : 'load')(value)];
  }
  if (['src', 'poster', 'background'].includes(name) || (name === 'data' && tag === 'object')) {
    return [reference('load')(value)];
  }
  if (!/^(data-|on)/.test(name)) return [];
  return [...(FILE_NAME.test(value) ? [reference('guess')(value)] : []), ...referencesInScript(value)];
}

/** What an HTML page or an SVG picture names, in its attributes, styles, scripts and Markdown. */
export function referencesInHtml(html: string): Reference[] {
  const found: Reference[][] = [];
  const parents: ParentNode[] = [parse(html, { scriptingEnabled: false })];
  for (const parent of parents) {
    for (const node of parent.childNodes) {
      if ('tagName' in node) {
        for (const { name, value } of node.attrs) found.push(referencesInAttribute(node, name, value));
        parents.push('content' in node ? node.content : node);
      } else if ('value' in node) {
        if (parent.nodeName === 'style') found.push(referencesInCss(node.value));
        else if (parent.nodeName === 'script') found.push(referencesInScript(node.value));
        else found.push(referencesInScript(node.value.match(/\]\([^()\n]{1,400}\)/g)?.join('\n') ?? ''));
      }
    }
  }
  return found.flat().filter(({ address }) => address);
}
