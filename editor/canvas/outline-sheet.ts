import { indexOfKey, type StepKey } from '../../deck/model/deck';
import { boxCorners, poseMatrix } from '../../deck/placement/space';
import type { LiveFeedback } from '../gestures/pointer-input';
import { handleBox } from '../gestures/transforms';
import { pathThrough, type Point } from '../view/plane';
import type { Shape } from '../view/scene';
import { arrowOn, legBetween } from './map-painter';
import type { CanvasParts } from './parts';

const SVG = 'http://www.w3.org/2000/svg';
const READOUT_OFFSET_PX = 18;
/** Small enough to hold for the audience's frame too, which can be far larger than the slide. */
const SAME_PX = 1e-6;

/** What the canvas knows beyond the editor's state. */
export interface Marks {
  readonly hovered?: StepKey;
  readonly feedback?: LiveFeedback;
  /** The outlines of a tool, and whether it has the handles in place of the slide. */
  readonly inside: readonly Point[][];
  readonly hasToolFrame: boolean;
}

/** An SVG path that is written only when it changes. */
class Line {
  readonly #element = document.createElementNS(SVG, 'path');
  #data = '';

  constructor(sheet: SVGElement, classes: string) {
    sheet.appendChild(this.#element).setAttribute('class', classes);
  }

  show(data: string): void {
    if (data !== this.#data) this.#element.setAttribute('d', (this.#data = data));
  }
}

/** Everything that a pointer move changes on the canvas. It is written directly, as a template costs more than it. */
export class OutlineSheet {
  readonly element = document.createElementNS(SVG, 'svg');
  readonly readout = Object.assign(document.createElement('div'), { className: 'tag', hidden: true });
  readonly #text = this.readout.appendChild(new Text());
  readonly #legs = new Line(this.element, 'path');
  /** What goes along with a slide. While that only shifts on the screen, so does this, and no path is written. */
  readonly #carried = this.element.appendChild(document.createElementNS(SVG, 'g'));
  readonly #shift = this.#carried.transform.baseVal.appendItem(this.element.createSVGTransform());
  readonly #audience = new Line(this.#carried, 'thin audience');
  readonly #halo = new Line(this.#carried, 'halo');
  readonly #selected = new Line(this.#carried, '');
  readonly #group = new Line(this.element, 'thin');
  readonly #guides = new Line(this.element, 'thin guide');
  readonly #marquee = new Line(this.element, 'thin marquee');
  #shownReadout = '';
  /** The outline from which the carried paths were drawn, if they are those of one dragged slide. */
  #drawn?: { outline: readonly Point[]; shape: Shape; projection: unknown };

  constructor(private readonly editor: CanvasParts) {
    this.element.setAttribute('class', 'sheet');
    this.element.ariaHidden = 'true';
  }

  draw(marks: Marks): void {
    const { deckStore, scene, selection, viewport, hitTester } = this.editor;
    const { feedback } = marks;
    const key = selection.keys[0]!;
    const isOneDragged =
      feedback &&
      !marks.hasToolFrame &&
      selection.keys.length === 1 &&
      deckStore.previewed.size === 1 &&
      deckStore.previewed.has(key);
    const seen = isOneDragged ? hitTester.see(scene.shape(key)) : undefined;
    if (!seen || !this.#shiftTo(seen.shape, seen.outline)) {
      this.#shift.setTranslate(0, 0);
      this.#drawSlides(marks);
      this.#drawn = seen && { ...seen, projection: viewport.projection };
    }
    this.#legs.show(this.#movingLegs());
    let guides = '';
    for (const guide of feedback?.guides ?? []) guides += pathThrough(guide);
    this.#guides.show(guides);
    this.#marquee.show(pathThrough(feedback?.marquee ?? [], true));
    this.#showReadout(feedback);
  }

  /** Gives whether a shift is all that the slide has made since it was drawn. */
  #shiftTo({ pose }: Shape, outline: readonly Point[]): boolean {
    const drawn = this.#drawn;
    if (drawn?.projection !== this.editor.viewport.projection || drawn.shape.pose.scale !== pose.scale)
      return false;
    if (outline.length !== 4 || drawn.outline.length !== 4) return false;
    const right = outline[0]!.x - drawn.outline[0]!.x;
    const down = outline[0]!.y - drawn.outline[0]!.y;
    for (let at = 1; at < 4; at++) {
      const { x, y } = drawn.outline[at]!;
      if (Math.abs(outline[at]!.x - x - right) + Math.abs(outline[at]!.y - y - down) > SAME_PX) return false;
    }
    this.#shift.setTranslate(right, down);
    return true;
  }

  #drawSlides({ hovered, feedback, inside, hasToolFrame }: Marks): void {
    const { deckStore, scene, selection, viewport } = this.editor;
    const { projection } = viewport;
    const shapes = selection.keys.map((key) => scene.shape(key));
    const slides = shapes.map((shape) => this.#outlineOf(shape)).join('');
    const selected =
      (hasToolFrame ? '' : slides) + inside.map((outline) => pathThrough(outline, true)).join('');
    let others = '';
    for (const key of deckStore.previewed.keys())
      if (!selection.has(key)) others += this.#outlineOf(scene.shape(key));
    if (hovered !== undefined && !selection.has(hovered) && indexOfKey(deckStore.deck, hovered) >= 0)
      others += this.#outlineOf(scene.shape(hovered));
    const group =
      shapes.length > 1 && !feedback ? projection.outline(handleBox(shapes, projection).corners) : [];

    this.#audience.show(shapes.length === 1 ? this.#audienceFrame(shapes[0]!) : '');
    this.#halo.show(selected);
    this.#selected.show(selected + others);
    this.#group.show(hasToolFrame ? slides : pathThrough(group, true));
  }

  #showReadout(feedback: LiveFeedback | undefined): void {
    const text = feedback?.readout ?? '';
    if (!text !== !this.#shownReadout) this.readout.hidden = !text;
    if (text !== this.#shownReadout) this.#text.data = this.#shownReadout = text;
    if (!feedback || !text) return;
    const { x, y } = feedback.pointer;
    this.readout.style.transform = `translate(${Math.round(x) + READOUT_OFFSET_PX}px,${Math.round(y) + READOUT_OFFSET_PX}px)`;
  }

  #outlineOf(shape: Shape): string {
    return pathThrough(this.editor.hitTester.see(shape).outline, true);
  }

  /** The legs of the path that the bitmap leaves out, since they end at a slide that is on the move. */
  #movingLegs(): string {
    const { deck, previewed } = this.editor.deckStore;
    if (!this.editor.settings.values.showsPath || this.editor.fading.isAlone) return '';
    let data = '';
    const add = (from: StepKey, to: StepKey): void => {
      const leg = legBetween(this.editor, from, to);
      data += pathThrough(leg) + pathThrough(arrowOn(leg));
    };
    for (const key of previewed.keys()) {
      const index = indexOfKey(deck, key);
      const before = index > 0 && deck.steps[index - 1];
      const after = deck.steps[index + 1];
      if (before) add(before.key, key);
      if (after && !previewed.has(after.key)) add(key, after.key);
    }
    return data;
  }

  /** The part of the deck that the audience is sure to see when a slide is presented. */
  #audienceFrame({ pose }: Shape): string {
    const { stage, viewport } = this.editor;
    return pathThrough(viewport.projection.outline(boxCorners(poseMatrix(pose), stage.config)), true);
  }
}
