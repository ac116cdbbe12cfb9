/** What `impresario edit` and the Vite plugin both give a page: the editor's tag, and the routes that it calls. */
import { realpath } from 'node:fs/promises';
import { relative } from 'node:path';
import { bundlePath } from '../../host/bundles';
import type { DeckLocation } from '../../host/files/locate-deck';
import { SCRIPT_TYPE } from '../../host/server/answers';
import { type LiveDeck, versionOf } from '../../host/server/live-deck';
import type { Route } from '../../host/server/route';
import { sendFile } from '../../host/server/send-file';

const modules = import.meta.glob<{ routes: Route[] }>(['./routes/*.ts', '!**/*.test.ts'], { eager: true });

const scriptRoutes = ['edit', 'play'].map((script): Route => ({
  method: 'GET',
  name: `impresario.${script}.js`,
  handle: ({ request, response }) => sendFile(request, response, bundlePath(script), SCRIPT_TYPE),
}));

export const EDITOR_ROUTES = [...scriptRoutes, ...Object.values(modules).flatMap((module) => module.routes)];

/** Names a deck across runs, without giving its path away. */
export async function identityOf({ archive, path }: DeckLocation): Promise<string> {
  const place = archive
    ? `${await realpath(archive.path)}/${relative(archive.folder, path)}`
    : await realpath(path);
  return versionOf(Buffer.from(place));
}

/** The attributes of the editor's tag in a page that is made from `bytes`. `folder` is the address of the routes. */
export function editorAttributes(
  folder: string,
  identity: string,
  bytes: Uint8Array,
  live: LiveDeck,
): { src: string } & Record<string, string> {
  return {
    src: `${folder}impresario.edit.js`,
    'data-impresario-deck': identity,
    'data-version': versionOf(bytes),
    'data-asset-changes': String(live.assetChanges),
  };
}
