import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { dropInScriptOf } from '../../deck/assets/scripts';
import { InputError, messageOf } from '../../deck/input-error';
import type { Size } from '../../deck/placement/pose';
import { DEFAULT_TIMEOUT_MS, withDeadline } from '../deadline';
import { isOwnServer } from '../server/own-servers';
import { blockOutsideRequests, deadEndProxy } from './offline';

export interface PageOptions {
  size: Size;
  /** Device pixels for each CSS pixel. */
  scale?: number;
  /** Keeps the page to this machine, or to its own origin where another server serves it. */
  offline?: boolean;
  colorScheme?: 'light' | 'dark';
  /** The path of the caller's bundle, run once the deck has started. Our other bundles lie beside it. */
  script: string;
  /** How long each call to the page may take. */
  timeoutMs?: number;
  /** Runs on the blank page, before the deck is loaded into it. */
  beforeLoad?: (page: Page) => Promise<void>;
}

/** How long a page that shows its content is given for the rest of its loading, and then to start the deck. */
const LOAD_GRACE_MS = 20_000;
const START_GRACE_MS = 5000;

/** The path of the bundle `name`, given that of another. */
export function bundleBeside(script: string, name: string): string {
  return join(dirname(script), `impresario.${name}.js`);
}

async function load(
  page: Page,
  url: string,
  { script, timeoutMs = DEFAULT_TIMEOUT_MS }: PageOptions,
): Promise<void> {
  const answered = <Result>(call: Promise<Result>, extraMs = 0): Promise<Result> =>
    withDeadline(call, timeoutMs + extraMs, 'the page hangs: it did not answer');
  // Evaluated, not added as an element, so that the deck's DOM stays as it is.
  const run = async (path: string): Promise<unknown> =>
    answered(page.evaluate(`${await readFile(path, 'utf8')}\n;undefined`));

  const response = await withDeadline(
    page.goto(url, { waitUntil: 'domcontentloaded', timeout: 0 }).catch((error: unknown) => {
      const cause = /net::\w+|interrupted by another navigation|Download is starting/.exec(
        messageOf(error),
      )?.[0];
      throw cause ? new InputError(`the deck could not be loaded (${cause})`) : error;
    }),
    timeoutMs,
    'the page hangs or waits for the network (see --offline): it did not load',
  );
  if (response && !response.ok())
    throw new InputError(
      `the deck could not be loaded: ${isOwnServer(url) ? await response.text() : `its server answers with ${response.status()}`}`,
    );
  await page.waitForLoadState('load', { timeout: Math.min(timeoutMs, LOAD_GRACE_MS) }).catch(() => {});
  await run(bundleBeside(script, 'start'));
  const reason = await answered(page.evaluate(`ImpresarioStart(${START_GRACE_MS})`), START_GRACE_MS);
  if (reason) throw new InputError(String(reason));
  await run(script);
}

async function openBlankPage(browser: Browser, url: string, options: PageOptions): Promise<Page> {
  const origin = isOwnServer(url) || url.startsWith('file:') ? undefined : new URL(url).origin;
  const context = await browser.newContext({
    viewport: options.size,
    deviceScaleFactor: options.scale,
    colorScheme: options.colorScheme,
    bypassCSP: true,
    serviceWorkers: 'block',
    acceptDownloads: false,
    proxy: options.offline ? await deadEndProxy(origin) : undefined,
  });
  if (options.offline) await blockOutsideRequests(context, origin);
  await context.route(
    (address) => dropInScriptOf(address.href) !== undefined,
    (route) => route.fulfill({ path: bundleBeside(options.script, dropInScriptOf(route.request().url())!) }),
  );
  await context.addInitScript('window.ImpresarioHeadless = true');
  const page = await context.newPage();
  await options.beforeLoad?.(page);
  return page;
}

/**
 * Opens a deck in a context of its own, with no editor and no playback, and waits until it has started. The page has
 * `window.ImpressJS`, and its own tags for our scripts get this release's. Close `page.context()` when done.
 */
export async function openDeckPage(browser: Browser, url: string, options: PageOptions): Promise<Page> {
  const limitMs = Math.max(options.timeoutMs ?? 0, DEFAULT_TIMEOUT_MS);
  const page = await withDeadline(
    openBlankPage(browser, url, options),
    limitMs,
    'the browser did not open a page',
  );
  let clue: string | undefined;
  page.once('pageerror', (error) => (clue ??= error.message));
  page.on('requestfailed', (request) => {
    if (request.resourceType() === 'script' && /impress[^/]*$/i.test(request.url()))
      clue = `${request.url()} did not load`;
  });
  try {
    await load(page, url, options);
    return page;
  } catch (error) {
    page
      .context()
      .close()
      .catch(() => {});
    throw error instanceof InputError && clue ? new InputError(`${error.message} (${clue})`) : error;
  }
}
