import { html, nothing, type TemplateResult } from 'lit';
import { indexOfKey, type StepKey } from '../../deck/model/deck';
import { clamp } from '../../deck/numbers';
import { boxCorners, poseMatrix } from '../../deck/placement/space';
import { whySelectionIsFixed } from '../gestures/gesture';
import { type LiveFeedback, PointerInput } from '../gestures/pointer-input';
import type { ToolFrame } from '../gestures/tool';
import { handleBox } from '../gestures/transforms';
import type { Signal } from '../events/signal';
import { OverlayElement } from '../ui/overlay-element';
import { define } from '../ui/define';
import { icon } from '../ui/icons';
import { controls } from '../ui/styles';
import { overlap, pathThrough, type Point, rectangleAround } from '../view/plane';
import type { Shape } from '../view/scene';
import { canvasStyles } from './canvas.styles';
import { renderHandles } from './handles';
import { arrowOn, legBetween, MapPainter } from './map-painter';
import type { CanvasParts } from './parts';

const READOUT_OFFSET_PX = 18;

/**
 * The surface over the deck that takes the pointer. What stands still is painted on a bitmap, and what a drag
 * changes is a few SVG paths, so that a pointer move costs the same however long the deck is.
 */
export class Canvas extends OverlayElement<CanvasParts> {
  static override styles = [controls, canvasStyles];
  readonly input = new PointerInput(this, this.editor);
  private readonly sheet = Object.assign(document.createElement('canvas'), { className: 'sheet' });
  private readonly painter = new MapPainter(this.sheet, this.editor);
  private needsPaint = true;
  private paintedWithout = 0;
  private hovered?: StepKey;
  private feedback?: LiveFeedback;
  private whyFixed: string | null = null;
  private run = {};

  protected override watches(): Signal[] {
    return [];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const { deckStore, fading, mode, scene, selection, settings, viewport } = this.editor;
    Object.assign(this, { tabIndex: 0, role: 'group', ariaLabel: 'Canvas' });
    for (const signal of [deckStore.changed, selection.changed, settings.changed])
      this.listen(signal, () => this.refresh());
    for (const signal of [
      viewport.changed,
      scene.resized,
      mode.editorViewShown,
      mode.changed,
      fading.aloneChanged,
    ])
      this.listen(signal, () => this.repaint());
    this.listen(deckStore.previewChanged, () => {
      // A drag keeps to the slides that it began with, and only its first move leaves them out of the bitmap.
      const isSameDrag = this.input.isDragging && deckStore.previewed.size === this.paintedWithout;
      if (isSameDrag) this.requestUpdate();
      else this.repaint();
    });
    this.refresh();
  }

  hover(key: StepKey | undefined): void {
    if (key !== this.hovered) this.requestUpdate();
    this.hovered = key;
  }

  showFeedback(feedback: LiveFeedback | undefined): void {
    this.feedback = feedback;
    this.requestUpdate();
  }

  /** The slide whose number is at a point. */
  badgeAt({ x, y }: Point): StepKey | undefined {
    return this.painter.badges.findLast((badge) => overlap(badge, { left: x, right: x, top: y, bottom: y }))
      ?.key;
  }

  /** The same object for as long as a key is held, which makes its repeats one undo step. */
  keyRun(event?: KeyboardEvent): object {
    return event?.repeat ? this.run : (this.run = {});
  }

  private refresh(): void {
    this.whyFixed = whySelectionIsFixed(this.editor);
    this.repaint();
  }

  private repaint(): void {
    this.needsPaint = true;
    this.requestUpdate();
  }

  override willUpdate(): void {
    const { culling, deckStore, fading, mode } = this.editor;
    const cursor =
      this.feedback?.cursor ?? (this.input.isSpaceHeld || this.input.orbits ? 'grab' : 'default');
    if (this.style.cursor !== cursor) this.style.cursor = cursor;
    if (!this.needsPaint) return;
    this.needsPaint = false;
    this.paintedWithout = deckStore.previewed.size;
    if (mode.showsEditorView) culling.update();
    fading.update();
    this.painter.paint(this.input.isDragging);
  }

  private outlines(keys: Iterable<StepKey>): string {
    const { scene, hitTester } = this.editor;
    return [...keys].map((key) => pathThrough(hitTester.see(scene.shape(key)).outline, true)).join('');
  }

  /** The legs of the path that the bitmap leaves out, since they end at a slide that is on the move. */
  private movingLegs(): string {
    const { deck, previewed } = this.editor.deckStore;
    if (!this.editor.settings.values.showsPath || this.editor.fading.isAlone) return '';
    const ends = new Set(
      [...previewed.keys()].flatMap((key) => [indexOfKey(deck, key), indexOfKey(deck, key) + 1]),
    );
    return [...ends]
      .filter((index) => index > 0 && index < deck.steps.length)
      .map((index) => legBetween(this.editor, deck.steps[index - 1]!.key, deck.steps[index]!.key))
      .map((leg) => pathThrough(leg) + pathThrough(arrowOn(leg)))
      .join('');
  }

  /** The part of the deck that the audience is sure to see when a slide is presented. */
  private audienceFrame(shapes: Shape[]): string {
    const { stage, viewport } = this.editor;
    if (shapes.length !== 1) return '';
    return pathThrough(
      viewport.projection.outline(boxCorners(poseMatrix(shapes[0]!.pose), stage.config)),
      true,
    );
  }

  private renderControls(shapes: Shape[], frame?: ToolFrame): unknown {
    const { projection, freeArea } = this.editor.viewport;
    if (this.feedback) {
      const { pointer, readout } = this.feedback;
      const at = `translate:${pointer.x + READOUT_OFFSET_PX}px ${pointer.y + READOUT_OFFSET_PX}px`;
      return readout && html`<div class="tag" .style=${at}>${readout}</div>`;
    }
    if (shapes.length === 0) return nothing;
    const box = handleBox(shapes, projection);
    if (!frame && !projection.isInFront(box.centre)) return nothing;
    const { corners, centre, whyFixed } = frame ?? {
      corners: box.corners.map((corner) => projection.toScreen(corner)),
      centre: projection.toScreen(box.centre),
      whyFixed: this.whyFixed,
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
    const { deckStore, mode, scene, selection, viewport } = this.editor;
    if (!mode.showsEditorView) return nothing;
    const shapes = selection.keys.map((key) => scene.shape(key));
    const { tool } = this.input;
    const frame = tool?.frame();
    const slides = this.outlines(selection.keys);
    const inside = tool?.outlines().map((outline) => pathThrough(outline, true)) ?? [];
    const selected = (frame ? '' : slides) + inside.join('');
    const isHovered = this.hovered !== undefined && indexOfKey(deckStore.deck, this.hovered) >= 0;
    const others = [...deckStore.previewed.keys(), ...(isHovered ? [this.hovered!] : [])].filter(
      (key) => !selection.has(key),
    );
    const group =
      shapes.length > 1 && !this.feedback
        ? viewport.projection.outline(handleBox(shapes, viewport.projection).corners)
        : [];
    const { guides = [], marquee = [] } = this.feedback ?? {};
    return html`${this.sheet}
      <svg class="sheet" aria-hidden="true">
        <path class="path" d=${this.movingLegs()} />
        <path class="thin audience" d=${this.audienceFrame(shapes)} />
        <path class="halo" d=${selected} />
        <path d=${selected + this.outlines(others)} />
        <path class="thin" d=${frame ? slides : pathThrough(group, true)} />
        <path class="thin guide" d=${guides.map((guide) => pathThrough(guide)).join('')} />
        <path class="thin marquee" d=${pathThrough(marquee, true)} />
      </svg>
      ${this.renderControls(shapes, frame)}`;
  }
}

define('impresario-canvas', Canvas);
