import { css, html } from 'lit';
import type { AssetSource } from '../../deck/assets/collect';
import { decodePath, encodePath } from '../../deck/assets/paths';
import { dropInScriptOf } from '../../deck/assets/scripts';
import { packDeck } from '../../deck/assets/zip';
import { InputError } from '../../deck/input-error';
import { saveBytes } from '../../deck/model/save';
import type { Editor } from '../core/editor';
import { editServer } from './edit-server';
import { bytesOf, download, pickFiles } from './pickers';

const STYLES = css`
  li {
    overflow-wrap: anywhere;
    user-select: text;
  }
  ul {
    margin: 0;
    padding-left: 16px;
  }
`;

/** The site that the page came from, below `root`. */
function servedAssets(root: string): AssetSource {
  const fetched = new Map<string, Uint8Array>();
  return {
    roots: ['/'],
    async has(path) {
      // `impresario edit` serves these empty.
      if (editServer && dropInScriptOf(path)) return false;
      const response = await fetch(root + encodePath(path.slice(1)), { cache: 'no-cache' }).catch(() => {
        throw new InputError(`No zip was made: the server did not answer for ${path}.`);
      });
      // Some servers answer every unknown address with their front page.
      const isStandIn = !/\.x?html?$/i.test(path) && response.headers.get('Content-Type')?.includes('html');
      if (response.ok && !isStandIn) fetched.set(path, await bytesOf(response));
      return fetched.has(path);
    },
    read: async (path) => fetched.get(path)!,
  };
}

/** On `file://` a page can read only what it is given. */
async function pickedAssets(editor: Editor, deckPath: string): Promise<AssetSource | undefined> {
  const { answer } = await editor.dialogs.ask({
    title: 'Export a zip',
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
  };
}

/** Downloads a zip of the deck as it is now, and lists what that does not hold. Gives its name if it did. */
export async function exportZip(editor: Editor): Promise<string | undefined> {
  const root = editServer?.root ?? '/';
  const deckPath = decodePath(location.pathname.slice(root.length - 1))
    .replace(/\/$/, '/index.html')
    .replace(/(?<!\.x?html?)$/i, '.html');
  const source = location.protocol === 'file:' ? await pickedAssets(editor, deckPath) : servedAssets(root);
  if (!source) return undefined;
  const readPlayer = editServer && (async () => bytesOf(await editServer!.call('impresario.play.js')));
  const { deck } = editor.deckStore;
  const { bytes, leftOut } = await packDeck(deckPath, saveBytes(deck), source, { readPlayer });
  const name = deck.name.replace(/(\.\w+)?$/, '.zip');
  download(name, bytes, 'application/zip');
  if (leftOut.length > 0) {
    const lists = leftOut.map(
      ({ heading, addresses }) =>
        html`<h3>${heading}</h3>
          <ul>
            ${addresses.map((address) => html`<li>${address}</li>`)}
          </ul>`,
    );
    const buttons = [{ label: 'Done', answer: true }];
    void editor.dialogs.ask({
      title: `What ${name} does not hold`,
      body: html`${lists}`,
      styles: STYLES,
      isWide: true,
      buttons,
    });
  }
  return name;
}
