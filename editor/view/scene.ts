import type { StepKey } from '../../deck/model/deck';
import type { Pose, Size } from '../../deck/placement/pose';
import {
  boxCorners,
  compose,
  IDENTITY,
  type Matrix,
  poseMatrix,
  scaling,
  transformPoint,
  translation,
  type Vector,
} from '../../deck/placement/space';
import { anchorOfSteps, stretchOf } from '../../stage/live-pose';
import type { Stage } from '../../stage/stage';
import { CULLED, isBlank } from '../page/editing-styles';
import type { StepElements } from '../page/step-elements';
import { Signal } from '../events/signal';
import type { DeckStore } from '../state/deck-store';

/** What the browser's layout says of a step, whatever its pose. */
interface Measure {
  /** Its box, or the audience's frame for a step with nothing to show. */
  readonly size: Size;
  readonly isBlank: boolean;
  /** Its background, where that hides what is behind it. */
  readonly colour: string | undefined;
  /** The step that it lies inside and moves with. */
  readonly parent: StepKey | undefined;
  /** From the space that its pose counts in to the parent's box, or the deck. Margins and wrappers shift it. */
  readonly outer: Matrix;
  /** From its box, counted from the centre, to the point that it turns about. */
  readonly inner: Matrix;
  /** From the top left of its content to its box, for the steps inside it. */
  readonly contentOrigin: Matrix;
}

/** A step in the deck's space. */
export interface Shape extends Pick<Measure, 'size' | 'isBlank' | 'colour' | 'parent'> {
  readonly key: StepKey;
  readonly pose: Pose;
  /** From the space that its pose counts in to the deck's. For nearly every step, the identity. */
  readonly frame: Matrix;
  /** From its own pixels, counted from its centre, to the deck's. */
  readonly matrix: Matrix;
  readonly centre: Vector;
  /** Clockwise from its top left. */
  readonly corners: readonly Vector[];
}

/** A box this thin holds nothing but positioned or floating content, which is what gets measured then. */
const COLLAPSED_PX = 8;

const shift = (x: number, y: number): Matrix => (x || y ? translation([x, y, 0]) : IDENTITY);
const originOf = (style: CSSStyleDeclaration): number[] => style.transformOrigin.split(' ').map(parseFloat);

/** Where the slides are and how large, as the page really lays them out. */
export class Scene {
  /** After a slide changed its size, as when an image arrives. */
  readonly resized = new Signal();
  readonly #measures = new Map<StepKey, Measure>();
  readonly #shapes = new Map<StepKey, { shape: Shape; around?: Shape }>();
  readonly #observer = new ResizeObserver((entries) => this.#noticeResize(entries));
  readonly #boxes = new WeakMap<Element, string>();

  constructor(
    private readonly stage: Stage,
    private readonly deckStore: DeckStore,
    private readonly stepElements: StepElements,
  ) {}

  /** Forgets the sizes, measures every slide as it is styled now, and keeps watch. */
  measureAll(): void {
    this.stopWatching();
    this.#measures.clear();
    this.#shapes.clear();
    for (const { key } of this.deckStore.deck.steps) {
      this.#measureOf(key);
      this.#observer.observe(this.stepElements.elementOf(key), { box: 'border-box' });
    }
  }

  stopWatching(): void {
    this.#observer.disconnect();
  }

  /** A step where it is shown now, preview included. */
  shape(key: StepKey): Shape {
    const pose = this.deckStore.poseOf(key);
    const measure = this.#measureOf(key);
    const around = measure.parent === undefined ? undefined : this.shape(measure.parent);
    const known = this.#shapes.get(key);
    if (known?.shape.pose === pose && known.around === around) return known.shape;
    const frame = around
      ? compose(around.matrix, this.#measureOf(around.key).contentOrigin, measure.outer)
      : measure.outer;
    const matrix = compose(frame, poseMatrix(pose), measure.inner);
    const { size, isBlank, colour, parent } = measure;
    const centre = transformPoint(matrix, [0, 0, 0]);
    const shape = {
      key,
      pose,
      size,
      isBlank,
      colour,
      parent,
      frame,
      matrix,
      centre,
      corners: boxCorners(matrix, size),
    };
    this.#shapes.set(key, { shape, around });
    return shape;
  }

  /** Every step, in the deck's order. */
  all(): Shape[] {
    return this.deckStore.deck.steps.map(({ key }) => this.shape(key));
  }

  /** The corners of these steps, or of all that show something. */
  corners(keys?: readonly StepKey[]): Vector[] {
    const shapes = keys?.map((key) => this.shape(key)) ?? this.all();
    const shown = keys ? shapes : shapes.filter((shape) => !shape.isBlank);
    return (shown.length > 0 ? shown : shapes).flatMap((shape) => shape.corners);
  }

  #noticeResize(entries: ResizeObserverEntry[]): void {
    const resized = entries
      .map(({ target }) => target as HTMLElement)
      .filter(
        (step) =>
          !step.hasAttribute(CULLED) && this.#boxes.get(step) !== `${step.offsetWidth} ${step.offsetHeight}`,
      );
    for (const step of resized) {
      this.#measures.delete(this.stepElements.keyOf(step)!);
      this.#shapes.delete(this.stepElements.keyOf(step)!);
    }
    if (resized.length > 0) this.resized.emit();
  }

  #measureOf(key: StepKey): Measure {
    if (!this.#measures.has(key)) this.#measures.set(key, this.#measure(this.stepElements.elementOf(key)));
    return this.#measures.get(key)!;
  }

  #measure(step: HTMLElement): Measure {
    const style = getComputedStyle(step);
    const { offsetWidth: width = 0, offsetHeight: height = 0 } = step;
    this.#boxes.set(step, `${step.offsetWidth} ${step.offsetHeight}`);
    const isCollapsed = Math.min(width, height) < COLLAPSED_PX;
    const filled = isCollapsed ? { width: step.scrollWidth, height: step.scrollHeight } : { width, height };
    const isEmpty = isBlank(step) || Math.min(filled.width, filled.height) < COLLAPSED_PX;
    const grown = isEmpty ? [0, 0] : [(filled.width - width) / 2, (filled.height - height) / 2];
    // Layout rounds sizes, so an origin within a pixel of the centre is the centre.
    const [pivotX = 0, pivotY = 0] = originOf(style)
      .map((origin, axis) => origin - (axis ? height : width) / 2)
      .map((offset) => (Math.abs(offset) < 1 || width === 0 ? 0 : offset));

    const [, across = 0, down = 0] = /translate\((.+?)%(?:, *(.+?)%)?/.exec(anchorOfSteps()) ?? [];
    let outer = shift(
      (step.offsetLeft ?? 0) + pivotX + width * (0.5 + +across / 100),
      (step.offsetTop ?? 0) + pivotY + height * (0.5 + +down / 100),
    );
    let around = step.offsetParent as HTMLElement | null;
    const isWrapper = (element: HTMLElement): boolean =>
      element !== this.stage.canvas &&
      this.stage.canvas.contains(element) &&
      !this.stepElements.keyOf(element);
    for (; around && isWrapper(around); around = around.offsetParent as HTMLElement | null) {
      const wrapperStyle = getComputedStyle(around);
      const [x = 0, y = 0] = originOf(wrapperStyle);
      const transform = [...new DOMMatrix(wrapperStyle.transform).toFloat64Array()];
      outer = compose(
        shift(around.offsetLeft + x, around.offsetTop + y),
        transform,
        shift(around.clientLeft - x, around.clientTop - y),
        outer,
      );
    }
    const stretch = stretchOf(step);
    return {
      size: isEmpty ? { width: this.stage.config.width, height: this.stage.config.height } : filled,
      isBlank: isEmpty,
      colour: style.backgroundColor.startsWith('rgba') ? undefined : style.backgroundColor,
      parent: around ? this.stepElements.keyOf(around) : undefined,
      outer,
      inner: compose(
        stretch === 1 ? IDENTITY : scaling([1, stretch, 1]),
        shift(grown[0]! - pivotX, grown[1]! - pivotY),
      ),
      contentOrigin: shift(step.clientLeft - width / 2 - grown[0]!, step.clientTop - height / 2 - grown[1]!),
    };
  }
}
