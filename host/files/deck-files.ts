/** From an address in a deck to the file on disk. */
import { dirname, resolve } from 'node:path';
import { FileAccess } from '../../deck/assets/access';
import { folderOf, resolvePath } from '../../deck/assets/paths';
import { SiteRoots } from '../../deck/assets/site-roots';
import type { Deck } from '../../deck/model/deck';
import type { Markup } from '../../deck/source/markup';
import { diskAssets } from './disk-assets';
import { toAssetPath, toDiskPath } from './disk-paths';
import type { DeckLocation } from './locate-deck';

const HAS_HOST = /^([a-z][a-z\d+.-]*:|\/\/)/i;

/** The folder from which the relative addresses of the deck at `path` count. A `<base>` from the site's root is its own. */
export function baseFolderOf({ tags }: Markup, path: string): string {
  const href = tags
    .find(({ name, attributes }) => name === 'base' && attributes.href)
    ?.attributes.href!.trim();
  if (!href || HAS_HOST.test(href) || href.startsWith('/')) return dirname(path);
  return resolve(toDiskPath(folderOf(resolvePath(toAssetPath(path), href))));
}

/** The file that an address in a deck's source leads to, if there is one that the deck may load. */
export async function findDeckFile(
  location: DeckLocation,
  deck: Deck,
  address: string,
): Promise<string | undefined> {
  if (HAS_HOST.test(address)) return undefined;
  const disk = diskAssets(location);
  const readable = deck.codec.readable(address);
  const roots = new SiteRoots(disk);
  let paths = [resolvePath(`${toAssetPath(baseFolderOf(deck.markup, location.path))}/`, readable)];
  if (readable.startsWith('/')) {
    await roots.learn([readable]);
    paths = roots.candidates(readable);
  }
  const access = await FileAccess.open(toAssetPath(location.path), disk);
  for (const path of paths) {
    const realPath = (await access.judge(path, true))?.realPath;
    if (realPath) return toDiskPath(realPath);
  }
  return undefined;
}
