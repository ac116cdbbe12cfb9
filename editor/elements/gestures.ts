import { InputError } from '../../deck/input-error';
import { roundWithin, tidy } from '../../deck/numbers';
import { nearestTurn } from '../../deck/placement/relative-frame';
import { DEGREE, translation } from '../../deck/placement/space';
import type { Feedback, Gesture, Pointer } from '../gestures/gesture';
import { COARSE_STEP_DEG } from '../gestures/rotate';
import { DOUBLING_PX, MIN_ARM_PX } from '../gestures/scale';
import { ROUNDING_PX } from '../gestures/transforms';
import { cornersOf, distance, type Point } from '../view/plane';
import type { ElementEditor } from './element-editor';
import {
  apply,
  boxMatrix,
  centreOf,
  type Change,
  offsetAfter,
  pointOf,
  positionBy,
  slopesAt,
  solve,
} from './geometry';
import { turnsOutOfPlane } from './measure';
import type { Member, Offsets, Selected } from './selected';
import { ElementSnapping } from './snapping';

type Outcome = { offsets: Offsets } & Feedback;

export const MIN_SCALE = 0.01;
/** Towards the horizon of a tilted slide, an element stops this many of the slide's widths away. */
const MAX_REACH = 20;

/** The offsets that make one change to all selected elements. `exact` is a point of the only one. */
export function changed(selected: Selected, change: Change, tolerance?: number, exact?: Point): Offsets {
  if (change.degrees && selected.members.some(({ element }) => turnsOutOfPlane(element)))
    throw new InputError('Its “rotate” turns it about another axis. Change that in the HTML panel.');
  const within = tolerance ?? selected.space.toleranceAt(selected.frame.centre);
  return selected.members.map(({ box }) => offsetAfter(box, change, within, exact));
}

/** A factor that leaves one element with a round scale, no further off than the screen shows. */
export function roundFactor({ members, frame, space }: Selected, factor: number): number {
  const scales = members.map(({ box }) => Math.abs(box.offset.scaleX) || 1);
  const base = members.length === 1 ? scales[0]! : 1;
  const wanted = base * Math.max(factor, MIN_SCALE / Math.min(...scales));
  const [first, , third] = cornersOf(frame.rectangle).map((corner) =>
    space.toScreen(apply(frame.plane, corner)),
  );
  return (
    roundWithin(wanted, Math.min((base * ROUNDING_PX) / Math.max(distance(first!, third!), 1), wanted / 20)) /
    base
  );
}

/** The shift in the slide that takes a point of an element to a point of the screen. */
export function shiftTo({ space }: Selected, { box }: Member, own: Point, screen: Point): Point {
  const position = positionBy(box, box.offset, own);
  const start = { x: box.offset.x, y: box.offset.y };
  const [from, to] = [
    position(start),
    position(solve((translate) => space.toScreen(position(translate)), screen, start)),
  ];
  const [x, y] = [to[0] - from[0], to[1] - from[1]];
  const share = Math.min(1, (MAX_REACH * (space.bounds.right - space.bounds.left)) / (Math.hypot(x, y) || 1));
  return { x: x * share, y: y * share };
}

/** A gesture that gives the selected elements new offsets, as one undo step. */
abstract class OffsetGesture implements Gesture {
  readonly cursor: string = 'grabbing';
  protected abstract readonly label: string;
  protected readonly selected: Selected;

  constructor(
    protected readonly elements: ElementEditor,
    protected readonly start: Pointer,
  ) {
    this.selected = elements.selected!.movable();
  }

  protected abstract follow(pointer: Pointer): Outcome;

  move(pointer: Pointer): Feedback {
    const outcome = this.follow(pointer);
    this.selected.preview(outcome.offsets);
    return outcome;
  }

  end(): void {
    const { selected } = this;
    if (selected.previewed) this.elements.commitOffsets(this.label, selected, selected.previewed);
  }

  cancel(): void {
    this.selected.preview();
  }

  /** The point under the pointer, in the slide's pixels, as deep as the selection is. */
  protected inSlide(screen: Point): Point {
    const { space, frame } = this.selected;
    return space.onPlane(translation([0, 0, frame.centre[2]]), screen, pointOf(frame.centre));
  }

  protected scaleText(offsets: Offsets, factor: number): string {
    return offsets.length === 1 ? `scale ${tidy(offsets[0]!.scaleX, 4)}` : `${tidy(factor * 100, 1)}%`;
  }
}

/** Moves elements in their slide, with the grabbed point under the pointer. */
export class MoveElements extends OffsetGesture {
  protected readonly label = 'Move element';
  private readonly held: Member;
  readonly #grabbed: Point;
  readonly #snapping: ElementSnapping;

  constructor(elements: ElementEditor, start: Pointer, pressed?: Element) {
    super(elements, start);
    const { members, space } = this.selected;
    this.held = members.find(({ element }) => element === pressed) ?? members[0]!;
    this.#grabbed = space.onPlane(boxMatrix(this.held.box), start, centreOf(this.held.box.rectangle));
    this.#snapping = new ElementSnapping(elements.editor, this.selected);
  }

  protected follow(pointer: Pointer): Outcome {
    const { selected, held } = this;
    const wanted = shiftTo(selected, held, this.#grabbed, pointer);
    const locked = pointer.shift ? (Math.abs(wanted.x) > Math.abs(wanted.y) ? 'y' : 'x') : undefined;
    const { shift, guides, tolerance } = this.#snapping.snap(
      locked ? { ...wanted, [locked]: 0 } : wanted,
      !pointer.mod,
      locked,
    );
    const offsets = changed(
      selected,
      { shift },
      tolerance,
      selected.members.length === 1 ? this.#grabbed : undefined,
    );
    const { x, y } = offsets[selected.members.indexOf(held)]!;
    return { offsets, guides, readout: `x ${tidy(x, 3)}   y ${tidy(y, 3)}` };
  }
}

/** Turns elements about the middle of their box, wherever their `transform-origin` is. */
export class RotateElements extends OffsetGesture {
  protected readonly label = 'Rotate element';
  #sweptDeg = 0;

  /** `shiftIsTaken`: Shift chose this gesture, so it does not also ask for coarse steps. */
  constructor(
    elements: ElementEditor,
    start: Pointer,
    private readonly shiftIsTaken = false,
  ) {
    super(elements, start);
    changed(this.selected, { degrees: 1 });
  }

  protected follow(pointer: Pointer): Outcome {
    const { selected, start } = this;
    const { frame, members, space } = selected;
    const pivot = pointOf(frame.centre);
    const angleOf = (screen: Point): number => {
      const { x, y } = this.inSlide(screen);
      return Math.atan2(y - pivot.y, x - pivot.x) / DEGREE;
    };
    const circles = distance(start, space.toScreen(frame.centre)) > MIN_ARM_PX;
    this.#sweptDeg = circles
      ? nearestTurn(angleOf(pointer) - angleOf(start), this.#sweptDeg)
      : (pointer.x - start.x) / 2;

    const { sense } = selected;
    const from = members.length === 1 ? members[0]!.box.offset.degrees : 0;
    const step = pointer.shift && !this.shiftIsTaken ? COARSE_STEP_DEG : 1;
    const to = Math.round((from + this.#sweptDeg * sense) / step) * step;
    return { offsets: changed(selected, { pivot, degrees: (to - from) * sense }), readout: `${tidy(to)}°` };
  }
}

/** Scales by a corner about the opposite one, or with Alt or no corner about the centre. */
export class ScaleElements extends OffsetGesture {
  override readonly cursor = 'nwse-resize';
  protected readonly label = 'Scale element';

  constructor(
    elements: ElementEditor,
    start: Pointer,
    private readonly corner?: number,
  ) {
    super(elements, start);
  }

  protected follow(pointer: Pointer): Outcome {
    const { selected, corner, start } = this;
    const { frame, members, space } = selected;
    const corners = cornersOf(frame.rectangle);
    const anchor =
      corner === undefined || pointer.alt ? centreOf(frame.rectangle) : corners[(corner + 2) % 4]!;
    const pivot = apply(frame.plane, anchor);
    const arm = distance(start, space.toScreen(pivot));
    let wanted =
      arm > MIN_ARM_PX
        ? distance(pointer, space.toScreen(pivot)) / arm
        : 2 ** ((pointer.x - start.x) / DOUBLING_PX);
    if (corner !== undefined) {
      const [from, to] = [start, pointer].map((screen) =>
        space.onPlane(frame.plane, screen, corners[corner]!),
      ) as [Point, Point];
      const [across, down] = [corners[corner]!.x - anchor.x, corners[corner]!.y - anchor.y];
      wanted = 1 + ((to.x - from.x) * across + (to.y - from.y) * down) / (across ** 2 + down ** 2 || 1);
    }
    const factor = roundFactor(selected, wanted);
    const offsets = changed(
      selected,
      { pivot: pointOf(pivot), factor },
      undefined,
      members.length === 1 ? anchor : undefined,
    );
    return { offsets, readout: this.scaleText(offsets, factor) };
  }
}

/** Two fingers move, turn and scale elements together, with the point between them staying there. */
export class PinchElements extends OffsetGesture {
  protected readonly label = 'Move, rotate and scale element';

  protected follow(pointer: Pointer): Outcome {
    const { selected } = this;
    const [pivot, to] = [this.inSlide(this.start), this.inSlide(pointer)];
    const [right, down] = slopesAt(({ x, y }) => selected.space.toScreen([x, y, 0]), pivot);
    const isFromBehind = right.x * down.y < right.y * down.x;
    const canTurn = !selected.members.some(({ element }) => turnsOutOfPlane(element));
    const degrees = canTurn ? Math.round(pointer.twist ?? 0) * (isFromBehind ? -1 : 1) : 0;
    const factor = roundFactor(selected, pointer.spread ?? 1);
    const offsets = changed(selected, {
      pivot,
      degrees,
      factor,
      shift: { x: to.x - pivot.x, y: to.y - pivot.y },
    });
    return { offsets, readout: `${this.scaleText(offsets, factor)}   ${degrees}°` };
  }
}
