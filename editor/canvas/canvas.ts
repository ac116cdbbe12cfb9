import { html, nothing, type TemplateResult } from 'lit';
import { type StepKey } from '../../deck/model/deck';
import { clamp } from '../../deck/numbers';
import type { Handle } from '../gestures/choose';
import type { PlacedHandle } from '../gestures/finger-reach';
import { whySelectionIsFixed } from '../gestures/gesture';
import { type LiveFeedback, PointerInput } from '../gestures/pointer-input';
import type { ToolFrame } from '../gestures/tool';
import { handleBox } from '../gestures/transforms';
import type { Signal } from '../events/signal';
import { OverlayElement } from '../ui/overlay-element';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';
import { overlap, type Point, rectangleAround } from '../view/plane';
import type { Shape } from '../view/scene';
import { canvasStyles } from './canvas.styles';
import { renderHandles } from './handles';
import { MapPainter } from './map-painter';
import { OutlineSheet } from './outline-sheet';
import type { CanvasParts } from './parts';

/**
 * The surface over the deck that takes the pointer. What stands still is painted on a bitmap, and what a drag
 * changes is a few SVG paths, so that a pointer move costs the same however long the deck is.
 */
export class Canvas extends OverlayElement<CanvasParts> {
  static override styles = [controls, canvasStyles];
  readonly input = new PointerInput(this, this.editor);
  readonly #sheet = Object.assign(document.createElement('canvas'), { className: 'sheet' });
  readonly #painter = new MapPainter(this.#sheet, this.editor);
  readonly #outlines = new OutlineSheet(this.editor);
  #needsPaint = true;
  #paintedWithout = 0;
  private hovered?: StepKey;
  private feedback?: LiveFeedback;
  #whyFixed: string | null = null;
  #run = {};

  protected override watches(): Signal[] {
    return [];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const { deckStore, fading, mode, scene, selection, settings, viewport } = this.editor;
    Object.assign(this, { tabIndex: 0, role: 'group', ariaLabel: 'Canvas' });
    for (const signal of [deckStore.changed, selection.changed, settings.changed])
      this.listen(signal, () => this.#refresh());
    for (const signal of [
      viewport.changed,
      scene.resized,
      mode.editorViewShown,
      mode.changed,
      fading.aloneChanged,
    ])
      this.listen(signal, () => this.#repaint());
    this.listen(deckStore.previewChanged, () => {
      // A drag keeps to the slides that it began with, and only its first move leaves them out of the bitmap.
      const isSameDrag = this.input.isDragging && deckStore.previewed.size === this.#paintedWithout;
      if (!isSameDrag) this.#repaint();
    });
    this.#refresh();
  }

  hover(key: StepKey | undefined): void {
    if (key !== this.hovered) this.requestUpdate();
    this.hovered = key;
  }

  showFeedback(feedback: LiveFeedback | undefined): void {
    const isSameGesture = feedback !== undefined && feedback.cursor === this.feedback?.cursor;
    this.feedback = feedback;
    // A gesture has no handles, so its moves need no template.
    if (isSameGesture && !this.isUpdatePending) this.#drawOutlines();
    else this.requestUpdate();
  }

  /** The slide whose number is at a point. */
  badgeAt({ x, y }: Point): StepKey | undefined {
    return this.#painter.badges.findLast((badge) => overlap(badge, { left: x, right: x, top: y, bottom: y }))
      ?.key;
  }

  /** The handles that are shown. */
  handles(): PlacedHandle[] {
    return [...this.renderRoot.querySelectorAll<HTMLElement>('[data-handle]')].map((button) => {
      const { x, y, width, height } = button.getBoundingClientRect();
      return { handle: button.dataset.handle as Handle, x: x + width / 2, y: y + height / 2 };
    });
  }

  /** The same object for as long as a key is held, which makes its repeats one undo step. */
  keyRun(event?: KeyboardEvent): object {
    return event?.repeat ? this.#run : (this.#run = {});
  }

  #refresh(): void {
    this.#whyFixed = whySelectionIsFixed(this.editor);
    this.#repaint();
  }

  #repaint(): void {
    this.#needsPaint = true;
    this.requestUpdate();
  }

  override willUpdate(): void {
    const { culling, deckStore, fading, mode } = this.editor;
    const cursor =
      this.feedback?.cursor ?? (this.input.isSpaceHeld || this.input.orbits ? 'grab' : 'default');
    if (this.style.cursor !== cursor) this.style.cursor = cursor;
    // Until the panels have their sizes there is no camera worth painting for.
    if (!this.#needsPaint || !this.editor.viewport.isAimed) return;
    this.#needsPaint = false;
    this.#paintedWithout = deckStore.previewed.size;
    if (mode.showsEditorView) culling.update();
    fading.update();
    this.#painter.paint(this.input.isDragging);
  }

  #drawOutlines(): void {
    const { hovered, feedback } = this;
    const { tool } = this.input;
    this.#outlines.draw({
      hovered,
      feedback,
      inside: tool?.outlines() ?? [],
      hasToolFrame: Boolean(tool?.frame()),
    });
  }

  #renderControls(shapes: Shape[], frame?: ToolFrame): unknown {
    const { projection, freeArea } = this.editor.viewport;
    if (this.feedback || shapes.length === 0) return nothing;
    const box = handleBox(shapes, projection);
    if (!frame && !projection.isInFront(box.centre)) return nothing;
    const { corners, centre, whyFixed } = frame ?? {
      corners: box.corners.map((corner) => projection.toScreen(corner)),
      centre: projection.toScreen(box.centre),
      whyFixed: this.#whyFixed,
    };
    if (!whyFixed) return renderHandles(this.editor, corners, centre, (event) => this.keyRun(event), frame);
    const free = freeArea();
    const x = clamp(centre.x, free.left + 170, free.right - 170);
    const y = clamp(rectangleAround(corners).bottom + 8, free.top + 8, free.bottom - 80);
    return html`<div class="tag fixed" role="status" .style=${`translate:${x}px ${y}px`}>
      ${icon('lock')}${whyFixed}
    </div>`;
  }

  override render(): TemplateResult | typeof nothing {
    const { mode, scene, selection, viewport } = this.editor;
    if (!mode.showsEditorView || viewport.isAudienceView) return nothing;
    this.#drawOutlines();
    const shapes = selection.keys.map((key) => scene.shape(key));
    return html`${this.#sheet}${this.#outlines.element}${this.#outlines.readout}
    ${this.#renderControls(shapes, this.input.tool?.frame())}`;
  }
}

define('impresario-canvas', Canvas);
