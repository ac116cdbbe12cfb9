import type { Browser } from 'playwright-core';
import { InputError, messageOf } from '../../deck/input-error';
import { browserLaunchOptions } from '../../host/browser/browser';
import { DeckCopy, type CopyOptions } from './deck-copy';

export interface PoolOptions extends Omit<CopyOptions, 'epochMs'> {
  /** `--browser` */
  browser?: string;
  gpu?: boolean;
  /** Closes the browsers, which makes every call to a copy fail. */
  signal: AbortSignal;
}

/** A browser draws and compresses each picture on single threads, which more pages than this would queue for. */
const COPIES_PER_BROWSER = 2;
const LEAST_LAUNCH_TIMEOUT_MS = 60_000;

const FILMING_FLAGS = [
  '--autoplay-policy=no-user-gesture-required',
  '--disable-smooth-scrolling',
  // A picture must not be taken with an image left out to be decoded later.
  '--disable-checker-imaging',
  // Coloured fringes on text do not survive video's halved colour resolution.
  '--disable-lcd-text',
];

/** The browsers of one recording. */
export class BrowserPool {
  private readonly browsers: Promise<Browser>[] = [];
  private readonly epochMs = Date.now();
  private copyCount = 0;
  private closing?: Promise<unknown>;

  private constructor(private readonly options: PoolOptions) {}

  /** Runs `work`, and ends every browser however that ends. After an abort it throws the signal's reason. */
  static async use<Result>(
    options: PoolOptions,
    work: (pool: BrowserPool) => Promise<Result>,
  ): Promise<Result> {
    const { signal } = options;
    const pool = new BrowserPool(options);
    const close = (): unknown => pool.close();
    signal.addEventListener('abort', close);
    try {
      return await work(pool);
    } finally {
      signal.removeEventListener('abort', close);
      await pool.close();
      signal.throwIfAborted();
    }
  }

  /** Opens one more copy of the deck. All copies start at the same date. */
  async openCopy(): Promise<DeckCopy> {
    this.options.signal.throwIfAborted();
    const place = Math.floor(this.copyCount++ / COPIES_PER_BROWSER);
    const browser = await (this.browsers[place] ??= this.launch());
    return DeckCopy.open(browser, { ...this.options, epochMs: this.epochMs });
  }

  private async launch(): Promise<Browser> {
    const usual = await browserLaunchOptions(this.options.browser);
    const { chromium } = await import('playwright-core');
    try {
      return await chromium.launch({
        ...usual,
        args: [...(usual.args ?? []), ...FILMING_FLAGS],
        timeout: Math.max(this.options.timeoutMs, LEAST_LAUNCH_TIMEOUT_MS),
        // The caller stops in good order on these.
        handleSIGINT: false,
        handleSIGTERM: false,
        handleSIGHUP: false,
      });
    } catch (error) {
      const cause = messageOf(error).split('\n')[0]!.replace('browserType.launch: ', '');
      throw new InputError(`the browser ${usual.executablePath} did not start: ${cause}`);
    }
  }

  private close(): Promise<unknown> {
    return (this.closing ??= Promise.allSettled(
      this.browsers.map(async (browser) => (await browser).close()),
    ));
  }
}
