import { css, html, type TemplateResult } from 'lit';
import { indexOfKey, type StepKey, stepOf } from '../../deck/model/deck';
import { define } from '../ui/define';
import { type AudienceView, audienceView } from './audience-view';
import { ContentWatch } from './content-watch';
import { deckSheets } from './deck-sheets';
import { type Drawable, DrawQueue } from './draw-queue';
import { PageCopy } from './page-copy';
import type { ThumbnailParts } from './parts';
import { Screen } from './screen';

/** A script may go on painting a canvas after the slide is in place, and nothing tells of that. */
const CANVAS_RETRIES_MS = [1500, 5000];

const styles = css`
  :host {
    display: block;
    position: relative;
    aspect-ratio: 16 / 9;
    contain: strict;
    background: var(--well);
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
  readonly #shadow = this.attachShadow({ mode: 'closed' });
  readonly #content = new ContentWatch(() => this.#redraw());
  #screen?: Screen;
  /** A screen with newer style sheets, which takes the other's place once they have loaded. */
  #next?: { readonly screen: Screen; isReady: boolean };
  #box = { width: 0, height: 0 };
  /** Everything that the picture was drawn from, but for what is inside the slides. */
  #drawnFrom?: string;
  #canvasRetries = 0;

  constructor() {
    super();
    this.#shadow.adoptedStyleSheets = [styles.styleSheet!];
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
    this.#next?.screen.element.remove();
    this.#drawnFrom = this.#next = undefined;
    // Links load again when they come back, and the copy would show without them meanwhile.
    if (!this.#screen?.hasLinks) return;
    this.#screen.element.remove();
    this.#screen = undefined;
  }

  draw(): void {
    const { parts, key } = this;
    if (indexOfKey(parts.deckStore.deck, key) < 0 || !this.#takeSheets()) return;
    const view = audienceView(parts, key);
    const drawnFrom = this.#describe(view);
    if (drawnFrom === this.#drawnFrom) return;
    const copy = new PageCopy(parts, view);
    this.#screen!.show(copy, view.screen);
    this.#drawnFrom = drawnFrom;
    this.#fit(this.#box);
    this.#content.watch(view.shapes.map((shape) => parts.stepElements.elementOf(shape.key)));
    const retryMs = copy.copier.hasCanvas && CANVAS_RETRIES_MS[this.#canvasRetries++];
    if (retryMs) this.#content.notice(retryMs);
    this.ariaBusy = null;
  }

  #redraw(): void {
    this.#drawnFrom = undefined;
    this.#queue.request(this);
  }

  /** Whether the screen has the deck's present style sheets. If not, it is drawn again once it has. */
  #takeSheets(): boolean {
    const sheets = deckSheets();
    if (this.#screen?.sheets === sheets) return true;
    if (this.#next?.screen.sheets !== sheets) {
      this.#next?.screen.element.remove();
      const screen = new Screen(sheets);
      const next = (this.#next = { screen, isReady: !screen.hasLinks });
      this.#shadow.append(screen.element);
      if (screen.hasLinks)
        void screen.ready.then(() => {
          next.isReady = true;
          this.#queue.request(this);
        });
    }
    if (!this.#next.isReady) return false;
    this.#screen?.element.remove();
    this.#screen = this.#next.screen;
    this.#drawnFrom = this.#next = undefined;
    return true;
  }

  #describe({ screen, projection, shapes }: AudienceView): string {
    const { deck } = this.parts.deckStore;
    const slides = shapes.map(({ key, pose }) => {
      const { id, attributes } = stepOf(deck, key);
      return [key, indexOfKey(deck, key), id, pose, attributes];
    });
    return JSON.stringify([screen, projection.camera.zoom, projection.perspective, slides]);
  }

  #fit(box: { width: number; height: number }): void {
    this.#box = box;
    if (!this.#screen) return;
    const { element, size } = this.#screen;
    element.style.scale = String(Math.max(box.width / size.width, box.height / size.height));
  }
}

define('impresario-thumbnail', Thumbnail);

/** A slide's thumbnail, for a template. Give it a width or a height; it is 16:9, and crops to any other box. */
export function thumbnail(parts: ThumbnailParts, key: StepKey): TemplateResult {
  return html`<impresario-thumbnail
    role="img"
    aria-label="Thumbnail"
    aria-busy="true"
    .parts=${parts}
    .stepKey=${key}
  ></impresario-thumbnail>`;
}
