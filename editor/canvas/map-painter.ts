import { indexOfKey, type StepKey, stepOf } from '../../deck/model/deck';
import type { CanvasParts } from './parts';
import { between, distance, overlap, type Point, rectangleAround, shareInside } from '../view/plane';
import type { ProjectedSlide } from '../view/hit-tester';
import { type Badge, BADGE_HEIGHT_PX, placeBadges } from './badges';
import { COLOURS } from './colours';

const FEW_SLIDES = 60;
const MIN_GRID_PX = 10;
const ARROW_PX = 5;
const ARROW_GAP_PX = 2;
const MIN_ARROWED_LEG_PX = 12;

/** How much of the way from a slide's centre to a point outside it lies on the slide. */
function shareOn({ shape, outline }: ProjectedSlide, centre: Point, towards: Point): number {
  const share = shape.isBlank ? 0 : shareInside(outline, centre, towards);
  return share < 1 ? share : 0;
}

/** A leg of the path on the screen. It runs from edge to edge, so as not to strike through the slides that it joins. */
export function legBetween({ scene, hitTester, viewport }: CanvasParts, from: StepKey, to: StepKey): Point[] {
  const first = scene.shape(from);
  const second = scene.shape(to);
  const ends = viewport.projection.outline([first.centre, second.centre]);
  if (ends.length < 2) return [];
  const start = ends[0]!;
  const end = ends[1]!;
  const leaves = shareOn(hitTester.see(first), start, end);
  const enters = shareOn(hitTester.see(second), end, start);
  return leaves + enters < 1 ? [between(start, end, leaves), between(end, start, enters)] : [];
}

/** The wings and tip of an arrow at the end of a leg, if that is long enough. */
export function arrowOn(leg: Point[]): Point[] {
  const from = leg[0];
  const to = leg[1];
  if (!from || !to) return [];
  const length = distance(from, to);
  if (length < MIN_ARROWED_LEG_PX) return [];
  const tip = between(to, from, ARROW_GAP_PX / length);
  const right = ((to.x - from.x) / length) * ARROW_PX;
  const down = ((to.y - from.y) / length) * ARROW_PX;
  return [
    { x: tip.x - right - down, y: tip.y - down + right },
    tip,
    { x: tip.x - right + down, y: tip.y - down - right },
  ];
}

/** Paints what stands still during a drag: the grid, the outlines, the path and the numbers. */
export class MapPainter {
  badges: Badge[] = [];
  private readonly pen: CanvasRenderingContext2D;

  constructor(
    private readonly sheet: HTMLCanvasElement,
    private readonly editor: CanvasParts,
  ) {
    this.pen = sheet.getContext('2d')!;
  }

  paint(isDragging: boolean): void {
    const { sheet, pen, editor } = this;
    const [width, height] = [innerWidth, innerHeight].map((size) => Math.round(size * devicePixelRatio)) as [
      number,
      number,
    ];
    if (sheet.width !== width || sheet.height !== height) Object.assign(sheet, { width, height });
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, innerWidth, innerHeight);
    pen.lineJoin = 'round';
    this.badges = [];
    if (!editor.mode.showsEditorView || editor.viewport.isAudienceView) return;

    const inView = editor.hitTester.inView().filter(({ shape }) => !editor.hitTester.ignored.has(shape.key));
    const still = inView.filter(({ shape }) => !editor.deckStore.previewed.has(shape.key));
    if (editor.settings.values.showsGrid) this.#paintGrid();
    this.#paintOutlines(still);
    if (editor.settings.values.showsPath && !editor.fading.isAlone) this.#paintPath();
    // Outside a drag, a preview is painted afresh whenever it changes.
    this.#paintBadges(isDragging ? still : inView);
  }

  #trace(lines: readonly (readonly Point[])[], isClosed = false): void {
    const { pen } = this;
    pen.beginPath();
    for (const line of lines) {
      line.forEach(({ x, y }, index) => (index ? pen.lineTo(x, y) : pen.moveTo(x, y)));
      if (isClosed && line[0]) pen.lineTo(line[0].x, line[0].y);
    }
  }

  #stroke(colour: string, width: number, dashes: number[] = []): void {
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width });
    this.pen.setLineDash(dashes);
    this.pen.stroke();
  }

  #paintGrid(): void {
    const { projection, camera } = this.editor.viewport;
    let pitchPx = this.editor.settings.values.gridSize * camera.zoom;
    while (pitchPx < MIN_GRID_PX) pitchPx *= 5;
    const focus = projection.toView([camera.x, camera.y, camera.z]);
    const lines = (axis: 0 | 1, length: number): number[] => {
      const first =
        ((axis ? projection.centre.y : projection.centre.x) - focus[axis] * camera.zoom) % pitchPx;
      return Array.from(
        { length: Math.ceil(length / pitchPx) + 2 },
        (_, index) => Math.round(first + index * pitchPx) + 0.5,
      );
    };
    this.#trace([
      ...lines(0, innerWidth).map((x) => [
        { x, y: 0 },
        { x, y: innerHeight },
      ]),
      ...lines(1, innerHeight).map((y) => [
        { x: 0, y },
        { x: innerWidth, y },
      ]),
    ]);
    this.#stroke(COLOURS.grid, 1);
  }

  #paintOutlines(slides: ProjectedSlide[]): void {
    for (const { shape, outline } of slides) {
      if (!this.editor.culling.sketched.has(shape.key) || shape.isBlank) continue;
      this.#trace([outline]);
      this.pen.fillStyle = shape.colour ?? COLOURS.card;
      this.pen.fill();
    }
    for (const isBlank of [false, true]) {
      this.#trace(
        slides.filter(({ shape }) => shape.isBlank === isBlank).map(({ outline }) => outline),
        true,
      );
      this.#stroke(COLOURS.outline, 1, isBlank ? [4, 4] : []);
    }
  }

  #paintPath(): void {
    const { deck, previewed } = this.editor.deckStore;
    const window = { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
    const legs = deck.steps
      .slice(1)
      .map(({ key }, index) => [deck.steps[index]!.key, key] as const)
      .filter(([from, to]) => !previewed.has(from) && !previewed.has(to))
      .map(([from, to]) => legBetween(this.editor, from, to))
      .filter((leg) => overlap(rectangleAround(leg), window));
    this.#trace([...legs, ...legs.map(arrowOn)]);
    this.pen.globalAlpha = 0.75;
    this.#stroke(COLOURS.path, legs.length > FEW_SLIDES ? 1 : 1.5);
    this.pen.globalAlpha = 1;
  }

  #paintBadges(slides: ProjectedSlide[]): void {
    const { pen } = this;
    const { deckStore, selection } = this.editor;
    this.badges = placeBadges(
      slides.map(({ shape: { key, isBlank }, outline, bounds }) => {
        const number = indexOfKey(deckStore.deck, key) + 1;
        return { key, number, outline, bounds, isBlank, isSelected: selection.has(key) };
      }),
    );
    Object.assign(pen, {
      font: '600 10px system-ui, sans-serif',
      textAlign: 'center',
      textBaseline: 'middle',
    });
    for (const { key, number, left, top, right } of this.badges) {
      const width = right - left;
      pen.beginPath();
      pen.roundRect(left, top, width, BADGE_HEIGHT_PX, 5);
      this.#stroke(COLOURS.halo, 2);
      pen.fillStyle = selection.has(key)
        ? COLOURS.accent
        : stepOf(deckStore.deck, key).lock
          ? COLOURS.locked
          : COLOURS.badge;
      pen.fill();
      pen.fillStyle = '#fff';
      pen.fillText(String(number), left + width / 2, top + BADGE_HEIGHT_PX / 2 + 0.5);
    }
  }
}
