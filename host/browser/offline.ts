import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import type { BrowserContext } from 'playwright-core';

const LOOPBACK_HOSTS = ['127.0.0.1', 'localhost', '[::1]'];

let deadEnd: Promise<string> | undefined;

/** The origin that a socket shares with the pages of its server. */
const pageOriginOf = (url: URL): string => url.origin.replace(/^ws/, 'http');

/** Makes every request of the context's pages fail unless it goes to loopback or a local file, or to `origin` alone. */
export async function blockOutsideRequests(context: BrowserContext, origin?: string): Promise<void> {
  const isOutside = (url: URL): boolean =>
    /^(http|ws)s?:$/.test(url.protocol) &&
    (origin ? pageOriginOf(url) !== origin : !LOOPBACK_HOSTS.includes(url.hostname));
  await context.route(isOutside, (route) => route.abort('blockedbyclient'));
  await context.routeWebSocket(isOutside, (socket) => socket.close());
}

async function startDeadEnd(): Promise<string> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/**
 * A context's `proxy` that leads nowhere, for all but what `blockOutsideRequests` lets through.
 * It stops what a route never sees: redirects, connections made in advance, and the sockets of workers.
 */
export async function deadEndProxy(origin?: string): Promise<{ server: string; bypass: string }> {
  const server = await (deadEnd ??= startDeadEnd());
  if (!origin) return { server, bypass: LOOPBACK_HOSTS.join() };
  const { protocol, hostname, port } = new URL(origin);
  const place = `//${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  return { server, bypass: `<-loopback>,${protocol}${place},${protocol.replace('http', 'ws')}${place}` };
}
