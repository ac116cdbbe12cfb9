import { decodeSource } from '../source/encoding';
import type { AssetSource, Use } from './collect';
import { gatherDeck, type LeftOut, type PackOptions } from './gather';
import { commonFolder, encodePath, relativePath } from './paths';
import { MAX_ZIP_MB, writeZip } from './write-zip';

export interface PackedDeck {
  bytes: Uint8Array<ArrayBuffer>;
  /** The deck's path inside the zip. */
  page: string;
  fileCount: number;
  leftOut: LeftOut;
}

/** Makes the addresses that start with `/` relative, since an unpacked zip has no site root. */
function withoutRoots(bytes: Uint8Array, uses: Use[]): Uint8Array {
  if (uses.length === 0) return bytes;
  const { text, codec } = decodeSource(bytes);
  const rewritten = uses.reduce((current, { address, role, start, path }) => {
    const written = address.replace(/[?#][^]*/, '').replace(/[$()*+.[\\\]^{|}]/g, '\\$&');
    const way = encodePath(relativePath(start, path));
    // A folder's address, such as `/`, is too common a string to be replaced anywhere but in a tag that links.
    const isFolder = role === 'base' || written.endsWith('/');
    const before = isFolder ? `\\s(?:href|HREF|src|SRC)\\s*=\\s*["']?` : `["'\`(=,]\\s*`;
    const pattern = new RegExp(`${written}(?<=${before}${written})(?=\\\\?["'\`)?#,>\\s])`, 'g');
    return current.replace(pattern, () => (way.startsWith('../') ? way : `./${way}`));
  }, text);
  return codec.encode(rewritten);
}

/** A zip of a deck, without the editor's tag, and the local files that it uses, in their folders. */
export async function packDeck(
  deckPath: string,
  deckBytes: Uint8Array,
  source: AssetSource,
  options: PackOptions = {},
): Promise<PackedDeck> {
  const gathered = await gatherDeck(deckPath, deckBytes, source, { ...options, limitMb: MAX_ZIP_MB });
  const { contents, assets, leftOut } = gathered;
  const rooted = assets.uses.filter(
    ({ address, role, path }) => /^\/(?!\/)/.test(address) && (role === 'base' || contents.has(path)),
  );
  const top = commonFolder([...contents.keys()]);
  const bytes = writeZip(
    [...contents].map(([path, content]) => [
      path.slice(top.length),
      withoutRoots(
        content,
        rooted.filter(({ from }) => from === path),
      ),
    ]),
  );
  return { bytes, page: deckPath.slice(top.length), fileCount: contents.size, leftOut };
}
