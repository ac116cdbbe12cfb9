import type { StepKey } from '../../deck/model/deck';
import { add, times } from '../../deck/placement/space';
import { FADED } from '../page/editing-styles';
import { Signal } from '../events/signal';
import { area, contains, intersect, overlap } from './plane';
import { normalOf, type ProjectedSlide, type HitTester } from './hit-tester';
import type { StepElements } from '../page/step-elements';
import type { Selection } from '../state/selection';
import type { Mode } from './mode';
import type { Scene } from './scene';
import type { Viewport } from './viewport';

interface FadingParts {
  readonly stepElements: StepElements;
  readonly mode: Mode;
  readonly scene: Scene;
  readonly selection: Selection;
  readonly hitTester: HitTester;
  readonly viewport: Viewport;
}

/** Two slides are in one plane at a point if they are nearer than this in depth. */
const SAME_DEPTH_PX = 0.5;

/** The slides that hide the middle of one. Much smaller ones that lie on it are part of its picture. */
function slidesCovering(
  { stepElements, scene, hitTester, viewport: { projection } }: FadingParts,
  key: StepKey,
): ProjectedSlide[] {
  const shape = scene.shape(key);
  const own = hitTester.see(shape);
  const element = stepElements.elementOf(key);
  const spots = [shape.centre, ...shape.corners].map((corner) => times(add(corner, shape.centre), 0.5));
  let isLater = false;
  return hitTester.inView().filter((other) => {
    isLater ||= other === own;
    if (other.shape.isBlank || !overlap(other.bounds, own.bounds)) return false;
    const otherElement = stepElements.elementOf(other.shape.key);
    if (otherElement.contains(element) || element.contains(otherElement)) return false;
    if (area(other.outline) < area(own.outline) / 2) return false;
    // In one plane, a much larger slide that is painted first is a backdrop.
    const isBackdrop = !isLater && area(other.outline) > 2 * area(own.outline);
    return spots.some((spot) => {
      const point = projection.toScreen(spot);
      const aheadPx =
        projection.depthPx(projection.onPlane(point, other.shape.centre, normalOf(other.shape))) -
        projection.depthPx(spot);
      return contains(other.outline, point) && aheadPx > (isBackdrop ? SAME_DEPTH_PX : -SAME_DEPTH_PX);
    });
  });
}

/** Every slide that shares some of the screen with one, in front of it or behind, but for those that hold it. */
function slidesOverlapping({ stepElements, scene, hitTester }: FadingParts, key: StepKey): ProjectedSlide[] {
  const own = hitTester.see(scene.shape(key));
  const element = stepElements.elementOf(key);
  return hitTester
    .inView()
    .filter(({ bounds, outline }) => overlap(bounds, own.bounds) && intersect(outline, own.outline))
    .filter(({ shape }) => !stepElements.elementOf(shape.key).contains(element));
}

/** Lets the one selected slide show through the slides in front of it, or be worked on alone. */
export class Fading {
  readonly aloneChanged = new Signal();
  /** Whether all the slides that overlap the selected one are faint, and out of the pointer's reach. */
  isAlone = false;
  readonly #faded = new Map<StepKey, HTMLElement>();

  constructor(private readonly editor: FadingParts) {}

  has(key: StepKey): boolean {
    return this.#faded.has(key);
  }

  setAlone(isAlone: boolean): void {
    if (isAlone === this.isAlone) return;
    this.isAlone = isAlone;
    this.aloneChanged.emit();
  }

  update(): void {
    const { stepElements, mode, selection } = this.editor;
    const [key, another] = selection.keys;
    const applies =
      mode.showsEditorView &&
      key !== undefined &&
      another === undefined &&
      (this.isAlone || !this.editor.scene.shape(key).isBlank);
    const find = this.isAlone ? slidesOverlapping : slidesCovering;
    const keys = new Set(applies ? find(this.editor, key).map(({ shape }) => shape.key) : []);
    this.editor.hitTester.ignored = this.isAlone ? keys : new Set();
    for (const each of keys) this.#faded.set(each, stepElements.elementOf(each));
    for (const [each, element] of this.#faded) {
      if (!element.toggleAttribute(FADED, keys.has(each))) this.#faded.delete(each);
    }
  }
}
