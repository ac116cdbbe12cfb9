import { win32 } from 'node:path';
import { expect, test } from 'vitest';
import { collectAssets } from '../../deck/assets/collect';
import { foldersAbove, resolvePath } from '../../deck/assets/paths';
import { toAssetPath, toDiskPath } from './disk-paths';

const VOLUMES = ['C:\\', '\\\\server\\share\\', '\\\\wsl.localhost\\Ubuntu\\', '\\\\wsl$\\Debian\\'];

test.each(VOLUMES)('an address leads where Windows would go on %s, and never off it', (volume) => {
  const deck = `${volume}talks\\one\\talk.html`;
  for (const address of [
    'a.png',
    '../js/a.js',
    '../../a.js',
    '../../../../../other/share/a.js',
    'img\\a.png',
  ]) {
    const path = toDiskPath(resolvePath(toAssetPath(deck, win32), address), win32);
    expect(path).toBe(win32.resolve(win32.dirname(deck), address));
  }
  const roots = foldersAbove(toAssetPath(deck, win32)).map((folder) => toDiskPath(folder, win32));
  expect(roots).toEqual([`${volume}talks\\one\\`, `${volume}talks\\`, volume]);
});

test.each(VOLUMES)("a deck's files are found on %s", async (volume) => {
  const files = ['talks\\js\\impress.js', 'talks\\one\\a.css', 'logo.png'].map((name) => volume + name);
  const deckPath = toAssetPath(`${volume}talks\\one\\talk.html`, win32);
  const html = '<script src="../js/impress.js"></script><link rel=stylesheet href=a.css>';
  const assets = await collectAssets(deckPath, html, {
    roots: foldersAbove(deckPath),
    has: async (path) => files.includes(toDiskPath(path, win32)),
    read: async (path) => Buffer.from(path.endsWith('.css') ? 'a { background: url(/logo.png) }' : ''),
  });
  expect([...assets.files].map((path) => toDiskPath(path, win32))).toEqual(files);
});

test.each([
  ['\\\\?\\c:\\talks\\a.html', '/C:/talks/a.html'],
  ['\\\\?\\UNC\\server\\share\\a.html', '//server/share/a.html'],
])('the long form %s is the same path', (long, path) => expect(toAssetPath(long, win32)).toBe(path));
