import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { decodePath, encodePath } from '../../deck/assets/paths';
import { dropInScriptOf } from '../../deck/assets/scripts';
import { decodeSource } from '../../deck/source/encoding';
import { InputError, messageOf } from '../../deck/input-error';
import { bundlePath } from '../bundles';
import { codeOf } from '../files/file-error';
import type { DeckLocation } from '../files/locate-deck';
import { DeckSite } from './deck-site';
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
  page(bytes: Buffer, root: string, live: LiveDeck): Uint8Array;
}

export interface ServeOptions {
  /** Tried in turn; 0 is any free port. */
  ports?: number[];
  editing?: Editing;
  /** Hears of what the deck asks for and is not given. */
  onWarning?: (sentence: string) => void;
}

/** Routes lie below a name that no served file can have. */
export const ROUTES_FOLDER = '.impresario/';
export const SCRIPT_TYPE = 'text/javascript; charset=utf-8';

/** Names the charset only where a browser would find it in a file on disk but not in one from a server. */
function pageType(bytes: Buffer): string {
  const { name } = decodeSource(bytes).codec;
  const isDeclared = /<meta\s[^>]*charset/i.test(bytes.toString('latin1', 0, 1024));
  return name.startsWith('utf-') && !isDeclared ? `text/html; charset=${name}` : 'text/html';
}

function sendText(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  response.writeHead(status, { 'Content-Type': type, 'X-Content-Type-Options': 'nosniff' }).end(body);
}

function sendFailure(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  // Let the sender finish, or it would see a broken connection instead of the reason.
  request.resume();
  if (response.headersSent) return void response.destroy();
  const status = error instanceof Refusal ? error.status : error instanceof InputError ? 422 : 500;
  sendText(response, status, 'text/plain; charset=utf-8', messageOf(error));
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
 * Serves a deck on loopback as it is, with its folder and the files outside it that it refers to.
 * Where it loads one of the drop-in scripts and that file is absent, ours stands in.
 */
export async function serveDeck(location: DeckLocation, options: ServeOptions = {}): Promise<DeckServer> {
  const { editing, ports = [0] } = options;
  const gate = new Gate();
  const root = `/${gate.token}/`;
  const site = await DeckSite.open(location);
  const live = new LiveDeck(location);
  const pageAddress = root + encodePath(site.page.slice(1));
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
    sendText(
      response,
      200,
      pageType(bytes),
      editing?.page(bytes, `http://${request.headers.host}${root}`, live) ?? bytes,
    );
  }

  async function sendAsset(request: IncomingMessage, response: ServerResponse, path: string): Promise<void> {
    const script = dropInScriptOf(path);
    // The editor that was added holds both scripts, so the deck's own copy has nothing left to do.
    if (script && editing) return sendText(response, 200, SCRIPT_TYPE, '');
    let file = await site.find(path);
    // A save since the page was sent may have added the reference.
    if (!file && editing) file = await readAfresh().then(() => site.find(path));
    if (file && editing) live.watch(file);
    if (file) sendFile(request, response, file);
    else if (script) sendFile(request, response, bundlePath(script), SCRIPT_TYPE);
    else if (path === '/favicon.ico') response.writeHead(204).end();
    else throw new Refusal(404, 'Not found.');
  }

  async function callRoute(request: IncomingMessage, response: ServerResponse, name: string): Promise<void> {
    const route = editing?.routes.find((each) => each.name === name && each.method === request.method);
    if (!route) throw new Refusal(404, 'Not found.');
    const caller = new AbortController();
    response.once('close', () => response.writableFinished || caller.abort());
    const query = new URL(request.url!, 'http://localhost').searchParams;
    const targetFor = (bytes: Buffer): DeckLocation => ({ ...location, read: async () => bytes });
    const result = await route.handle({
      request,
      response,
      query,
      location,
      live,
      signal: caller.signal,
      targetFor,
    });
    // `sendFile` has set a type but sends its headers later.
    if (response.headersSent || response.hasHeader('Content-Type')) return;
    sendText(response, 200, 'application/json', JSON.stringify(result ?? null));
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeader('Cache-Control', 'no-store');
    response.setHeader('Referrer-Policy', 'strict-origin-when-cross-origin');
    gate.checkSender(request);
    const inside = gate.inside(request.url!.split('?')[0]!);
    if (inside === undefined) return void response.writeHead(307, { Location: gate.detour(request) }).end();
    const path = decodePath(inside);
    if (path.startsWith(`/${ROUTES_FOLDER}`))
      return callRoute(request, response, path.slice(ROUTES_FOLDER.length + 1));
    if (request.method !== 'GET' && request.method !== 'HEAD')
      throw new Refusal(405, 'Files can only be read.');
    if (path === '/') return void response.writeHead(307, { Location: pageAddress }).end();
    return path === site.page ? sendPage(request, response) : sendAsset(request, response, path);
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
