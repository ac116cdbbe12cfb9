import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';

const LOOPBACK_HOSTS = ['127.0.0.1', 'localhost', '[::1]'];

let deadEnd: Promise<string> | undefined;

/** The origin that a socket shares with the pages of its server. */
const pageOriginOf = (url: URL): string => url.origin.replace(/^ws/, 'http');

/** Whether an address is on the network, and not on loopback or, where one is given, at `origin` alone. */
export function isOutside(url: URL, origin?: string): boolean {
  return (
    /^(http|ws)s?:$/.test(url.protocol) &&
    (origin ? pageOriginOf(url) !== origin : !LOOPBACK_HOSTS.includes(url.hostname))
  );
}

async function startDeadEnd(): Promise<string> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** The origin of a server on loopback that answers nothing. */
export function deadEndOrigin(): Promise<string> {
  return (deadEnd ??= startDeadEnd());
}

/**
 * A tab's `proxy` that leads nowhere, for all that `isOutside`.
 * It stops what a route never sees: connections made in advance, and sockets.
 */
export async function deadEndProxy(origin?: string): Promise<{ server: string; bypass: string }> {
  const server = await deadEndOrigin();
  if (!origin) return { server, bypass: LOOPBACK_HOSTS.join() };
  const { protocol, hostname, port } = new URL(origin);
  const place = `//${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  return { server, bypass: `<-loopback>,${protocol}${place},${protocol.replace('http', 'ws')}${place}` };
}
