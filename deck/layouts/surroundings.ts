import { configOf, type Deck, type Poses, type Step } from '../model/deck';
import { samePose } from '../placement/pose';
import { BoxIndex } from './box-index';
import { boxAt, grownTo, movesWith, reachOf, type SlideBox } from './boxes';
import { overlap } from './overlap';
import { overviewOf, type SizeOf, viewsOf, wideScale } from './overview';
import { eyeOf, type Lens, lensOf, Sight } from './sight';
import { type Change, type SlideBoxes, View } from './views';

/** A free spot leaves this share of a slide's size to the next slide. */
export const LEAST_GAP = 0.03;

/** The slides and views of a deck, which new slides must not spoil. */
export class Surroundings {
  readonly slides: SlideBoxes;
  readonly views: readonly View[];
  /** The slide that the new ones go beside: the anchor, or where that is a view, the slide before it. */
  readonly neighbour: Step;
  /** Whether the neighbour is already in the picture of a slide of its own size, as in a tight grid. */
  readonly isTight: boolean;
  readonly #lens: Lens;
  /** Whether the neighbour and the slide before or after it hide each other by design, as in a tunnel. */
  readonly #isLayered: boolean;
  /** The pictures that the audience gets of the slides, but for those that the neighbour is in already. */
  readonly #frames: BoxIndex<Step>;
  readonly #index: BoxIndex<Step>;
  #overviewLines?: Sight[];

  /** `index` is that of the anchor, the step that the new slides follow. */
  constructor(
    private readonly deck: Deck,
    index: number,
    private readonly sizeOf: SizeOf,
  ) {
    const [empty, overview, wide] = [viewsOf(deck, sizeOf), overviewOf(deck), wideScale(deck)];
    const steps = deck.steps.filter((step) => !empty.has(step));
    const slides = (this.slides = new Map(steps.map((step) => [step, boxAt(step.pose, sizeOf(step))])));
    this.views = deck.steps
      .filter((step) => empty.has(step) || step.pose.scale > wide)
      .map((step) => new View(deck, step, slides, step === overview));
    this.neighbour = neighbourAt(deck, index, sizeOf);
    this.#lens = lensOf(deck, deck.window);
    this.#index = this.#indexOf(slides);

    const own = boxAt(this.neighbour.pose, sizeOf(this.neighbour));
    const at = steps.indexOf(this.neighbour);
    this.#isLayered = [steps[at - 1], steps[at + 1]].some(
      (step) => step && this.#hideEachOther(own, slides.get(step)!),
    );
    const canvas = configOf(deck);
    const frames = [...slides].map(([step, box]) => {
      const frame = grownTo(box, canvas);
      return { step, frame, holdsNeighbour: step !== this.neighbour && overlap(frame, own) };
    });
    this.isTight = frames.some(
      ({ frame, holdsNeighbour }) =>
        holdsNeighbour && frame.pose.scale === own.pose.scale && !samePose(frame.pose, own.pose),
    );
    this.#frames = new BoxIndex(
      frames.filter(({ holdsNeighbour }) => !holdsNeighbour).map(({ step, frame }) => [step, frame] as const),
      reachOf,
    );
  }

  /** Whether the slides stay clear of each other if some are added, and others take these poses to make room. */
  keepsSlides(added: readonly SlideBox[], poses: Poses): boolean {
    const { moved } = this.#changeOf(added, poses);
    const clash = (one: SlideBox, other: SlideBox): boolean =>
      overlap(one, other) || (!this.#isLayered && this.#hideEachOther(one, other));
    const after = new Map([...this.slides, ...moved]);
    const index = moved.size > 0 ? this.#indexOf(after) : this.#index;
    if (added.some((box) => index.someNear(box, (other) => clash(box, other)))) return false;
    return [...moved].every(([step, is]) => {
      const was = this.slides.get(step)!;
      const isSpoiled = (_: SlideBox, other: Step): boolean => {
        const [otherWas, otherIs] = [this.slides.get(other)!, after.get(other)!];
        if (other === step || movesWith([was.pose, is.pose], [otherWas, otherIs])) return false;
        // A slide that lies on another, such as a detail on a picture, must not be parted from it.
        if (overlap(was, otherWas) || overlap(is, otherIs)) return true;
        return clash(is, otherIs) && !clash(was, otherWas);
      };
      return !this.#index.someNear(was, isSpoiled) && !index.someNear(is, isSpoiled);
    });
  }

  /** `poses`, with each view where it still shows what it showed. There are none if some view cannot. */
  keepingViews(added: readonly SlideBox[], poses: Poses): Poses | undefined {
    const change = this.#changeOf(added, poses);
    const kept = new Map(poses);
    for (const view of this.views) {
      const pose = view.poseAfter(change);
      if (!pose) return undefined;
      if (pose === view.step.pose) kept.delete(view.step.key);
      else kept.set(view.step.key, pose);
    }
    return kept;
  }

  /** The views that would show something else if these slides were added. */
  spoiledViews(added: readonly SlideBox[]): Step[] {
    const change = this.#changeOf(added, new Map());
    return this.views.filter((view) => !view.poseAfter(change)).map(({ step }) => step);
  }

  /** Whether new slides have a gap around them, and neither hide another slide nor are hidden by one. */
  isFree(added: readonly SlideBox[]): boolean {
    return added.every((box) => {
      const { width, height } = box.size;
      const padded = grownTo(box, {
        width: width * (1 + 2 * LEAST_GAP),
        height: height * (1 + 2 * LEAST_GAP),
      });
      return !this.#index.someNear(
        padded,
        (other) => overlap(padded, other) || this.#hideEachOther(box, other),
      );
    });
  }

  /** Whether new slides also stay out of the picture while other slides are presented, and hide none in an overview. */
  isOutOfTheWay(added: readonly SlideBox[]): boolean {
    const intrudes = (box: SlideBox): boolean => this.#frames.someNear(box, (frame) => overlap(box, frame));
    if (!this.isTight && added.some(intrudes)) return false;
    this.#overviewLines ??= this.views
      .filter(({ isOverview }) => isOverview)
      .flatMap(({ step, shown }) =>
        shown.map((slide) => Sight.towards(eyeOf(step.pose, this.#lens), this.slides.get(slide)!)),
      );
    return !this.#overviewLines.some((sight) => added.some((box) => sight.sees(box)));
  }

  #changeOf(added: readonly SlideBox[], poses: Poses): Change {
    const moved = new Map<Step, SlideBox>();
    for (const step of poses.size > 0 ? this.slides.keys() : []) {
      const pose = poses.get(step.key);
      if (pose) moved.set(step, boxAt(pose, this.sizeOf(step)));
    }
    return { added, poses, moved };
  }

  /** Slides that are not near each other in this index can neither lie on nor hide each other. */
  #indexOf(boxes: SlideBoxes): BoxIndex<Step> {
    const { eyeDistance } = this.#lens;
    return new BoxIndex(boxes, (box) => Math.max(reachOf(box), eyeDistance * Math.abs(box.pose.scale)));
  }

  /** Whether either slide stands between the other and its camera. */
  #hideEachOther(one: SlideBox, other: SlideBox): boolean {
    const hides = (front: SlideBox, back: SlideBox): boolean =>
      Sight.towards(eyeOf(back.pose, this.#lens), back).sees(front);
    return hides(one, other) || hides(other, one);
  }
}

/** The slide at or before an index, else the first slide. In a deck of nothing but views, the step at that index. */
export function neighbourAt(deck: Deck, index: number, sizeOf: SizeOf): Step {
  const [{ steps }, views] = [deck, viewsOf(deck, sizeOf)];
  return (
    steps.findLast((step, at) => at <= index && !views.has(step)) ??
    steps.find((step) => !views.has(step)) ??
    steps[index]!
  );
}
