// An editor in a page of its own, whose input is timed until the frame that shows it has been drawn.
import { join } from 'node:path';
import type { Browser, CDPSession, Page } from 'playwright-core';
import { blockOutsideRequests } from '../e2e/support/browser';
import type { Point } from '../e2e/support/editor';

const SCRIPT = 'impresario.edit.js';
const START_MS = 15_000;
const PATIENCE_MS = 60_000;
const DRAWING_STARTS_MS = 380;
const APART_PX = 30;
const ON_TOOLBAR = { x: 640, y: 20 };

/**
 * `timeInput(first, last)` gives the time from the event `first` until the frame after `last` is on the screen. That
 * frame gets a dot of text, for which Element Timing tells when the compositor presented it.
 */
const STOPWATCH = `window.timeInput = (first, last) => new Promise((done) => {
  const once = { capture: true, once: true, passive: true };
  const dot = document.createElement('div');
  dot.textContent = '.';
  dot.setAttribute('elementtiming', 'dot');
  dot.style.cssText = 'all: initial; position: fixed; left: 50%; top: 50%; pointer-events: none';
  let startMs;
  setTimeout(done, ${PATIENCE_MS});
  addEventListener(first, ({ timeStamp }) => (startMs = timeStamp), once);
  addEventListener(last, () => requestAnimationFrame(() => document.documentElement.append(dot)), once);
  new PerformanceObserver((list, observer) => {
    const entry = list.getEntries().find(({ element }) => element === dot);
    if (!entry) return;
    observer.disconnect();
    dot.remove();
    done(entry.renderTime - startMs);
  }).observe({ type: 'element' });
})`;

const SLIDE_MIDDLES = `[...document.querySelectorAll('.step')].map((step) => {
  const { x, y, width, height } = step.getBoundingClientRect();
  return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
})`;

/** Runs in the page. */
function countInView(elements: Element[]): Promise<number> {
  return new Promise((done) => {
    const observer = new IntersectionObserver((entries) => {
      observer.disconnect();
      done(entries.filter(({ isIntersecting }) => isIntersecting).length);
    });
    for (const element of elements) observer.observe(element);
    if (elements.length === 0) done(0);
  });
}

export class TimedEditor {
  private constructor(
    readonly page: Page,
    private readonly session: CDPSession,
  ) {}

  /** `dist` is the folder of another build, whose script is used then. */
  static async open(browser: Browser, url: string, dist?: string): Promise<TimedEditor> {
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
    await blockOutsideRequests(context);
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    if (dist) await page.route(`**/${SCRIPT}*`, (route) => route.fulfill({ path: join(dist, SCRIPT) }));
    await page.goto(url);
    await page.locator('impresario-canvas').waitFor({ timeout: START_MS });
    await page.evaluate(STOPWATCH);
    return new TimedEditor(page, await context.newCDPSession(page));
  }

  async foldPanels(): Promise<void> {
    for (const key of ['Alt+1', 'Alt+2']) await this.page.keyboard.press(key);
    await this.page.locator('impresario-slide-list').waitFor({ state: 'detached' });
  }

  /** Waits until the thumbnails in view have been drawn. */
  async rest(): Promise<void> {
    const waiting = this.page.locator('impresario-thumbnail[aria-busy]');
    const endMs = performance.now() + PATIENCE_MS;
    while ((await waiting.evaluateAll(countInView)) > 0) {
      if (performance.now() > endMs) throw new Error('the thumbnails were not drawn');
      await this.page.waitForTimeout(100);
    }
    await this.hover(ON_TOOLBAR);
  }

  /** Two places on the canvas at which a click selects different slides, found by trying. It needs the list. */
  async twoSlides(): Promise<Point[]> {
    const { page } = this;
    const free = (await page.locator('impresario-editor .free').boundingBox())!;
    const middles = await page.evaluate<Point[]>(SLIDE_MIDDLES);
    const isFree = ({ x, y }: Point): boolean =>
      x > free.x + 20 && x < free.x + free.width - 20 && y > free.y + 20 && y < free.y + free.height - 60;
    const found = new Map<string, Point>();
    const tried: Point[] = [];
    for (const point of middles.filter(isFree)) {
      // Two clicks close together would be a double click.
      if (tried.some(({ x, y }) => Math.hypot(x - point.x, y - point.y) < APART_PX)) continue;
      tried.push(point);
      await this.click(point);
      const [row] = await page.locator('[role=option][aria-selected=true]').allTextContents();
      if (row && !found.has(row)) found.set(row, point);
      if (found.size === 2) return [...found.values()];
    }
    // Where one slide hides the rest, as in a cube, the clicks select it and let it go in turn.
    if (found.size === 1) return [...found.values(), { x: free.x + 8, y: free.y + 8 }];
    throw new Error('no click selects a slide');
  }

  /** The middles of two rows of the list, or none if it is folded. */
  async rowsInView(): Promise<Point[]> {
    const list = this.page.locator('impresario-slide-list [role=listbox]');
    if ((await list.count()) === 0) return [];
    const { x, y, width } = (await list.boundingBox())!;
    return [35, 105].map((downPx) => ({ x: x + width / 2, y: y + downPx }));
  }

  /** Adds a style sheet, for which every thumbnail is drawn again, and waits until that is under way. */
  async restyle(): Promise<void> {
    await this.page.evaluate(`document.head.append(document.createElement('style'))`);
    await this.page.waitForTimeout(DRAWING_STARTS_MS);
  }

  hover(point: Point): Promise<number> {
    return this.#time('pointermove', 'pointermove', [{ type: 'mouseMoved', ...point }]);
  }

  click(point: Point): Promise<number> {
    const press = { ...point, button: 'left', clickCount: 1 } as const;
    return this.#time('pointerdown', 'pointerup', [
      { type: 'mousePressed', ...press },
      { type: 'mouseReleased', ...press },
    ]);
  }

  pan(point: Point, downPx: number): Promise<number> {
    return this.#time('wheel', 'wheel', [{ type: 'mouseWheel', ...point, deltaX: 0, deltaY: downPx }]);
  }

  close(): Promise<void> {
    return this.page.context().close();
  }

  /** Makes the page ready to time the next input, so that sending it need not wait for the page. */
  async #time(first: string, last: string, events: MouseInput[]): Promise<number> {
    const { session } = this;
    await session.send('Runtime.evaluate', {
      expression: `window.elapsed = timeInput('${first}', '${last}')`,
    });
    await Promise.all(events.map((event) => session.send('Input.dispatchMouseEvent', event)));
    const { result } = await session.send('Runtime.evaluate', { expression: 'elapsed', awaitPromise: true });
    if (typeof result.value !== 'number') throw new Error(`no frame followed ${last}`);
    return result.value;
  }
}

type MouseInput = Point & { type: 'mouseMoved' | 'mousePressed' | 'mouseReleased' | 'mouseWheel' } & Record<
    string,
    unknown
  >;
