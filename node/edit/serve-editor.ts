import { LISTEN_QUERY, withFaultListener } from '../../deck/assets/fault-listener';
import { withEditorTag } from '../../deck/assets/scripts';
import { decodeSource } from '../../deck/source/encoding';
import type { DeckLocation } from '../../host/files/locate-deck';
import { ROUTES_FOLDER } from '../../host/server/answers';
import { newSecret } from '../../host/server/gate';
import { type DeckServer, serveDeck } from '../../host/server/serve-deck';
import { EDITOR_ROUTES, editorAttributes, identityOf } from './editor-tag';

const FIRST_PORT = 20_000;
const PORT_COUNT = 10_000;

/**
 * Serves a deck with the editor's tag added, and the routes that the editor calls.
 * Unless told a port it tries the same one for a deck every time, since a browser keeps drafts by port.
 */
export async function serveEditor(
  location: DeckLocation,
  port?: number,
  onWarning?: (sentence: string) => void,
): Promise<DeckServer> {
  const identity = await identityOf(location);
  const usualPort = FIRST_PORT + (parseInt(identity.slice(0, 8), 16) % PORT_COUNT);
  return serveDeck(location, {
    ports: port === undefined ? [usualPort, usualPort + 1, 0] : [port],
    onWarning,
    editing: {
      routes: EDITOR_ROUTES,
      page(bytes, root, live, query) {
        const folder = root + ROUTES_FOLDER;
        const attributes = editorAttributes(folder, identity, bytes, live);
        const { text, codec } = decodeSource(bytes);
        const page = query.has(LISTEN_QUERY) ? withFaultListener(text) : text;
        return codec.encode(withEditorTag(page, attributes, { folder, nonce: newSecret() }));
      },
    },
  });
}
