import { realpath } from 'node:fs/promises';
import { relative } from 'node:path';
import { withEditorTag } from '../../deck/assets/scripts';
import { bundlePath } from '../../host/bundles';
import type { DeckLocation } from '../../host/files/locate-deck';
import { versionOf } from '../../host/server/live-deck';
import type { Route } from '../../host/server/route';
import { sendFile } from '../../host/server/send-file';
import { type DeckServer, ROUTES_FOLDER, SCRIPT_TYPE, serveDeck } from '../../host/server/serve-deck';

const FIRST_PORT = 20_000;
const PORT_COUNT = 10_000;

const modules = import.meta.glob<{ routes: Route[] }>(['./routes/*.ts', '!**/*.test.ts'], { eager: true });

const scriptRoutes = ['edit', 'play'].map((script): Route => ({
  method: 'GET',
  name: `impresario.${script}.js`,
  handle: ({ request, response }) => sendFile(request, response, bundlePath(script), SCRIPT_TYPE),
}));

/** Names a deck across runs, without giving its path away. */
async function identityOf({ archive, path }: DeckLocation): Promise<string> {
  const place = archive
    ? `${await realpath(archive.path)}/${relative(archive.folder, path)}`
    : await realpath(path);
  return versionOf(Buffer.from(place));
}

/**
 * Serves a deck with the editor's tag added, and the routes that the editor calls.
 * Unless told a port it tries the same one for a deck every time, since a browser keeps drafts by port.
 */
export async function serveEditor(location: DeckLocation, port?: number): Promise<DeckServer> {
  const identity = await identityOf(location);
  const usualPort = FIRST_PORT + (parseInt(identity.slice(0, 8), 16) % PORT_COUNT);
  return serveDeck(location, {
    ports: port === undefined ? [usualPort, usualPort + 1, 0] : [port],
    editing: {
      routes: [...scriptRoutes, ...Object.values(modules).flatMap((module) => module.routes)],
      page: (bytes, root, live) =>
        withEditorTag(bytes, {
          src: `${root}${ROUTES_FOLDER}impresario.edit.js`,
          'data-impresario-deck': identity,
          'data-version': versionOf(bytes),
          'data-asset-changes': String(live.assetChanges),
        }),
    },
  });
}
