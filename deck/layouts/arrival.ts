import { configOf, type Deck, type Step } from '../model/deck';
import { median } from '../numbers';
import type { Pose } from '../placement/pose';
import { type Clip, looseDeck } from '../structure/clips';
import { boxAt, type SlideBox } from './boxes';
import { isView, type Measured, type SizeOf, viewsOf } from './overview';
import { likelyLenses, Sight } from './sight';

/** The sizes that the steps of a clip are likely to have: their originals', or else that of the deck's usual slide. */
export function likelySizes(deck: Deck, clip: Clip, sizeOf: SizeOf): Measured[] {
  const views = viewsOf(deck, sizeOf);
  if (clip.originals) return clip.originals.map((step) => ({ ...sizeOf(step), isBlank: views.has(step) }));
  const sizes = deck.steps.filter((step) => !views.has(step)).map(sizeOf);
  const known: Measured[] = sizes.length > 0 ? sizes : [configOf(deck)];
  const usual = {
    width: median(known.map(({ width }) => width)),
    height: median(known.map(({ height }) => height)),
  };
  const loose = looseDeck(deck, clip.blocks.join('\n'));
  const isEmpty = (step?: Step): boolean => step !== undefined && isView(loose, step);
  return clip.steps.map((_, at) => ({ ...usual, isBlank: isEmpty(loose.steps[at]) }));
}

/** The steps of a clip, as slides that need room and views that need none. */
export class Arrival {
  /** The poses of the slides, as the clip has them. */
  readonly slidePoses: Pose[];
  readonly hasViews: boolean;
  /** For each step, whether it is a view of something other than the clip's slides, and so keeps its pose. */
  readonly #stays: boolean[];

  constructor(
    deck: Deck,
    readonly clip: Clip,
    readonly sizes: readonly Measured[],
  ) {
    const written = clip.steps.map(({ pose }) => pose);
    const boxes = this.boxesAt(written);
    const lens = likelyLenses(deck)[0]!;
    this.slidePoses = written.filter((_, at) => !sizes[at]!.isBlank);
    this.hasViews = boxes.length < written.length;
    this.#stays = written.map((pose, at) => {
      const sight = sizes[at]!.isBlank ? Sight.from(pose, lens) : undefined;
      return sight !== undefined && !boxes.some((box) => sight.sees(box));
    });
  }

  /** The pose of each step once the slides, and the views of them, have been moved. */
  posesAfter(move: (pose: Pose) => Pose): Pose[] {
    return this.clip.steps.map(({ pose }, at) => (this.#stays[at] ? pose : move(pose)));
  }

  /** The boxes of the slides, given a pose for each step. */
  boxesAt(poses: readonly Pose[]): SlideBox[] {
    return poses.flatMap((pose, at) => (this.sizes[at]!.isBlank ? [] : [boxAt(pose, this.sizes[at]!)]));
  }

  clipAt(poses: readonly Pose[]): Clip {
    return { ...this.clip, steps: this.clip.steps.map((step, at) => ({ ...step, pose: poses[at]! })) };
  }
}
