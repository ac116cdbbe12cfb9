import { readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { type AssetSource, isWebFile } from '../../deck/assets/collect';
import { folderOf, isHidden } from '../../deck/assets/paths';
import { MAX_ZIP_MB } from '../../deck/assets/write-zip';
import { InputError } from '../../deck/input-error';
import { fileError } from './file-error';
import type { DeckLocation } from './locate-deck';

/** A path on disk as `deck/assets/collect.ts` writes it: `C:\talks\a.html` is `/C:/talks/a.html`. */
export function toAssetPath(diskPath: string): string {
  return sep === '/' ? diskPath : `/${diskPath.replaceAll(sep, '/')}`;
}

export function toDiskPath(assetPath: string): string {
  return sep === '/' ? assetPath : resolve(assetPath.slice(1));
}

/** The way down from `folder` to `path`, if it lies inside. */
function wayInside(folder: string, path: string): string | undefined {
  const way = relative(folder, path);
  return way.split(sep)[0] === '..' || isAbsolute(way) ? undefined : way;
}

/**
 * The real path of a regular file that may be given out with the deck. That is any file in its folder but a dotfile,
 * and, if the deck refers to it, a script, style, picture, font or media file elsewhere. Symbolic links count as
 * what they point to, and a deck from a zip reaches nothing outside the zip.
 */
export async function admitFile(
  location: DeckLocation,
  path: string,
  isReferredTo: boolean,
): Promise<string | undefined> {
  try {
    const folder = dirname(location.path);
    const real = await realpath(path);
    if (isHidden(relative(folder, path)) || !(await stat(real)).isFile()) return undefined;
    if (location.archive && wayInside(location.archive.folder, real) === undefined) return undefined;
    const way = wayInside(await realpath(folder), real);
    if (way !== undefined && !isHidden(way)) return real;
    return isReferredTo && isWebFile(real) && !isHidden(basename(real)) ? real : undefined;
  } catch {
    return undefined;
  }
}

/** The disk around a deck. Any folder from the deck's own upwards may be the root of its site. */
export function diskAssets(location: DeckLocation): AssetSource {
  const roots = [folderOf(toAssetPath(location.path))];
  while (roots.at(-1) !== '/') roots.push(folderOf(roots.at(-1)!.slice(0, -1)));
  return {
    roots,
    has: async (path) => (await admitFile(location, toDiskPath(path), true)) !== undefined,
    async read(assetPath) {
      const path = toDiskPath(assetPath);
      try {
        if ((await stat(path)).size <= MAX_ZIP_MB * 2 ** 20) return await readFile(path);
      } catch (error) {
        throw fileError('read', path, error);
      }
      throw new InputError(`${path} is larger than ${MAX_ZIP_MB} MB`);
    },
  };
}
