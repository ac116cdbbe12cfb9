import { clamp } from '../../deck/numbers';
import { InputWatch } from './input-watch';
import type { ThumbnailParts } from './parts';

/** A job in short steps. It yields where it may be interrupted, and yields a promise to be left alone until then. */
export type Work<Result = void> = Generator<Promise<unknown> | void, Result, void>;

export interface Drawable {
  /** Brings it up to date, if it is not. */
  draw(): Work;
}

/** The first wait leaves the start of the editor alone, and the later ones gather a burst of edits. */
const WAIT_MS = { first: 350, later: 60, busy: 100 };
const IDLE_TIMEOUT_MS = 100;
/** Input waits for the slice that is running. Where frames are slow anyway, longer slices get through with fewer. */
const SLICE_MS = { least: 8, most: 40 };

/** Only Chromium tells. */
const isInputPending = (): boolean =>
  (navigator as { scheduling?: { isInputPending(): boolean } }).scheduling?.isInputPending() ?? false;

function whenIdle(work: () => void): void {
  if ('requestIdleCallback' in window) requestIdleCallback(work, { timeout: IDLE_TIMEOUT_MS });
  else setTimeout(work);
}

/** Draws the thumbnails in view in short slices, when the page has nothing else to do and input has paused. */
export class DrawQueue {
  readonly #inView = new Set<Drawable>();
  readonly #waiting = new Set<Drawable>();
  /** The drawings that have begun. */
  readonly #begun = new Map<Drawable, Work>();
  /** Those of them that wait for a promise. */
  readonly #paused = new Set<Drawable>();
  readonly #input = new InputWatch();
  #isScheduled = false;
  #hasStarted = false;

  constructor(private readonly parts: ThumbnailParts) {
    const { deckStore, mode, scene } = parts;
    const checkAll = (): void => this.#inView.forEach((item) => this.request(item));
    for (const signal of [deckStore.changed, scene.resized, mode.editorViewShown]) signal.listen(checkAll);
    addEventListener('resize', checkAll);
    // For style sheets that come, go or change.
    new MutationObserver(checkAll).observe(document.head, {
      childList: true,
      subtree: true,
      attributes: true,
    });
    document.addEventListener('load', ({ target }) => target instanceof HTMLLinkElement && checkAll(), true);
    // A drawing that has begun may hold slides that are gone.
    deckStore.changed.listen(() => this.#begun.forEach((_work, item) => this.#abandon(item)));
  }

  setInView(item: Drawable, isInView: boolean): void {
    if (isInView) {
      this.#inView.add(item);
      return this.request(item);
    }
    for (const set of [this.#inView, this.#waiting]) set.delete(item);
    this.#abandon(item);
  }

  /** Has an item drawn. One that is being drawn is looked at again afterwards. */
  request(item: Drawable): void {
    if (!this.#inView.has(item)) return;
    this.#waiting.add(item);
    this.#schedule(this.#hasStarted ? WAIT_MS.later : WAIT_MS.first);
  }

  #abandon(item: Drawable): void {
    this.#begun.get(item)?.return();
    this.#begun.delete(item);
    this.#paused.delete(item);
  }

  #schedule(waitMs: number): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    const dueMs = performance.now() + waitMs;
    setTimeout(() => whenIdle(() => this.#run(performance.now() - dueMs)), waitMs);
  }

  /** What has begun is finished first, so that few half-made copies are in the page. */
  #next(): Drawable | undefined {
    for (const item of this.#begun.keys()) if (!this.#paused.has(item)) return item;
    for (const item of this.#waiting) if (!this.#begun.has(item)) return item;
    return undefined;
  }

  #advance(item: Drawable): void {
    if (!this.#begun.has(item)) {
      this.#waiting.delete(item);
      this.#begun.set(item, item.draw());
    }
    const work = this.#begun.get(item)!;
    const { done, value } = work.next();
    if (done) this.#begun.delete(item);
    if (!value) return;
    this.#paused.add(item);
    void value.then(() => {
      if (this.#begun.get(item) === work) this.#paused.delete(item);
      this.#schedule(0);
    });
  }

  #run(lateMs: number): void {
    const { canvas, deckStore, mode } = this.parts;
    this.#isScheduled = false;
    if (deckStore.previewed.size > 0) return deckStore.afterPreview(() => this.#schedule(WAIT_MS.later));
    this.#hasStarted = true;
    const isBusy = canvas.input.isDragging || !mode.showsEditorView || this.#input.isRecent;
    const endMs = performance.now() + clamp(lateMs / 2, SLICE_MS.least, SLICE_MS.most);
    try {
      for (let item; !isBusy && performance.now() < endMs && !isInputPending() && (item = this.#next());)
        this.#advance(item);
    } finally {
      if (this.#next()) this.#schedule(isBusy ? WAIT_MS.busy : 0);
    }
  }
}
