/** Keeps what the views of a deck show while slides are added and moved. */
import type { Deck, Poses, Step } from '../model/deck';
import { median } from '../numbers';
import { type Pose, samePose } from '../placement/pose';
import {
  anglesOf,
  boundsOf,
  compose,
  coordinates,
  invert,
  positionOf,
  rotationMatrix,
  subtract,
  transformPoint,
  type Vector,
} from '../placement/space';
import { movesWith, rounded, seenFrom, shifted, type SlideBox } from './boxes';
import { type Lens, likelyLenses, type Share, Sight } from './sight';

export type SlideBoxes = ReadonlyMap<Step, SlideBox>;

/** A way to add slides. */
export interface Change {
  readonly added: readonly SlideBox[];
  /** The new poses of the steps that make room, views included. */
  readonly poses: Poses;
  /** The new boxes of the slides among them. */
  readonly moved: SlideBoxes;
}

/** A view that shows this share of the slides whole, at a larger scale than theirs, is an overview. */
const MOST_SLIDES = 0.75;
/** An overview is widened by this factor at a time, and once more for a margin. */
const WIDENING = 1.03;
const MAX_WIDENINGS = 500;

/** Where `pose` comes to be if it is fixed to a slide that goes from one pose to another. */
function carried(pose: Pose, from: Pose, to: Pose): Pose {
  const by = subtract(positionOf(to), positionOf(from));
  if (samePose({ ...from, ...coordinates(positionOf(to)) }, to, 1e-6)) return shifted(pose, by);
  const turn = compose(rotationMatrix(to), invert(rotationMatrix(from)));
  const arm = transformPoint(turn, subtract(positionOf(pose), positionOf(from)));
  const angles = anglesOf(compose(turn, rotationMatrix(pose)), pose);
  return shifted(
    { ...pose, ...angles, ...coordinates(positionOf(to)) },
    rounded(arm, Math.abs(pose.scale) / 20),
  );
}

/** A step that shows other slides, and what it shows of each in each likely window. */
export class View {
  readonly isOverview: boolean;
  /** The slides that it shows any part of. */
  readonly shown: Step[];
  readonly #lenses: Lens[];
  readonly #sights: Sight[];
  readonly #shares: Map<Step, Share>[];
  /** For each lens, whether it shows every slide whole. */
  readonly #showsAll: boolean[];

  constructor(
    deck: Deck,
    readonly step: Step,
    private readonly slides: SlideBoxes,
    isCalledOverview: boolean,
  ) {
    const others = [...slides].filter(([slide]) => slide !== step);
    this.#lenses = likelyLenses(deck);
    this.#sights = this.#lenses.map((lens) => Sight.from(step.pose, lens));
    this.#shares = this.#sights.map(
      (sight) =>
        new Map(
          others.filter(([, box]) => sight.sees(box)).map(([slide, box]) => [slide, sight.shareOf(box)]),
        ),
    );
    this.shown = [...new Set(this.#shares.flatMap((shares) => [...shares.keys()]))];
    const wholeCounts = this.#shares.map(
      (shares) => [...shares.values()].filter((share) => share === 'whole').length,
    );
    this.#showsAll = wholeCounts.map((count) => count > 0 && count === others.length);
    const showsMost = Math.max(...wholeCounts) >= Math.max(2, MOST_SLIDES * others.length);
    const isWide = (): boolean => step.pose.scale >= 1.5 * median(others.map(([slide]) => slide.pose.scale));
    this.isOverview = !slides.has(step) && (isCalledOverview || (showsMost && isWide()));
  }

  /** The pose at which it still shows what it showed after a change, if there is one. */
  poseAfter(change: Change): Pose | undefined {
    if (this.slides.has(this.step)) return this.#slidePose(change);
    return this.isOverview ? this.#overviewPose(change) : this.#closeUpPose(change);
  }

  /** Whether it is an overview that leaves out a part of one of these boxes. */
  misses(boxes: readonly SlideBox[]): boolean {
    const holdsAll = (sight: Sight): boolean => boxes.every((box) => sight.shareOf(box) === 'whole');
    return this.isOverview && !this.#sights.every(holdsAll);
  }

  #sightsFrom(pose: Pose): Sight[] {
    return pose === this.step.pose ? this.#sights : this.#lenses.map((lens) => Sight.from(pose, lens));
  }

  /** A large slide, such as a section's title, goes where the change puts it and keeps the slides that it framed. */
  #slidePose({ poses, moved }: Change): Pose | undefined {
    const pose = poses.get(this.step.key) ?? this.step.pose;
    const keepsThem = this.#sightsFrom(pose).every((sight, at) =>
      [...this.#shares[at]!].every(
        ([slide, share]) =>
          share !== 'whole' || sight.shareOf(moved.get(slide) ?? this.slides.get(slide)!) === 'whole',
      ),
    );
    return keepsThem ? pose : undefined;
  }

  /** A view of some slides, or of a part of one, goes along with them. Nothing else may come into its picture. */
  #closeUpPose({ added, poses, moved }: Change): Pose | undefined {
    const { step, slides, shown } = this;
    const [first] = shown;
    const proposed = poses.get(step.key) ?? step.pose;
    const showsTheSame = (pose: Pose): boolean =>
      shown.every((slide) =>
        movesWith([step.pose, pose], [slides.get(slide)!, moved.get(slide) ?? slides.get(slide)!]),
      );
    const choices = [proposed, step.pose];
    if (first && moved.has(first) && !step.lock)
      choices.push(carried(step.pose, slides.get(first)!.pose, moved.get(first)!.pose));
    const pose = choices.find(showsTheSame);
    if (!pose) return undefined;

    const own = new Set(shown);
    const strangers = [...(pose === step.pose ? moved : slides).keys()]
      .filter((slide) => !own.has(slide))
      .map((slide) => moved.get(slide) ?? slides.get(slide)!);
    const sights = this.#sightsFrom(pose);
    return [...added, ...strangers].some((box) => sights.some((sight) => sight.sees(box))) ? undefined : pose;
  }

  /** An overview stays, and keeps its slides in the picture. One that showed every slide is widened to go on doing so. */
  #overviewPose({ added, moved }: Change): Pose | undefined {
    const { step, slides } = this;
    const mayWiden = this.#showsAll.includes(true) && !step.lock;
    const boxOf = (slide: Step): SlideBox => moved.get(slide) ?? slides.get(slide)!;
    const isEnough = (pose: Pose): boolean =>
      this.#sightsFrom(pose).every((sight, at) => {
        const isWhole = (box: SlideBox): boolean => sight.shareOf(box) === 'whole';
        if (mayWiden && this.#showsAll[at] && !added.every(isWhole)) return false;
        return [...this.#shares[at]!].every(([slide, share]) =>
          share === 'whole' || moved.has(slide) ? isWhole(boxOf(slide)) : sight.sees(boxOf(slide)),
        );
      });
    if (isEnough(step.pose)) return step.pose;
    if (!mayWiden) return undefined;

    const middleOf = (boxes: SlideBox[]): Vector =>
      boundsOf(
        seenFrom(
          step.pose,
          boxes.flatMap(({ corners }) => corners),
        ),
      ).centre;
    const [across, down] = subtract(
      middleOf([...added, ...[...slides.keys()].map(boxOf)]),
      middleOf([...slides.values()]),
    );
    const shift = transformPoint(rotationMatrix(step.pose), [across, down, 0]);
    const centred = shifted(step.pose, rounded(shift, Math.min(Math.abs(step.pose.scale), 1) / 2));
    const widened = (times: number): Pose => ({
      ...centred,
      scale: times === 0 ? step.pose.scale : Number((step.pose.scale * WIDENING ** times).toPrecision(3)),
    });
    for (let times = 0; times < MAX_WIDENINGS; times++)
      if (isEnough(widened(times))) return widened(times + 1);
    return undefined;
  }
}
