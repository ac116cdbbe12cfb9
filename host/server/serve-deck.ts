import { once } from 'node:events';
import { readFile, stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { decodePath, encodePath } from '../../deck/assets/paths';
import { dropInScriptOf } from '../../deck/assets/scripts';
import { InputError } from '../../deck/input-error';
import { MAX_DECK_BYTES } from '../../deck/model/open';
import { browserEncoding } from '../../deck/source/encoding';
import { bundlePath } from '../bundles';
import { toDiskPath } from '../files/disk-paths';
import { codeOf } from '../files/file-error';
import type { DeckLocation } from '../files/locate-deck';
import { printable } from '../printable';
import { callRoute, ROUTES_FOLDER, SCRIPT_TYPE, sendFailure, sendText } from './answers';
import { DeckSite, type Found } from './deck-site';
import { Gate } from './gate';
import { LiveDeck } from './live-deck';
import { noteOwnServer } from './own-servers';
import { Refusal, type Route } from './route';
import { sendFile } from './send-file';

export interface DeckServer {
  /** The deck's address. Its path starts with the server's secret. */
  url: string;
  close(): Promise<void>;
}

/** What turns a server into the one behind `edit`. */
export interface Editing {
  routes: Route[];
  /** The page to send for the deck's bytes. `root` is the site's whole address, which no `<base>` can redirect. */
  page(bytes: Buffer, root: string, live: LiveDeck, query: URLSearchParams): Uint8Array;
}

export interface ServeOptions {
  /** Tried in turn; 0 is any free port. */
  ports?: number[];
  editing?: Editing;
  /** Hears, once for each load of the page, of the files that the deck asks for and may not have. */
  onWarning?: (sentence: string) => void;
  /** Hears of each file that is sent, by its path as in `deck/assets/paths.ts`. */
  onFile?: (path: string, isRooted: boolean) => void;
}

/** A page is read in the encoding that a browser would find for the file on disk. */
function pageType(bytes: Uint8Array): string {
  const encoding = browserEncoding(bytes);
  return encoding ? `text/html; charset=${encoding}` : 'text/html';
}

async function listen(server: Server, [port = 0, ...others]: number[]): Promise<void> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    if (others.length > 0) return listen(server, others);
    const cause = codeOf(error) === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${codeOf(error)})`;
    throw new InputError(`port ${port} ${cause}`);
  }
}

/**
 * Serves a deck on loopback as it is, with the files that `FileAccess` lets it have. One that it may not have is
 * answered with 403, and the reason in the header `X-Impresario-Withheld`.
 * Where it loads one of the drop-in scripts and that file is absent, ours stands in.
 */
export async function serveDeck(location: DeckLocation, options: ServeOptions = {}): Promise<DeckServer> {
  const { editing, ports = [0] } = options;
  const gate = new Gate();
  const root = `/${gate.token}/`;
  const site = await DeckSite.open(location);
  const live = new LiveDeck(location);
  const pageAddress = root + encodePath(site.page.slice(1));
  const targetFor = (bytes: Buffer): DeckLocation => ({ ...location, read: async () => bytes });
  let scannedAssetChanges = 0;

  /** The deck as it is on disk now, with what it refers to allowed and watched. */
  async function readAfresh(): Promise<Buffer | undefined> {
    const bytes = await live.read();
    const { assetChanges } = live;
    if (bytes) await site.rescan(bytes, assetChanges !== scannedAssetChanges);
    scannedAssetChanges = assetChanges;
    if (editing) for (const path of site.files) live.watch(path);
    return bytes;
  }

  async function sendPage(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const bytes = await readAfresh();
    if (!bytes) throw new Refusal(404, `${location.label} is gone.`);
    const { origin, searchParams } = new URL(request.url!, `http://${request.headers.host}`);
    const page = editing?.page(bytes, origin + root, live, searchParams) ?? bytes;
    if (editing) live.forgetWithheld();
    response.setHeader('Set-Cookie', gate.cookie(request));
    sendText(response, 200, pageType(bytes), page);
  }

  async function find(path: string, isRooted: boolean): Promise<Found | undefined> {
    const look = (): Promise<Found | undefined> => (isRooted ? site.findRooted(path) : site.find(path));
    const found = await look();
    // A save since the page was sent may have added the reference.
    return found?.withheld && editing ? readAfresh().then(look) : found;
  }

  function withhold(response: ServerResponse, reason: string): never {
    const sentence = printable(reason);
    if (live.noteWithheld(sentence)) options.onWarning?.(sentence);
    response.setHeader('X-Impresario-Withheld', encodeURIComponent(sentence));
    throw new Refusal(403, sentence);
  }

  async function sendAsset(
    request: IncomingMessage,
    response: ServerResponse,
    path: string,
    found: Found | undefined,
  ): Promise<void> {
    const script = dropInScriptOf(path);
    // The editor that was added holds both scripts, so the deck's own copy has nothing left to do.
    if (script && editing) return sendText(response, 200, SCRIPT_TYPE, '');
    if (found?.realPath) {
      const file = toDiskPath(found.realPath);
      if (editing) live.watch(file);
      options.onFile?.(found.path, !request.url!.startsWith(root));
      const isHtml = /\.html?$/i.test(file) && (await stat(file)).size <= MAX_DECK_BYTES;
      return sendFile(request, response, file, isHtml ? pageType(await readFile(file)) : undefined);
    }
    if (script) return sendFile(request, response, bundlePath(script), SCRIPT_TYPE);
    if (request.url === '/favicon.ico') return void response.writeHead(204).end();
    if (found?.withheld) withhold(response, found.withheld);
    throw new Refusal(404, 'Not found.');
  }

  /** Answers an address without the token, as for `<img src="/logo.png">`. */
  async function answerStray(
    request: IncomingMessage,
    response: ServerResponse,
    path: string,
  ): Promise<void> {
    const { hasCookie, knowsToken } = gate.checkStray(request);
    const found = await find(path, true);
    // Without the cookie, what this file asks for in turn could not show where it comes from.
    const needsToken = knowsToken && (!hasCookie || found?.path === site.deckPath);
    const address = needsToken && found?.realPath && site.addressOf(found.path);
    if (!address) return sendAsset(request, response, path, found);
    response.writeHead(307, { Location: root + address + request.url!.replace(/^[^?]*/, '') }).end();
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeader('Cache-Control', 'no-store');
    response.setHeader('Referrer-Policy', 'strict-origin-when-cross-origin');
    gate.checkSender(request);
    const address = request.url!.split('?')[0]!;
    const inside = gate.inside(address);
    const path = decodePath(inside ?? address);
    if (inside && path.startsWith(`/${ROUTES_FOLDER}`)) {
      const call = { request, response, location, live, targetFor };
      return callRoute(editing?.routes ?? [], path.slice(ROUTES_FOLDER.length + 1), call);
    }
    if (request.method !== 'GET' && request.method !== 'HEAD')
      throw new Refusal(405, 'Files can only be read.');
    if (!inside) return answerStray(request, response, path);
    if (path === '/') return void response.writeHead(307, { Location: pageAddress }).end();
    if (path === site.page) return sendPage(request, response);
    return sendAsset(request, response, path, await find(path, false));
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error: unknown) => sendFailure(request, response, error));
  });
  await listen(server, ports);
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${pageAddress}`;
  const forget = noteOwnServer(gate.token, url);
  return {
    url,
    async close() {
      forget();
      const closed = new Promise((done) => server.close(done));
      server.closeAllConnections();
      await Promise.all([closed, live.close()]);
    },
  };
}
