import type { LeftOut } from '../../deck/assets/gather';
import { nameOf } from '../../deck/assets/paths';
import { packSingleFile } from '../../deck/assets/single-file/pack';
import { packDeck } from '../../deck/assets/zip';
import { InputError } from '../../deck/input-error';
import { saveBytes } from '../../deck/model/save';
import type { Editor } from '../core/editor';
import { editServer } from './edit-server';
import { installEmbeddedFiles } from './embedded-files';
import { pageAssets } from './page-assets';
import { bytesOf } from './pickers';

interface Watching {
  signal?: AbortSignal;
  /** Hears of each file that is read. How many there will be is not known. */
  onProgress?(message: string): void;
}

/** The deck as it is now, as a zip or as one HTML file, made by the page alone. Nothing if the person calls it off. */
export async function packInPage(
  editor: Editor,
  kind: 'zip' | 'html',
  { signal, onProgress }: Watching = {},
): Promise<{ name: string; bytes: Uint8Array<ArrayBuffer>; leftOut: LeftOut } | undefined> {
  if (editServer?.reloadsModule)
    throw new InputError(
      'Vite makes the files of this deck: run vite build, then impresario export on what it built.',
    );
  const assets = await pageAssets(editor, kind === 'zip' ? 'Export a zip' : 'Export one HTML file');
  if (!assets) return undefined;
  const { deckPath, source, loaded } = assets;
  const has = (path: string): Promise<boolean> => (signal?.throwIfAborted(), source.has(path));
  const read = (path: string): Promise<Uint8Array> => {
    signal?.throwIfAborted();
    onProgress?.(nameOf(path));
    return source.read(path);
  };
  const readPlayer = editServer && (async () => bytesOf(await editServer!.call('impresario.play.js')));
  const { deck } = editor.deckStore;
  const options = {
    readPlayer,
    loaded,
    encoding: document.characterSet,
    runtime: String(installEmbeddedFiles),
  };
  const pack = kind === 'zip' ? packDeck : packSingleFile;
  const { bytes, leftOut } = await pack(deckPath, saveBytes(deck), { ...source, has, read }, options);
  // The download must not take the deck's own name, and so perhaps its place.
  return {
    name: deck.name.replace(/(\.\w+)?$/, kind === 'zip' ? '.zip' : '-standalone.html'),
    bytes,
    leftOut,
  };
}
