/** The files around a deck, as far as a page can reach them by itself. */
import type { AssetSource } from '../../deck/assets/collect';
import { decodePath, encodePath, isHidden, isPage, resolvePath } from '../../deck/assets/paths';
import { dropInScriptOf } from '../../deck/assets/scripts';
import { checksFileName } from '../../deck/checks/checks-file';
import { InputError } from '../../deck/input-error';
import { fetchOwn } from '../../stage/fetch-own';
import type { Editor } from '../core/editor';
import { recall } from './browser-store';
import { editServer } from './edit-server';
import { bytesOf, pickFiles } from './pickers';

export interface PageAssets {
  deckPath: string;
  source: AssetSource;
  /** The files that this page has loaded, where the browser tells. */
  loaded?: string[];
}

const CLIP_NAME_START = 'clip ';
const REMEDY = 'use impresario export with --allow';

/** The site that the page came from, below `root`. */
function servedAssets(root: string): AssetSource {
  const fetched = new Map<string, Uint8Array | undefined>();
  async function download(path: string): Promise<Uint8Array | undefined> {
    // `impresario edit` serves these empty.
    if (editServer && dropInScriptOf(path)) return undefined;
    const response = await fetchOwn(root + encodePath(path.slice(1)), { cache: 'no-cache' }).catch(() => {
      throw new InputError(`Nothing was exported: the server did not answer for ${path}.`);
    });
    // Some servers answer every unknown address with their front page.
    const type = response.headers.get('Content-Type') ?? '';
    const isStandIn = !isPage(path) && type.includes('html');
    if (response.ok && !isStandIn && !type.includes('event-stream')) return bytesOf(response);
    return void response.body?.cancel();
  }
  return {
    roots: ['/'],
    async has(path) {
      if (!fetched.has(path)) fetched.set(path, await download(path));
      return fetched.get(path) !== undefined;
    },
    read: async (path) => fetched.get(path)!,
  };
}

/** On `file://` a page can read only what it is given. */
async function pickedAssets(
  editor: Editor,
  deckPath: string,
  title: string,
): Promise<AssetSource | undefined> {
  const { answer } = await editor.dialogs.ask({
    title,
    body: 'A page opened from disk cannot read its own files. Choose a folder that holds the deck and all that it uses. Nothing leaves this machine.',
    buttons: [{ label: 'Choose the folder…', answer: true }],
  });
  const files = answer ? await pickFiles({ webkitdirectory: true }) : [];
  if (files.length === 0) return undefined;
  const deck = files.find((file) => deckPath.endsWith(`/${file.webkitRelativePath}`))?.webkitRelativePath;
  if (!deck) throw new InputError(`That folder does not hold this deck, which is ${deckPath}.`);
  const above = deckPath.slice(0, -deck.length);
  const byPath = new Map(files.map((file) => [above + file.webkitRelativePath, file]));
  return {
    roots: [`${above}${deck.split('/')[0]}/`],
    has: async (path) => byPath.has(path),
    read: (path) => bytesOf(byPath.get(path)!),
    async list(folder, limit) {
      const paths = [...byPath.keys()].filter((path) => path.startsWith(folder));
      return paths.length <= limit ? paths : undefined;
    },
  };
}

/** Adds the narration that is kept in the browser, for want of a server to store it. */
async function withKeptClips(source: AssetSource, deckPath: string): Promise<AssetSource> {
  const placeOf = (name: string): string =>
    resolvePath(deckPath, encodePath(name.slice(CLIP_NAME_START.length)));
  const clips = new Map(
    (await recall(CLIP_NAME_START)).map(({ name, value }) => [placeOf(name), value as Blob]),
  );
  return {
    ...source,
    remedy: () => REMEDY,
    has: async (path) => clips.has(path) || source.has(path),
    read: (path) => (clips.has(path) ? bytesOf(clips.get(path)!) : source.read(path)),
  };
}

function loadedBelow(root: string, deckPath: string): string[] {
  const start = location.origin + root;
  const addresses = performance.getEntriesByType('resource').map(({ name }) => name);
  const paths = addresses
    .filter((address) => address.startsWith(start))
    .map((address) => resolvePath('/', address.slice(start.length)));
  return paths.filter(
    (path) => !isHidden(path) && path !== checksFileName(deckPath) && path !== '/favicon.ico',
  );
}

/** Gives nothing if the person would not choose a folder. `title` is that of the dialog which asks for it. */
export async function pageAssets(editor: Editor, title: string): Promise<PageAssets | undefined> {
  const root = editServer?.root ?? '/';
  const deckPath = decodePath(location.pathname.slice(root.length - 1))
    .replace(/\/$/, '/index.html')
    .replace(/(?<!\.x?html?)$/i, '.html');
  const isOnDisk = location.protocol === 'file:';
  const loaded = isOnDisk ? undefined : loadedBelow(root, deckPath);
  const source = isOnDisk ? await pickedAssets(editor, deckPath, title) : servedAssets(root);
  return source && { deckPath, loaded, source: await withKeptClips(source, deckPath) };
}
