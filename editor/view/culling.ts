import type { StepKey } from '../../deck/model/deck';
import { CULLED } from '../page/editing-styles';
import type { StepElements } from '../page/step-elements';
import type { DeckStore } from '../state/deck-store';
import type { Selection } from '../state/selection';
import type { ProjectedSlide, HitTester } from './hit-tester';

/** Up to this many slides, the browser draws them all at no cost that shows. */
const ALWAYS_DRAWN = 100;
/** Content may hang out of a slide's box. */
const MARGIN_PX = 200;
/** Where there are too many in view, a slide smaller than this is drawn as a plain card. */
const LEGIBLE_PX = 40;

/** Leaves slides unrendered that are out of view or too small to read, since each costs time on every frame. */
export class Culling {
  /** The slides in view that the page does not draw. */
  sketched: ReadonlySet<StepKey> = new Set();
  #culled = new Set<StepKey>();

  constructor(
    private readonly deckStore: DeckStore,
    private readonly selection: Selection,
    private readonly stepElements: StepElements,
    private readonly hitTester: HitTester,
  ) {}

  /** Forgets what was culled, for when the page is presented again. */
  reset(): void {
    for (const key of this.#culled) this.stepElements.elementOf(key).removeAttribute(CULLED);
    this.#culled = new Set();
    this.sketched = new Set();
  }

  update(): void {
    const { steps } = this.deckStore.deck;
    if (steps.length <= ALWAYS_DRAWN) return this.reset();
    const inView = this.hitTester.inView(MARGIN_PX);
    const isTiny = ({ bounds }: ProjectedSlide): boolean =>
      Math.max(bounds.right - bounds.left, bounds.bottom - bounds.top) < LEGIBLE_PX;
    const keeps = (key: StepKey): boolean =>
      this.selection.keys.length <= ALWAYS_DRAWN && this.selection.has(key);
    const tiny = inView.length > ALWAYS_DRAWN ? inView.filter(isTiny) : [];
    this.sketched = new Set(tiny.map(({ shape }) => shape.key).filter((key) => !keeps(key)));

    const drawn = new Set(inView.map(({ shape }) => shape.key).filter((key) => !this.sketched.has(key)));
    const culled = new Set<StepKey>();
    for (const { key } of steps) {
      const element = this.stepElements.elementOf(key);
      const hides = !drawn.has(key) && !keeps(key) && !this.#holdsSteps(element);
      if (hides) culled.add(key);
      if (hides !== this.#culled.has(key)) element.toggleAttribute(CULLED, hides);
    }
    this.#culled = culled;
  }

  #holdsSteps(element: HTMLElement): boolean {
    return element.getElementsByClassName('step').length > 0;
  }
}
