import { InputError } from '../../input-error';
import { decodeFile } from '../../source/encoding';
import { applySplices, type Splice } from '../../source/splice';
import type { Gathered } from '../gather';
import { importsIn, type ModuleLexer } from '../modules';
import { encodePath, isScript, relativePath } from '../paths';
import { referencesInCss } from '../references';
import { bytesAddress, textAddress } from './data-address';

/** JavaScript has no strings much longer than this. */
const MAX_EMBEDDED_MB = 400;
/** A module in a `data:` address has no folder, so it names the others by this, which the page's import map knows. */
export const MODULE_PREFIX = 'embedded/';

export const fragmentOf = (address: string): string => /#[^]*/.exec(address)?.[0] ?? '';

/** Turns a deck's style sheets, scripts and other files into `data:` addresses that need no other file. */
export class Embedder {
  /** The files whose content has gone into a page or a style sheet. */
  readonly embedded = new Set<string>();
  /** The modules that the page at hand names, which its import map must hold. */
  modules = new Set<string>();
  /** Whether some script or tag counts on the code that serves the embedded files. */
  needsRuntime = false;
  /** Turns a page or an SVG picture into one that needs no other file. */
  embedMarkup: (path: string, srcdoc?: string) => string = () => '';
  readonly #targets = new Map<string, string>();
  readonly #addresses = new Map<string, string>();
  #embeddedLength = 0;

  constructor(
    readonly deckPath: string,
    readonly gathered: Gathered,
    private readonly pageEncoding: string,
    readonly lexModule?: ModuleLexer,
  ) {
    for (const { from, address, path } of gathered.assets.uses)
      if (gathered.contents.has(path)) this.#targets.set(`${from}\n${address}`, path);
  }

  /** The file that an address in the file `from` stands for, if it is at hand. */
  targetOf(from: string, address: string): string | undefined {
    return this.#targets.get(`${from}\n${address}`);
  }

  /** A file's address from the deck, by which the running page knows it. */
  keyOf(path: string): string {
    return encodePath(relativePath(this.deckPath, path));
  }

  bytesOf(path: string): Uint8Array {
    return this.gathered.contents.get(path)!;
  }

  textOf(path: string): string {
    return decodeFile(path, this.bytesOf(path), this.pageEncoding);
  }

  /** Throws an `InputError` once the result would be too large. */
  addressOf(path: string): string {
    if (!this.#addresses.has(path)) {
      // Of style sheets or frames that hold each other, the inner one stays empty.
      this.#addresses.set(path, 'data:text/css,');
      this.#addresses.set(path, this.#makeAddress(path));
    }
    const address = this.#addresses.get(path)!;
    this.embedded.add(path);
    this.#embeddedLength += address.length;
    if (this.#embeddedLength > MAX_EMBEDDED_MB * 2 ** 20)
      throw new InputError(`as one file the deck would be larger than ${MAX_EMBEDDED_MB} MB; export a zip`);
    return address;
  }

  /** CSS from the file `from`, with what it imports and shows inside it. */
  css(text: string, from: string): string {
    const splices = referencesInCss(text).flatMap(({ address, role, start, end }): Splice[] => {
      const path = role === 'load' && this.targetOf(from, address);
      // From disk, `//host/` would mean a network share.
      const whole = path ? this.addressOf(path) + fragmentOf(address) : address.replace(/^\/\//, 'https://');
      return role !== 'load' || whole === address
        ? []
        : [{ start, end, text: `url("${whole.replaceAll('"', '%22')}")` }];
    });
    return applySplices(text, splices);
  }

  /** A script from the file `from`, with imports that work from anywhere. */
  script(code: string, from: string): string {
    const own = JSON.stringify(this.keyOf(from));
    const splices = importsIn(code, this.lexModule).flatMap((each): Splice[] => {
      const { start, end } = each;
      const path = each.specifier && this.targetOf(from, each.specifier);
      if (path) this.modules.add(path);
      const name = path && MODULE_PREFIX + this.keyOf(path);
      if (each.type !== 'dynamic' && each.type !== 'import-meta')
        return name ? [{ start, end, text: name }] : [];
      if (name) return [{ start, end, text: `"${name}"` }];
      this.needsRuntime = true;
      if (each.type === 'import-meta') return [{ start, end, text: `ImpresarioFiles.meta(${own})` }];
      return [
        { start, end: start, text: `ImpresarioFiles.specifier(${own}, ` },
        { start: end, end, text: ')' },
      ];
    });
    return applySplices(code, splices);
  }

  #makeAddress(path: string): string {
    if (/\.css$/i.test(path)) return textAddress('text/css', this.css(this.textOf(path), path));
    if (isScript(path)) return textAddress('text/javascript', this.script(this.textOf(path), path));
    if (/\.html?$/i.test(path)) return textAddress('text/html', this.embedMarkup(path));
    const { uses } = this.gathered.assets;
    const isDrawing =
      /\.(svg|xhtml)$/i.test(path) && uses.some(({ from, role }) => from === path && role === 'load');
    if (!isDrawing) return bytesAddress(path, this.bytesOf(path));
    const text = this.embedMarkup(path).replace(/^<\?xml[^>]*>/, '');
    return bytesAddress(path, new TextEncoder().encode(text));
  }
}
