// Paths here are absolute, decoded and divided by `/`, like the path of an address, on every system.
// On Windows they start with a drive, `/C:/talks/`, or with a network share, `//server/share/talks/`.

const VOLUME = /^(\/\/[^/]+\/[^/]+|\/[A-Z]:)(?=\/|$)/;

/** The drive or share that a path starts with, above which nothing climbs. Empty for other paths. */
export function volumeOf(path: string): string {
  return VOLUME.exec(path)?.[0] ?? '';
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export const isPage = (path: string): boolean => /\.x?html?$/i.test(path);
export const isScript = (path: string): boolean => /\.[cm]?js$/i.test(path);

/** The folder of a file, with its closing slash. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** The folder of a file, and each one above it up to the top of its volume. */
export function foldersAbove(path: string): string[] {
  const folders = [folderOf(path)];
  while (folders.at(-1)!.length > volumeOf(path).length + 1)
    folders.push(folderOf(folders.at(-1)!.slice(0, -1)));
  return folders;
}

/** The deepest folder that holds all of the paths. */
export function commonFolder(paths: string[]): string {
  let folder = folderOf(paths[0]!);
  for (const path of paths) while (!path.startsWith(folder)) folder = folderOf(folder.slice(0, -1));
  return folder;
}

/** The way from the file `from` to the file `to`, such as `../js/impress.js`. */
export function relativePath(from: string, to: string): string {
  const shared = commonFolder([from, to]);
  return '../'.repeat(from.slice(shared.length).split('/').length - 1) + to.slice(shared.length);
}

/** A path as it is written in an address, safe in an attribute and in CSS's `url()`. */
export function encodePath(path: string): string {
  return encodeURI(path).replace(
    /[#?&:'(),]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** The reverse of `encodePath`. A stray `%` stays as it is, as in a browser. */
export function decodePath(address: string): string {
  return address.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** Where an address without a scheme leads from the file `from`. It never leaves that file's volume. */
export function resolvePath(from: string, address: string): string {
  const path = decodePath(address.replace(/[?#][^]*/, '')).replaceAll('\\', '/');
  if (!path) return from;
  const volume = volumeOf(from);
  const segments: string[] = [];
  for (const segment of (path.startsWith('/') ? path : folderOf(from).slice(volume.length) + path).split(
    '/',
  )) {
    if (segment === '..') segments.pop();
    else if (segment && segment !== '.') segments.push(segment);
  }
  return `${volume}/${segments.join('/')}${segments.length > 0 && /(^|\/)\.{0,2}$/.test(path) ? '/' : ''}`;
}

/** Whether a relative path names a dotfile, or leads through a folder that is one. */
export function isHidden(path: string): boolean {
  return path.split(/[\\/]/).some((segment) => segment.startsWith('.') && segment !== '..');
}
