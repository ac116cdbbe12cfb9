import { type DefaultTreeAdapterTypes, parse } from 'parse5';
import { importsIn, type ModuleLexer } from './modules';

/** An address that a page, style sheet or script names. */
export interface Reference {
  address: string;
  /**
   * `load`: the browser fetches it. `import`: a module's specifier. `link`: a person may follow it.
   * `guess`: a string that looks like a file's name. `base`: the page's `<base>`. `map`: the text of an import map.
   */
  role: 'load' | 'import' | 'link' | 'guess' | 'base' | 'map';
}

/** A reference in a style sheet or an attribute's value, with the offsets of the token that holds it. */
export interface PlacedReference extends Reference {
  start: number;
  end: number;
}

type ParentNode = DefaultTreeAdapterTypes.ParentNode;
type Element = DefaultTreeAdapterTypes.Element;

const CSS_TOKEN =
  /\/\*[^]*?(?:\*\/|$)|@namespace[^;{}]*|url\(\s*(?:"([^"\n]*)"|'([^'\n]*)'|([^\s()"'\\]*(?:\\.[^\s()"'\\]*)*))\s*\)|(@import\s*)?(?:"([^"\n]*)"|'([^'\n]*)')/gi;
const CSS_ESCAPE = /\\(?:([\da-f]{1,5})\s?|(.))/gi;
const IN_IMAGE_SET = /image-set\((?:[^(){};]|\([^()]*\))*$/i;
const QUOTED_NAME =
  /["'`(]([^"'`()<>\n]{1,300}\.[a-z][a-z\d]{1,5})(?:[?#][^"'`()\s]{0,200})?(?=\\?["'`)]| ["'])/gi;
const FILE_NAME = /^[^<>\n]{1,300}\.[a-z][a-z\d]{1,5}([?#]\S*)?$/i;
const SOURCE_SET_ITEM = /([\s,]*)(\S*[^\s,])(?:,|\s[^,]*|$)/gy;
const LOADED_LINK = /stylesheet|icon|preload|manifest/i;
const LOADED_ATTRIBUTES = ['src', 'poster', 'background', 'data-narration'];

const placed = (role: Reference['role'], text: string, start = 0, end = text.length): PlacedReference => ({
  address: text.trim(),
  ...{ role, start, end },
});

function unescapeCss(text: string): string {
  return text.replace(CSS_ESCAPE, (_escape, hex?: string, character?: string) =>
    hex ? String.fromCodePoint(parseInt(hex, 16)) : character!,
  );
}

export function attributeOf(element: Element, name: string): string | undefined {
  return element.attrs.find((attribute) => attribute.name === name)?.value;
}

/** What a style sheet imports and shows. A token is a whole `url()` or string. */
export function referencesInCss(css: string): PlacedReference[] {
  return [...css.matchAll(CSS_TOKEN)].flatMap((match) => {
    const [token, double, single, bare, atImport = '', ...strings] = match;
    const address = double ?? single ?? bare;
    const text = unescapeCss(address ?? strings[0] ?? strings[1] ?? '');
    const [start, end] = [match.index + atImport.length, match.index + token.length];
    if (address || atImport) return placed('load', text, start, end);
    if (!FILE_NAME.test(text)) return [];
    const isImage = IN_IMAGE_SET.test(css.slice(Math.max(0, start - 1000), start));
    return placed(isImage ? 'load' : 'guess', text, start, end);
  });
}

/** The strings in some text, and the links in Markdown, that look like the names of files. */
function guessesIn(text: string): Reference[] {
  return Array.from(text.matchAll(QUOTED_NAME), (match) => ({ address: match[1]!.trim(), role: 'guess' }));
}

/** What a script imports, and its other strings that look like the names of files. */
export function referencesInScript(code: string, lex?: ModuleLexer): Reference[] {
  const imports = importsIn(code, lex).flatMap((each): Reference[] =>
    each.specifier && !each.glob ? [{ address: each.specifier, role: 'import' }] : [],
  );
  const imported = new Set(imports.map(({ address }) => address));
  return [...imports, ...guessesIn(code).filter(({ address }) => !imported.has(address))];
}

/** The addresses in an attribute that the browser reads as such, other than `style` and `srcdoc`. */
export function addressesInAttribute(element: Element, name: string, value: string): PlacedReference[] {
  const tag = element.tagName;
  if (name === 'srcset' || name === 'imagesrcset') {
    return Array.from(value.matchAll(SOURCE_SET_ITEM), ({ index, 1: gap, 2: address }) =>
      placed('load', address!, index + gap!.length, index + gap!.length + address!.length),
    );
  }
  if (name === 'href') {
    if (tag === 'link' && !LOADED_LINK.test(attributeOf(element, 'rel') ?? '')) return [];
    return [placed(tag === 'base' ? 'base' : tag === 'a' || tag === 'area' ? 'link' : 'load', value)];
  }
  const isLoaded = LOADED_ATTRIBUTES.includes(name) || (name === 'data' && tag === 'object');
  return isLoaded ? [placed('load', value)] : [];
}

function referencesInAttribute(element: Element, name: string, value: string): Reference[] {
  if (name === 'srcdoc') return referencesInHtml(value);
  if (name === 'style') return referencesInCss(value);
  const addresses = addressesInAttribute(element, name, value);
  if (addresses.length > 0 || !/^(data-|on|value$)/.test(name)) return addresses;
  return [...(FILE_NAME.test(value) ? [placed('guess', value)] : []), ...guessesIn(value)];
}

function referencesInText(parent: ParentNode, text: string, lex?: ModuleLexer): Reference[] {
  if (parent.nodeName === 'style') return referencesInCss(text);
  if (parent.nodeName !== 'script') return guessesIn(text.match(/\]\([^()\n]{1,400}\)/g)?.join('\n') ?? '');
  const isMap =
    attributeOf(parent as Element, 'type')
      ?.trim()
      .toLowerCase() === 'importmap';
  return isMap ? [{ address: text, role: 'map' }] : referencesInScript(text, lex);
}

/** What an HTML page or an SVG picture names, in its attributes, styles, scripts and Markdown. */
export function referencesInHtml(html: string, lex?: ModuleLexer): Reference[] {
  const found: Reference[][] = [];
  const parents: ParentNode[] = [parse(html, { scriptingEnabled: false })];
  for (const parent of parents) {
    for (const node of parent.childNodes) {
      if ('tagName' in node) {
        for (const { name, value } of node.attrs) found.push(referencesInAttribute(node, name, value));
        parents.push('content' in node ? node.content : node);
      } else if ('value' in node) {
        found.push(referencesInText(parent, node.value, lex));
      }
    }
  }
  return found.flat().filter(({ address }) => address);
}
