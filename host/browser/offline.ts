import type { BrowserContext } from 'playwright-core';

const LOOPBACK_HOSTS = ['127.0.0.1', 'localhost', '[::1]'];

function leavesMachine(url: URL): boolean {
  return /^(http|ws)s?:$/.test(url.protocol) && !LOOPBACK_HOSTS.includes(url.hostname);
}

/** Makes every request of the context's pages fail unless it goes to loopback or to a local file. */
export async function blockOutsideRequests(context: BrowserContext): Promise<void> {
  await context.route(leavesMachine, (route) => route.abort('blockedbyclient'));
  await context.routeWebSocket(leavesMachine, (socket) => socket.close());
}
