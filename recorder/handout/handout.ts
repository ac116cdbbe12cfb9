import type { Size } from '../../deck/placement/pose';
import type { Attributes } from '../../deck/source/attributes';
import { openBlankPage } from '../../host/browser/blank-page';
import type { Tab } from '../../host/browser/devtools/tab';
import { blankWarning } from '../capture/blank-slide';
import { BrowserPool, type PoolOptions } from '../capture/browser-pool';
import type { Caller, DeckCopy } from '../capture/deck-copy';
import { type PageChoice, type PlannedPage, planPages } from './page-plan';
import type { HandoutCalls, Layer, SlideFacts } from './protocol';
import { screenScale, windowFor } from './window-size';

export interface HandoutOptions extends Omit<PoolOptions, 'size' | 'scale'>, PageChoice {
  /** The window. Without it, the deck's own. */
  size?: Size;
  /** The root's attributes in the source, which save loading the deck a second time at its own size. */
  sourceRoot?: Attributes;
  /** Whether pictures have exactly the pixels of `size`. Otherwise they fill a full-HD screen at the least. */
  isExact?: boolean;
  notes?: boolean;
  onProgress?: (page: number, pages: number) => void;
  onWarning: (sentence: string) => void;
}

/** A slide, or one of its substeps, at rest in the window. */
export interface Slide extends PlannedPage, SlideFacts {
  /** Its place among the pages, from 0. */
  index: number;
  /** The window, in the format that was asked for. */
  picture: Buffer;
}

/** A JPEG of a quality out of 100, or a PNG. */
export type PictureFormat = { format: 'jpeg'; quality: number } | { format: 'png' };

/** How long, on the clock, a slide gets for its entrance. */
const SETTLE_MS = 3000;
/** Each print lays the whole deck out anew, and the browser is in no hurry to free what that leaves. */
const PAGES_PER_COLLECTION = 10;
const BLANK_PAGE_SIZE = { width: 1280, height: 720 };

/** A deck in a browser that shows the pages of an export one after another. */
export class Handout {
  private constructor(
    readonly copy: DeckCopy,
    private readonly call: Caller<HandoutCalls>,
    readonly options: HandoutOptions,
    readonly pages: readonly PlannedPage[],
    /** The deck's own title, which may be empty. */
    readonly title: string,
    readonly language: string | undefined,
  ) {}

  /** Runs `work`, and ends the browser however that ends. */
  static async use(options: HandoutOptions, work: (handout: Handout) => Promise<void>): Promise<void> {
    /** Gives the deck's own size, and does nothing else, if that is wanted and has been guessed wrongly. */
    const runAt = (size: Size, isGuess: boolean): Promise<Size | void> =>
      BrowserPool.use({ ...options, size, scale: options.isExact ? 1 : screenScale(size) }, async (pool) => {
        const copy = await pool.openCopy();
        const { timing, title } = await copy.call('facts');
        const own = windowFor(timing.root);
        if (isGuess && (own.width !== size.width || own.height !== size.height)) return own;
        const { timeline, pages } = planPages(timing, options);
        const call = await copy.addScript<HandoutCalls>('handout', 'ImpresarioHandout');
        return work(new Handout(copy, call, options, pages, title.trim(), await call('prepare', timeline)));
      });
    const own = await runAt(options.size ?? windowFor(options.sourceRoot ?? {}), !options.size);
    if (own) await runAt(own, false);
  }

  get size(): Size {
    return this.copy.options.size;
  }

  /** A picture's pixels for each of the window's. */
  get scale(): number {
    return this.copy.options.scale!;
  }

  /** Each page in turn. It stays in the window until the next is asked for. */
  async *slides(format: PictureFormat): AsyncGenerator<Slide> {
    const { copy, call, pages } = this;
    const { onProgress, onWarning, notes = false } = this.options;
    for (const [index, page] of pages.entries()) {
      onProgress?.(index, pages.length);
      await call('enter', page.cueIndex);
      await copy.finishLoading();
      await copy.pass(SETTLE_MS);
      await copy.finishLoading();
      const { factor, isCut } = await call('rest');
      if (factor < 1) {
        const shrunk = `was shrunk to ${Math.round(factor * 100)}%${isCut ? ' and is still cut off' : ''}`;
        onWarning(`slide ${page.id} is larger than the window, and ${shrunk}`);
      }
      await copy.finishLoading();
      const facts = await call('describe', notes);
      const picture = await this.takePicture(format);
      // Before its last substep, a slide may well be blank.
      const isLast = pages[index + 1]?.stepIndex !== page.stepIndex;
      const blank = isLast ? await blankWarning(copy, picture, page.id) : undefined;
      for (const sentence of [...copy.loadWarnings(), ...(blank ? [blank] : [])]) onWarning(sentence);
      yield { ...page, ...facts, index, picture };
      if ((index + 1) % PAGES_PER_COLLECTION === 0) await copy.send('HeapProfiler.collectGarbage');
    }
  }

  async takePicture(format: PictureFormat, scale = this.scale): Promise<Buffer> {
    const clip = scale === this.scale ? undefined : { x: 0, y: 0, ...this.size, scale: scale / this.scale };
    const { data } = await this.copy.send('Page.captureScreenshot', { ...format, clip });
    return Buffer.from(data, 'base64');
  }

  /** Runs `work` while the window shows only one layer of the page. */
  async withLayer<Result>(layer: Layer, work: () => Promise<Result>): Promise<Result> {
    await this.call('show', layer);
    try {
      return await work();
    } finally {
      await this.call('show', 'all');
    }
  }

  /** A blank page in the same browser, which can load nothing. It ends with the browser. */
  openBlankPage(size: Size = BLANK_PAGE_SIZE): Promise<Tab> {
    return this.copy.inTime(openBlankPage(this.copy.tab.browser, { size }));
  }
}
