/** Between the system's paths and those of `deck/assets/paths.ts`. `system` is `path.win32` or `path.posix`. */
import nodePath, { type PlatformPath } from 'node:path';

/** `C:\talks\a.html` is `/C:/talks/a.html`, and `\\server\share\a.html` is `//server/share/a.html`. */
export function toAssetPath(diskPath: string, system: PlatformPath = nodePath): string {
  if (system.sep === '/') return diskPath;
  const path = diskPath
    .replaceAll('\\', '/')
    .replace(/^\/\/[?.]\/UNC\//i, '//')
    .replace(/^\/\/[?.]\/(?=[a-z]:)/i, '');
  return path.replace(/^[a-z]:/i, (drive) => `/${drive.toUpperCase()}`);
}

export function toDiskPath(assetPath: string, system: PlatformPath = nodePath): string {
  return system.sep === '/' ? assetPath : system.normalize(assetPath.replace(/^\/(?=[A-Z]:)/, ''));
}
