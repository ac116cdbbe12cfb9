/** Finds room for new slides: in a chain, in a row, or at the nearest free spot. */
import { configOf, type Deck, indexOfKey, type Poses, type StepKey, withSteps } from '../model/deck';
import { followers } from '../model/follow';
import { InputError } from '../input-error';
import type { Pose, Size } from '../placement/pose';
import {
  add,
  dot,
  invert,
  magnitude,
  normalise,
  rotationMatrix,
  times,
  transformPoint,
  type Vector,
} from '../placement/space';
import { blankClip } from '../structure/add';
import type { Clip } from '../structure/clips';
import { type Inserted, insertSteps } from '../structure/insert';
import type { StructureOptions } from '../structure/references';
import { Arrival, likelySizes } from './arrival';
import { shifted } from './boxes';
import { chainings } from './chain';
import { shiftToFreeSpot, type SpotGrid } from './free-spot';
import { slideNames } from './landing';
import { overlap } from './overlap';
import type { Measured, SizeOf } from './overview';
import { between, type Row, rowAt } from './row';
import { LEAST_GAP, neighbourAt, Surroundings } from './surroundings';

export interface InsertOptions extends StructureOptions {
  /** Whether the slides that hang on a moved or a new one go along, and so keep their tags. */
  readonly laterFollow?: boolean;
  /** The size of each step of the clip, where that is known. */
  readonly sizes?: readonly Measured[];
}

export interface Placed extends Inserted {
  /** The size that each new step was taken to have. */
  readonly sizes: readonly Measured[];
  /** A sentence for the author, where every place for the new slides spoils something. */
  readonly warning?: string;
}

/** A clip with its final poses, and the steps that move for it. */
interface Proposal {
  readonly clip: Clip;
  readonly moved: Poses;
}

export const NEW_SLIDE_TITLE = 'New slide';
/** The gap beside a slide that is in no row, as a share of its size. */
const GAP = 0.12;

const posesOf = (clip: Clip): Pose[] => clip.steps.map(({ pose }) => pose);

/** One insertion of a clip behind a step, its anchor. */
class RoomFinder {
  readonly #index: number;
  readonly #around: Surroundings;
  readonly #arrival: Arrival;

  constructor(
    private readonly deck: Deck,
    private readonly key: StepKey,
    clip: Clip,
    private readonly sizeOf: SizeOf,
    private readonly options: InsertOptions,
  ) {
    this.#index = indexOfKey(deck, key);
    this.#around = new Surroundings(deck, this.#index, sizeOf);
    this.#arrival = new Arrival(deck, clip, options.sizes ?? likelySizes(deck, clip, sizeOf));
  }

  beside(): Placed {
    if (this.#arrival.slidePoses.length === 0)
      return this.#insert({ clip: this.#arrival.clip, moved: new Map() });
    const { neighbour, views } = this.#around;
    // A view is no part of a row, but an empty step that shows nothing holds a place in it.
    const looking = new Set(views.filter(({ shown }) => shown.length > 0).map(({ step }) => step));
    const members = this.deck.steps.filter((step) => this.#around.slides.has(step) || !looking.has(step));
    const anchor = this.deck.steps[this.#index]!;
    const start = members.includes(anchor) ? anchor : neighbour;
    const isBehind = indexOfKey(this.deck, start.key) <= this.#index;
    const row = isBehind && members.includes(start) ? rowAt(members, members.indexOf(start)) : undefined;

    const proposals = [
      ...(start === anchor ? this.#inChain() : []),
      ...(row ? [this.#inRow(start.pose, row)] : []),
    ];
    for (const proposal of proposals) {
      const placed = this.#insertIfHarmless(proposal);
      if (placed) return placed;
    }
    const across = transformPoint(rotationMatrix(neighbour.pose), [1, 0, 0]);
    const grid = { pose: neighbour.pose, pitch: this.#pitchBeside(row) };
    return this.#atFreeSpot(between(this.#rearmost(across), neighbour.pose), grid);
  }

  inPlace(): Placed {
    const [first] = this.#arrival.boxesAt(posesOf(this.#arrival.clip));
    if (!first) return this.beside();
    const scale = Math.abs(first.pose.scale) / 2;
    const [width, height] = [first.size.width, first.size.height].map(
      (length) => Math.ceil(length * (1 + GAP)) * scale,
    );
    return this.#atFreeSpot([0, 0, 0], { pose: first.pose, pitch: { width: width!, height: height! } });
  }

  /** The ways to make the slides links of the anchor's chain. */
  #inChain(): Proposal[] {
    const { clip, hasViews } = this.#arrival;
    return (hasViews ? [] : chainings(this.deck, this.#index, clip)).filter(({ clip: chained, moved }) => {
      // Where nothing hangs on them, several slides keep their places among themselves.
      if (moved.size > 0 ? !this.options.laterFollow : clip.steps.length > 1) return false;
      const boxes = this.#arrival.boxesAt(posesOf(chained));
      return boxes.every((box, at) => at === 0 || !overlap(box, boxes[at - 1]!));
    });
  }

  /** The slides keep their places among themselves, the rearmost comes one stride on, and the row makes room. */
  #inRow(start: Pose, { stride, later }: Row): Proposal {
    const direction = normalise(stride);
    const reachOf = (pose: Pose): number => dot(between(start, pose), direction);
    const shift = add(between(this.#rearmost(direction), start), stride);
    const clip = this.#arrival.clipAt(this.#arrival.posesAfter((pose) => shifted(pose, shift)));
    const end = this.#arrival.slidePoses.reduce(
      (most, pose) => Math.max(most, reachOf(shifted(pose, shift))),
      0,
    );
    const lacking = later[0] ? end + magnitude(stride) - reachOf(later[0].pose) : 0;
    if (lacking < 1e-6 || later.some(({ sourcePose }) => sourcePose)) return { clip, moved: new Map() };
    const pushed = new Map(later.map((step) => [step.key, shifted(step.pose, times(direction, lacking))]));
    return { clip, moved: this.options.laterFollow ? followers(this.deck)(pushed) : pushed };
  }

  #insertIfHarmless({ clip, moved }: Proposal): Placed | undefined {
    const added = this.#arrival.boxesAt(posesOf(clip));
    const kept = this.#around.keepsSlides(added, moved) && this.#around.keepingViews(added, moved);
    try {
      return kept ? this.#insert({ clip, moved: kept }) : undefined;
    } catch (error) {
      // A slide that has no tag of its own can only move along where it inherits its place.
      if (error instanceof InputError && this.deck.steps.some(({ lock }) => lock)) return undefined;
      throw error;
    }
  }

  /** Moves the slides by `start`, and from there to the nearest free spot of the grid. */
  #atFreeSpot(start: Vector, grid: SpotGrid): Placed {
    const [arrival, around] = [this.#arrival, this.#around];
    const posesAt = (shift: Vector): Pose[] => arrival.posesAfter((pose) => shifted(pose, add(start, shift)));
    const poses = posesAt(shiftToFreeSpot(around, grid, (shift) => arrival.boxesAt(posesAt(shift))));
    const added = arrival.boxesAt(poses);
    const moved = around.keepingViews(added, new Map());
    const placed = this.#insert({ clip: arrival.clipAt(poses), moved: moved ?? new Map() });
    if (!around.isFree(added))
      return { ...placed, warning: 'There is no free place, so this lies on another slide.' };
    if (moved) return placed;
    const names = slideNames(this.deck, around.spoiledViews(added));
    return { ...placed, warning: `Every free place is seen from some view, so this now shows in ${names}.` };
  }

  /** The size of a cell beside the neighbour: that of its row, or enough for a gap and to be out of its picture. */
  #pitchBeside(row?: Row): Size {
    const { neighbour, isTight } = this.#around;
    const [own, canvas] = [this.sizeOf(neighbour), configOf(this.deck)];
    const scale = Math.abs(neighbour.pose.scale) || 1;
    const { pose, size } = this.#arrival.boxesAt(posesOf(this.#arrival.clip))[0]!;
    const stride = transformPoint(invert(rotationMatrix(neighbour.pose)), row?.stride ?? [0, 0, 0]);
    const [width, height] = (['width', 'height'] as const).map((side, axis) => {
      const arriving = (size[side] * Math.abs(pose.scale)) / scale;
      const touching = (own[side] + arriving) / 2;
      if (Math.abs(stride[axis]!) > touching * scale * (1 + LEAST_GAP)) return Math.abs(stride[axis]!);
      const outOfPicture = isTight ? 0 : (canvas[side] + Math.max(own[side], arriving)) / 2;
      return Math.ceil(Math.max(touching * (1 + GAP), outOfPicture, 1) / 10) * 10 * scale;
    });
    return { width: width!, height: height! };
  }

  /** The pose of the clip's slide that is furthest back in a direction. */
  #rearmost(direction: Vector): Pose {
    return this.#arrival.slidePoses.reduce((rear, pose) =>
      dot(between(rear, pose), direction) < 0 ? pose : rear,
    );
  }

  #insert({ clip, moved }: Proposal): Placed {
    const deck = withSteps(this.deck, (step) =>
      moved.has(step.key) ? { ...step, pose: moved.get(step.key)! } : step,
    );
    return { ...insertSteps(deck, [{ ...clip, after: this.key }], this.options), sizes: this.#arrival.sizes };
  }
}

/**
 * Inserts slides directly after a step, and beside it on the canvas. In a chain of relative slides they become links
 * of it. In a row they take the next places, and the later slides of that row move along. Anywhere else, and where
 * either would put one slide on another or change what a view shows, they go to the nearest free spot. A view that is
 * inserted alone keeps its pose.
 */
export function insertBeside(
  deck: Deck,
  key: StepKey,
  clip: Clip,
  sizeOf: SizeOf,
  options: InsertOptions = {},
): Placed {
  return new RoomFinder(deck, key, clip, sizeOf, options).beside();
}

/** Inserts a slide of the deck's theme after a step. After a view, it is turned and scaled as the slide before that. */
export function insertNewSlide(deck: Deck, key: StepKey, sizeOf: SizeOf, options?: InsertOptions): Placed {
  const { pose } = neighbourAt(deck, indexOfKey(deck, key), sizeOf);
  return insertBeside(
    deck,
    key,
    blankClip(deck, { after: key, pose, title: NEW_SLIDE_TITLE }),
    sizeOf,
    options,
  );
}

/** Inserts slides directly after a step, at their own poses or the nearest free spot to those. */
export function insertInPlace(
  deck: Deck,
  key: StepKey,
  clip: Clip,
  sizeOf: SizeOf,
  options: InsertOptions = {},
): Placed {
  return new RoomFinder(deck, key, clip, sizeOf, options).inPlace();
}
