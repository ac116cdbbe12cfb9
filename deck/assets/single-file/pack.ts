import { decodeSource } from '../../source/encoding';
import type { AssetSource } from '../collect';
import { gatherDeck, type LeftOut, type PackOptions } from '../gather';
import { type ImportMap, isModule, readImportMap } from '../modules';
import { isScript, relativePath } from '../paths';
import { textAddress } from './data-address';
import { Embedder, MODULE_PREFIX } from './embedder';
import { TagEmbedder } from './tags';

export const MAX_SINGLE_FILE_MB = 256;

export interface SingleFileOptions extends PackOptions {
  /** The source of a function that gives the page's scripts the files that they ask for: `installEmbeddedFiles`. */
  runtime: string;
}

export interface SingleFile {
  /** UTF-8. */
  bytes: Uint8Array<ArrayBuffer>;
  fileCount: number;
  leftOut: LeftOut;
}

const asScriptData = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');

class SingleFilePacker {
  /** The pages whose Content Security Policy was taken out. */
  readonly unbound = new Set<string>();
  private readonly files = { shared: new Set<string>(), shown: new Set<string>() };
  readonly #open = new Set<string>();

  constructor(
    private readonly embedder: Embedder,
    private readonly options: SingleFileOptions,
  ) {
    embedder.embedMarkup = (path, srcdoc) => this.#innerMarkup(path, srcdoc);
  }

  pack(text: string): string {
    const { deckPath } = this.embedder;
    this.#open.add(deckPath);
    const tags = this.#tagsOf(deckPath, text);
    const sprites = this.#spritesOf(tags);
    const table = this.#table();
    const importMap = this.#importMapTag(tags);
    const isNeeded = this.embedder.needsRuntime || Object.keys(table).length > 0;
    const modules = [...this.embedder.modules].map((path) => this.embedder.keyOf(path));
    const call = `(${this.options.runtime})(${[table, modules, MODULE_PREFIX].map(asScriptData).join()})`;
    return tags.result(
      `<meta charset="utf-8">${importMap}${isNeeded ? `<script>${call}</script>` : ''}`,
      sprites,
    );
  }

  #tagsOf(path: string, text: string): TagEmbedder {
    const tags = new TagEmbedder(text, path, this.embedder, this.files);
    if (tags.hadPolicy) this.unbound.add(path);
    return tags;
  }

  /** A frame's page, or a picture. A page in itself stays empty. */
  #innerMarkup(path: string, srcdoc?: string): string {
    const { embedder } = this;
    const isFile = srcdoc === undefined;
    if (isFile && this.#open.has(path)) return '';
    if (isFile) this.#open.add(path);
    embedder.embedded.add(path);
    const outerModules = embedder.modules;
    embedder.modules = new Set();
    const tags = this.#tagsOf(path, srcdoc ?? embedder.textOf(path));
    const attach = `<script>try{top.ImpresarioFiles.attach(window,${asScriptData(embedder.keyOf(path))})}catch{}</script>`;
    const text =
      /\.html?$/i.test(path) || !isFile
        ? tags.result(this.#importMapTag(tags) + attach, this.#spritesOf(tags))
        : tags.result();
    embedder.modules = outerModules;
    if (isFile) this.#open.delete(path);
    return text;
  }

  #spritesOf({ sprites }: TagEmbedder): string {
    const drawings = [...sprites].map((path) => this.#innerMarkup(path).replace(/^[^]*?(?=<svg[\s>])/, ''));
    const style = 'position: absolute; width: 0; height: 0; overflow: hidden';
    return drawings.length > 0 ? `<div aria-hidden="true" style="${style}">${drawings.join('')}</div>` : '';
  }

  /** The deck's own map, and an entry for each module that the page has named so far, or that those import. */
  #importMapTag({ importMaps }: TagEmbedder): string {
    const { embedder } = this;
    const imports: Record<string, string> = Object.assign({}, ...importMaps.map(readImportMap));
    for (const path of embedder.modules) {
      imports[MODULE_PREFIX + embedder.keyOf(path)] = embedder.addressOf(path);
      for (const use of embedder.gathered.assets.uses)
        if (use.from === path && use.role === 'import' && embedder.targetOf(path, use.address))
          embedder.modules.add(use.path);
    }
    const map: { imports: ImportMap } = { imports };
    return Object.keys(imports).length > 0 ? `<script type="importmap">${asScriptData(map)}</script>` : '';
  }

  /** The files that only the running page can ask for, by their addresses from the deck. */
  #table(): Record<string, string> {
    const { embedder, files } = this;
    const { contents, assets } = embedder.gathered;
    const named = (isGuess: boolean): Set<string> =>
      new Set(assets.uses.filter(({ role }) => (role === 'guess') === isGuess).map(({ path }) => path));
    const [guessed, spelled] = [named(true), named(false)];
    const table: Record<string, string> = {};
    for (const path of contents.keys()) {
      const isWanted = guessed.has(path) || files.shared.has(path) || !spelled.has(path);
      if (!isWanted || path === embedder.deckPath || files.shown.has(path)) continue;
      const key = embedder.keyOf(path);
      const isImported =
        embedder.modules.has(path) || (isScript(path) && isModule(embedder.textOf(path), embedder.lexModule));
      if (isImported) embedder.modules.add(path);
      table[key] = isImported
        ? textAddress('text/javascript', `import "${MODULE_PREFIX}${key}"`)
        : embedder.addressOf(path);
    }
    return table;
  }
}

/** A deck, without the editor's tag, as one HTML file that holds its local files. */
export async function packSingleFile(
  deckPath: string,
  deckBytes: Uint8Array,
  source: AssetSource,
  options: SingleFileOptions,
): Promise<SingleFile> {
  const gathered = await gatherDeck(deckPath, deckBytes, source, { ...options, limitMb: MAX_SINGLE_FILE_MB });
  const { contents } = gathered;
  const { text, codec } = decodeSource(contents.get(deckPath)!, () => options.encoding);
  const embedder = new Embedder(deckPath, gathered, codec.name, source.lexModule);
  const packer = new SingleFilePacker(embedder, options);
  const bytes = new TextEncoder().encode(packer.pack(codec.readable(text)));

  const named = (paths: Iterable<string>): string[] => [...paths].map((path) => relativePath(deckPath, path));
  const scriptsWith = (pattern: RegExp): string[] =>
    named([...contents.keys()].filter((path) => isScript(path) && pattern.test(embedder.textOf(path))));
  const changed = [
    {
      heading: 'Its Content Security Policy was taken out, since it would block the files',
      addresses: named(packer.unbound),
    },
    { heading: 'Workers, which cannot load further files', addresses: scriptsWith(/^\s*importScripts\(/m) },
    {
      heading: 'Modules that work out addresses as they run, which needs impresario export',
      addresses: source.lexModule ? [] : scriptsWith(/\bimport(\.meta\b|\(\s*[^"'\s)])/),
    },
  ];
  const leftOut = [...gathered.leftOut, ...changed.filter(({ addresses }) => addresses.length > 0)];
  return { bytes, fileCount: contents.size, leftOut };
}
