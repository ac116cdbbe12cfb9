import type { Protocol } from 'devtools-protocol';
import type { Size } from '../../../deck/placement/pose';
import { messageOf } from '../../../deck/input-error';
import type { BrowserProcess } from './browser-process';
import type { Session } from './connection';

export interface TabOptions {
  size: Size;
  /** Device pixels for each CSS pixel. */
  scale?: number;
  colorScheme?: 'light' | 'dark';
  /** The size of the window around the page, which by default has room for all of it. */
  window?: Size;
  proxy?: { server: string; bypass: string };
  /** Keeps what the page stores in the browser's profile, and not in a context of its own in memory. */
  usesProfile?: boolean;
}

/** What becomes of a request: it is answered here, fails, or goes its way. */
export type Verdict = { type: string; body: Uint8Array } | 'block' | 'pass';

/** Readies a page before anything loads in it. */
type SetUp = (session: Session) => Promise<unknown>;

/** Smaller than its own bars, so that nothing of the page is drawn into it. */
export const CLOSED_WINDOW: Size = { width: 100, height: 50 };

/** More than a window's own bars take. */
const BARS_PX = 200;

/** Runs in the page. The arguments travel in an object, since old libraries change how arrays become JSON. */
function offerFunction(name: string): void {
  const scope = globalThis as unknown as Record<string, unknown>;
  const post = scope[`${name}Binding`] as (text: string) => void;
  const { stringify } = JSON;
  const waiting = new Map<number, (failure: string | null, result: unknown) => void>();
  let lastId = 0;
  const call = (...args: unknown[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, (failure, result) => (failure ? reject(new Error(failure)) : resolve(result)));
      post(stringify({ id: lastId, args: { ...args } }));
    });
  const answer = (id: number, failure: string | null, result: unknown): void => {
    waiting.get(id)?.(failure, result);
    waiting.delete(id);
  };
  scope[name] = Object.assign(call, { answer });
}

/** A call of a function as an expression. A compiler that keeps names, such as esbuild, puts calls of `__name` into it. */
export function callText(script: (...args: never[]) => unknown, args: unknown[]): string {
  return `((__name) => (${script}))((named) => named)(...${JSON.stringify(args)})`;
}

/** The tabs of each browser by their context, so that a window which a page opens is readied as the page was. */
const tabsOf = new WeakMap<BrowserProcess, Map<string | undefined, Tab>>();

/** One page in a window of its own. Its dialogs are dismissed. */
export class Tab {
  private readonly setUps: SetUp[] = [];
  private readonly closeListeners: (() => unknown)[] = [];

  private constructor(
    readonly browser: BrowserProcess,
    readonly session: Session,
    private readonly options: TabOptions,
    private readonly ids: { targetId: string; browserContextId?: string },
  ) {}

  static async open(browser: BrowserProcess, options: TabOptions): Promise<Tab> {
    const { root } = browser.connection;
    const { size, proxy, window = { width: size.width, height: size.height + BARS_PX } } = options;
    const { browserContextId } = options.usesProfile
      ? { browserContextId: undefined }
      : await root.send('Target.createBrowserContext', {
          proxyServer: proxy?.server,
          proxyBypassList: proxy?.bypass,
        });
    const [{ targetId }, tabs] = await Promise.all([
      root.send('Target.createTarget', { url: 'about:blank', browserContextId, newWindow: true, ...window }),
      Tab.watchPopups(browser),
      root.send('Browser.setDownloadBehavior', { behavior: 'deny', browserContextId }),
    ]);
    const { sessionId } = await root.send('Target.attachToTarget', { targetId, flatten: true });
    const tab = new Tab(browser, browser.connection.session(sessionId), options, {
      targetId,
      browserContextId,
    });
    tabs.set(browserContextId, tab);
    await Promise.all([
      tab.prepare((session) => {
        session.on('Page.javascriptDialogOpening', ({ type }) =>
          session.tell('Page.handleJavaScriptDialog', { accept: type === 'beforeunload' }),
        );
        return session.send('Page.enable');
      }),
      tab.session.send('Runtime.enable'),
      tab.session.send('Inspector.enable'),
      tab.session.send('Emulation.setFocusEmulationEnabled', { enabled: true }),
      tab.emulateSize(),
      tab.emulateMedia(''),
    ]);
    return tab;
  }

  /** Runs `setUp` on this page, and on each window that it opens. */
  async prepare(setUp: SetUp): Promise<void> {
    this.setUps.push(setUp);
    await setUp(this.session);
  }

  /** Runs a script in each document from now on, before the document's own. */
  addInitScript(source: string): Promise<void> {
    return this.prepare((session) => session.send('Page.addScriptToEvaluateOnNewDocument', { source }));
  }

  /** Has `judge` decide on the requests whose addresses match `patterns`. A tab has one judge. */
  route(
    patterns: string[],
    judge: (request: Protocol.Fetch.RequestPausedEvent) => Verdict | Promise<Verdict>,
  ): Promise<void> {
    return this.prepare((session) => {
      session.on('Fetch.requestPaused', async (request) => {
        const { requestId } = request;
        const verdict = await (async () => judge(request))().catch((): Verdict => 'block');
        if (verdict === 'pass') return session.tell('Fetch.continueRequest', { requestId });
        if (verdict === 'block')
          return session.tell('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' });
        const responseHeaders = [
          { name: 'Content-Type', value: verdict.type },
          { name: 'Access-Control-Allow-Origin', value: '*' },
        ];
        const body = Buffer.from(verdict.body).toString('base64');
        session.tell('Fetch.fulfillRequest', { requestId, responseCode: 200, responseHeaders, body });
      });
      return session.send('Fetch.enable', { patterns: patterns.map((urlPattern) => ({ urlPattern })) });
    });
  }

  /** Lets the page call `work` as `window[name]`, in this document and in later ones. */
  async expose(name: string, work: (...args: never[]) => Promise<unknown>): Promise<void> {
    const { session } = this;
    session.on('Runtime.bindingCalled', async ({ name: called, payload, executionContextId: contextId }) => {
      if (called !== `${name}Binding`) return;
      try {
        const { id, args } = JSON.parse(payload) as { id: number; args: Record<number, never> };
        const outcome = await work(...Object.values(args)).then(
          (result) => [null, result],
          (error: unknown) => [messageOf(error)],
        );
        const expression = `${name}.answer(...${JSON.stringify([id, ...outcome])})`;
        await session.send('Runtime.evaluate', { expression, contextId });
      } catch {
        // The page has gone, or has called the binding itself.
      }
    });
    const source = callText(offerFunction, [name]);
    await Promise.all([
      session.send('Runtime.addBinding', { name: `${name}Binding` }),
      session.send('Page.addScriptToEvaluateOnNewDocument', { source }),
      this.evaluate(source),
    ]);
  }

  /** Gives the value of an expression, once that has settled. `userGesture` runs it as if after a click. */
  async evaluate<Result>(expression: string, userGesture = false): Promise<Result> {
    const { result, exceptionDetails } = await this.session.send('Runtime.evaluate', {
      ...{ expression, userGesture },
      ...{ awaitPromise: true, returnByValue: true },
    });
    if (!exceptionDetails) return result.value;
    throw new Error(exceptionDetails.exception?.description?.split('\n')[0] ?? exceptionDetails.text);
  }

  /** Calls a function in the page. It can use nothing from around it, and its arguments travel as JSON. */
  call<Args extends unknown[], Result>(
    script: (...args: Args) => Result,
    ...args: Args
  ): Promise<Awaited<Result>> {
    return this.evaluate(callText(script as (...args: never[]) => unknown, args));
  }

  /** Resolves once the new document is there, which may be before it has loaded. */
  async goto(url: string): Promise<void> {
    const { errorText, isDownload } = await this.session.send('Page.navigate', { url });
    if (errorText) throw new Error(isDownload ? 'Download is starting' : errorText);
  }

  /** Replaces the document, and waits for its pictures and fonts. */
  setContent(html: string): Promise<void> {
    return this.call(async (text) => {
      document.open();
      const loaded = new Promise((resolve) => addEventListener('load', resolve));
      document.write(text);
      document.close();
      await loaded;
      await document.fonts.ready;
    }, html);
  }

  async screenshot(settings: Protocol.Page.CaptureScreenshotRequest = {}): Promise<Buffer> {
    return Buffer.from((await this.session.send('Page.captureScreenshot', settings)).data, 'base64');
  }

  /** The page keeps its size. */
  async resizeWindow(bounds: Size): Promise<void> {
    const { windowId } = await this.session.send('Browser.getWindowForTarget', {});
    await this.session.send('Browser.setWindowBounds', { windowId, bounds });
    await this.restoreSize();
  }

  /** A window that lays itself out anew cuts the page's picture to the room that it has. This undoes that. */
  async restoreSize(): Promise<void> {
    await this.session.send('Emulation.setVisibleSize', this.options.size);
  }

  /** Gives the page its size, and a screen of the same, whatever the window's. */
  private async emulateSize(): Promise<void> {
    const { size, scale = 1 } = this.options;
    await this.session.send('Emulation.setDeviceMetricsOverride', {
      ...{ ...size, screenWidth: size.width, screenHeight: size.height },
      ...{ deviceScaleFactor: scale, mobile: false },
      screenOrientation: { angle: 0, type: 'landscapePrimary' },
    });
  }

  /** The page sees none of the system's own preferences. With `screen`, it is printed as it is shown. */
  async emulateMedia(media: '' | 'screen'): Promise<void> {
    const preferences = {
      'prefers-color-scheme': this.options.colorScheme ?? 'light',
      'prefers-reduced-motion': 'no-preference',
      'prefers-contrast': 'no-preference',
      'forced-colors': 'none',
    };
    const features = Object.entries(preferences).map(([name, value]) => ({ name, value }));
    await this.session.send('Emulation.setEmulatedMedia', { media, features });
  }

  onClose(listener: () => unknown): void {
    this.closeListeners.push(listener);
  }

  /** Closes it, and the windows that it has opened. It never fails. */
  async close(): Promise<void> {
    const { root } = this.browser.connection;
    const { targetId, browserContextId } = this.ids;
    tabsOf.get(this.browser)?.delete(browserContextId);
    await Promise.allSettled([
      ...this.closeListeners.splice(0).map((listener) => listener()),
      browserContextId
        ? root.send('Target.disposeBrowserContext', { browserContextId })
        : root.send('Target.closeTarget', { targetId }),
    ]);
  }

  private static async watchPopups(browser: BrowserProcess): Promise<Map<string | undefined, Tab>> {
    if (tabsOf.has(browser)) return tabsOf.get(browser)!;
    const tabs = new Map<string | undefined, Tab>();
    tabsOf.set(browser, tabs);
    const { root } = browser.connection;
    root.on('Target.attachedToTarget', ({ sessionId, targetInfo, waitingForDebugger }) => {
      if (!waitingForDebugger) return;
      const session = browser.connection.session(sessionId);
      for (const setUp of tabs.get(targetInfo.browserContextId)?.setUps ?? []) setUp(session).catch(() => {});
      session.tell('Runtime.runIfWaitingForDebugger');
    });
    const how = { autoAttach: true, waitForDebuggerOnStart: true, flatten: true };
    await root.send('Target.setAutoAttach', { ...how, filter: [{ type: 'page' }] });
    return tabs;
  }
}
