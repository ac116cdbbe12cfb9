import { css, html, type TemplateResult } from 'lit';
import { indexOfKey, type StepKey, stepOf } from '../../deck/model/deck';
import { define } from '../ui/define';
import { type AudienceView, audienceView } from './audience-view';
import { ContentWatch } from './content-watch';
import { deckSheets } from './deck-sheets';
import { type Drawable, DrawQueue, type Work } from './draw-queue';
import { PageCopy } from './page-copy';
import type { ThumbnailParts } from './parts';
import { Screen } from './screen';

/** A script may go on painting a canvas after the slide is in place, and nothing tells of that. */
const CANVAS_RETRIES_MS = [1500, 5000];

/** A thumbnail is made anew, with finer facets, each time its width doubles. */
const finestWidth = (widthPx: number): number => 2 ** Math.ceil(Math.log2(widthPx * devicePixelRatio));

const styles = css`
  :host {
    display: block;
    position: relative;
    aspect-ratio: 16 / 9;
    contain: size layout style;
    background: var(--well);
  }
  /* One layer, so that the browser keeps the picture while the row around it is painted again. */
  span {
    position: absolute;
    inset: 0;
    contain: strict;
    border-radius: inherit;
    will-change: transform;
  }
  div {
    all: initial;
    display: block;
    position: absolute;
    top: 50%;
    left: 50%;
    contain: strict;
    background: Canvas;
    translate: -50% -50%;
    scale: 0;
  }
`;

const queues = new WeakMap<ThumbnailParts, DrawQueue>();

/** A slide as the audience sees it. It is drawn while it is in view, and follows edits. */
export class Thumbnail extends HTMLElement implements Drawable {
  static readonly #inView = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries)
      (target as Thumbnail).#queue.setInView(target as Thumbnail, isIntersecting && target.isConnected);
  });
  static readonly #sizes = new ResizeObserver((entries) => {
    for (const { target, contentRect } of entries) (target as Thumbnail).#fit(contentRect);
  });
  parts!: ThumbnailParts;
  private key!: StepKey;
  readonly #picture = document.createElement('span');
  readonly #content = new ContentWatch(() => this.#redraw());
  #screen?: Screen;
  #box = { width: 0, height: 0 };
  /** Everything that the picture was drawn from, but for the style sheets. */
  #drawnFrom?: string;
  /** Goes up when what is inside the slides changes. */
  #contentVersion = 0;
  #canvasRetries = 0;

  constructor() {
    super();
    const shadow = this.attachShadow({ mode: 'closed' });
    shadow.adoptedStyleSheets = [styles.styleSheet!];
    shadow.append(this.#picture);
  }

  set stepKey(key: StepKey) {
    if (key === this.key) return;
    const isFirst = this.key === undefined;
    this.key = key;
    if (!isFirst) this.#redraw();
  }

  get #queue(): DrawQueue {
    if (!queues.has(this.parts)) queues.set(this.parts, new DrawQueue(this.parts));
    return queues.get(this.parts)!;
  }

  connectedCallback(): void {
    Thumbnail.#inView.observe(this);
    Thumbnail.#sizes.observe(this);
  }

  disconnectedCallback(): void {
    Thumbnail.#inView.unobserve(this);
    Thumbnail.#sizes.unobserve(this);
    this.#queue.setInView(this, false);
    this.#content.stop();
    this.#drawnFrom = undefined;
    // Links load again when they come back, and the copy would show without them meanwhile.
    if (!this.#screen?.hasLinks) return;
    this.#screen.element.remove();
    this.#screen = undefined;
  }

  *draw(): Work {
    const { parts, key } = this;
    if (indexOfKey(parts.deckStore.deck, key) < 0 || !this.#box.width || !this.#box.height) return;
    const sheets = deckSheets();
    const view = audienceView(parts, key);
    const drawnFrom = this.#describe(view);
    if (drawnFrom === this.#drawnFrom && sheets === this.#screen?.sheets) return;
    // Other style sheets need another screen, which takes the place of the last once it is drawn.
    const screen = sheets === this.#screen?.sheets ? this.#screen : new Screen(sheets);
    try {
      if (screen !== this.#screen) {
        this.#picture.prepend(screen.element);
        if (screen.hasLinks) yield screen.ready;
      }
      this.#content.watch(view.shapes.map((shape) => parts.stepElements.elementOf(shape.key)));
      // If this drawing is abandoned, the last one's slides are no longer watched.
      this.#drawnFrom = undefined;
      const copy = new PageCopy(parts, view);
      screen.fit(this.#box);
      yield* screen.show(copy, finestWidth(this.#box.width));
      if (screen !== this.#screen) this.#screen?.element.remove();
      [this.#screen, this.#drawnFrom, this.ariaBusy] = [screen, drawnFrom, null];
      screen.fit(this.#box);
      const retryMs = copy.copier.hasCanvas && CANVAS_RETRIES_MS[this.#canvasRetries++];
      if (retryMs) this.#content.notice(retryMs);
    } finally {
      if (screen !== this.#screen) screen.element.remove();
    }
  }

  #redraw(): void {
    this.#contentVersion++;
    this.#queue.request(this);
  }

  #describe({ screen, projection, shapes }: AudienceView): string {
    const { deck } = this.parts.deckStore;
    const slides = shapes.map(({ key, pose }) => {
      const { id, attributes } = stepOf(deck, key);
      return [key, indexOfKey(deck, key), id, pose, attributes];
    });
    const { camera, perspective } = projection;
    const widthPx = finestWidth(this.#box.width);
    return JSON.stringify([screen, camera.zoom, perspective, slides, widthPx, this.#contentVersion]);
  }

  #fit(box: { width: number; height: number }): void {
    this.#box = box;
    this.#screen?.fit(box);
    this.#queue.request(this);
  }
}

define('impresario-thumbnail', Thumbnail);

/** A slide's thumbnail, for a template. Give it a width or a height; it is 16:9. */
export function thumbnail(parts: ThumbnailParts, key: StepKey): TemplateResult {
  return html`<impresario-thumbnail
    role="img"
    aria-label="Thumbnail"
    aria-busy="true"
    .parts=${parts}
    .stepKey=${key}
  ></impresario-thumbnail>`;
}
