import type { Deck, Poses, Step } from '../model/deck';
import { median, tidy } from '../numbers';
import { type Pose, samePose, type Size } from '../placement/pose';
import { add, positionOf, rotationMatrix, transformPoint, type Vector } from '../placement/space';
import type { Clip } from '../structure/clips';
import { overlap, type PlacedBox } from './overlap';
import { isView, type SizeOf } from './overview';

/** The gap beside a slide that is in no row, as a share of its size. */
export const GAP = 0.12;
/** After this many rows, the search for a free spot takes ever longer strides. */
const NEAR_ROWS = 50;

export function shifted(pose: Pose, by: Vector): Pose {
  const [x, y, z] = add(positionOf(pose), by).map((value) => tidy(value)) as [number, number, number];
  return { ...pose, x, y, z };
}

/** What new slides behind one step must keep clear of. */
export class Surroundings {
  readonly anchor: Step;
  readonly #obstacles: Step[];
  readonly #newSizes: Size[];

  constructor(
    private readonly deck: Deck,
    private readonly index: number,
    clip: Clip,
    private readonly sizeOf: SizeOf,
  ) {
    const anchor = (this.anchor = deck.steps[index]!);
    const slides = deck.steps.filter((step) => step === anchor || !isView(deck, step, sizeOf));
    // A much larger slide that the anchor is on is its backdrop, and that of the new ones too.
    this.#obstacles = slides.filter(
      (step) => step.pose.scale <= 2 * anchor.pose.scale || step === anchor || !this.#touchesAnchor(step),
    );
    const sizes = slides.map(sizeOf);
    const usual = {
      width: median(sizes.map(({ width }) => width)),
      height: median(sizes.map(({ height }) => height)),
    };
    this.#newSizes = clip.steps.map((_, at) => (clip.originals ? sizeOf(clip.originals[at]!) : usual));
  }

  /** Whether new slides at `poses` lie on no other, once some have `moved`. */
  isFree(poses: readonly Pose[], moved: Poses, ignored: (step: Step) => boolean = () => false): boolean {
    const boxes = poses.map((pose, at) => ({ pose, size: this.#newSizes[at]! }));
    return this.#obstacles.every((step) => {
      const box = this.#boxOf(step, moved.get(step.key));
      return ignored(step) || !boxes.some((added) => overlap(added, box));
    });
  }

  /** Whether the anchor lies on the slide before or after it, where `isMember` counts that into its row or chain. */
  isCrowded(isMember: (step: Step) => boolean): boolean {
    return [this.deck.steps[this.index - 1], this.deck.steps[this.index + 1]].some(
      (step) => step && isMember(step) && !samePose(step.pose, this.anchor.pose) && this.#touchesAnchor(step),
    );
  }

  /** Moves poses down or up, whichever is nearer, in the anchor's own plane, until they are free. */
  clear(poses: readonly Pose[], ignored?: (step: Step) => boolean): Pose[] {
    const { pose } = this.anchor;
    const height = this.sizeOf(this.anchor).height * Math.abs(pose.scale);
    const rowHeight = Math.max(Math.ceil((height * (1 + GAP)) / 10) * 10, 10);
    for (let rows = 0; ; rows += Math.ceil((rows + 1) / NEAR_ROWS)) {
      for (const drop of [rows * rowHeight, -rows * rowHeight]) {
        const dropped = poses.map((each) =>
          shifted(each, transformPoint(rotationMatrix(pose), [0, drop, 0])),
        );
        if (this.isFree(dropped, new Map(), rows === 0 ? ignored : undefined)) return dropped;
      }
    }
  }

  #boxOf(step: Step, pose = step.pose): PlacedBox {
    return { pose, size: this.sizeOf(step) };
  }

  #touchesAnchor(step: Step): boolean {
    return overlap(this.#boxOf(step), this.#boxOf(this.anchor));
  }
}
