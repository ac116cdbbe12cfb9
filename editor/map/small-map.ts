import { css, html, type TemplateResult } from 'lit';
import { clamp } from '../../deck/numbers';
import { positionOf, type Vector } from '../../deck/placement/space';
import { COLOURS } from '../canvas/colours';
import { EditorElement } from '../core/editor-element';
import type { Signal } from '../events/signal';
import { define } from '../ui/define';
import { controls } from '../ui/styles';
import { mainSlides } from '../view/opening-view';
import { between, distance, type Point, type Rectangle, rectangleAround } from '../view/plane';
import type { Shape } from '../view/scene';

const [WIDTH_PX, HEIGHT_PX, MARGIN_PX] = [168, 104, 8];
const LEAST_FRAME_PX = 6;
const LEAST_SLIDE_PX = 2;
/** A slide may reach this far under a panel and still count as in view. */
const SLACK_PX = 12;
/** A narrower or lower canvas has no room to spare. */
const LEAST_ROOM_PX = 300;
/** An arrow key pans by this share of the view. */
const KEY_SHARE = 0.25;
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** How the map lies over the deck, along the camera's axes and without perspective. */
interface Plan {
  readonly rotation: string;
  readonly middle: Point;
  readonly scale: number;
}

const middleOf = ({ left, top, right, bottom }: Rectangle): Point =>
  between({ x: left, y: top }, { x: right, y: bottom });

/** The whole deck in a corner, with a frame where the view is. It shows while some of the deck is out of view. */
export class SmallMap extends EditorElement {
  static override styles = [
    controls,
    css`
      .map {
        position: absolute;
        top: 8px;
        right: 8px;
        width: ${WIDTH_PX}px;
        height: ${HEIGHT_PX}px;
        overflow: hidden;
        border-radius: 9px;
        background: var(--panel);
        box-shadow:
          0 0 0 1px var(--line),
          0 2px 8px #0002;
        cursor: pointer;
        pointer-events: auto;
        touch-action: none;
      }
      canvas {
        width: 100%;
        height: 100%;
      }
      .frame {
        position: absolute;
        border: 1.5px solid var(--accent-text);
        border-radius: 3px;
        background: #2f63e81c;
      }
    `,
  ];
  readonly #sheet = document.createElement('canvas');
  #main?: readonly Shape[];
  #plan?: Plan;
  #isPainted = false;
  /** While the map is dragged on: the depth that the camera keeps to, and where in the frame it was grabbed. */
  #grab?: { readonly depth: number; readonly offset: Point };

  protected override watches(): Signal[] {
    const { mode, panels, settings, viewport } = this.editor;
    return [viewport.changed, mode.changed, settings.changed, panels.changed];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const { deckStore, mode, scene, selection } = this.editor;
    const forget = (): void => {
      this.#main = this.#plan = undefined;
      this.requestUpdate();
    };
    forget();
    for (const signal of [deckStore.changed, scene.resized, mode.editorViewShown])
      this.listen(signal, forget);
    this.listen(selection.changed, () => {
      this.#isPainted = false;
      this.requestUpdate();
    });
  }

  get #mainSlides(): readonly Shape[] {
    return (this.#main ??= mainSlides(this.editor.viewport, this.editor.scene.all()));
  }

  #isWanted(): boolean {
    const { hitTester, mode, settings, viewport } = this.editor;
    if (!settings.values.showsSmallMap || !mode.showsEditorView || !viewport.isAimed) return false;
    const { left, top, right, bottom } = viewport.freeArea();
    if (viewport.isAudienceView || Math.min(right - left, bottom - top) < LEAST_ROOM_PX) return false;
    const isOut = (shape: Shape): boolean => {
      const { bounds, outline } = hitTester.see(shape);
      const beyond = Math.max(
        left - bounds.left,
        top - bounds.top,
        bounds.right - right,
        bounds.bottom - bottom,
      );
      return outline.length === 0 || beyond > SLACK_PX;
    };
    const all = this.editor.scene.all();
    return this.#grab !== undefined || (all.some(isOut) && this.#mainSlides.some(isOut));
  }

  #flat(world: Vector): Point {
    const [x, y] = this.editor.viewport.projection.toView(world);
    return { x, y };
  }

  #toMap(world: Vector): Point {
    const { middle, scale } = this.#plan!;
    const { x, y } = this.#flat(world);
    return { x: WIDTH_PX / 2 + (x - middle.x) * scale, y: HEIGHT_PX / 2 + (y - middle.y) * scale };
  }

  #updatePlan(): void {
    const rotation = this.editor.viewport.projection.rotation.join();
    if (this.#plan?.rotation === rotation) return;
    const bounds = rectangleAround(
      this.#mainSlides.flatMap(({ corners }) => corners.map((at) => this.#flat(at))),
    );
    const scale = Math.min(
      (WIDTH_PX - 2 * MARGIN_PX) / (bounds.right - bounds.left || 1),
      (HEIGHT_PX - 2 * MARGIN_PX) / (bounds.bottom - bounds.top || 1),
    );
    this.#plan = { rotation, middle: middleOf(bounds), scale };
    this.#isPainted = false;
  }

  #paint(): void {
    const { scene, selection } = this.editor;
    Object.assign(this.#sheet, { width: WIDTH_PX * devicePixelRatio, height: HEIGHT_PX * devicePixelRatio });
    const pen = this.#sheet.getContext('2d')!;
    pen.scale(devicePixelRatio, devicePixelRatio);
    for (const { key, corners, centre, isBlank } of scene.all()) {
      if (isBlank) continue;
      const outline = corners.map((corner) => this.#toMap(corner));
      const { left, top, right, bottom } = rectangleAround(outline);
      const { x, y } = this.#toMap(centre);
      // A slide beyond the map is a dot on its edge.
      const [dotX, dotY] = [clamp(x, 3, WIDTH_PX - 3), clamp(y, 3, HEIGHT_PX - 3)];
      const isHuge = right - left > WIDTH_PX || bottom - top > HEIGHT_PX;
      pen.fillStyle = pen.strokeStyle = selection.has(key) ? COLOURS.accent : COLOURS.onMap;
      pen.beginPath();
      if (dotX !== x || dotY !== y || Math.max(right - left, bottom - top) < LEAST_SLIDE_PX)
        pen.rect(dotX - LEAST_SLIDE_PX / 2, dotY - LEAST_SLIDE_PX / 2, LEAST_SLIDE_PX, LEAST_SLIDE_PX);
      else for (const point of outline) pen.lineTo(point.x, point.y);
      pen.closePath();
      if (!isHuge) pen.fill();
      if (isHuge || Math.min(right - left, bottom - top) < 1) pen.stroke();
    }
    this.#isPainted = true;
  }

  /** Where the view is on the map. Beyond the map, it sticks to the edge. */
  #frame(): Rectangle {
    const { projection, camera, freeArea } = this.editor.viewport;
    const free = freeArea();
    const at = (x: number, y: number): Point =>
      this.#toMap(projection.atDepthOf({ x, y }, positionOf(camera)));
    const [from, to] = [at(free.left, free.top), at(free.right, free.bottom)];
    const span = (start: number, end: number, length: number): [number, number] => {
      const spare = Math.max(0, LEAST_FRAME_PX - (end - start)) / 2;
      return [
        clamp(start - spare, 1, length - LEAST_FRAME_PX - 1),
        clamp(end + spare, LEAST_FRAME_PX + 1, length - 1),
      ];
    };
    const [[left, right], [top, bottom]] = [span(from.x, to.x, WIDTH_PX), span(from.y, to.y, HEIGHT_PX)];
    return { left, top, right, bottom };
  }

  #pointOf({ clientX, clientY, currentTarget }: PointerEvent): Point {
    const { x, y } = (currentTarget as Element).getBoundingClientRect();
    return { x: clientX - x, y: clientY - y };
  }

  #onPress(event: PointerEvent): void {
    if (event.button !== 0) return;
    const { projection, camera } = this.editor.viewport;
    const point = this.#pointOf(event);
    const frame = this.#frame();
    const isOnFrame =
      point.x > frame.left && point.x < frame.right && point.y > frame.top && point.y < frame.bottom;
    const away = ({ centre }: Shape): number => distance(this.#toMap(centre), point);
    // In a deck with depth, the slide that was pointed at must not end up behind the eye.
    const nearest = this.#mainSlides.reduce((one, other) => (away(other) < away(one) ? other : one));
    const view = this.#toMap(
      projection.atDepthOf(middleOf(this.editor.viewport.freeArea()), positionOf(camera)),
    );
    this.#grab = isOnFrame
      ? {
          depth: projection.toView(positionOf(camera))[2],
          offset: { x: view.x - point.x, y: view.y - point.y },
        }
      : { depth: projection.toView(nearest.centre)[2], offset: { x: 0, y: 0 } };
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.#onMove(event);
  }

  #onMove(event: PointerEvent): void {
    if (!this.#grab || !this.#plan) return;
    const { viewport } = this.editor;
    const { middle, scale } = this.#plan;
    const { x, y } = this.#pointOf(event);
    const world = viewport.projection.fromView([
      middle.x + (clamp(x, 0, WIDTH_PX) + this.#grab.offset.x - WIDTH_PX / 2) / scale,
      middle.y + (clamp(y, 0, HEIGHT_PX) + this.#grab.offset.y - HEIGHT_PX / 2) / scale,
      this.#grab.depth,
    ]);
    viewport.set(viewport.projection.pinning(world, middleOf(viewport.freeArea()), viewport.camera.zoom));
  }

  #onRelease(): void {
    this.#grab = undefined;
    // The arrow keys go back to nudging.
    this.editor.canvas.focus({ preventScroll: true });
    this.requestUpdate();
  }

  #onKey(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const { viewport } = this.editor;
    const { projection, camera } = viewport;
    const { left, top, right, bottom } = viewport.freeArea();
    const screen = {
      x: projection.centre.x - arrow.x * KEY_SHARE * (right - left),
      y: projection.centre.y - arrow.y * KEY_SHARE * (bottom - top),
    };
    viewport.set(projection.pinning(positionOf(camera), screen, camera.zoom));
  }

  override render(): TemplateResult | undefined {
    if (!this.#isWanted()) return undefined;
    this.#updatePlan();
    if (!this.#isPainted) this.#paint();
    const { left, top, right, bottom } = this.#frame();
    return html`<div
      class="map"
      role="group"
      tabindex="0"
      aria-label="Small map"
      title="Click, drag or use the arrow keys to move the view"
      @pointerdown=${this.#onPress}
      @pointermove=${this.#onMove}
      @lostpointercapture=${this.#onRelease}
      @keydown=${this.#onKey}
      @wheel=${(event: Event) => event.preventDefault()}
    >
      ${this.#sheet}
      <div
        class="frame"
        .style=${`left:${left}px;top:${top}px;width:${right - left}px;height:${bottom - top}px`}
      ></div>
    </div>`;
  }
}

define('impresario-small-map', SmallMap);
