import { statSync } from 'node:fs';
import { opendir, readFile, realpath, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, relative } from 'node:path';
import { parse as lexModule } from 'es-module-lexer/js';
import type { AssetSource } from '../../deck/assets/access';
import { foldersAbove } from '../../deck/assets/paths';
import { MAX_ZIP_MB } from '../../deck/assets/write-zip';
import { InputError } from '../../deck/input-error';
import { toAssetPath, toDiskPath } from './disk-paths';
import { fileError } from './file-error';
import type { DeckLocation } from './locate-deck';

const PERSONAL_FOLDERS = ['Desktop', 'Documents', 'Downloads'];

const asFolder = (path: string): string => path.replace(/\/?$/, '/');

function allowedPath(diskPath: string): string {
  const isFolder = statSync(diskPath, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? asFolder(toAssetPath(diskPath)) : toAssetPath(diskPath);
}

/** A path as it can be typed in a shell, from the folder that the command runs in. */
function asArgument(diskPath: string): string {
  const way = relative(process.cwd(), diskPath);
  const path = way.length < diskPath.length ? way : diskPath;
  if (/^[\p{L}\d_./\\:@+-]+$/u.test(path)) return path;
  return process.platform === 'win32' ? `"${path}"` : `'${path.replaceAll("'", "'\\''")}'`;
}

async function listFiles(folder: string, limit: number): Promise<string[] | undefined> {
  const files: string[] = [];
  const folders = [folder];
  for (const current of folders) {
    for await (const entry of await opendir(toDiskPath(current)).catch(() => [])) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (entry.isDirectory()) folders.push(`${current}${entry.name}/`);
      else if (files.push(current + entry.name) > limit) return undefined;
    }
  }
  return files;
}

/**
 * The disk around a deck. Any folder from the deck's own upwards may be the root of its site.
 * For a deck from a zip there is nothing outside the zip.
 */
export function diskAssets({ path: deckPath, archive, allowed = [] }: DeckLocation): AssetSource {
  const top = archive ? asFolder(toAssetPath(archive.folder)) : '';
  const placeOf = (path: string): string => archive?.placeOf(toDiskPath(path)) ?? toDiskPath(path);
  return {
    roots: foldersAbove(toAssetPath(deckPath)).filter((folder) => folder.startsWith(top)),
    allowed: allowed.map(allowedPath),
    personal: PERSONAL_FOLDERS.map((name) => asFolder(toAssetPath(join(homedir(), name)))),
    list: listFiles,
    lexModule,
    remedy: (real) =>
      archive
        ? 'unpack the zip and name the file with --allow'
        : `add --allow ${asArgument(toDiskPath(real))}`,
    has: async (path) =>
      path.startsWith(top) &&
      stat(placeOf(path)).then(
        (stats) => stats.isFile(),
        () => false,
      ),
    async realPath(path) {
      const real = toAssetPath(await realpath(placeOf(path)).catch(() => placeOf(path)));
      return path.endsWith('/') ? asFolder(real) : real;
    },
    async read(assetPath) {
      const path = placeOf(assetPath);
      try {
        if ((await stat(path)).size <= MAX_ZIP_MB * 2 ** 20) return await readFile(path);
      } catch (error) {
        throw fileError('read', path, error);
      }
      throw new InputError(`${path} is larger than ${MAX_ZIP_MB} MB`);
    },
  };
}
