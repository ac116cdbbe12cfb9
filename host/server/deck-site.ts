import type { AssetSource, Verdict } from '../../deck/assets/access';
import { type Assets, collectAssets } from '../../deck/assets/collect';
import { commonFolder, encodePath, isScript, volumeOf } from '../../deck/assets/paths';
import { decodeFile } from '../../deck/source/encoding';
import { diskAssets } from '../files/disk-assets';
import { toAssetPath, toDiskPath } from '../files/disk-paths';
import type { DeckLocation } from '../files/locate-deck';

/** A file that an address stands for. `path` is as in `deck/assets/paths.ts`. */
export type Found = Verdict & { path: string };

/** Maps the paths of a server's addresses to the files around a deck. */
export class DeckSite {
  /** The deck's own path on the site. It lies deep enough for its `../` to stay on the site. */
  readonly page: string;
  /** The folder that the site shows. */
  private readonly top: string;

  private constructor(
    readonly deckPath: string,
    private readonly source: AssetSource,
    private scanned: Buffer,
    private assets: Assets,
  ) {
    const { files, missing, withheld, access } = assets;
    const reached = [...files, ...missing, ...withheld.keys(), ...access.libraries.values()];
    const volume = `${volumeOf(deckPath)}/`;
    const paths = [deckPath, ...reached, ...(source.allowed ?? [])];
    this.top = commonFolder(paths.filter((path) => `${volumeOf(path)}/` === volume));
    this.page = deckPath.slice(this.top.length - 1);
  }

  static async open(location: DeckLocation): Promise<DeckSite> {
    const [deckPath, source] = [toAssetPath(location.path), diskAssets(location)];
    const bytes = await location.read();
    return new DeckSite(
      deckPath,
      source,
      bytes,
      await collectAssets(deckPath, decodeFile('.html', bytes), source),
    );
  }

  /** The files on disk that the deck names, whether or not they are there. */
  get files(): string[] {
    const { files, missing } = this.assets;
    return [...files, ...missing].filter((path) => !path.endsWith('/')).map((path) => toDiskPath(path));
  }

  /** Reads the references again, if the deck's bytes are new or one of its other files has changed. */
  async rescan(bytes: Buffer, haveAssetsChanged: boolean): Promise<void> {
    if (!haveAssetsChanged && bytes.equals(this.scanned)) return;
    this.assets = await collectAssets(this.deckPath, decodeFile('.html', bytes), this.source);
    this.scanned = bytes;
  }

  /** The address on the site of a file, if it has one. */
  addressOf(path: string): string | undefined {
    return path.startsWith(this.top) ? encodePath(path.slice(this.top.length)) : undefined;
  }

  /** The file at a decoded path on the site. */
  async find(sitePath: string): Promise<Found | undefined> {
    return isPlain(sitePath) ? this.judge([this.top + sitePath.slice(1)]) : undefined;
  }

  /** The file that the deck means by a decoded path from the root of its own site. A `../` too many ends there too. */
  async findRooted(sitePath: string): Promise<Found | undefined> {
    if (!isPlain(sitePath)) return undefined;
    const { roots } = this.assets;
    const address = encodePath(sitePath);
    await roots.learn([address]);
    return this.judge(roots.candidates(address));
  }

  /** The first of some files that may be sent, or else the first that is withheld. */
  private async judge(places: string[]): Promise<Found | undefined> {
    const { access, files } = this.assets;
    let withheld: Found | undefined;
    for (const path of places.map((place) => place.replace(/\/$/, '/index.html'))) {
      const verdict = await access.judge(path, files.has(path) || path === this.deckPath);
      if (verdict?.realPath && isScript(path)) await access.addLibraryOf(path);
      if (verdict?.realPath) return { ...verdict, path };
      withheld ??= verdict && { ...verdict, path };
    }
    return withheld;
  }
}

function isPlain(sitePath: string): boolean {
  return !/[\\\0]|\/\.\.?(\/|$)/.test(sitePath);
}
