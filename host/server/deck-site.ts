import { type Assets, collectAssets } from '../../deck/assets/collect';
import { commonFolder, encodePath, folderOf, relativePath, resolvePath } from '../../deck/assets/paths';
import { decodeSource } from '../../deck/source/encoding';
import { admitFile, diskAssets, toAssetPath, toDiskPath } from '../files/disk-assets';
import type { DeckLocation } from '../files/locate-deck';

async function assetsOf(location: DeckLocation, bytes: Uint8Array): Promise<Assets> {
  const { text, codec } = decodeSource(bytes);
  return collectAssets(toAssetPath(location.path), codec.readable(text), diskAssets(location));
}

/** Maps the paths of a server's addresses to a deck's folder, and to the files outside it that the deck refers to. */
export class DeckSite {
  /** The deck's own path on the site. It lies deep enough for its `../` to stay on the site. */
  readonly page: string;
  private referred = new Map<string, string>();
  private expected: string[] = [];

  private constructor(
    private readonly location: DeckLocation,
    private scanned: Buffer,
    assets: Assets,
  ) {
    const deckPath = toAssetPath(location.path);
    this.page = deckPath.slice(commonFolder([deckPath, ...assets.files, ...assets.missing]).length - 1);
    this.allow(assets);
  }

  static async open(location: DeckLocation): Promise<DeckSite> {
    const bytes = await location.read();
    return new DeckSite(location, bytes, await assetsOf(location, bytes));
  }

  /** The files on disk that the deck names, whether or not they are there. */
  get files(): string[] {
    return this.expected;
  }

  /** Reads the references again, if the deck's bytes are new or one of its other files has changed. */
  async rescan(bytes: Buffer, haveAssetsChanged: boolean): Promise<void> {
    if (!haveAssetsChanged && bytes.equals(this.scanned)) return;
    this.allow(await assetsOf(this.location, bytes));
    this.scanned = bytes;
  }

  /** The real path of the file to send for a decoded path on the site, if there is one that may be sent. */
  async find(sitePath: string): Promise<string | undefined> {
    const referred = this.referred.get(sitePath);
    if (referred) return admitFile(this.location, referred, true);
    if (/[\\\0]|\/\.\.?(\/|$)/.test(sitePath)) return undefined;
    const folder = folderOf(this.page);
    // A script may build an address from the site's root, which for it is the deck's folder.
    const way = sitePath.slice(sitePath.startsWith(folder) ? folder.length : 1);
    const path =
      folderOf(toAssetPath(this.location.path)) + way + (sitePath.endsWith('/') ? 'index.html' : '');
    return admitFile(this.location, toDiskPath(path), false);
  }

  private allow(assets: Assets): void {
    const deckPath = toAssetPath(this.location.path);
    const sitePathOf = (path: string): string =>
      resolvePath(this.page, encodePath(relativePath(deckPath, path)));
    this.referred = new Map([
      ...assets.rooted.map(({ address, path }) => [resolvePath('/', address), toDiskPath(path)] as const),
      ...[...assets.files].map((path) => [sitePathOf(path), toDiskPath(path)] as const),
    ]);
    this.expected = [...assets.files, ...assets.missing]
      .filter((path) => !path.endsWith('/'))
      .map(toDiskPath);
  }
}
