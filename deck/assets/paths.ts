// Paths here are absolute, decoded and divided by `/`, like the path of an address, on every system.

/** The folder of a file, with its closing slash. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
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

/** Where an address without a scheme leads from the file `from`. It never climbs above `/`. */
export function resolvePath(from: string, address: string): string {
  const path = decodePath(address.replace(/[?#][^]*/, '')).replaceAll('\\', '/');
  if (!path) return from;
  const segments: string[] = [];
  for (const segment of (path.startsWith('/') ? path : folderOf(from) + path).split('/')) {
    if (segment === '..') segments.pop();
    else if (segment && segment !== '.') segments.push(segment);
  }
  return `/${segments.join('/')}${segments.length > 0 && /(^|\/)\.{0,2}$/.test(path) ? '/' : ''}`;
}

/** Whether a relative path names a dotfile, or leads through a folder that is one. */
export function isHidden(path: string): boolean {
  return path.split(/[\\/]/).some((segment) => segment.startsWith('.') && segment !== '..');
}
