/** Reads a deck's files for a zip or for one HTML file. */
import { InputError } from '../input-error';
import { toByteString } from '../source/charsets';
import { decodeSource } from '../source/encoding';
import { type Assets, type AssetSource, collectAssets } from './collect';
import { folderOf, isScript, relativePath } from './paths';
import { callsApi, dropInScriptOf, forPresenting } from './scripts';

export interface PackOptions {
  /** Gives `impresario.play.js` for a deck that needs it and lacks the file. */
  readPlayer?: () => Promise<Uint8Array>;
  /** The files that the running deck was seen to load. Without them, a library that loads its own parts is taken whole. */
  loaded?: readonly string[];
  /** The encoding of a deck that declares none and is not UTF-8. */
  encoding?: string;
}

/** What a zip or a single file does not hold, under headings that are fit to show. */
export type LeftOut = Array<{ heading: string; addresses: string[] }>;

export interface Gathered {
  /** The deck, without the editor's tag, and its files. */
  contents: Map<string, Uint8Array>;
  assets: Assets;
  leftOut: LeftOut;
}

const MAX_WHOLE_LIBRARY_FILES = 2000;
const FINDS_OWN_FOLDER =
  /\bcurrentScript\b|import\.meta\.url|(getElementsByTagName|querySelectorAll)\(\s*["'`]script\b|document\.scripts\b/;

/** The files beside the scripts that look up their own address, and the folders that are too large for that. */
async function wholeLibraries(
  deckPath: string,
  scripts: Array<[string, string]>,
  source: AssetSource,
): Promise<{ parts: string[]; tooLarge: string[] }> {
  const loaders = scripts.filter(([, code]) => FINDS_OWN_FOLDER.test(code));
  const folders = new Set(loaders.map(([path]) => folderOf(path)));
  const result = { parts: [] as string[], tooLarge: [] as string[] };
  for (const folder of folders) {
    if (deckPath.startsWith(folder)) continue;
    const parts = await source.list?.(folder, MAX_WHOLE_LIBRARY_FILES);
    if (parts) result.parts.push(...parts);
    else result.tooLarge.push(folder);
  }
  return result;
}

function leftOutOf(deckPath: string, assets: Assets, tooLarge: string[]): LeftOut {
  const named = (paths: Iterable<string>): string[] => [...paths].map((path) => relativePath(deckPath, path));
  return [
    { heading: 'Loaded from the network, so absent offline', addresses: [...assets.remote] },
    { heading: 'Links to the network', addresses: [...assets.links] },
    { heading: 'Linked to, and not taken along', addresses: named(assets.linked) },
    { heading: 'Not found', addresses: named(assets.missing) },
    { heading: 'Withheld', addresses: [...assets.withheld.values()] },
    {
      heading: 'Libraries that may load more of their files than were taken along',
      addresses: named(tooLarge),
    },
  ].filter(({ addresses }) => addresses.length > 0);
}

/** Throws an `InputError` as soon as the files come to more than `limitMb`. */
export async function gatherDeck(
  deckPath: string,
  deckBytes: Uint8Array,
  source: AssetSource,
  { readPlayer, loaded, encoding, limitMb }: PackOptions & { limitMb: number },
): Promise<Gathered> {
  const { text, codec } = decodeSource(deckBytes, () => encoding);
  const contents = new Map<string, Uint8Array>();
  let totalBytes = deckBytes.length;

  async function gather(needsApi: boolean, parts: readonly string[]): Promise<Assets> {
    const page = forPresenting(text, needsApi).text;
    const assets = await collectAssets(deckPath, codec.readable(page), source, parts);
    contents.set(deckPath, codec.encode(page));
    for (const path of assets.files) {
      if (contents.has(path)) continue;
      contents.set(path, await source.read(path));
      totalBytes += contents.get(path)!.length;
      if (totalBytes > limitMb * 2 ** 20) throw new InputError(`the deck's files exceed ${limitMb} MB`);
    }
    return assets;
  }

  const seen = loaded?.filter((path) => dropInScriptOf(path) !== 'edit');
  let assets = await gather(false, seen ?? []);
  const scripts = [...assets.files]
    .filter((path) => isScript(path) && !dropInScriptOf(path))
    .map((path): [string, string] => [path, toByteString(contents.get(path)!)]);
  const needsApi = scripts.some(([, code]) => callsApi(code));
  const { parts, tooLarge } = await wholeLibraries(deckPath, seen ? [] : scripts, source);
  if (needsApi || parts.length > 0) assets = await gather(needsApi, seen ?? parts);
  for (const path of assets.missing) {
    if (!readPlayer || dropInScriptOf(path) !== 'play') continue;
    contents.set(path, await readPlayer());
    assets.missing.delete(path);
  }
  return { contents, assets, leftOut: leftOutOf(deckPath, assets, tooLarge) };
}
