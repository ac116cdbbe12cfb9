import { type Assets, type AssetSource, collectAssets } from './collect';
import { commonFolder, encodePath, relativePath } from './paths';
import { callsApi, dropInScriptOf, forPresenting } from './scripts';
import { decodeSource } from '../source/encoding';
import { InputError } from '../input-error';
import { MAX_ZIP_MB, writeZip } from './write-zip';

export interface PackedDeck {
  bytes: Uint8Array<ArrayBuffer>;
  /** The deck's path inside the zip. */
  page: string;
  fileCount: number;
  /** What the zip does not hold, under headings that are fit to show. */
  leftOut: Array<{ heading: string; addresses: string[] }>;
}

/** Makes the addresses that start with `/` relative, since an unpacked zip has no site root. */
function withoutRoots(path: string, bytes: Uint8Array, assets: Assets): Uint8Array {
  const rooted = assets.rooted.filter(({ from }) => from === path);
  if (rooted.length === 0) return bytes;
  const { text, codec } = decodeSource(bytes);
  const rewritten = rooted.reduce((current, { address, path: target }) => {
    const written = address.replace(/[?#][^]*/, '').replace(/[$()*+.[\\\]^{|}]/g, '\\$&');
    const way = encodePath(relativePath(path, target));
    const pattern = new RegExp(`(?<=["'\`(=,]\\s*)${written}(?=["'\`)?#,>\\s])`, 'g');
    return current.replace(pattern, () => (way.startsWith('../') ? way : `./${way}`));
  }, text);
  return codec.encode(rewritten);
}

function leftOutOf(deckPath: string, { missing, remote, links }: Assets): PackedDeck['leftOut'] {
  return [
    { heading: 'Loaded from the network, so absent offline', addresses: [...remote] },
    { heading: 'Links to the network', addresses: [...links] },
    {
      heading: 'Not found, or not taken along',
      addresses: [...missing].map((path) => relativePath(deckPath, path)),
    },
  ].filter(({ addresses }) => addresses.length > 0);
}

/**
 * A zip of a deck, without the editor's tag, and the local files that it uses, in their folders.
 * `readPlayer` gives `impresario.play.js` for a deck that needs it and lacks the file.
 */
export async function packDeck(
  deckPath: string,
  deckBytes: Uint8Array,
  source: AssetSource,
  readPlayer?: () => Promise<Uint8Array>,
): Promise<PackedDeck> {
  const { text, codec } = decodeSource(deckBytes);
  const contents = new Map<string, Uint8Array>();
  let totalBytes = deckBytes.length;

  async function gather(needsApi: boolean): Promise<Assets> {
    const page = forPresenting(text, needsApi).text;
    const assets = await collectAssets(deckPath, codec.readable(page), source);
    contents.set(deckPath, codec.encode(page));
    for (const path of assets.files) {
      if (contents.has(path)) continue;
      const bytes = await source.read(path);
      totalBytes += bytes.length;
      if (totalBytes > MAX_ZIP_MB * 2 ** 20) throw new InputError(`the deck's files exceed ${MAX_ZIP_MB} MB`);
      contents.set(path, bytes);
    }
    return assets;
  }

  let assets = await gather(false);
  const scripts = [...assets.files].filter((path) => /\.m?js$/i.test(path) && !dropInScriptOf(path));
  if (scripts.some((path) => callsApi(new TextDecoder().decode(contents.get(path)))))
    assets = await gather(true);
  for (const path of assets.missing) {
    if (!readPlayer || dropInScriptOf(path) !== 'play') continue;
    contents.set(path, await readPlayer());
    assets.missing.delete(path);
  }

  const top = commonFolder([...contents.keys()]);
  const bytes = await writeZip(
    [...contents].map(([path, content]) => [path.slice(top.length), withoutRoots(path, content, assets)]),
  );
  const page = deckPath.slice(top.length);
  return { bytes, page, fileCount: contents.size, leftOut: leftOutOf(deckPath, assets) };
}
