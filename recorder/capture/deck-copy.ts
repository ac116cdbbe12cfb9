import { readFile } from 'node:fs/promises';
import type { Browser, CDPSession, Page } from 'playwright-core';
import { InputError, messageOf } from '../../deck/input-error';
import type { Size } from '../../deck/placement/pose';
import { withDeadline } from '../../host/deadline';
import { bundleBeside, openDeckPage } from '../../host/browser/open-page';
import type { CueRange, PageCalls } from '../protocol';
import { Traffic } from './traffic';

export interface CopyOptions {
  url: string;
  size: Size;
  scale?: number;
  offline?: boolean;
  colorScheme?: 'light' | 'dark';
  /** The path of `impresario.record.js`. */
  script: string;
  timeoutMs: number;
  /** The date at which the page's clock starts. */
  epochMs: number;
}

type AsyncCalls<Calls> = Record<keyof Calls, (...args: never[]) => Promise<unknown>>;

/** Makes one of the calls that a script in the page offers. Arguments and results travel as JSON. */
export type Caller<Calls extends AsyncCalls<Calls>> = <Name extends keyof Calls & string>(
  name: Name,
  ...args: Parameters<Calls[Name]>
) => Promise<Awaited<ReturnType<Calls[Name]>>>;

const JPEG_QUALITY = 95;
const ASSET_LIMIT_MS = 30_000;
const REQUEST_LIMIT_MS = 10_000;
/** One request can lead to another: a style sheet to a font, say. */
const MAX_REQUEST_ROUNDS = 5;

/** Stops the timeline of CSS animations, puts the virtual clock in, and starts to watch the network. */
async function stopTime(page: Page, { script, epochMs }: CopyOptions): Promise<CDPSession> {
  const session = await page.context().newCDPSession(page);
  await page.addInitScript(`window.ImpresarioEpochMs = ${epochMs}`);
  await page.addInitScript({ path: bundleBeside(script, 'clock') });
  await session.send('Animation.enable');
  await session.send('Animation.setPlaybackRate', { playbackRate: 0 });
  await session.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 });
  return session;
}

/** One copy of a deck under the virtual clock, and the way to take its picture. Every call has a deadline. */
export class DeckCopy {
  /** The fonts, pictures and media that did not load. */
  missingAssets: string[] = [];

  private constructor(
    readonly page: Page,
    private readonly session: CDPSession,
    private readonly traffic: Traffic,
    readonly options: CopyOptions,
  ) {}

  /** Resolves when the deck has started and its assets are loaded. */
  static async open(browser: Browser, options: CopyOptions): Promise<DeckCopy> {
    let copy: DeckCopy | undefined;
    const beforeLoad = async (page: Page): Promise<void> => {
      const session = await stopTime(page, options);
      copy = new DeckCopy(page, session, new Traffic(session), options);
    };
    await openDeckPage(browser, options.url, { ...options, beforeLoad });
    copy!.missingAssets = await copy!.call('loadAssets', Math.min(ASSET_LIMIT_MS, options.timeoutMs / 2));
    await copy!.waitForRequests();
    return copy!;
  }

  call<Name extends keyof PageCalls>(
    name: Name,
    ...args: Parameters<PageCalls[Name]>
  ): Promise<Awaited<ReturnType<PageCalls[Name]>>> {
    return this.callerOf<PageCalls>('ImpresarioRecorder')(name, ...args);
  }

  /** Runs the bundle `impresario.NAME.js`, which puts its calls at `window[globalName]`, and gives the way to them. */
  async addScript<Calls extends AsyncCalls<Calls>>(name: string, globalName: string): Promise<Caller<Calls>> {
    await this.evaluate(`${await readFile(bundleBeside(this.options.script, name), 'utf8')}\n;undefined`);
    return this.callerOf<Calls>(globalName);
  }

  /** Sends a command of the DevTools protocol. */
  readonly send: CDPSession['send'] = (method, params) => this.inTime(this.session.send(method, params));

  /** Puts frame 0 of a range on the screen, with all that it needs loaded. */
  async begin(range: CueRange): Promise<void> {
    await this.call('begin', range);
    await this.finishLoading();
  }

  /** Lets timers and requests take turns until the page is quiet. No time passes on the clock. */
  async finishLoading(): Promise<void> {
    await this.waitForRequests();
  }

  /** Sentences about what has not loaded so far, and about scripts that threw. */
  loadWarnings(): string[] {
    return this.missingAssets.map((name) => `${name} did not load`);
  }

  /** Waits until what the page has asked for has come and is shown. */
  async waitForRequests(): Promise<void> {
    for (let round = 0; round < MAX_REQUEST_ROUNDS && (await this.traffic.quiet(REQUEST_LIMIT_MS)); round++)
      await this.call('refresh');
  }

  async takePicture(format: 'jpeg' | 'png' = 'jpeg'): Promise<Buffer> {
    const { size, scale } = this.options;
    const { data } = await this.inTime(
      this.session.send('Page.captureScreenshot', {
        format,
        ...(format === 'jpeg' && { quality: JPEG_QUALITY, optimizeForSpeed: true }),
        ...(scale && { clip: { x: 0, y: 0, ...size, scale } }),
      }),
    );
    return Buffer.from(data, 'base64');
  }

  async close(): Promise<void> {
    await this.page.context().close();
  }

  private callerOf<Calls extends AsyncCalls<Calls>>(globalName: string): Caller<Calls> {
    // Layout is forced so that the requests which it causes are known before the answer is.
    const laidOut = '(result) => (document.documentElement.getBoundingClientRect(), result)';
    return (name, ...args) =>
      this.evaluate(`${globalName}.${name}(...${JSON.stringify(args)}).then(${laidOut})`);
  }

  private async evaluate<Result>(expression: string): Promise<Result> {
    const { result, exceptionDetails } = await this.inTime(
      this.session.send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true }),
    );
    if (!exceptionDetails) return result.value;
    throw explain(exceptionDetails.exception?.description?.split('\n')[0] ?? exceptionDetails.text);
  }

  async inTime<Result>(call: Promise<Result>): Promise<Result> {
    const answer = new Promise<Result>((resolve, reject) => {
      // Not a race with one lasting promise, which would keep every picture in memory.
      const onCrash = (): void => reject(new Error('Page crashed'));
      this.page.once('crash', onCrash);
      call.then(resolve, reject).finally(() => this.page.off('crash', onCrash));
    });
    try {
      return await withDeadline(answer, this.options.timeoutMs, 'the page hangs: it did not answer');
    } catch (error) {
      throw error instanceof InputError ? error : explain(messageOf(error));
    }
  }
}

function explain(message: string): InputError {
  if (/crashed/i.test(message)) return new InputError('the page crashed; it may have run out of memory');
  if (/Impresario\w+ is not defined|context was destroyed|navigated/i.test(message))
    return new InputError('the page reloaded itself or went to another address');
  if (/closed/i.test(message)) return new InputError('the browser ended unexpectedly');
  return new InputError(`the page failed: ${message}`);
}
