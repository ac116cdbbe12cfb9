import type { ModuleLexer } from './modules';
import { folderOf, isHidden, nameOf, relativePath } from './paths';

/** A disk, a web server or a picked folder, with paths as in `paths.ts`. */
export interface AssetSource {
  /** The folders that an address such as `/js/impress.js` may start from, the likeliest first. */
  roots: string[];
  has(path: string): Promise<boolean>;
  read(path: string): Promise<Uint8Array>;
  /** Where a file or folder that exists really is, for a source that has symbolic links. */
  realPath?(path: string): Promise<string>;
  /** The files in and below a folder, unless there are more than `limit`. */
  list?(folder: string, limit: number): Promise<string[] | undefined>;
  /** The real paths of files, and of folders with their closing slash, that the person has opened to the deck. */
  allowed?: readonly string[];
  /** Folders such as Downloads. A script that lies in or above one does not make its folder a library's. */
  personal?: readonly string[];
  /** How to let the deck have a withheld file, such as `add --allow ../data.json`. */
  remedy?(realPath: string): string;
  lexModule?: ModuleLexer;
}

/** A file may be given out from `realPath`, or is `withheld` for a reason that is fit to show. */
export type Verdict = { realPath: string; withheld?: undefined } | { realPath?: undefined; withheld: string };

const PART =
  /\.([cm]?js|wasm|css|less|svg|a?png|jpe?g|gif|webp|avif|bmp|ico|cur|woff2?|[ot]tf|eot|mp[34]|m4[av]|mov|mkv|web[am]|og[agv]|opus|wav|flac|aac|vtt|gl(b|tf))$/i;
const DOCUMENT = /\.(x?html?|pdf)$/i;
const LIBRARY_DATA =
  /\.((geo|topo|nd)?json|xml|[ct]sv|txt|md|ya?ml|bin|dat|data|mem|map|pbf|gz|br|glsl|wgsl|frag|vert|obj|mtl|hdr|ktx2|fnt|bcmap|pfb|properties|ftl|dic|aff|onnx|whl|py)$/i;
/** These load nothing, and often lie among another talk's files. */
const SELF_CONTAINED = /^impress([.-]v?\d[\d.]*)?(\.min)?\.js$|^impresario\./i;
const PACKAGE = /^.*\/(node_modules|bower_components)\/(@[^/]+\/)?[^/]+\//;

function isPlainlyIn(folder: string, path: string): boolean {
  return path.startsWith(folder) && !isHidden(path.slice(folder.length));
}

/**
 * Decides which files go out with a deck, which may come from anyone: those in its folder, the web files elsewhere
 * that it names, the parts of its libraries, and what the person allows. A symbolic link counts as what it points to.
 */
export class FileAccess {
  /** The folders of the libraries outside the deck's own, by their real paths. */
  readonly libraries = new Map<string, string>();

  private constructor(
    private readonly deckPath: string,
    private readonly realFolder: string,
    private readonly source: AssetSource,
  ) {}

  static async open(deckPath: string, source: AssetSource): Promise<FileAccess> {
    const folder = folderOf(deckPath);
    return new FileAccess(deckPath, (await source.realPath?.(folder)) ?? folder, source);
  }

  /** Opens the folder of a script that the deck loads, or its package's, unless the deck lies in or below that. */
  async addLibraryOf(script: string): Promise<void> {
    if (SELF_CONTAINED.test(nameOf(script))) return;
    const folder = PACKAGE.exec(script)?.[0] ?? folderOf(script);
    const real = (await this.source.realPath?.(folder)) ?? folder;
    const isAbove =
      this.deckPath.startsWith(folder) ||
      [this.realFolder, ...(this.source.personal ?? [])].some((other) => other.startsWith(real));
    if (!isAbove && !real.startsWith(this.realFolder)) this.libraries.set(real, folder);
  }

  /** Gives nothing for a file that is absent. `isNamed` says that the deck, or a file of the deck's, spells it out. */
  async judge(path: string, isNamed: boolean): Promise<Verdict | undefined> {
    const { source } = this;
    if (path.endsWith('/') || !(await source.has(path))) return undefined;
    const realPath = (await source.realPath?.(path)) ?? path;
    const reason = this.#isAllowed(realPath) ? undefined : this.#objection(path, realPath, isNamed);
    if (!reason) return { realPath };
    const remedy = source.remedy?.(realPath) ?? "move it into the deck's folder";
    const name = relativePath(this.deckPath, path);
    return { withheld: `${name} is withheld, since ${reason}. To let the deck have it, ${remedy}` };
  }

  #isAllowed(real: string): boolean {
    const { allowed = [] } = this.source;
    return allowed.some((each) => (each.endsWith('/') ? isPlainlyIn(each, real) : each === real));
  }

  #objection(path: string, real: string, isNamed: boolean): string | undefined {
    if (isHidden(relativePath(this.deckPath, path)) || isHidden(nameOf(real)))
      return 'it is a dotfile or lies in a dot folder';
    if (isPlainlyIn(this.realFolder, real)) return undefined;
    const isWebFile = PART.test(real) || DOCUMENT.test(real);
    if (isNamed && isWebFile) return undefined;
    const isInLibrary = [...this.libraries.keys()].some((folder) => isPlainlyIn(folder, real));
    if (isInLibrary && (PART.test(real) || LIBRARY_DATA.test(real))) return undefined;
    if (path.startsWith(folderOf(this.deckPath)))
      return "a symbolic link leads out of the deck's folder to it";
    if (isInLibrary) return 'it is no script, style, picture, font or data file of the library around it';
    return isWebFile
      ? "it lies outside the deck's folder and those of its libraries, and no file of the deck spells out its address"
      : "it is a data file outside the deck's folder and those of its libraries";
  }
}
