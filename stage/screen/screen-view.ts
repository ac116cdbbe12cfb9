import { type Extent, measureExtent } from './extent';
import { type Box, cornersOf, mapBox, type Place, placeOf, type Point, ScreenMatrices } from './transforms';

/** Computed matrices have six digits, and offsets are whole pixels. */
const WINDOW_MARGIN_PX = 32;
const TOLERANCE_SHARE = 0.02;

/** Whether a box lies wholly beyond one side of the window, or behind the eye. */
function isBeyondWindow(box: Box, matrix: DOMMatrix): boolean {
  const points = cornersOf(box, matrix);
  const [right, bottom] = [innerWidth + WINDOW_MARGIN_PX, innerHeight + WINDOW_MARGIN_PX];
  const sides: ((point: Point) => boolean)[] = [
    ({ w }) => w < 0,
    ({ x, w }) => x < -WINDOW_MARGIN_PX * w,
    ({ y, w }) => y < -WINDOW_MARGIN_PX * w,
    ({ x, w }) => x > right * w,
    ({ y, w }) => y > bottom * w,
  ];
  return sides.some((isBeyond) => points.every(isBeyond));
}

/** Whether the browser has an element where `matrix` says. It cannot tell of one that passes behind the eye. */
function agreesWithBrowser(element: HTMLElement, matrix: DOMMatrix): boolean | undefined {
  const box = mapBox([0, 0, 0, element.offsetWidth, element.offsetHeight, 0], matrix);
  if (!box) return undefined;
  const { left, top, right, bottom, width, height } = element.getBoundingClientRect();
  const allowedPx = WINDOW_MARGIN_PX / 2 + TOLERANCE_SHARE * Math.max(width, height);
  return [box[0] - left, box[1] - top, box[3] - right, box[4] - bottom].every(
    (px) => Math.abs(px) < allowedPx,
  );
}

/** The slides' extents and places, which are kept until they are said to have changed. */
export class Extents {
  #known = new WeakMap<Element, Extent | undefined>();
  #places = new WeakMap<Element, Place | undefined>();

  of(step: HTMLElement): Extent | undefined {
    if (!this.#known.has(step)) this.#known.set(step, measureExtent(step));
    return this.#known.get(step);
  }

  placeOf(step: HTMLElement): Place | undefined {
    if (!this.#places.has(step)) this.#places.set(step, placeOf(step));
    return this.#places.get(step);
  }

  /** Gives whether it was known. */
  forgetPlace(step: Element): boolean {
    return this.#places.delete(step);
  }

  /** For an element that has changed: the steps around it. With none, all steps. */
  forget(element?: Element): void {
    if (!element) [this.#known, this.#places] = [new WeakMap(), new WeakMap()];
    for (let step = element?.closest('.step'); step; step = step.parentElement?.closest('.step')) {
      this.#known.delete(step);
      this.#places.delete(step);
    }
  }
}

/** What the window shows of the slides at one moment. Whatever is in doubt is in view. */
export class ScreenView {
  readonly #matrices = new ScreenMatrices();
  readonly #placed = new Map<HTMLElement, DOMMatrix | undefined>();
  readonly #verdicts = new Map<HTMLElement, boolean>();

  constructor(readonly extents = new Extents()) {}

  /** From an element's own pixels to the window's; nothing if that cannot be worked out. */
  matrixOf(element: HTMLElement): DOMMatrix | undefined {
    if (!this.#placed.has(element)) this.#placed.set(element, this.#checkedMatrix(element));
    return this.#placed.get(element);
  }

  shows(step: HTMLElement): boolean {
    if (!this.#verdicts.has(step)) this.#verdicts.set(step, this.#judge(step));
    return this.#verdicts.get(step)!;
  }

  /** Whether an element's own box can be in the window. What it paints outside that is not asked about. */
  showsBox(element: HTMLElement): boolean {
    const matrix = this.matrixOf(element);
    return !matrix || !isBeyondWindow([0, 0, 0, element.offsetWidth, element.offsetHeight, 0], matrix);
  }

  #judge(step: HTMLElement): boolean {
    if (!step.checkVisibility({ opacityProperty: true }))
      return getComputedStyle(step).display === 'contents';
    if (this.showsBox(step)) return true;
    const extent = this.extents.of(step);
    return !extent || !isBeyondWindow(extent.box, this.matrixOf(step)!);
  }

  #checkedMatrix(element: HTMLElement): DOMMatrix | undefined {
    try {
      const isStep = element.classList.contains('step');
      let matrix = this.#matrices.of(element, isStep ? this.extents.placeOf(element) : undefined);
      let agrees = agreesWithBrowser(element, matrix);
      // Its neighbours may have pushed it along.
      if (agrees === false && this.extents.forgetPlace(element))
        agrees = agreesWithBrowser(element, (matrix = this.#matrices.of(element)));
      if (agrees !== undefined) return agrees ? matrix : undefined;
      // The slide that the camera is on or heading for proves the matrices of what is around both.
      const witness = element.parentElement?.querySelector<HTMLElement>(':scope > .step.active');
      return witness && witness !== element && this.matrixOf(witness) ? matrix : undefined;
    } catch (error) {
      if (error instanceof DOMException) return undefined;
      throw error;
    }
  }
}
