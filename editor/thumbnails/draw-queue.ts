import { clamp } from '../../deck/numbers';
import type { ThumbnailParts } from './parts';

export interface Drawable {
  /** Brings it up to date, if it is not. */
  draw(): void;
}

/** The first wait leaves the start of the editor alone, and the later ones gather a burst of edits. */
const WAIT_MS = { first: 350, later: 60, busy: 200 };
const IDLE_TIMEOUT_MS = 300;
/** Each slice is followed by a frame. Where frames are slow, longer slices get through with fewer of them. */
const SLICE_MS = { least: 10, most: 80 };

function whenIdle(work: () => void): void {
  if ('requestIdleCallback' in window) requestIdleCallback(work, { timeout: IDLE_TIMEOUT_MS });
  else setTimeout(work);
}

/** Draws the thumbnails in view, a few at a time, when the page has nothing else to do and never during a drag. */
export class DrawQueue {
  readonly #inView = new Set<Drawable>();
  readonly #waiting = new Set<Drawable>();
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
  }

  setInView(item: Drawable, isInView: boolean): void {
    if (isInView) this.#inView.add(item);
    else for (const set of [this.#inView, this.#waiting]) set.delete(item);
    this.request(item);
  }

  request(item: Drawable): void {
    if (!this.#inView.has(item)) return;
    this.#waiting.add(item);
    if (!this.#isScheduled) this.#schedule(this.#hasStarted ? WAIT_MS.later : WAIT_MS.first);
  }

  #schedule(waitMs: number): void {
    this.#isScheduled = true;
    const dueMs = performance.now() + waitMs;
    setTimeout(() => whenIdle(() => this.#run(performance.now() - dueMs)), waitMs);
  }

  #run(lateMs: number): void {
    const { canvas, deckStore, mode } = this.parts;
    if (deckStore.previewed.size > 0) return deckStore.afterPreview(() => this.#schedule(WAIT_MS.later));
    const isBusy = canvas.input.isDragging || !mode.showsEditorView;
    const endMs = performance.now() + clamp(lateMs / 2, SLICE_MS.least, SLICE_MS.most);
    this.#hasStarted = true;
    try {
      for (const item of isBusy ? [] : this.#waiting) {
        this.#waiting.delete(item);
        item.draw();
        if (performance.now() > endMs) break;
      }
    } finally {
      this.#isScheduled = false;
      if (this.#waiting.size > 0) this.#schedule(isBusy ? WAIT_MS.busy : 0);
    }
  }
}
