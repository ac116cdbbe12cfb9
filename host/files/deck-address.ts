import { InputError, messageOf } from '../../deck/input-error';
import { decodePath } from '../../deck/assets/paths';
import { checkDeckSize } from '../../deck/model/open';
import { DEFAULT_TIMEOUT_MS } from '../deadline';
import { codeOf } from './file-error';

/** A deck that another server serves. */
export interface DeckAddress {
  /** Where the page is, once redirects have been followed. */
  readonly url: string;
  /** A file name for it, such as `talk.html`. */
  readonly name: string;
  /** What to call it in messages. It holds no password, query or token. */
  readonly label: string;
  readonly archive?: undefined;
  /** The page's source, as it was served. */
  read(): Promise<Buffer>;
}

export interface AddressOptions {
  /** Refuses a redirect to another origin. */
  readonly offline?: boolean;
  readonly signal?: AbortSignal;
}

const MAX_REDIRECTS = 20;
const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing listens there; is its server running?',
  ENOTFOUND: 'no such host',
  EAI_AGAIN: 'its host could not be looked up',
  DEPTH_ZERO_SELF_SIGNED_CERT: 'its certificate is not trusted',
};

export function isWebAddress(argument: string): boolean {
  return /^https?:\/\//i.test(argument);
}

/** An address without what may be secret in it, the token of a running `impresario edit` included. */
export function addressLabel(address: string): string {
  if (!URL.canParse(address)) return address;
  const { origin, pathname } = new URL(address);
  return origin + decodePath(pathname.replace(/^\/[\da-f]{32}\//, '/…/'));
}

function request(url: URL, signal: AbortSignal): Promise<Response> {
  const bare = Object.assign(new URL(url), { username: '', password: '' });
  const login = Buffer.from(decodePath(`${url.username}:${url.password}`)).toString('base64');
  const headers = { Accept: 'text/html,*/*;q=0.8', ...(url.username && { Authorization: `Basic ${login}` }) };
  return fetch(bare, { headers, signal, redirect: 'manual' });
}

async function readPage(response: Response, label: string): Promise<Buffer> {
  if (!response.ok)
    throw new InputError(`${label} answers with ${response.status} ${response.statusText}`.trim());
  const type = response.headers.get('Content-Type')?.split(';')[0]?.trim();
  if (type && !/html/i.test(type)) throw new InputError(`${label} is not a web page but ${type}`);
  checkDeckSize(label, Number(response.headers.get('Content-Length')));
  const chunks: Uint8Array[] = [];
  let sizeBytes = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    checkDeckSize(label, (sizeBytes += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function follow(start: URL, offline: boolean, signal: AbortSignal): Promise<[URL, Buffer]> {
  const label = addressLabel(start.href);
  let url = start;
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    const response = await request(url, signal);
    const next = response.status >= 300 && response.status < 400 && response.headers.get('Location');
    if (!next) return [url, await readPage(response, label)];
    await response.body?.cancel();
    url = new URL(next, url);
    if (!isWebAddress(url.href)) throw new InputError(`${label} redirects to what is no web address`);
    if (offline && url.origin !== start.origin)
      throw new InputError(`${label} redirects to ${url.origin}, which --offline does not reach`);
  }
  throw new InputError(`${label} redirects in a circle`);
}

/** Fetches the page at an http(s) address. Throws an `InputError` that says why where there is none. */
export async function fetchDeck(address: string, options: AddressOptions = {}): Promise<DeckAddress> {
  if (!URL.canParse(address)) throw new InputError(`${address} is not a valid address`);
  const label = addressLabel(address);
  const done = new AbortController();
  const late = AbortSignal.timeout(DEFAULT_TIMEOUT_MS);
  const signal = AbortSignal.any([done.signal, late, ...(options.signal ? [options.signal] : [])]);
  try {
    const [url, bytes] = await follow(new URL(address), options.offline ?? false, signal);
    // impress.js would start on the slide that it names.
    url.hash = '';
    const last = decodePath(url.pathname).split(/[\\/]/).findLast(Boolean) ?? 'index';
    const name = /\.x?html?$/i.test(last) ? last : `${last}.html`;
    return { url: url.href, name, label, read: async () => bytes };
  } catch (error) {
    options.signal?.throwIfAborted();
    if (error instanceof InputError) throw error;
    if (late.aborted) throw new InputError(`${label} did not answer within ${DEFAULT_TIMEOUT_MS / 1000} s`);
    const cause = (error as Error).cause ?? error;
    throw new InputError(`cannot load ${label}: ${CAUSES[codeOf(cause) ?? ''] ?? messageOf(cause)}`);
  } finally {
    done.abort();
  }
}
