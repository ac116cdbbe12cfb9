import { type DefaultTreeAdapterTypes as Tree, parse } from 'parse5';
import { isPolicyTag } from '../../source/content-policy';
import { applySplices, type Splice } from '../../source/splice';
import { isPage, nameOf } from '../paths';
import { addressesInAttribute, attributeOf, referencesInCss } from '../references';
import { textAddress } from './data-address';
import { type Embedder, fragmentOf, MODULE_PREFIX } from './embedder';

/** New values by attribute name; `null` takes one away. */
type Edits = Map<string, string | null>;

/** A file above this size is written out once, however many tags show it. */
const MAX_REPEATED_BYTES = 16 * 1024;
const FRAME = /^(iframe|frame|embed|object)$/;
const JAVASCRIPT = /^(module|(text|application)\/(x-)?(java|ecma)script)?$/;

const escapeValue = (value: string): string => value.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
const typeOf = (script: Tree.Element): string => attributeOf(script, 'type')?.trim().toLowerCase() ?? '';

/** Whether the running page has an element, which it has not if that is in a template or in `<noscript>`. */
function isLive(element: Tree.Element): boolean {
  let node: Tree.ParentNode | null = element;
  while (node && 'parentNode' in node && node.nodeName !== 'noscript') node = node.parentNode;
  return node?.nodeName === '#document';
}

/** Each element that has a start tag of its own, those in templates included. */
function elementsOf(document: Tree.Document): Tree.Element[] {
  const byOffset = new Map<number, Tree.Element>();
  const parents: Tree.ParentNode[] = [document];
  for (const parent of parents) {
    for (const node of parent.childNodes) {
      if (!('tagName' in node)) continue;
      parents.push('content' in node ? node.content : node);
      if (node.sourceCodeLocation?.startTag) byOffset.set(node.sourceCodeLocation.startOffset, node);
    }
  }
  return [...byOffset].sort(([one], [other]) => one - other).map(([, element]) => element);
}

/** Embeds what the tags of one page or SVG picture name. */
export class TagEmbedder {
  /** The text of the page's import maps, which are taken out, since a page may have only one. */
  readonly importMaps: string[] = [];
  /** The SVG files that `<use>` draws from, which a browser will not take from a `data:` address. */
  readonly sprites = new Set<string>();
  hadPolicy = false;
  readonly #splices: Splice[] = [];
  readonly #document: Tree.Document;
  readonly #elements: Tree.Element[];

  /** `shared` gains the files that are left for the running page to fill in, and `shown` those that a `src` holds. */
  constructor(
    private readonly text: string,
    private readonly path: string,
    private readonly embedder: Embedder,
    private readonly files: { shared: Set<string>; shown: Set<string> },
  ) {
    this.#document = parse(text, { scriptingEnabled: false, sourceCodeLocationInfo: true });
    this.#elements = elementsOf(this.#document);
    for (const element of this.#elements) this.#embedElement(element);
  }

  /** The page, with `head` before all that loads or runs, and `tail` at the end of its body. */
  result(head = '', tail = ''): string {
    const named = (name: string): Tree.Element['sourceCodeLocation'] =>
      this.#elements.find(({ tagName }) => tagName === name)?.sourceCodeLocation;
    const doctype = this.#document.childNodes.find(({ nodeName }) => nodeName === '#documentType');
    const start =
      (named('head') ?? named('html'))?.startTag!.endOffset ?? doctype?.sourceCodeLocation?.endOffset ?? 0;
    const end = named('body')?.endTag?.startOffset ?? this.text.length;
    const added = [
      { start, end: start, text: head },
      { start: end, end, text: tail },
    ];
    return applySplices(this.text, [...added, ...this.#splices]);
  }

  /** A tag that speaks of files, an encoding or addresses that the one file no longer has. */
  #isObsolete(element: Tree.Element): boolean {
    const attributes = Object.fromEntries(element.attrs.map(({ name, value }) => [name, value]));
    if (isPolicyTag({ name: element.tagName, attributes })) return (this.hadPolicy = true);
    if (element.tagName === 'meta')
      return 'charset' in attributes || /^content-type$/i.test(attributes['http-equiv'] ?? '');
    const { rel = '', href = '' } = attributes;
    const isHint = element.tagName === 'link' && /preload|manifest/i.test(rel) && !/stylesheet/i.test(rel);
    return (
      isHint && !('onload' in attributes) && this.embedder.targetOf(this.path, href.trim()) !== undefined
    );
  }

  #embedElement(element: Tree.Element): void {
    const { embedder, path, text } = this;
    const { startOffset, endOffset, startTag, endTag, attrs: places = {} } = element.sourceCodeLocation!;
    const [start, end] = [startTag!.endOffset, endTag?.startOffset ?? endOffset];
    const isMap = element.tagName === 'script' && typeOf(element) === 'importmap';
    if (isMap) this.importMaps.push(text.slice(start, end));
    if (isMap || this.#isObsolete(element))
      return void this.#splices.push({ start: startOffset, end: endOffset, text: '' });

    const edits: Edits = new Map();
    for (const { prefix, name, value } of element.attrs)
      this.#embedAttribute(element, prefix ? `${prefix}:${name}` : name, value, edits);
    const added = [...edits].filter(([name]) => !places[name]);
    const written = ([name, value]: [string, string | null]): string =>
      value === null ? '' : `${name}="${escapeValue(value)}"`;
    for (const edit of edits) {
      const place = places[edit[0]];
      if (!place) continue;
      const together = [edit, ...added.splice(0)].map(written).filter(Boolean).join(' ');
      this.#splices.push({ start: place.startOffset, end: place.endOffset, text: together });
    }

    if (end <= start) return;
    if (element.tagName === 'style')
      this.#splices.push({ start, end, text: embedder.css(text.slice(start, end), path) });
    if (element.tagName === 'script' && JAVASCRIPT.test(typeOf(element)))
      this.#splices.push({ start, end, text: embedder.script(text.slice(start, end), path) });
  }

  #embedAttribute(element: Tree.Element, name: string, value: string, edits: Edits): void {
    const { embedder } = this;
    if (name === 'srcdoc') return void edits.set(name, embedder.embedMarkup(this.path, value));
    const references =
      name === 'style'
        ? referencesInCss(value)
        : addressesInAttribute(element, name.replace('xlink:', ''), value);
    const paths = references.map(({ address }) => embedder.targetOf(this.path, address));
    const [first, path] = [references[0], paths.find(Boolean)];
    if (first?.role === 'base') return this.#moveBase(first.address, edits);
    if (path && this.#embedWhole(element, name, path, first!.address, edits)) return;
    if (path && this.#isLeftToRuntime(element, name, paths)) {
      embedder.needsRuntime = true;
      for (const each of paths) if (each) this.files.shared.add(each);
      return void edits.set(name, null).set(`data-impresario-later-${name}`, value);
    }
    const splices = references.map(({ address, start, end }, index) => {
      const target = name === 'style' ? undefined : paths[index];
      // From disk, `//host/` would mean a network share.
      const text = target
        ? embedder.addressOf(target) + fragmentOf(address)
        : value.slice(start, end).replace(/^\s*\/\//, 'https://');
      return { start, end, text };
    });
    const embedded = name === 'style' ? embedder.css(value, this.path) : applySplices(value, splices);
    if (embedded !== value) edits.set(name, embedded);
    if (path) this.#noteOrigin(element, name, path, value, edits);
  }

  /** Deals with the tags for which a `data:` address in place of the old one will not do. */
  #embedWhole(element: Tree.Element, name: string, path: string, address: string, edits: Edits): boolean {
    const { embedder } = this;
    const tag = element.tagName;
    if (name === 'href' && (tag === 'a' || tag === 'area')) {
      // A browser does not go to a `data:` address, but downloads it.
      if (isPage(path)) edits.set(name, fragmentOf(address) || '#');
      else
        edits
          .set(name, embedder.addressOf(path))
          .set('download', attributeOf(element, 'download') || nameOf(path));
    } else if (tag === 'use' && name.endsWith('href') && isPage(this.path) && fragmentOf(address)) {
      this.sprites.add(path);
      edits.set(name, fragmentOf(address));
    } else if (tag === 'iframe' && name === 'src' && /\.html?$/i.test(path)) {
      edits.set(name, null);
      if (attributeOf(element, 'srcdoc') === undefined) edits.set('srcdoc', embedder.embedMarkup(path));
    } else if (tag === 'script' && name === 'src' && typeOf(element) === 'module') {
      // By way of the import map, so that it runs once though another module imports it too.
      edits.set(name, textAddress('text/javascript', `import "${MODULE_PREFIX}${embedder.keyOf(path)}"`));
      edits.set('integrity', null);
      embedder.modules.add(path);
    } else {
      return false;
    }
    return true;
  }

  /** A large file that an earlier tag holds is not written again, and a frame cannot go to a long `data:` address. */
  #isLeftToRuntime(element: Tree.Element, name: string, paths: Array<string | undefined>): boolean {
    const { embedder } = this;
    if (this.path !== embedder.deckPath || !/^(src|srcset|poster|style|data)$/.test(name)) return false;
    if (element.tagName === 'script') return false;
    const large = paths.filter((path) => path && embedder.bytesOf(path).length > MAX_REPEATED_BYTES);
    return large.some(
      (path) => embedder.embedded.has(path!) || (FRAME.test(element.tagName) && name !== 'style'),
    );
  }

  /** Keeps the old address, by which a script finds its own folder, or asks for the same file again. */
  #noteOrigin(element: Tree.Element, name: string, path: string, value: string, edits: Edits): void {
    const isSheet = element.tagName === 'link' && name === 'href';
    if ((name !== 'src' && !isSheet) || !isPage(this.path)) return;
    edits.set('data-impresario-was', value.trim()).set('integrity', null).set('charset', null);
    if (this.path === this.embedder.deckPath && isLive(element)) this.files.shown.add(path);
  }

  #moveBase(address: string, edits: Edits): void {
    const { uses } = this.embedder.gathered.assets;
    const use = uses.find(({ from, role }) => from === this.path && role === 'base');
    if (use && /^\/(?!\/)/.test(address)) edits.set('href', `./${this.embedder.keyOf(use.path)}`);
  }
}
