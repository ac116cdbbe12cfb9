import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { dropInScriptOf } from '../../deck/assets/scripts';
import { InputError, messageOf } from '../../deck/input-error';
import { DEFAULT_TIMEOUT_MS, withDeadline } from '../deadline';
import { isOwnServer } from '../server/own-servers';
import type { BrowserProcess } from './devtools/browser-process';
import { Tab, type TabOptions } from './devtools/tab';
import { deadEndProxy, isOutside } from './offline';
import { startLoading } from './page-load';

export interface PageOptions extends Omit<TabOptions, 'proxy' | 'usesProfile'> {
  /** Keeps the page to this machine, or to its own origin where another server serves it. */
  offline?: boolean;
  /** The path of the caller's bundle, run once the deck has started. Our other bundles lie beside it. */
  script: string;
  /** How long each call to the page may take. */
  timeoutMs?: number;
  /** Runs on the blank page, before the deck is loaded into it. */
  beforeLoad?: (tab: Tab) => Promise<void>;
}

/** How long a page that shows its content is given for the rest of its loading, and then to start the deck. */
const LOAD_GRACE_MS = 20_000;
const START_GRACE_MS = 5000;

/** They match at least what `dropInScriptOf` does, in the usual letter cases. */
const DROP_IN_PATTERNS = ['*mpresario.*', '*MPRESARIO.*'];

/** A service worker would answer requests unseen. The window may be smaller than the page, which is not to know. */
const BEFORE_THE_DECK = `window.ImpresarioHeadless = true;
  if (window.ServiceWorkerContainer) ServiceWorkerContainer.prototype.register = async () => {};
  Object.assign(window, { outerWidth: screen.width, outerHeight: screen.height });`;

/** The path of the bundle `name`, given that of another. */
export function bundleBeside(script: string, name: string): string {
  return join(dirname(script), `impresario.${name}.js`);
}

/** A bundle as an expression. It is evaluated, not added as an element, so that the page's DOM stays as it is. */
export async function readBundle(path: string): Promise<string> {
  return `${await readFile(path, 'utf8')}\n;undefined`;
}

async function load(
  tab: Tab,
  url: string,
  { script, timeoutMs = DEFAULT_TIMEOUT_MS }: PageOptions,
): Promise<void> {
  const run = <Result>(expression: string, extraMs = 0): Promise<Result> =>
    withDeadline(tab.evaluate(expression, true), timeoutMs + extraMs, 'the page hangs: it did not answer');

  const { parsed, loaded } = startLoading(tab, url);
  const response = await withDeadline(
    parsed.catch((error: unknown) => {
      const cause = /net::\w+|Download is starting/.exec(messageOf(error))?.[0];
      throw cause ? new InputError(`the deck could not be loaded (${cause})`) : error;
    }),
    timeoutMs,
    'the page hangs or waits for the network (see --offline): it did not load',
  );
  if (response.status >= 300)
    throw new InputError(
      `the deck could not be loaded: ${isOwnServer(url) ? await response.text() : `its server answers with ${response.status}`}`,
    );
  await loaded(Math.min(timeoutMs, LOAD_GRACE_MS));
  await run(await readBundle(bundleBeside(script, 'start')));
  const reason = await run<string | undefined>(`ImpresarioStart(${START_GRACE_MS})`, START_GRACE_MS);
  if (reason) throw new InputError(reason);
  await run(await readBundle(script));
}

async function openTab(browser: BrowserProcess, url: string, options: PageOptions): Promise<Tab> {
  const { offline, script } = options;
  const origin = isOwnServer(url) || url.startsWith('file:') ? undefined : new URL(url).origin;
  const tab = await Tab.open(browser, {
    ...options,
    proxy: offline ? await deadEndProxy(origin) : undefined,
  });
  await Promise.all([
    tab.route(offline ? ['*'] : DROP_IN_PATTERNS, async ({ request }) => {
      const name = dropInScriptOf(request.url);
      if (name) return { type: 'text/javascript', body: await readFile(bundleBeside(script, name)) };
      return offline && isOutside(new URL(request.url), origin) ? 'block' : 'pass';
    }),
    tab.prepare((session) => session.send('Page.setBypassCSP', { enabled: true })),
    tab.addInitScript(BEFORE_THE_DECK),
    tab.session.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 }),
    options.beforeLoad?.(tab),
  ]);
  return tab;
}

/** Gives a way to ask what may have kept a deck from starting. */
function watchForClues({ session }: Tab): () => string | undefined {
  const libraries = new Map<string, string>();
  let clue: string | undefined;
  session.once('Runtime.exceptionThrown', ({ exceptionDetails: { exception, text } }) => {
    const [message] = String(exception?.description ?? exception?.value ?? text).split('\n');
    clue ??= message!.replace(/^\w*Error: /, '');
  });
  session.on('Network.requestWillBeSent', ({ requestId, request, type }) => {
    if (type === 'Script' && /impress[^/]*$/i.test(request.url)) libraries.set(requestId, request.url);
  });
  session.on('Network.loadingFailed', ({ requestId }) => {
    if (libraries.has(requestId)) clue = `${libraries.get(requestId)} did not load`;
  });
  return () => clue;
}

/**
 * Opens a deck in a tab of its own, with no editor and no playback, and waits until it has started. The page has
 * `window.ImpressJS`, and its own tags for our scripts get this release's. Close the tab when done.
 */
export async function openDeckPage(browser: BrowserProcess, url: string, options: PageOptions): Promise<Tab> {
  const limitMs = Math.max(options.timeoutMs ?? 0, DEFAULT_TIMEOUT_MS);
  const tab = await withDeadline(openTab(browser, url, options), limitMs, 'the browser did not open a page');
  const clue = watchForClues(tab);
  try {
    await load(tab, url, options);
    return tab;
  } catch (error) {
    void tab.close();
    throw error instanceof InputError && clue() ? new InputError(`${error.message} (${clue()})`) : error;
  }
}
