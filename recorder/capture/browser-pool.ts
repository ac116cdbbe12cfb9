import { InputError } from '../../deck/input-error';
import type { Size } from '../../deck/placement/pose';
import { openBlankPage } from '../../host/browser/blank-page';
import { BrowserProcess, type LaunchOptions } from '../../host/browser/devtools/browser-process';
import type { Tab } from '../../host/browser/devtools/tab';
import { SCREENSHOT_FEATURE } from '../../host/browser/program/flags';
import { withDeadline } from '../../host/deadline';
import type { PictureKind } from '../video/writer';
import { DeckCopy, type CopyOptions } from './deck-copy';
import { NO_GPU, usesGpu, withGpu } from './gpu';
import type { SourceMaker } from './pictures/picture';
import { RECEIVER_FLAG } from './pictures/receiver';
import { sourcesFor } from './pictures/sources';

export interface PoolOptions extends Omit<CopyOptions, 'epochMs'> {
  /** `--browser` */
  browser?: string;
  gpu?: boolean;
  /** Set for a film: the kind of pictures to take, if the browser can. */
  pictures?: PictureKind;
  onWarning?: (sentence: string) => void;
  /** Closes the browsers, which makes every call to a copy fail. */
  signal: AbortSignal;
}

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
  // Nothing outside the window is painted ahead.
  `--enable-features=${SCREENSHOT_FEATURE},SmallerInterestArea:size_in_pixels/0`,
];

/** The browsers of one recording. Each holds one copy, since it draws and compresses pictures on single threads. */
export class BrowserPool {
  /** How long the first copy took to open. */
  openingMs = 0;

  private readonly browsers: Promise<BrowserProcess>[] = [];
  private readonly sources: SourceMaker[] = [];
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
  async openBlankPage(size: Size): Promise<Tab> {
    return openBlankPage(await this.browsers[0]!, { size });
  }

  private async open(): Promise<DeckCopy> {
    this.options.signal.throwIfAborted();
    if (this.closing) throw new InputError('the browser has ended');
    const startMs = performance.now();
    const launching = this.launch();
    this.browsers.push(launching);
    const browser = await launching;
    const sources = sourcesFor(browser, this.options.pictures, this.options);
    this.sources.push(sources);
    const copy = await DeckCopy.open(browser, { ...this.options, epochMs: this.epochMs }, sources);
    this.openingMs ||= performance.now() - startMs;
    return copy;
  }

  private async launch(): Promise<BrowserProcess> {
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

  private start(changeFlags: (flags: string[]) => string[]): Promise<BrowserProcess> {
    const { browser, timeoutMs, pictures } = this.options;
    const own: LaunchOptions = {
      browser,
      timeoutMs,
      changeFlags: (usual) => changeFlags([...usual, ...FILMING_FLAGS]),
    };
    if (pictures !== 'yuv') return BrowserProcess.launch(own);
    return BrowserProcess.launch({
      ...own,
      changeFlags: (usual) => [...own.changeFlags!(usual), RECEIVER_FLAG],
      // In looking for the tab to capture, it would go through the desktop's screens and windows too.
      env: { ...process.env, DISPLAY: undefined, WAYLAND_DISPLAY: undefined, XDG_SESSION_TYPE: undefined },
    });
  }

  private close(): Promise<unknown> {
    return (this.closing ??= Promise.allSettled(
      this.browsers.map(async (browser) => (await browser).close()),
    ).then(() => Promise.all(this.sources.map((sources) => sources.close?.()))));
  }
}
