import type { Browser, Page } from 'playwright-core';
import { InputError, messageOf } from '../../deck/input-error';
import type { Size } from '../../deck/placement/pose';
import { browserLaunchOptions } from '../../host/browser/browser';
import { withDeadline } from '../../host/deadline';
import { DeckCopy, type CopyOptions } from './deck-copy';
import { NO_GPU, usesGpu, withGpu } from './gpu';

export interface PoolOptions extends Omit<CopyOptions, 'epochMs'> {
  /** `--browser` */
  browser?: string;
  gpu?: boolean;
  onWarning?: (sentence: string) => void;
  /** Closes the browsers, which makes every call to a copy fail. */
  signal: AbortSignal;
}

const LEAST_LAUNCH_TIMEOUT_MS = 60_000;
const GPU_LIMIT_MS = 20_000;

const FILMING_FLAGS = [
  '--autoplay-policy=no-user-gesture-required',
  '--disable-smooth-scrolling',
  // A picture must not be taken with an image left out to be decoded later.
  '--disable-checker-imaging',
  // Coloured fringes on text do not survive video's halved colour resolution.
  '--disable-lcd-text',
  // The window waits for the page's next frame, up to this many of its own, rather than draw the last one again.
  '--deadline-to-synchronize-surfaces=120',
  // Nothing outside the window is painted ahead. Only the last such flag counts, so Playwright's feature is named again.
  '--enable-features=CDPScreenshotNewSurface,SmallerInterestArea:size_in_pixels/0',
];

/** The browsers of one recording. Each holds one copy, since it draws and compresses pictures on single threads. */
export class BrowserPool {
  private readonly browsers: Promise<Browser>[] = [];
  private readonly epochMs = Date.now();
  private ahead?: Promise<DeckCopy>;
  private lacksGpu = false;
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
  openCopy(): Promise<DeckCopy> {
    const copy = this.ahead ?? this.open();
    this.ahead = undefined;
    return copy;
  }

  /** Starts to open the copy that the next call of `openCopy` will give. */
  openAhead(): void {
    (this.ahead ??= this.open()).catch(() => {});
  }

  /** A page in the first copy's browser, with no deck, clock or network. */
  async openBlankPage(size: Size): Promise<Page> {
    return (await this.browsers[0]!).newPage({ viewport: size, offline: true });
  }

  private async open(): Promise<DeckCopy> {
    this.options.signal.throwIfAborted();
    if (this.closing) throw new InputError('the browser has ended');
    const launching = this.launch();
    this.browsers.push(launching);
    return DeckCopy.open(await launching, { ...this.options, epochMs: this.epochMs });
  }

  private async launch(): Promise<Browser> {
    if (this.options.gpu && !this.lacksGpu) {
      const browser = await this.start(withGpu).catch(() => undefined);
      if (browser && (await withDeadline(usesGpu(browser), GPU_LIMIT_MS, NO_GPU).catch(() => false)))
        return browser;
      await browser?.close();
    }
    const browser = await this.start((flags) => flags);
    if (this.options.gpu && !this.lacksGpu) this.options.onWarning?.(NO_GPU);
    this.lacksGpu = true;
    return browser;
  }

  private async start(changeFlags: (flags: string[]) => string[]): Promise<Browser> {
    const usual = await browserLaunchOptions(this.options.browser);
    const { chromium } = await import('playwright-core');
    try {
      return await chromium.launch({
        ...usual,
        args: changeFlags([...(usual.args ?? []), ...FILMING_FLAGS]),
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
