/** Browsers that Playwright drives, for the tests, benchmarks and the manual's pictures. */
import { type Browser, type BrowserContext, chromium, type LaunchOptions } from 'playwright-core';
import { requireBrowser } from '../../host/browser/program/find-browser';
import { QUIET_FLAGS } from '../../host/browser/program/flags';
import { isOutside } from '../../host/browser/offline';

export async function browserLaunchOptions(): Promise<LaunchOptions> {
  return { executablePath: await requireBrowser(), headless: true, args: QUIET_FLAGS };
}

export async function launchBrowser(): Promise<Browser> {
  return chromium.launch(await browserLaunchOptions());
}

/** Makes every request of the context's pages fail unless it goes to loopback or a local file. */
export async function blockOutsideRequests(context: BrowserContext): Promise<void> {
  await context.route(
    (url) => isOutside(url),
    (route) => route.abort('blockedbyclient'),
  );
  await context.routeWebSocket(
    (url) => isOutside(url),
    (socket) => socket.close(),
  );
}
